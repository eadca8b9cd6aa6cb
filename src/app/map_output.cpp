#include "app/map_output.h"

#include "geoflow/formats/image/image.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"
#include "geoflow/inputs/flow_file.h"

namespace geoflow {
namespace {

/// Samples with fractions that span fewer integers than this lose visible detail.
constexpr double kFewestIntegers = 256;

template <class Integer>
cv::Mat integers_of(const cv::Mat& map, float scale) {
  return map_numbers<float>(map,
                            [scale](float x) { return cv::saturate_cast<Integer>(scale * x); });
}

}  // namespace

MapOutput::MapOutput(const std::string& path, const Content& content, const Warn& warn)
    : file_(path),
      warn_(warn),
      as_flow_(content.is_flow || (content.channels == 2 && file_.has_extension(".flo"))) {
  if (as_flow_ || file_.has_extension(".npy")) return;
  const ImageFormat* format = image_format_of(file_);
  const Origin origin(path);
  if (format == nullptr) {
    origin.refuse("the name tells no format that can be written; end it in .npy, .pfm or .png");
  }
  if (content.channels != 1 && (content.channels != 3 || !format->colour)) {
    origin.refuse(std::string("this format holds ") +
                  (format->colour ? "1 or 3 channels" : "1 channel") + ", not " +
                  std::to_string(content.channels) + "; write .npy" +
                  (content.channels == 2 ? ", or give --flow" : ""));
  }
  if (!format->holds(CV_32F))
    depth_ = format->holds(CV_16U) && !content.has_8_bits ? CV_16U : CV_8U;
}

void MapOutput::check_range(const SampleSurvey& scaled) const {
  const Origin origin(file_.path(), warn_);
  const std::string range = "the values run from " + to_text(static_cast<float>(scaled.lowest)) +
                            " to " + to_text(static_cast<float>(scaled.highest));
  if (scaled.lowest <= -0.5 || scaled.highest >= largest_integer() + 0.5) {
    origin.refuse(range + ", but the image holds 0 to " +
                  to_text(static_cast<float>(largest_integer())) +
                  "; write .npy or .pfm, or change --png-scale");
  }
  if (scaled.has_fractions && scaled.highest - scaled.lowest < kFewestIntegers) {
    origin.warn(range + " and are rounded to integers; --png-scale 256 keeps more of them");
  }
}

void MapOutput::write(const cv::Mat& map, double scale) {
  if (as_flow_) return write_flow(file_, map, warn_);
  cv::Mat numbers = map;
  if (depth_ == CV_8U) numbers = integers_of<uint8_t>(map, static_cast<float>(scale));
  if (depth_ == CV_16U) numbers = integers_of<uint16_t>(map, static_cast<float>(scale));
  write_image(file_, swap_red_and_blue(numbers), warn_);
}

}  // namespace geoflow
