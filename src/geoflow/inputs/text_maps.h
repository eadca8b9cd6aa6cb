#pragma once

/// Maps as text: a grid with a line for each row of pixels, or a table of points.

#include <opencv2/core/mat.hpp>
#include <span>

#include "geoflow/formats/input_file.h"

namespace geoflow {

/// Reads a grid as CV_32FC1. The caller checks its size, for which `size` is a hint: one number a
/// line is taken by rows if there is one for each pixel.
cv::Mat read_grid(InputFile& file, cv::Size size);

/// Reads rows of `x y value...` as CV_32FC(n) of `size`, with NaN where no point lies. A point goes
/// to the nearest pixel, and those that share one are averaged; one whose values are a mark in
/// `unknown` is skipped. A table that has the shape of the image is read as a grid instead.
cv::Mat read_points_or_grid(InputFile& file, cv::Size size, std::span<const float> unknown);

}  // namespace geoflow
