#pragma once

/// Samples as fill() takes them: CV_32FC(n), not finite where unknown.

#include <algorithm>
#include <opencv2/core/mat.hpp>
#include <span>
#include <vector>

#include "geoflow/formats/image/image.h"
#include "geoflow/formats/input_file.h"

namespace geoflow {

/// Whether every channel of the pixel holds one and the same of `marks`.
inline bool is_marked(std::span<const float> pixel, std::span<const float> marks) {
  return std::ranges::count(marks, pixel[0]) > 0 &&
         std::ranges::count(pixel, pixel[0]) == std::ssize(pixel);
}

/// A map of any depth as samples, unknown where it holds a mark. It is copied only if that changes
/// it.
cv::Mat as_samples(const cv::Mat& map, std::span<const float> marks);

struct SparseReading {
  /// What marks a hole in the file. None is 0 for an image of integers without transparent pixels.
  std::vector<float> unknown = {};
  double image_scale = 1;  ///< An image's integers are divided by this.
  bool flow = false;       ///< Read as read_flow() does.
  Orientation orientation = Orientation::stored;
  std::string encoding = {};  ///< Of a flow PNG, as for read_flow().
};

struct SparseFile {
  cv::Mat values;
  double scale = 1;  ///< The file held the values times this.
  bool has_8_bits = false;
  bool is_flow = false;
};

/// Reads any map, or a table of `x y value...`, for a guide of this size.
SparseFile read_sparse(InputFile& file, cv::Size size, const SparseReading& reading);

}  // namespace geoflow
