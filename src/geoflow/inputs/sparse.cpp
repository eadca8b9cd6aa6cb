#include "geoflow/inputs/sparse.h"

#include <cmath>

#include "geoflow/formats/array/flow_png.h"
#include "geoflow/formats/raster.h"
#include "geoflow/formats/text/text.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/inputs/text_maps.h"

namespace geoflow {
namespace {

constexpr float kZero[] = {0};

/// Calls visit(index, channels) for each pixel of continuous samples.
template <class Visit>
void for_each_pixel(cv::Mat& values, Visit visit) {
  const size_t channels = values.channels();
  const size_t pixels = values.total();
  for (size_t i = 0; i < pixels; ++i) {
    visit(i, std::span(values.ptr<float>() + i * channels, channels));
  }
}

bool looks_like_kitti_flow(const cv::Mat& image) {
  if (image.type() != CV_16UC3) return false;
  const std::span pixels(image.ptr<cv::Vec3w>(), image.total());
  return has_flags_in_blue(image) &&
         std::ranges::any_of(pixels, [](const cv::Vec3w& rgb) { return rgb[2] == 1; });
}

SparseFile samples_of_image(const cv::Mat& image, const SparseReading& reading) {
  const cv::Mat alpha = image.channels() == 4 ? to_floats(pick_channels(image, {3})) : cv::Mat();
  const bool has_holes = std::ranges::count(numbers_of<float>(alpha), 0.F) > 0;
  const bool has_integers = image.depth() < CV_32F;
  const bool zero_is_unknown = has_integers && !has_holes && reading.unknown.empty();
  SparseFile sparse{
      .values = as_samples(without_alpha(image),
                           zero_is_unknown ? std::span<const float>(kZero) : reading.unknown),
      .scale = has_integers ? reading.image_scale : 1,
      .has_8_bits = image.depth() == CV_8U};
  const auto gain = static_cast<float>(1 / sparse.scale);
  for_each_pixel(sparse.values, [&](size_t i, std::span<float> pixel) {
    const bool transparent = has_holes && alpha.ptr<float>()[i] == 0;
    for (float& value : pixel) value = transparent ? NAN : gain * value;
  });
  return sparse;
}

}  // namespace

cv::Mat as_samples(const cv::Mat& map, std::span<const float> marks) {
  if (marks.empty()) return to_floats(map);
  cv::Mat values =
      map.depth() == CV_32F ? map_numbers<float>(map, [](float x) { return x; }) : to_floats(map);
  for_each_pixel(values, [&](size_t /*i*/, std::span<float> pixel) {
    if (is_marked(pixel, marks)) std::ranges::fill(pixel, NAN);
  });
  return values;
}

SparseFile read_sparse(InputFile& file, cv::Size size, const SparseReading& reading) {
  std::optional<StoredMap> map = read_map(file, {size, reading.flow ? 2 : 0},
                                          {reading.orientation, Alpha::keep, PnmRange::stored});
  if (!map) {
    const bool raw = has_raw_length(file, size) && !is_text(file);
    map = {raw ? read_raw_map(file, size) : read_points_or_grid(file, size, reading.unknown)};
  }
  if (reading.flow || map->kind == MapKind::flo) {
    return {.values = as_samples(flow_of(*map, file, reading.encoding), reading.unknown),
            .is_flow = true};
  }
  if (map->kind == MapKind::array) return {as_samples(map->numbers, reading.unknown)};
  if (looks_like_kitti_flow(map->numbers)) {
    file.warn("this seems to be KITTI flow, but is read as colour; give --flow");
  } else if (map->kind == MapKind::jpeg) {
    file.warn("JPEG blurs the samples into the holes; save them as PNG");
  }
  return samples_of_image(map->numbers, reading);
}

}  // namespace geoflow
