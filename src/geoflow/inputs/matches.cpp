#include "geoflow/inputs/matches.h"

#include <utility>

#include "geoflow/core/checks.h"
#include "geoflow/formats/message.h"

namespace geoflow {
namespace {

/// Strays beyond this share are worth a warning.
constexpr double kNotableShare = 0.05;
/// Fewer strays than this may fit the transposed frame by chance.
constexpr size_t kFewestSwapped = 10;

/// Matches seem made for smaller frames if so many...
constexpr size_t kFewestInCorner = 16;
/// ...all start within this share of both sides...
constexpr float kCornerShare = 0.8F;
/// ...and leave at most this share of their extent free, at the left and at the top.
constexpr float kCornerMargin = 0.25F;
/// Two scales that differ by less than this share are one.
constexpr float kScaleTolerance = 0.12F;

/// Counts the starts that are more than slightly outside: further than 1-based coordinates and
/// a matcher's coarse grid explain.
size_t count_strays(Matches matches, cv::Size size) {
  const auto reach = [](int side) { return 0.51F * side + 2; };
  const cv::Point2f centre(0.5F * (size.width - 1), 0.5F * (size.height - 1));
  const cv::Point2f limit(reach(size.width), reach(size.height));
  int strays = 0;
  for (const cv::Vec4f& match : matches) {  // Without a branch, so that it vectorises.
    strays += static_cast<int>(std::abs(match[0] - centre.x) > limit.x) |
              static_cast<int>(std::abs(match[1] - centre.y) > limit.y);
  }
  return strays;
}

/// The starts' lowest and highest coordinate on one axis.
struct Extent {
  Extent(Matches matches, int axis) {
    const auto ends =
        std::ranges::minmax(matches, {}, [&](const cv::Vec4f& match) { return match[axis]; });
    low = ends.min[axis];
    high = ends.max[axis];
  }

  std::string text() const { return to_text(low) + " to " + to_text(high); }
  /// The side of a frame that they fill, with equal margins.
  float side() const { return high + std::max(low, 0.F) + 1; }

  float low;
  float high;
};

/// A whole number if it is near one, else two digits.
std::string rough_text(float scale) {
  const bool whole = scale > 1.5F && std::abs(scale / std::round(scale) - 1) < kScaleTolerance / 2;
  return to_text(whole ? std::round(scale) : std::round(10 * scale) / 10);
}

void warn_if_in_corner(Matches matches, cv::Size size, const Origin& origin) {
  const auto in_corner = [&](const cv::Vec4f& match) {
    return match[0] < kCornerShare * size.width && match[1] < kCornerShare * size.height;
  };
  if (matches.size() < kFewestInCorner || !std::ranges::all_of(matches, in_corner)) return;
  const Extent x(matches, 0);
  const Extent y(matches, 1);
  if (x.low >= kCornerMargin * x.high || y.low >= kCornerMargin * y.high) return;
  const std::string finding = "the matches start only in the top left of the " + to_text(size) +
                              " image: x runs from " + x.text() + " and y from " + y.text();
  if (std::max(x.high, y.high) <= 1) {
    return origin.warn(finding + "; they seem normalised, so scale them to pixels");
  }
  const float across = size.width / x.side();
  const float down = size.height / y.side();
  const bool uniform = std::abs(across / down - 1) < kScaleTolerance;
  origin.warn(finding + "; if they were made on smaller frames, scale them by about " +
              (uniform ? rough_text((across + down) / 2)
                       : rough_text(across) + " in x and " + rough_text(down) + " in y"));
}

}  // namespace

MatchSieve::MatchSieve(const Origin& origin, const char* place_name, size_t expected, int64_t most)
    : origin_(origin), place_name_(place_name), most_(most), room_(most) {
  kept_.reserve(std::min<size_t>(expected, most));
}

void MatchSieve::skip_or_refuse(const cv::Vec4f& match, int64_t place) {
  if (room_ < 0) {
    origin_.refuse("more than the limit of " + std::to_string(most_) + " matches; thin them out");
  }
  if (std::ranges::all_of(match.val, [](float x) { return std::isfinite(x); })) {
    origin_.refuse(place_name_ + " " + std::to_string(place) +
                   ": a coordinate is beyond the limit of " + to_text(kMaxCoordinate) +
                   " pixels; mend or delete the " + place_name_);
  }
  if (skipped_++ == 0) first_skipped_ = place;
}

std::vector<cv::Vec4f> MatchSieve::finish() {
  if (kept_.empty()) {
    origin_.refuse(skipped_ > 0
                       ? "no matches, only rows with NaN, infinity or a gap; check the matcher"
                       : "no matches; give at least one row of x1 y1 x2 y2");
  }
  if (skipped_ > 0) {
    origin_.warn("skipped " + std::to_string(skipped_) + (skipped_ == 1 ? " row" : " rows") +
                 " with NaN, infinity or a gap, the first on " + place_name_ + " " +
                 std::to_string(first_skipped_));
  }
  return std::move(kept_);
}

void check_match_extent(Matches matches, cv::Size size, const Origin& origin) {
  const size_t strays = count_strays(matches, size);
  if (static_cast<double>(strays) <= kNotableShare * static_cast<double>(matches.size())) {
    if (origin.is_heard()) warn_if_in_corner(matches, size, origin);
    return;
  }
  const bool swapped = count_strays(matches, {size.height, size.width}) == 0;
  const std::string finding = std::to_string(strays) + " of " + std::to_string(matches.size()) +
                              " matches start outside the " + to_text(size) +
                              " image: x runs from " + Extent(matches, 0).text() + " and y from " +
                              Extent(matches, 1).text();
  if (2 * strays > matches.size() || (swapped && strays >= kFewestSwapped)) {
    origin.refuse(finding + (swapped ? "; x and y seem swapped, so write x1 y1 x2 y2"
                                     : "; match the frames at this size, and write x1 y1 x2 y2"));
  }
  origin.warn(finding + "; they were moved to its border");
}

std::vector<cv::Vec4f> usable_matches(Matches matches, const Origin& origin, int64_t most) {
  MatchSieve sieve(origin, "row", matches.size(), most);
  for (int64_t i = 0; i < std::ssize(matches); ++i) sieve.add(matches[i], i);
  return sieve.finish();
}

Matches as_matches(Matches matches, cv::Size size, const Origin& origin,
                   std::vector<cv::Vec4f>& storage) {
  if (matches.empty() || std::ssize(matches) > kMaxMatches ||
      !all_within(reinterpret_cast<const float*>(matches.data()), 4 * matches.size(),
                  -kMaxCoordinate, kMaxCoordinate)) {
    storage = usable_matches(matches, origin);
    matches = storage;
  }
  check_match_extent(matches, size, origin);
  return matches;
}

}  // namespace geoflow
