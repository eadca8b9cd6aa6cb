#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>
#include <string>

#include "geoflow/inputs/maps.h"

namespace geoflow {

struct SparseFile {
  cv::Mat values;    ///< CV_32FC(n), continuous; not finite where unknown.
  PngCoding coding;  ///< How to write a PNG like it.
};

/// Reads a map or a table of `x y value...` for an image of this size. A PNG's integers are
/// divided by `png_scale`. A pixel whose every channel holds `unknown` in the file is unknown;
/// that defaults to 0 for a PNG without transparent pixels.
SparseFile read_sparse(const std::string& path, cv::Size size, double png_scale,
                       std::optional<float> unknown, const Warn& warn);

}  // namespace geoflow
