// geoflow-codecs: OpenCV's image codecs in a process of their own. It answers one message.
//
//   geoflow-codecs decode        a file's bytes -> its image
//   geoflow-codecs encode .EXT   an image -> the file's bytes
//
// An image that is too large is answered with one byte, its SizeLimit.

#include <cstdio>
#include <cstdlib>
#include <new>
#include <opencv2/imgcodecs.hpp>
#include <string>
#include <vector>

#include "geoflow/core/limits.h"
#include "geoflow/formats/helper/protocol.h"
#include "geoflow/formats/image/tiff_samples.h"
#include "geoflow/formats/origin.h"

namespace geoflow {
namespace {

/// OpenCV's defaults are lossy for JPEG 2000, and for a TIFF of three floats.
std::vector<int> lossless_settings(const std::string& extension, int depth) {
  constexpr int kUncompressed = 1;
  constexpr int kEveryBit = 1000;
  if (extension == ".jp2") return {cv::IMWRITE_JPEG2000_COMPRESSION_X1000, kEveryBit};
  if (extension.starts_with(".tif") && depth >= CV_32F) {
    return {cv::IMWRITE_TIFF_COMPRESSION, kUncompressed};
  }
  return {};
}

cv::Mat encode(const cv::Mat& image, const std::string& extension) {
  std::vector<uchar> bytes;
  if (!cv::imencode(extension, image, bytes, lossless_settings(extension, image.depth())))
    return {};
  return cv::Mat(bytes, true).reshape(1, 1);
}

cv::Mat decode(const cv::Mat& file) {
  // OpenCV checks the other formats, and fails with the same names.
  const auto check_size = [](int64_t width, int64_t height) {
    if (std::max(width, height) > kMaxSide) CV_Error(cv::Error::StsAssert, "CV_IO_MAX_IMAGE_WIDTH");
    if (width * height > kMaxPixels) CV_Error(cv::Error::StsAssert, "CV_IO_MAX_IMAGE_PIXELS");
  };
  const std::optional<cv::Mat> tiff = read_tiff_samples(file, check_size);
  return tiff ? *tiff : cv::imdecode(file, cv::IMREAD_UNCHANGED);
}

HelperStatus answer(const std::vector<std::string>& words, cv::Mat& result) {
  try {
    cv::Mat request;
    if (!receive_message(kHelperSocket, request)) return HelperStatus::failed;
    result = words.at(0) == "decode" ? decode(request) : encode(request, words.at(1));
    return result.empty() ? HelperStatus::failed : HelperStatus::done;
  } catch (const std::bad_alloc&) {
    return HelperStatus::out_of_memory;
  } catch (const cv::Exception& error) {
    if (error.code == cv::Error::StsNoMem) return HelperStatus::out_of_memory;
    if (error.err.find("CV_IO_MAX_IMAGE") == std::string::npos) return HelperStatus::failed;
    const SizeLimit limit = error.err.ends_with("PIXELS") ? SizeLimit::pixels : SizeLimit::side;
    result = cv::Mat1b(1, 1, static_cast<uchar>(limit));
    return HelperStatus::too_large;
  }
}

}  // namespace
}  // namespace geoflow

int main(int argc, char** argv) {
  if (argc < 2 || !geoflow::send_message(geoflow::kHelperSocket, {})) {
    std::fputs("geoflow-codecs reads and writes images for geoflow, which starts it itself.\n",
               stderr);
    return EXIT_FAILURE;
  }
  cv::Mat result;
  const geoflow::HelperStatus status = geoflow::answer({argv + 1, argv + argc}, result);
  geoflow::send_message(geoflow::kHelperSocket, result, status);
  std::_Exit(EXIT_SUCCESS);  // The caller waits, and the libraries' destructors only take time.
}
