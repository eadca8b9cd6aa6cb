#include "geoflow/inputs/text_maps.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "geoflow/core/limits.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"
#include "geoflow/formats/text/table.h"
#include "geoflow/inputs/map_size.h"
#include "geoflow/inputs/sparse.h"

namespace geoflow {
namespace {

constexpr std::string_view kPointNamings[] = {"x y", "u v", "col row", "column row", "px py"};
constexpr size_t kCoordinates = 2;

/// A table with fewer columns than this holds points, whatever the size of the image.
constexpr int kNarrowestGrid = 8;
constexpr int64_t kMostNumbers = 4 * kMaxPixels;

/// The numbers of a whole table, since what they mean can depend on its shape.
class Rows {
 public:
  Rows(InputFile& file, const TableColumns& columns) {
    read_table(file, columns, [&](std::span<const float> row, int64_t line) {
      if (std::ssize(numbers_) > kMostNumbers) {
        file.refuse("more than the limit of " + std::to_string(kMostNumbers) +
                    " numbers in a table; save it as .npy");
      }
      rows_.push_back({numbers_.size(), row.size(), line});
      numbers_.insert(numbers_.end(), row.begin(), row.end());
    });
  }

  size_t size() const { return rows_.size(); }
  std::span<const float> operator[](size_t i) const {
    return std::span(numbers_).subspan(rows_[i].start, rows_[i].count);
  }
  int64_t line(size_t i) const { return rows_[i].line; }

  /// Whether any row has a number other than NaN there.
  bool uses_column(size_t column) const {
    return std::ranges::any_of(rows_, [&](const Row& row) {
      return column < row.count && !std::isnan(numbers_[row.start + column]);
    });
  }

 private:
  struct Row {
    size_t start;
    size_t count;
    int64_t line;
  };

  std::vector<float> numbers_;
  std::vector<Row> rows_;
};

/// The size of the rows as a grid. Leaves out what is evidently beyond `hint`: the empty cell
/// after a last separator, and the row 0, 1, 2... by which pandas names the columns.
cv::Size grid_size(const Rows& rows, cv::Size hint) {
  if (rows.size() == 0) return {};
  const std::span first = rows[0];
  cv::Size size(static_cast<int>(first.size()), static_cast<int>(rows.size()));
  if (size.width == hint.width + 1 && !rows.uses_column(hint.width)) size.width = hint.width;
  float next = 0;
  const auto counts_up = [&](float number) { return number == next++; };
  if (size.height == hint.height + 1 && std::ranges::all_of(first.first(size.width), counts_up)) {
    size.height = hint.height;
  }
  return size;
}

cv::Mat grid_of(const Rows& rows, cv::Size size, const Origin& origin) {
  cv::Mat grid = large_mat(size, CV_32FC1);
  for (int y = 0; y < size.height; ++y) {
    const size_t i = rows.size() - size.height + y;
    const std::span row = rows[i];
    const bool ends_in_gap = std::ssize(row) == size.width + 1 && std::isnan(row.back());
    if (std::ssize(row) != size.width && !ends_in_gap) {
      origin.refuse("line " + std::to_string(rows.line(i)) + " has " + std::to_string(row.size()) +
                    " numbers, not " + std::to_string(size.width) + "; mend the line");
    }
    std::copy_n(row.begin(), size.width, grid.ptr<float>(y));
  }
  return grid;
}

/// The pixel that is nearest to the row's point, if that is in the image.
std::optional<cv::Point> pixel_of(std::span<const float> row, cv::Size size) {
  const cv::Point2f point(std::floor(row[0] + 0.5F), std::floor(row[1] + 0.5F));
  if (!cv::Rect2f({}, cv::Size2f(size)).contains(point)) return std::nullopt;
  return point;
}

/// The values end at the first column that is empty throughout, as before a spreadsheet's notes.
size_t count_channels(const Rows& rows, const Origin& origin) {
  size_t columns = kCoordinates + 1;
  while (rows.uses_column(columns)) ++columns;
  for (size_t i = 0; i < rows.size(); ++i) {
    const bool is_short = rows[i].size() < columns;
    if (columns <= kCoordinates + CV_CN_MAX && is_short == (rows[0].size() < columns)) continue;
    origin.refuse("line " + std::to_string(rows.line(i)) + " has " +
                  std::to_string(rows[i].size() - kCoordinates) +
                  " values after x and y; give every row the same number, at most " +
                  std::to_string(CV_CN_MAX));
  }
  return columns - kCoordinates;
}

cv::Mat points_of(const Rows& rows, cv::Size size, std::span<const float> unknown,
                  const Origin& origin) {
  const size_t channels = count_channels(rows, origin);
  cv::Mat means = large_mat(size, CV_32FC(static_cast<int>(channels)));
  std::ranges::fill(numbers_of<float>(means), NAN);
  std::vector<int> counts(means.total());
  int64_t inside = 0;
  int64_t outside = 0;
  for (size_t i = 0; i < rows.size(); ++i) {
    const std::span row = rows[i].first(kCoordinates + channels);
    const std::span values = row.subspan(kCoordinates);
    const auto is_finite = [](float number) { return std::isfinite(number); };
    if (!std::ranges::all_of(row, is_finite) || is_marked(values, unknown)) continue;
    const std::optional<cv::Point> pixel = pixel_of(row, size);
    ++(pixel ? inside : outside);
    if (!pixel) continue;
    const int count = ++counts[pixel->y * size.width + pixel->x];
    auto* mean = means.ptr<float>(pixel->y, pixel->x);
    for (size_t c = 0; c < channels; ++c) {
      mean[c] = count == 1 ? values[c] : std::lerp(mean[c], values[c], 1.0F / count);
    }
  }
  const std::string guide = " the " + to_text(size) + " guide";
  if (inside == 0) {
    origin.refuse("no known point lies in" + guide + "; give rows of x y value..., in pixels");
  }
  if (outside > 0) {
    origin.warn(std::to_string(outside) + " of " + std::to_string(inside + outside) +
                " points lie outside" + guide + " and are skipped");
  }
  return means;
}

}  // namespace

cv::Mat read_grid(InputFile& file, cv::Size size) {
  const Rows rows(file, {.fewest = 2, .most = kMaxSide + 1, .takes_short_rows = true});
  const cv::Size found = grid_size(rows, size);
  if (found.empty()) file.refuse("text without numbers; write a line for each row of pixels");
  const cv::Mat grid = grid_of(rows, found, file);
  return found == cv::Size(1, size.area()) ? grid.reshape(1, size.height) : grid;
}

cv::Mat read_points_or_grid(InputFile& file, cv::Size size, std::span<const float> unknown) {
  const int most = std::max<int>(kCoordinates + CV_CN_MAX, size.width) + 1;
  const Rows rows(file, {.fewest = kCoordinates + 1, .most = most, .namings = kPointNamings});
  const cv::Size as_grid = grid_size(rows, size);
  if (as_grid.width >= kNarrowestGrid && fits_guide(as_grid, size)) {
    size_t inside = 0;
    for (size_t i = 0; i < rows.size(); ++i) inside += pixel_of(rows[i], size) ? 1 : 0;
    if (as_grid == size || 2 * inside < rows.size()) return grid_of(rows, as_grid, file);
    file.warn("the rows are read as points, x y value...; if they are a " + to_text(as_grid) +
              " map, save it as .npy");
  }
  return points_of(rows, size, unknown, file);
}

}  // namespace geoflow
