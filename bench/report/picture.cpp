#include "bench/report/picture.h"

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cmath>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>
#include <utility>
#include <vector>

namespace geoflow::bench {
namespace {

constexpr double kLongestSide = 480;
constexpr int kJpegQuality = 80;
constexpr double kLeastError = 0.1;
constexpr double kMostError = 100;
constexpr double kUnknownGrey = 128;

std::string base64(const std::string& bytes) {
  namespace iterators = boost::archive::iterators;
  using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  std::string text(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()));
  return text.append((4 - text.size() % 4) % 4, '=');
}

template <class ToShare>
cv::Mat colour(const cv::Mat_<float>& values, cv::ColormapTypes map, ToShare to_share) {
  cv::Mat_<uint8_t> levels(values.size());
  cv::Mat_<uint8_t> unknown(values.size());
  for (int y = 0; y < values.rows; ++y) {
    for (int x = 0; x < values.cols; ++x) {
      const double share = to_share(values(y, x));
      unknown(y, x) = std::isnan(share);
      levels(y, x) = std::isnan(share) ? 0 : cvRound(255 * std::clamp(share, 0.0, 1.0));
    }
  }
  cv::Mat picture;
  cv::applyColorMap(levels, picture, map);
  return picture.setTo(cv::Scalar::all(kUnknownGrey), unknown);
}

}  // namespace

Picture::Picture(std::string caption_text, const cv::Mat& image)
    : caption(std::move(caption_text)) {
  const double scale = std::min(1.0, kLongestSide / std::max(image.cols, image.rows));
  cv::Mat small;
  cv::resize(image, small, {cvCeil(image.cols * scale), cvCeil(image.rows * scale)}, 0, 0,
             cv::INTER_AREA);
  data_url = "data:image/jpeg;base64," + base64(encode_jpeg(small));
}

cv::Mat error_picture(const cv::Mat& errors) {
  return colour(errors, cv::COLORMAP_INFERNO, [](double error) {
    return std::log(error / kLeastError) / std::log(kMostError / kLeastError);
  });
}

cv::Mat value_picture(const cv::Mat& values, double least, double most) {
  const double range = most > least ? most - least : 1;
  return colour(values, cv::COLORMAP_TURBO, [&](double value) { return (value - least) / range; });
}

cv::Mat as_colour(const cv::Mat& image) {
  if (image.channels() == 3) return image;
  cv::Mat bgr;
  cv::cvtColor(image, bgr, cv::COLOR_GRAY2BGR);
  return bgr;
}

cv::Mat as_grey(const cv::Mat& image) {
  if (image.channels() == 1) return image;
  cv::Mat grey;
  cv::cvtColor(image, grey, cv::COLOR_BGR2GRAY);
  return grey;
}

std::string encode_jpeg(const cv::Mat& image) {
  std::vector<uint8_t> bytes;
  cv::imencode(".jpg", image, bytes,
               {cv::IMWRITE_JPEG_QUALITY, kJpegQuality, cv::IMWRITE_JPEG_OPTIMIZE, 1});
  return {bytes.begin(), bytes.end()};
}

}  // namespace geoflow::bench
