// Matches from tables, arrays and archives.

#include <optional>

#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/array/npz.h"
#include "geoflow/formats/image/image.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"
#include "geoflow/formats/text/table.h"
#include "geoflow/inputs/matches.h"
#include "geoflow/io.h"

namespace geoflow {
namespace {

constexpr std::string_view kNamings[] = {"x1 y1 x2 y2",         "x0 y0 x1 y1",
                                         "xa ya xb yb",         "u1 v1 u2 v2",
                                         "col1 row1 col2 row2", "srcx srcy dstx dsty"};

/// The names of both frames' points, where each has its partner in the same row.
constexpr const char* kPairedNames[][2] = {{"mkpts0", "mkpts1"},
                                           {"mkpts0_f", "mkpts1_f"},
                                           {"m_kpts0", "m_kpts1"},
                                           {"points0", "points1"},
                                           {"pts0", "pts1"}};

/// Room is set aside for rows this short, up to a length from which growing costs little.
constexpr uint64_t kShortRowBytes = 12;
constexpr uint64_t kMostReserved = uint64_t{1} << 22;

std::vector<cv::Vec4f> matches_of_table(InputFile& file, int64_t most, Severity if_none) {
  MatchSieve sieve(file, "line",
                   std::min(file.remaining().value_or(0) / kShortRowBytes, kMostReserved), most);
  // EpicFlow takes four numbers at a time, across lines.
  cv::Vec4f gathered;
  size_t count = 0;
  int64_t last_line = 0;
  bool has_pairs = false;
  read_table(file, {4, 4, kNamings, true}, [&](std::span<const float> row, int64_t line) {
    if (row.size() == 4) return sieve.add({row[0], row[1], row[2], row[3]}, line);
    std::ranges::copy(row, gathered.val + count % 4);
    count += row.size();
    if (count % 4 == 0) sieve.add(gathered, line);
    last_line = line;
    has_pairs = row.size() == 2;
  });
  if (count % 4 != 0 && (count > 4 || has_pairs)) {
    file.refuse("line " + std::to_string(last_line) + ": the last match has only " +
                std::to_string(count % 4) + " of its 4 numbers; write x1 y1 x2 y2 on each line");
  }
  if (has_pairs) file.warn("each line has 2 numbers, so each two lines are read as one match");
  return sieve.finish(if_none);
}

/// An array as floats, without its axes of length 1.
class Numbers {
 public:
  explicit Numbers(const Array& array) : shape(array.shape), floats_(array.numbers) {
    if (!floats_.empty()) floats_ = to_floats(floats_);
    std::erase(shape, 1);
  }

  /// The number of rows, if it is a table of that many columns or more.
  std::optional<int64_t> rows_of(int64_t columns) const {
    if (shape.empty() || shape.size() > 2 || shape.back() < columns) return std::nullopt;
    return shape.size() == 2 ? shape[0] : 1;
  }
  const float* data() const { return reinterpret_cast<const float*>(floats_.data); }

  std::vector<int64_t> shape;

 private:
  cv::Mat floats_;
};

/// Points as (N, 2), in a batch of one or as OpenCV's (N, 1, 2). SIFT's scale and angle may follow.
std::vector<cv::Point2f> points_of(const Array& array, const char* name, const Origin& origin) {
  constexpr int64_t kMostColumns = 6;
  if (array.numbers.empty()) return {};
  const Numbers numbers(array);
  const std::optional<int64_t> count = numbers.rows_of(2);
  if (!count || numbers.shape.back() > kMostColumns) {
    origin.refuse(name + (" has the shape " + array.shape_text()) + "; give rows of x, y");
  }
  std::vector<cv::Point2f> points(*count);
  for (int64_t i = 0; i < *count; ++i) {
    const float* row = numbers.data() + i * numbers.shape.back();
    points[i] = {row[0], row[1]};
  }
  return points;
}

/// The pairs of indices that `matches` holds: SuperGlue's partner of each keypoint, negative for
/// none, or LightGlue's rows of two.
std::vector<cv::Vec2d> index_pairs(const Array& matches, size_t starts, const Origin& origin) {
  if (matches.numbers.empty()) return {};
  const cv::Mat indices = with_number_type(matches.numbers.depth(), [&]<class Number>(Number) {
    return map_numbers<Number>(matches.numbers, [](Number x) { return static_cast<double>(x); });
  });
  const std::span index = numbers_of<double>(indices);
  const bool in_pairs = matches.shape.size() >= 2 && matches.shape.back() == 2;
  if (!in_pairs && index.size() != starts) {
    origin.refuse("matches has the shape " + matches.shape_text() + " but keypoints0 has " +
                  std::to_string(starts) + " points; give an index for each, or rows of two");
  }
  std::vector<cv::Vec2d> pairs(in_pairs ? index.size() / 2 : starts);
  for (size_t i = 0; i < pairs.size(); ++i) {
    pairs[i] = in_pairs ? cv::Vec2d(&index[2 * i]) : cv::Vec2d(static_cast<double>(i), index[i]);
  }
  std::erase_if(pairs, [](const cv::Vec2d& pair) { return pair[0] < 0 || pair[1] < 0; });
  return pairs;
}

/// Pairs the points by `partners` or, without those, in their order.
std::vector<cv::Vec4f> paired(const std::vector<cv::Point2f>& starts,
                              const std::vector<cv::Point2f>& ends,
                              const std::optional<Array>& partners, const Origin& origin) {
  std::vector<cv::Vec2d> pairs;
  if (partners) {
    pairs = index_pairs(*partners, starts.size(), origin);
  } else if (starts.size() == ends.size()) {
    for (size_t i = 0; i < starts.size(); ++i) pairs.push_back(cv::Vec2d::all(i));
  } else {
    origin.refuse(
        std::to_string(starts.size()) + " points in frame 1 but " + std::to_string(ends.size()) +
        " in frame 2; give one of each for a match, or keypoints with an array named matches");
  }
  const auto point = [&](const std::vector<cv::Point2f>& points, double index) {
    if (index != std::floor(index) || index >= static_cast<double>(points.size())) {
      origin.refuse("matches holds " + to_text(static_cast<float>(index)) +
                    ", which is no index of the " + std::to_string(points.size()) +
                    " keypoints; save the arrays of one pair");
    }
    return points[static_cast<size_t>(index)];
  };
  std::vector<cv::Vec4f> matches;
  matches.reserve(pairs.size());
  for (const cv::Vec2d& pair : pairs) {
    const cv::Point2f start = point(starts, pair[0]);
    const cv::Point2f end = point(ends, pair[1]);
    matches.emplace_back(start.x, start.y, end.x, end.y);
  }
  return matches;
}

/// LoFTR joins the matches of a whole batch, and says which pair each belongs to.
void refuse_several_pairs(const NamedArrays& arrays, const Origin& origin) {
  for (const char* name : {"batch_indexes", "m_bids"}) {
    const std::optional<Array> array = arrays(name);
    if (!array || array->numbers.empty()) continue;
    const cv::Mat floats = to_floats(array->numbers);
    const auto [low, high] = std::ranges::minmax(numbers_of<float>(floats));
    if (low != high) origin.refuse(name + std::string(" names several pairs; give those of one"));
  }
}

std::vector<cv::Vec4f> matches_of_arrays(InputFile& file) {
  if (is_npy(file)) return matches_of(read_npy(file), file, Severity::refusal);
  const Npz archive(file);
  const auto array_named = [&](const char* name) {
    return archive.has(name) ? std::optional(archive.read(name)) : std::nullopt;
  };
  if (auto matches = matches_by_name(array_named, file)) return std::move(*matches);
  if (archive.size() > 1) {
    file.refuse("the arrays " + archive.names() + " are not known as matches; save one array, or " +
                kMatchNames);
  }
  return matches_of(archive.read_only_array(), file, Severity::refusal);
}

}  // namespace

std::optional<std::vector<cv::Vec4f>> matches_by_name(const NamedArrays& arrays,
                                                      const Origin& origin) {
  refuse_several_pairs(arrays, origin);
  const auto join = [&](const char* first, const char* second,
                        const std::optional<Array>& partners) {
    std::optional<std::vector<cv::Vec4f>> matches;
    const std::optional<Array> starts = arrays(first), ends = arrays(second);
    if (starts && ends) {
      matches = paired(points_of(*starts, first, origin), points_of(*ends, second, origin),
                       partners, origin);
    }
    return matches;
  };
  const std::optional<Array> table = arrays("matches");
  const std::optional<Array> partners = table ? table : arrays("matches0");
  if (partners) {
    if (auto matches = join("keypoints0", "keypoints1", partners)) return matches;
  }
  for (const auto& [first, second] : kPairedNames) {
    if (auto matches = join(first, second, std::nullopt)) return matches;
  }
  if (auto matches = join("keypoints0", "keypoints1", std::nullopt)) {
    // kornia's are paired, and have a confidence for each pair.
    if (!arrays("confidence") && !arrays("mconf")) {
      origin.warn("there is no array named matches, so the keypoints are paired in their order");
    }
    return matches;
  }
  if (!table) return std::nullopt;
  return matches_of(*table, origin, Severity::refusal);
}

std::vector<cv::Vec4f> matches_of(const Array& array, const Origin& origin,
                                  Severity if_transposed) {
  if (array.numbers.empty()) return {};
  const Numbers numbers(array);
  const std::vector<int64_t>& shape = numbers.shape;
  // Where a match starts, and how far from that its second point lies, in numbers.
  int64_t count = 0;
  int64_t stride = 4;
  int64_t second = 2;
  const bool has_points = array.shape.size() >= 3 && array.shape.back() == 2;
  if (has_points && shape.size() == 3 && shape[1] != 2 && shape[0] == 2) {
    count = shape[1];
    stride = 2;
    second = 2 * count;
  } else if (has_points && shape.size() == 3 && shape[1] == 2) {
    count = shape[0];
  } else if (array.shape == std::vector<int64_t>{1, 2, 2}) {
    count = 1;
  } else if (const auto rows = numbers.rows_of(4); rows &&
                                                   (array.shape.back() >= 4 || shape.size() == 2) &&
                                                   (array.shape.size() > 1 || shape[0] == 4)) {
    count = *rows;
    stride = shape.back();
    if (seems_transposed(count, stride - 4)) origin.report(if_transposed, kTransposedRefusal);
  } else {
    origin.refuse(
        "the array has the shape " + array.shape_text() +
        "; give rows that start x1, y1, x2, y2, or the points of both frames as (2, N, 2)");
  }
  std::vector<cv::Vec4f> matches(count);
  for (int64_t i = 0; i < count; ++i) {
    const float* start = numbers.data() + i * stride;
    matches[i] = {start[0], start[1], start[second], start[second + 1]};
  }
  return matches;
}

std::vector<cv::Vec4f> parse_matches(InputFile& file, int64_t most, Severity if_none) {
  if (is_image(file)) file.refuse("an image, not a table of matches; check the order of the files");
  if (!is_array(file)) return matches_of_table(file, most, if_none);
  return usable_matches(matches_of_arrays(file), file, most, if_none);
}

std::vector<cv::Vec4f> read_matches(const std::string& path, cv::Size size, const Warn& warn) {
  InputFile file(path, warn);
  std::vector<cv::Vec4f> matches = parse_matches(file);
  check_match_extent(matches, size, file);
  return matches;
}

}  // namespace geoflow
