#include "geoflow/inputs/flow_file.h"

#include <algorithm>
#include <cmath>

#include "geoflow/formats/array/flo.h"
#include "geoflow/formats/array/flow_png.h"
#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/image/pfm.h"
#include "geoflow/formats/raster.h"
#include "geoflow/io.h"

namespace geoflow {
namespace {

/// (u, v, 0), as FlyingThings3D has it.
cv::Mat with_third_channel(const cv::Mat& flow) {
  cv::Mat padded = pick_channels(flow, {0, 1, 1});
  for (cv::Vec3f& pixel : std::span(padded.ptr<cv::Vec3f>(), padded.total())) pixel[2] = 0;
  return padded;
}

/// The third channel is unused or, as KITTI's tools have it, 1 where the flow is known.
cv::Mat without_third_channel(const cv::Mat& map, const Origin& origin) {
  cv::Mat flow = to_floats(pick_channels(map, {0, 1}));
  const cv::Mat third = to_floats(pick_channels(map, {2}));
  const std::span flags = numbers_of<float>(third);
  const auto ones = std::ranges::count(flags, 1.F);
  const auto zeros = std::ranges::count_if(flags, [](float x) { return x == 0 || std::isnan(x); });
  if (ones + zeros < std::ssize(flags)) {
    origin.warn("the third channel is ignored, though it is not 0; check that this is flow");
  } else if (ones > 0) {
    for (size_t i = 0; i < flags.size(); ++i) {
      if (flags[i] != 1) flow.ptr<cv::Vec2f>()[i] = {NAN, NAN};
    }
  }
  return flow;
}

}  // namespace

cv::Mat as_flow(const cv::Mat& map, const Origin& origin) {
  if (map.channels() == 3 && map.depth() >= CV_32F) return without_third_channel(map, origin);
  if (map.channels() != 2) {
    origin.refuse("flow has 2 channels, and this map " + std::to_string(map.channels()) +
                  "; give (height, width, 2)");
  }
  return to_floats(map);
}

cv::Mat flow_of(const StoredMap& map, const Origin& origin, std::string_view encoding) {
  check_flow_encoding(encoding);
  if (map.kind == MapKind::flo) return map.numbers;
  if (map.kind != MapKind::array && map.numbers.depth() < CV_32F) {
    return decode_flow_png(without_alpha(map.numbers), encoding, origin);
  }
  cv::Mat flow = as_flow(map.numbers, origin);
  clear_unknown_flow(flow);
  return flow;
}

cv::Mat read_flow(InputFile& file, std::string_view encoding) {
  const std::optional<StoredMap> map = read_map(file, {.channels = 2}, {});
  if (!map) file.refuse("not a flow file; give .flo, KITTI PNG, PFM, .npy or .npz");
  return flow_of(*map, file, encoding);
}

cv::Mat read_flow(const std::string& path, const Warn& warn, std::string_view encoding) {
  InputFile file(path, warn);
  return read_flow(file, encoding);
}

cv::Mat read_flow(const std::string& path, const Warn& warn) {
  return read_flow(path, warn, {});
}

cv::Mat read_flow(const std::string& path) {
  return read_flow(path, {});
}

bool is_named_as_flo(const OutputFile& file) {
  return !file.has_extension(".png") && !file.has_extension(".npy") && !file.has_extension(".pfm");
}

void write_flow(OutputFile& file, const cv::Mat& flow, const Warn& warn) {
  const Origin origin(file.path(), warn);
  if (flow.empty() || flow.dims != 2 || flow.type() != CV_32FC2) {
    origin.refuse("the flow is empty or not CV_32FC2; convert it");
  }
  if (is_named_as_flo(file)) {
    write_flo(file, flow);
    if (file.has_extension(".flo") || !file.is_named_as_a_format()) return;
    origin.warn("flow cannot be written as " + file.extension() +
                ", so the file is in the .flo format; end its name in .flo, .png, .pfm or .npy");
  } else if (file.has_extension(".npy")) {
    write_npy(file, flow);
  } else if (file.has_extension(".pfm")) {
    write_pfm(file, with_third_channel(flow));
  } else if (const int clamped = write_kitti_flow(file, flow); clamped > 0) {
    origin.warn("KITTI's format ends at 512 pixels, so " + std::to_string(clamped) +
                " of the vectors were shortened; write .flo to keep them");
  }
}

void write_flow(const std::string& path, const cv::Mat& flow, const Warn& warn) {
  OutputFile file(path);
  write_flow(file, flow, warn);
}

void write_flow(const std::string& path, const cv::Mat& flow) {
  write_flow(path, flow, {});
}

}  // namespace geoflow
