#include "geoflow/inputs/maps.h"

#include <algorithm>
#include <cmath>

#include "geoflow/core/checks.h"
#include "geoflow/core/limits.h"
#include "geoflow/formats/array/flo.h"
#include "geoflow/formats/array/npz.h"
#include "geoflow/formats/image/jpeg.h"
#include "geoflow/formats/image/pfm.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"
#include "geoflow/formats/text/text.h"
#include "geoflow/inputs/text_maps.h"

namespace geoflow {
namespace {

constexpr int64_t kFewChannels = 4;

StoredMap read_any_map(InputFile& file, cv::Size size, Orientation orientation) {
  if (auto map = read_map(file, {size}, {orientation, Alpha::keep})) return *map;
  if (is_numeric_text(file)) return {read_grid(file, size)};
  if (has_raw_length(file, size)) return {read_raw_map(file, size)};
  file.refuse("this is no " + to_text(size) +
              " map; give a grey image, a PFM, .npy or .npz file, a text table or raw floats");
}

/// The map's one channel, and 0 where it is transparent.
cv::Mat visible_values(const cv::Mat& map, cv::Size size, const char* noun, const Origin& origin) {
  check_size(origin.message("the map"), map, size);
  cv::Mat values = one_channel_of(map, noun, origin);
  if (map.channels() != 4) return values;
  const cv::Mat alpha = to_floats(pick_channels(map, {3}));
  for (size_t i = 0; i < values.total(); ++i) {
    if (alpha.ptr<float>()[i] == 0) values.ptr<float>()[i] = 0;
  }
  return values;
}

}  // namespace

bool has_channels_first(std::span<const int64_t> shape, const MapHint& hint) {
  if (shape.size() < 3) return false;
  shape = shape.last(3);
  if (shape[0] == hint.size.height && shape[1] == hint.size.width) return false;
  if (shape[1] == hint.size.height && shape[2] == hint.size.width) return true;
  if (shape[2] == hint.channels) return false;
  return (shape[0] <= kFewChannels && shape[2] > kFewChannels) ||
         (shape[0] == hint.channels && shape[2] != hint.channels + 1);
}

void check_map_shape(std::vector<int64_t> shape, const Origin& origin, bool is_image) {
  if (storage_size(shape, origin).empty()) return;
  const std::string text = Array{shape, {}}.shape_text();
  shape.insert(shape.end(), {1, 1, 1, 1});
  std::ranges::sort(shape, std::greater());
  if (shape[0] > kMaxSide) origin.refuse_as_too_large("the shape " + text, SizeLimit::side);
  if (is_image && shape[2] * shape[3] > kFewChannels) {
    origin.refuse("the shape is " + text + "; give one image, with 1 to 4 channels");
  }
}

cv::Mat as_map(const Array& array, const Origin& origin, const MapHint& hint) {
  Array map = array;
  while (map.shape.size() > 3 && map.shape[0] == 1) map.shape.erase(map.shape.begin());
  if (map.shape.size() == 3 && !map.numbers.empty() && has_channels_first(map.shape, hint)) {
    map = permute_axes(map, {1, 2, 0});
  }
  if (map.shape.size() == 2) map.shape.push_back(1);
  if (map.shape.size() != 3 || map.numbers.empty() || map.shape[2] > CV_CN_MAX) {
    origin.refuse("the array has the shape " + array.shape_text() +
                  "; give (height, width) or (height, width, channels), with at most " +
                  std::to_string(CV_CN_MAX) + " channels last");
  }
  return map.as_mat(origin.checked_size(map.shape[1], map.shape[0]),
                    static_cast<int>(map.shape[2]));
}

std::optional<StoredMap> read_map(InputFile& file, const MapHint& hint, const Decoding& decoding) {
  if (is_array(file)) return StoredMap{as_map(read_array(file), file, hint)};
  if (is_pfm(file)) return StoredMap{read_pfm(file)};
  if (is_flo(file)) return StoredMap{read_flo(file), MapKind::flo};
  if (!is_image(file)) return std::nullopt;
  const MapKind kind = is_jpeg(file) ? MapKind::jpeg : MapKind::image;
  return StoredMap{swap_red_and_blue(decode_image(file, decoding)), kind};
}

bool has_raw_length(const InputFile& file, cv::Size size) {
  return file.remaining() == sizeof(float) * size.area() ||
         file.remaining() == sizeof(double) * size.area();
}

cv::Mat read_raw_map(InputFile& file, cv::Size size) {
  return read_raster(file, size, file.remaining() == sizeof(float) * size.area() ? CV_32F : CV_64F);
}

cv::Mat one_channel_of(const cv::Mat& map, const char* noun, const Origin& origin) {
  if (map.channels() == 1) return to_floats(map);
  const std::string rule = std::string(noun) + " has one channel";
  if (map.channels() != 3 && map.channels() != 4) {
    origin.refuse(rule + ", not " + std::to_string(map.channels()) +
                  "; save it as (height, width)");
  }
  const cv::Mat colour = to_floats(pick_channels(map, {0, 1, 2}));
  cv::Mat grey = large_mat(colour.size(), CV_32FC1);
  const auto* in = colour.ptr<float>();
  double spread = 0;
  double total = 0;
  for (float& value : numbers_of<float>(grey)) {
    value = in[1];
    spread += std::abs(in[0] - in[1]) + std::abs(in[2] - in[1]);
    total += std::abs(value);
    in += 3;
  }
  constexpr double kMostSpread = 0.05;  // Lossy coding leaves equal channels a little apart.
  if (spread > kMostSpread * total) {
    origin.refuse("a colour image, but " + rule + "; save it as grey, or check the files' order");
  }
  return grey;
}

cv::Mat as_shares(const cv::Mat& map, cv::Size size, const Origin& origin) {
  if (map.empty()) return {};
  cv::Mat shares = visible_values(map, size, "a confidence", origin);
  const bool has_integers = map.depth() == CV_8U || map.depth() == CV_16U;
  if (has_integers && !all_within(shares.ptr<float>(), shares.total(), 0, 1)) {
    const float white = map.depth() == CV_8U ? UINT8_MAX : UINT16_MAX;
    for (float& share : numbers_of<float>(shares)) share /= white;
  }
  check_field(origin.message("the map"), shares, size, 1, 0, 1);
  return shares;
}

cv::Mat read_shares(InputFile& file, cv::Size size, Orientation orientation) {
  return as_shares(read_any_map(file, size, orientation).numbers, size, file);
}

cv::Mat read_mask(InputFile& file, cv::Size size) {
  const StoredMap map = read_any_map(file, size, Orientation::stored);
  const cv::Mat values = visible_values(map.numbers, size, "a mask", file);
  // JPEG leaves ripples beside every border.
  const float ripple =
      map.kind == MapKind::jpeg ? std::ranges::max(numbers_of<float>(values)) / 2 : 0;
  return map_numbers<float>(
      values, [ripple](float value) -> uchar { return std::abs(value) > ripple ? UINT8_MAX : 0; });
}

}  // namespace geoflow
