#include "geoflow/io/matches.h"

#include <algorithm>
#include <cmath>

#include "geoflow/io/image.h"
#include "geoflow/io/message.h"
#include "geoflow/io/npy.h"
#include "geoflow/io/table.h"

namespace geoflow {
namespace {

constexpr std::string_view kColumnNames[] = {"x1", "y1", "x2", "y2"};

/// Room is set aside for rows this short, up to a length from which growing costs little.
constexpr uint64_t kShortRowBytes = 12;
constexpr uint64_t kMostReserved = uint64_t{1} << 22;

/// Strays beyond this share are worth a warning.
constexpr double kNotableShare = 0.05;
/// Fewer strays than this may fit the transposed frame by chance.
constexpr size_t kFewestSwapped = 10;

/// Counts the starts that are more than slightly outside: further than 1-based coordinates and
/// a matcher's coarse grid explain.
size_t count_strays(std::span<const cv::Vec4f> matches, cv::Size size) {
  const auto reach = [](int side) { return 0.51F * side + 2; };
  const cv::Point2f centre(0.5F * (size.width - 1), 0.5F * (size.height - 1));
  return std::ranges::count_if(matches, [&](const cv::Vec4f& match) {
    return std::abs(match[0] - centre.x) > reach(size.width) ||
           std::abs(match[1] - centre.y) > reach(size.height);
  });
}

std::string range_of(std::span<const cv::Vec4f> matches, int axis) {
  const auto [low, high] =
      std::ranges::minmax(matches, {}, [&](const cv::Vec4f& match) { return match[axis]; });
  return to_text(low[axis]) + " to " + to_text(high[axis]);
}

}  // namespace

std::vector<cv::Vec4f> parse_matches(InputFile& file, const Warn& warn, int64_t most) {
  if (is_npy(file)) file.refuse("a NumPy array; write the matches as text, with numpy.savetxt");
  if (is_image(file)) file.refuse("an image, not a table of matches; check the order of the files");
  std::vector<cv::Vec4f> matches;
  matches.reserve(std::min(file.remaining().value_or(0) / kShortRowBytes, kMostReserved));
  int64_t skipped = 0;
  int64_t first_skipped_line = 0;
  read_table(file, {4, 4, kColumnNames}, [&](std::span<const float> row, int64_t line) {
    if (std::ssize(matches) + skipped == most) {
      file.refuse("more than the limit of " + std::to_string(most) + " matches; thin them out");
    }
    if (std::ranges::all_of(row, [](float x) { return std::abs(x) <= kMaxCoordinate; })) {
      matches.emplace_back(row[0], row[1], row[2], row[3]);
    } else if (std::ranges::all_of(row, [](float x) { return std::isfinite(x); })) {
      file.refuse("line " + std::to_string(line) + ": a coordinate is beyond the limit of " +
                  to_text(kMaxCoordinate) + " pixels; mend or delete the line");
    } else if (skipped++ == 0) {
      first_skipped_line = line;
    }
  });
  if (matches.empty()) {
    file.refuse(skipped > 0 ? "no matches, only rows with NaN or infinity; check the matcher"
                            : "no matches; give at least one line of x1 y1 x2 y2");
  }
  if (skipped > 0 && warn) {
    warn(file.message("skipped " + std::to_string(skipped) + (skipped == 1 ? " row" : " rows") +
                      " with NaN or infinity, the first on line " +
                      std::to_string(first_skipped_line)));
  }
  return matches;
}

void check_match_extent(const InputFile& file, std::span<const cv::Vec4f> matches, cv::Size size,
                        const Warn& warn) {
  const size_t strays = count_strays(matches, size);
  if (static_cast<double>(strays) <= kNotableShare * static_cast<double>(matches.size())) return;
  const bool swapped = count_strays(matches, {size.height, size.width}) == 0;
  const std::string finding = std::to_string(strays) + " of " + std::to_string(matches.size()) +
                              " matches start outside the " + to_text(size) +
                              " image: x runs from " + range_of(matches, 0) + " and y from " +
                              range_of(matches, 1);
  if (2 * strays > matches.size() || (swapped && strays >= kFewestSwapped)) {
    file.refuse(finding + (swapped ? "; x and y seem swapped, so write x1 y1 x2 y2"
                                   : "; match the frames at this size, and write x1 y1 x2 y2"));
  }
  if (warn) warn(file.message(finding + "; they were moved to its border"));
}

std::vector<cv::Vec4f> read_matches(const std::string& path, cv::Size size, const Warn& warn) {
  InputFile file(path);
  std::vector<cv::Vec4f> matches = parse_matches(file, warn);
  check_match_extent(file, matches, size, warn);
  return matches;
}

}  // namespace geoflow
