#include "app/video/flow_images.h"

#include <algorithm>

#include "geoflow/formats/raster.h"
#include "geoflow/inputs/frames.h"

namespace geoflow {
namespace {

constexpr double kBrightest = 255;

}  // namespace

void write_flow_image(OutputFile& file, const cv::Mat& flow, int part, float bound,
                      const Warn& warn) {
  const cv::Mat image = map_numbers<float>(pick_channels(flow, {part}), [bound](float pixels) {
    const double clipped = std::clamp(pixels, -bound, bound);
    return cv::saturate_cast<uint8_t>(kBrightest * (clipped + bound) / (2.0 * bound));
  });
  write_image(file, image, warn);
}

cv::Mat read_flow_images(const Both<std::string>& paths, float bound) {
  InputFile x_file(paths[0]), y_file(paths[1]);
  const Frames parts =
      as_frames({read_deep_frame(x_file), read_deep_frame(y_file)}, x_file, y_file);
  cv::Mat flow = large_mat(parts.first.size(), CV_32FC2);
  const auto pixels = [bound](const uchar* grey) {
    return static_cast<float>(bound * (2 * *grey / kBrightest - 1));
  };
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      flow.at<cv::Vec2f>(y, x) = {pixels(parts.first.ptr(y, x)), pixels(parts.second.ptr(y, x))};
    }
  }
  return flow;
}

}  // namespace geoflow
