#include "geoflow/inputs/edges.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "geoflow/core/checks.h"
#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/image/png.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"
#include "geoflow/formats/text/text.h"
#include "geoflow/inputs/edge_check.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/inputs/text_maps.h"
#include "geoflow/io.h"

namespace geoflow {
namespace {

/// Detectors and resampling overshoot 0-1 a little. That much is clamped without a word.
constexpr float kLowestOvershoot = -0.05F;
constexpr float kHighestOvershoot = 2;
constexpr float kByteRange = 255;

/// A map is one of 0-255 if it reaches this...
constexpr float kLowestBytePeak = 8;
/// ...and if this share of the values that mark some edge overshoots. Fewer are hot pixels.
constexpr double kByteShare = 0.1;
constexpr float kFaintEdge = 0.1F;

/// The values that are not refused.
struct EdgeRange {
  float low;
  float high;
};
/// In a file, others show a wrong type or byte order.
constexpr EdgeRange kFileRange = {kLowestOvershoot, kByteRange + 1};
constexpr EdgeRange kArrayRange = {-1, 1000};

bool all_within_unit_range(std::span<const float> values) {
  return all_within(values.data(), values.size(), 0, 1);
}

/// Tells float32 from the first half of a float64 map. Read as floats, the upper half of a double
/// from 1/128 up exceeds 1, and its lower half is zero or noise.
bool looks_like_float32(std::span<const float> values) {
  if (!all_within_unit_range(values)) return false;
  for (size_t i = 0; i < values.size(); i += 2) {
    if (values[i] >= 1e-6F) return true;
  }
  return false;
}

cv::Mat read_raw(InputFile& file, cv::Size size) {
  const size_t bytes = sizeof(float) * size.area();
  const std::string needed =
      "the " + to_text(size) + " image needs " + std::to_string(bytes) + " bytes of float32";
  const auto refuse_if_short = [&](uint64_t actual) {
    if (actual >= bytes) return;
    file.refuse(needed + ", but the edge map has " + std::to_string(actual) +
                "; compute it from frame 1 at this size");
  };
  const std::optional<uint64_t> length = file.remaining();
  refuse_if_short(length.value_or(bytes));
  cv::Mat first = large_mat(size, CV_32FC1);
  refuse_if_short(file.read(first.data, bytes));
  if (file.peek(1).empty()) return first;

  if (length.value_or(2 * bytes) == 2 * bytes && !looks_like_float32(numbers_of<float>(first))) {
    cv::Mat doubles = large_mat(size, CV_64FC1);
    std::memcpy(doubles.data, first.data, bytes);
    if (file.read(doubles.data + bytes, bytes) == bytes && file.peek(1).empty()) return doubles;
  }
  file.warn(needed + ", but the edge map has " + (length ? std::to_string(*length) : "more") +
            "; the rest is ignored, so check that it was made for this size");
  return first;
}

cv::Mat read_stored(InputFile& file, cv::Size size, Orientation orientation) {
  // The other formats' marks are so short that a raw float may spell one.
  if (is_npy(file) || is_png(file) || !has_raw_length(file, size)) {
    if (const auto map = read_map(file, {size}, {orientation})) return map->numbers;
  }
  return is_numeric_text(file) ? read_grid(file, size) : read_raw(file, size);
}

/// The stored value that means a certain edge. Warns if that is a guess, or if values lie well
/// outside it.
float full_scale(const cv::Mat& values, int stored_depth, EdgeRange range, const Origin& origin) {
  if (stored_depth == CV_8U) return kByteRange;
  if (stored_depth == CV_16U) return UINT16_MAX;

  float lowest = 0;
  float peak = 0;
  double edges = 0;
  double overshooting = 0;
  for (int y = 0; y < values.rows; ++y) {
    for (int x = 0; x < values.cols; ++x) {
      const float value = values.at<float>(y, x);
      lowest = std::min(lowest, value);
      peak = std::max(peak, value);
      edges += value > kFaintEdge ? 1 : 0;
      overshooting += value > kHighestOvershoot ? 1 : 0;
      if (value >= range.low && value <= range.high) continue;
      origin.refuse("the edge map is " + to_text(value) + " at pixel " + to_text(cv::Point(x, y)) +
                    "; write values from 0 to 1, in a raw file as little-endian float32");
    }
  }
  if (peak >= kLowestBytePeak && overshooting >= kByteShare * edges) {
    origin.warn("values reach " + to_text(peak) + ", so they were scaled from 0-255 to 0-1");
    return kByteRange;
  }
  if (lowest < kLowestOvershoot || peak > kHighestOvershoot) {
    const float furthest = peak > kHighestOvershoot ? peak : lowest;
    origin.warn("values reach " + to_text(furthest) + ", and were clamped to 0-1");
  }
  return 1;
}

bool lies_within_unit_range(const cv::Mat& values) {
  for (int y = 0; y < values.rows; ++y) {
    if (!all_within(values.ptr<float>(y), values.cols, 0, 1)) return false;
  }
  return true;
}

void warn_of_fault(EdgeFault fault, const Origin& origin) {
  if (fault == EdgeFault::inverted) {
    origin.warn(
        "the edge map seems inverted: most of it is high; write 1 at edges and 0 elsewhere");
  } else if (fault == EdgeFault::column_major) {
    origin.warn(
        "the edge map seems column-major: it fits the image only when transposed; in MATLAB, "
        "transpose it before fwrite");
  }
}

cv::Mat checked_edges(const cv::Mat& map, const cv::Mat& frame, EdgeRange range,
                      const Origin& origin) {
  if (map.empty()) return {};
  if (map.dims != 2 || map.size() != frame.size()) {
    const bool transposed = map.cols == frame.rows && map.rows == frame.cols;
    origin.refuse("the edge map is " + to_text(cv::Size(map.cols, map.rows)) + " but the image " +
                  to_text(frame.size()) +
                  (transposed ? "; transpose it" : "; compute it from frame 1 at this size"));
  }
  cv::Mat edges = one_channel_of(map, "an edge map", origin);
  if (!lies_within_unit_range(edges)) {
    const float scale = full_scale(edges, map.depth(), range, origin);
    edges = map_numbers<float>(edges, [scale](float x) { return std::clamp(x / scale, 0.F, 1.F); });
  }
  if (origin.is_heard()) warn_of_fault(find_edge_fault(edges, frame), origin);
  return edges;
}

}  // namespace

cv::Mat as_edges(const cv::Mat& map, const cv::Mat& frame, const Origin& origin) {
  return checked_edges(map, frame, kArrayRange, origin);
}

cv::Mat read_edges(InputFile& file, const cv::Mat& frame, Orientation orientation) {
  return checked_edges(read_stored(file, frame.size(), orientation), frame, kFileRange, file);
}

cv::Mat read_edges(const std::string& path, const cv::Mat& frame, const Warn& warn) {
  InputFile file(path, warn);
  return read_edges(file, as_frame(frame, Origin("the frame")));
}

}  // namespace geoflow
