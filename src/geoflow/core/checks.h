#pragma once

/// What the public functions ask of their arguments. Each throws Error, calling the argument
/// `name`.

#include <opencv2/core/mat.hpp>
#include <string_view>

namespace geoflow {

/// Within low and high, inclusive; so not NaN.
void check_range(std::string_view name, double value, double low, double high);

/// A CV_8UC1 or CV_8UC3 image within the limits.
void check_image(std::string_view name, const cv::Mat& image);

void check_size(std::string_view name, const cv::Mat& matrix, cv::Size size);

/// A matrix of that size with `channels` floats a pixel, all within low and high.
void check_field(std::string_view name, const cv::Mat& field, cv::Size size, int channels,
                 float low, float high);

/// Whether all are within low and high. Vectorises.
bool all_within(const float* values, size_t count, float low, float high);

}  // namespace geoflow
