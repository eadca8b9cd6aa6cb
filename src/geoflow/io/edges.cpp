#include "geoflow/io/edges.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "geoflow/core/checks.h"
#include "geoflow/io/edge_check.h"
#include "geoflow/io/image.h"
#include "geoflow/io/message.h"
#include "geoflow/io/npy.h"
#include "geoflow/io/pfm.h"
#include "geoflow/io/png.h"
#include "geoflow/io/raster.h"

namespace geoflow {
namespace {

/// Detectors and resampling overshoot 0-1 a little. That much is clamped without a word.
constexpr float kLowestOvershoot = -0.05F;
constexpr float kHighestOvershoot = 2;
constexpr float kByteRange = 255;

/// Warnings about one file.
struct Warnings {
  const InputFile& file;
  const Warn& warn;

  void operator()(const std::string& text) const {
    if (warn) warn(file.message(text));
  }
};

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

cv::Mat read_raw(InputFile& file, cv::Size size, const Warnings& warn) {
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
  warn(needed + ", but the edge map has " + (length ? std::to_string(*length) : "more") +
       "; the rest is ignored, so check that it was made for this size");
  return first;
}

cv::Mat read_stored(InputFile& file, cv::Size size, const Warnings& warn) {
  if (is_npy(file)) {
    const cv::Mat array = read_npy(file);
    const auto is_bit = [](uchar value) { return value <= 1; };
    const bool mask =
        array.depth() == CV_8U && std::ranges::all_of(numbers_of<uchar>(array), is_bit);
    return mask ? to_floats(array) : array;
  }
  if (is_png(file)) return read_png(file);
  // The other formats' marks are so short that a raw float may spell one.
  const uint64_t length = file.remaining().value_or(0);
  if (length != sizeof(float) * size.area() && length != sizeof(double) * size.area()) {
    if (is_image(file)) return read_image_at_full_depth(file);
    if (is_pfm(file)) return read_pfm(file);
  }
  return read_raw(file, size, warn);
}

/// A grey map that was saved as colour. Lossy coding leaves its channels a little apart.
cv::Mat merge_channels(InputFile& file, const cv::Mat& colour) {
  if (colour.channels() != 3) {
    file.refuse("an edge map has one channel, not " + std::to_string(colour.channels()) +
                "; save it as (height, width)");
  }
  cv::Mat grey = large_mat(colour.size(), CV_32FC1);
  const float* in = colour.ptr<float>();
  double spread = 0;
  double total = 0;
  for (float& value : numbers_of<float>(grey)) {
    value = in[1];
    spread += std::abs(in[0] - in[1]) + std::abs(in[2] - in[1]);
    total += std::abs(value);
    in += 3;
  }
  constexpr double kMostSpread = 0.05;
  if (spread > kMostSpread * total) {
    file.refuse("a colour image, not an edge map; save it as grey, or check the files' order");
  }
  return grey;
}

/// The stored value that means a certain edge. Refuses values that no scale explains.
float full_scale(InputFile& file, const cv::Mat& values, int stored_depth, const Warnings& warn) {
  if (stored_depth == CV_8U) return kByteRange;
  if (stored_depth == CV_16U) return UINT16_MAX;

  const std::span all = numbers_of<float>(values);
  const float peak = *std::ranges::max_element(all);
  const float scale = peak > kHighestOvershoot ? kByteRange : 1;
  const auto bad = std::ranges::find_if(
      all, [&](float value) { return !(value >= kLowestOvershoot && value <= kByteRange + 1); });
  if (bad != all.end()) {
    const auto index = bad - all.begin();
    file.refuse("the edge map is " + to_text(*bad) + " at pixel (" +
                std::to_string(index % values.cols) + ", " + std::to_string(index / values.cols) +
                "); write values from 0 to 1, as little-endian float32");
  }
  if (scale > 1) warn("values reach " + to_text(peak) + ", so they were scaled from 0-255 to 0-1");
  return scale;
}

}  // namespace

cv::Mat read_edges(InputFile& file, const cv::Mat& frame, const Warn& warn) {
  if (frame.empty() || frame.depth() != CV_8U) file.refuse("give the 8-bit frame of this edge map");
  const Warnings warnings{file, warn};
  const cv::Mat stored = read_stored(file, frame.size(), warnings);
  if (stored.size() != frame.size()) {
    const bool transposed = stored.cols == frame.rows && stored.rows == frame.cols;
    file.refuse("the edge map is " + to_text(stored.size()) + " but the image " +
                to_text(frame.size()) +
                (transposed ? "; transpose it" : "; compute it from frame 1 at this size"));
  }
  cv::Mat edges = to_floats(stored);
  if (edges.channels() > 1) edges = merge_channels(file, edges);
  const bool levels = stored.depth() == CV_8U || stored.depth() == CV_16U;
  if (levels || !all_within_unit_range(numbers_of<float>(edges))) {
    const float scale = full_scale(file, edges, stored.depth(), warnings);
    for (float& value : numbers_of<float>(edges)) value = std::clamp(value / scale, 0.F, 1.F);
  }

  const EdgeFault fault = warn ? find_edge_fault(edges, frame) : EdgeFault::none;
  if (fault == EdgeFault::inverted) {
    warnings("the edge map seems inverted: most of it is high; write 1 at edges and 0 elsewhere");
  } else if (fault == EdgeFault::column_major) {
    warnings(
        "the edge map seems column-major: it fits the image only when transposed; in MATLAB, "
        "transpose it before fwrite");
  }
  return edges;
}

cv::Mat read_edges(const std::string& path, const cv::Mat& frame, const Warn& warn) {
  InputFile file(path);
  return read_edges(file, frame, warn);
}

}  // namespace geoflow
