#include "geoflow/core/checks.h"

#include <sstream>

#include "geoflow/core/limits.h"
#include "geoflow/error.h"

namespace geoflow {
namespace {

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  std::ostringstream message;
  (message << ... << parts);
  throw Error(message.str());
}

}  // namespace

void check_range(std::string_view name, double value, double low, double high) {
  if (value >= low && value <= high) return;
  refuse(name, " is ", value, "; give a value from ", low, " to ", high);
}

void check_image(std::string_view name, const cv::Mat& image) {
  if (image.empty()) refuse(name, " is empty; give an image");
  if (image.dims != 2 || (image.type() != CV_8UC1 && image.type() != CV_8UC3)) {
    refuse(name, " must be an 8-bit image with 1 or 3 channels; convert it");
  }
  if (std::max(image.cols, image.rows) > kMaxSide || image.total() > kMaxPixels) {
    refuse(name, " is ", image.cols, " x ", image.rows, ", over the limit of ", kMaxPixels,
           " pixels and ", kMaxSide, " a side; scale it down");
  }
}

void check_size(std::string_view name, const cv::Mat& matrix, cv::Size size) {
  if (matrix.dims == 2 && matrix.size() == size) return;
  refuse(name, " is ", matrix.cols, " x ", matrix.rows, " but the image is ", size.width, " x ",
         size.height, "; give them one size");
}

void check_field(std::string_view name, const cv::Mat& field, cv::Size size, int channels,
                 float low, float high) {
  check_size(name, field, size);
  if (field.type() != CV_32FC(channels)) {
    refuse(name, " must hold ", channels, " float32 a pixel; convert it");
  }
  for (int y = 0; y < size.height; ++y) {
    const auto* row = field.ptr<float>(y);
    if (all_within(row, static_cast<size_t>(size.width) * channels, low, high)) continue;
    int index = 0;
    while (all_within(row + index, 1, low, high)) ++index;
    refuse(name, " is ", row[index], " at pixel (", index / channels, ", ", y,
           "); give values from ", low, " to ", high);
  }
}

bool all_within(const float* values, size_t count, float low, float high) {
  int within = 1;
  for (size_t i = 0; i < count; ++i) {
    within &= static_cast<int>(values[i] >= low) & static_cast<int>(values[i] <= high);
  }
  return within != 0;
}

}  // namespace geoflow
