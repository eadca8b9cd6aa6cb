#include "geoflow/inputs/maps.h"

#include <opencv2/core.hpp>

#include "geoflow/core/checks.h"
#include "geoflow/error.h"
#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/image/pfm.h"
#include "geoflow/formats/image/png.h"
#include "geoflow/formats/raster.h"

namespace geoflow {

std::optional<cv::Mat> read_map(InputFile& file, cv::Size size) {
  cv::Mat map;
  if (is_npy(file)) {
    map = read_npy(file);
  } else if (is_pfm(file)) {
    map = read_pfm(file);
  } else if (is_png(file)) {
    map = swap_red_and_blue(read_png(file, Alpha::keep));
  } else {
    return std::nullopt;
  }
  check_size(file.message("the map"), map, size);
  return map;
}

cv::Mat read_shares(const std::string& path, cv::Size size) {
  InputFile file(path);
  const cv::Mat map = read_map(file, size).value_or(cv::Mat());
  if (map.empty() || map.channels() != 1) {
    file.refuse("this is no map of one channel; give a grey PNG, a PFM or a .npy file");
  }
  const bool is_picture =
      (map.depth() == CV_8U || map.depth() == CV_16U) && cv::norm(map, cv::NORM_INF) > 1;
  cv::Mat shares;
  map.convertTo(shares, CV_32F, is_picture ? 1 / PngCoding{.depth = map.depth()}.largest() : 1);
  check_field(file.message("the map"), shares, size, 1, 0, 1);
  return shares;
}

MapOutput::MapOutput(const std::string& path, int channels) : file_(path) {
  if (file_.has_extension(".npy")) return;
  if (!is_png() && !file_.has_extension(".pfm")) {
    throw Error(path + ": the name tells no format; end it in .npy, .pfm or .png");
  }
  if (channels != 1 && channels != 3) {
    throw Error(path + ": this format holds 1 or 3 channels, not " + std::to_string(channels) +
                "; write .npy");
  }
}

void MapOutput::write(const cv::Mat& map, PngCoding coding) {
  if (is_png()) {
    cv::Mat levels;
    map.convertTo(levels, coding.depth, coding.scale);
    write_png(file_, swap_red_and_blue(levels));
  } else if (file_.has_extension(".pfm")) {
    write_pfm(file_, map);
  } else {
    write_npy(file_, map);
  }
}

}  // namespace geoflow
