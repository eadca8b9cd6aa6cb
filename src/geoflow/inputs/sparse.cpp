#include "geoflow/inputs/sparse.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <opencv2/core.hpp>

#include "geoflow/core/large_mat.h"
#include "geoflow/formats/image/png.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/text/table.h"

namespace geoflow {
namespace {

constexpr float kUnknown = std::numeric_limits<float>::quiet_NaN();

bool all_equal(std::span<const float> values, std::optional<float> mark) {
  return std::ranges::all_of(values, [&](float value) { return value == mark; });
}

/// Gathers the rows of a table in their nearest pixels. Rows that share a pixel are averaged.
class PointGrid {
 public:
  PointGrid(const InputFile& file, cv::Size size, std::optional<float> unknown)
      : file_(file), unknown_(unknown), counts_(size, 0) {}

  void add(std::span<const float> row, int64_t line) {
    const std::span<const float> values = row.subspan(2);
    check_channels(static_cast<int>(values.size()), line);
    const auto is_finite = [](float number) { return std::isfinite(number); };
    if (!std::ranges::all_of(row, is_finite) || all_equal(values, unknown_)) return;
    const cv::Point2f point(std::floor(row[0] + 0.5F), std::floor(row[1] + 0.5F));
    if (!cv::Rect2f({}, cv::Size2f(counts_.size())).contains(point)) {
      ++outside_;
      return;
    }
    ++inside_;
    const cv::Point pixel = point;
    const int count = ++counts_(pixel);
    auto* mean = means_.ptr<float>(pixel.y, pixel.x);
    for (size_t c = 0; c < values.size(); ++c) {
      mean[c] = count == 1 ? values[c] : std::lerp(mean[c], values[c], 1.0F / count);
    }
  }

  cv::Mat finish() const {
    const std::string image = " the " + to_text(counts_.size()) + " guide";
    if (inside_ == 0) {
      file_.refuse("no known point lies in" + image + "; give rows of x y value..., in pixels");
    }
    if (outside_ > 0) {
      file_.warn(std::to_string(outside_) + " of " + std::to_string(inside_ + outside_) +
                 " points lie outside" + image + " and are skipped");
    }
    return means_;
  }

 private:
  void check_channels(int channels, int64_t line) {
    if (means_.empty() && channels <= CV_CN_MAX) {
      means_ = large_mat(counts_.size(), CV_32FC(channels));
      std::fill_n(means_.ptr<float>(), means_.total() * channels, kUnknown);
    }
    if (!means_.empty() && channels == means_.channels()) return;
    file_.refuse("line " + std::to_string(line) + " has " + std::to_string(channels) +
                 " values after x and y; give every row the same number, at most " +
                 std::to_string(CV_CN_MAX));
  }

  const InputFile& file_;
  std::optional<float> unknown_;
  cv::Mat1i counts_;
  cv::Mat means_;
  int64_t inside_ = 0;
  int64_t outside_ = 0;
};

cv::Mat read_points(InputFile& file, cv::Size size, std::optional<float> unknown) {
  PointGrid grid(file, size, unknown);
  read_table(file, {.fewest = 3, .most = 3 + CV_CN_MAX},
             [&](std::span<const float> row, int64_t line) { grid.add(row, line); });
  return grid.finish();
}

/// The map as floats, unknown where it holds `unknown`.
cv::Mat known_values(const cv::Mat& map, std::optional<float> unknown) {
  cv::Mat values;
  map.convertTo(values, CV_32F);
  const size_t channels = values.channels();
  for (size_t i = 0; unknown && i < values.total(); ++i) {
    const std::span pixel(values.ptr<float>() + i * channels, channels);
    if (all_equal(pixel, unknown)) std::ranges::fill(pixel, kUnknown);
  }
  return values;
}

cv::Mat known_png_values(const cv::Mat& image, std::optional<float> unknown) {
  if (image.channels() != 4) return known_values(image, unknown.value_or(0));
  cv::Mat colour(image.size(), CV_MAKETYPE(image.depth(), 3));
  cv::mixChannels(image, colour, {0, 0, 1, 1, 2, 2});
  cv::Mat alpha;
  cv::extractChannel(image, alpha, 3);
  cv::Mat transparent;
  cv::compare(alpha, 0, transparent, cv::CMP_EQ);
  if (cv::countNonZero(transparent) == 0) return known_png_values(colour, unknown);
  return known_values(colour, unknown).setTo(kUnknown, transparent);
}

}  // namespace

SparseFile read_sparse(const std::string& path, cv::Size size, double png_scale,
                       std::optional<float> unknown, const Warn& warn) {
  InputFile file(path, warn);
  const bool png = is_png(file);
  const std::optional<cv::Mat> map = read_map(file, size);
  if (!map) return {read_points(file, size, unknown), {png_scale}};
  if (!png) return {known_values(*map, unknown), {png_scale}};
  cv::Mat values = known_png_values(*map, unknown);
  values.convertTo(values, CV_32F, 1 / png_scale);
  return {values, {png_scale, map->depth()}};
}

}  // namespace geoflow
