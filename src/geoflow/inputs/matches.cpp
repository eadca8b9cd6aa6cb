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
/// Up to this share they seem so too, if they leave free more than so many steps between two...
constexpr float kWideCornerShare = 0.93F;
constexpr float kFewestFreeSteps = 1.5F;
/// ...and if at most this share ends there. Under a pan, the starts alone keep to a corner.
constexpr double kMostTargetsBeyond = 0.01;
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

/// A whole number if it is near one, else as few digits as tell it from 1.
std::string rough_text(float scale) {
  if (scale < 1.25F) return to_text(std::round(100 * scale) / 100);
  const bool whole = scale > 1.5F && std::abs(scale / std::round(scale) - 1) < kScaleTolerance / 2;
  return to_text(whole ? std::round(scale) : std::round(10 * scale) / 10);
}

/// Whether starts and targets both leave a clear margin at the right and at the bottom.
bool leave_far_margins(Matches matches, const Extent& x, const Extent& y, cv::Size size) {
  const auto count = static_cast<float>(matches.size());
  const cv::Point2f margin(size.width - x.side(), size.height - y.side());
  const float step = std::sqrt(x.side() * y.side() / count);
  const auto ends_there = [&](const cv::Vec4f& match) {
    return match[2] > size.width - margin.x / 2 || match[3] > size.height - margin.y / 2;
  };
  return std::min(margin.x, margin.y) > kFewestFreeSteps * step &&
         static_cast<double>(std::ranges::count_if(matches, ends_there)) <=
             kMostTargetsBeyond * count;
}

void warn_if_in_corner(Matches matches, cv::Size size, const Origin& origin) {
  const auto in_corner = [&](const cv::Vec4f& match) {
    return match[0] < kWideCornerShare * size.width && match[1] < kWideCornerShare * size.height;
  };
  if (matches.size() < kFewestInCorner || !std::ranges::all_of(matches, in_corner)) return;
  const Extent x(matches, 0);
  const Extent y(matches, 1);
  if (x.low >= kCornerMargin * x.high || y.low >= kCornerMargin * y.high) return;
  const bool is_wide = x.high >= kCornerShare * size.width || y.high >= kCornerShare * size.height;
  if (is_wide && !leave_far_margins(matches, x, y, size)) return;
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

std::vector<cv::Vec4f> MatchSieve::finish(Severity if_none) {
  if (kept_.empty()) {
    const char* remedy =
        skipped_ > 0 ? "check the matcher" : "give at least one row of x1 y1 x2 y2";
    origin_.report(if_none,
                   std::string("no matches") +
                       (skipped_ > 0 ? ", only rows with NaN, infinity or a gap; " : "; ") +
                       (if_none == Severity::refusal ? remedy : "the frames are matched instead"));
  } else if (skipped_ > 0) {
    origin_.warn("skipped " + std::to_string(skipped_) + (skipped_ == 1 ? " row" : " rows") +
                 " with NaN, infinity or a gap, the first on " + place_name_ + " " +
                 std::to_string(first_skipped_));
  }
  return std::move(kept_);
}

void check_match_extent(Matches matches, cv::Size size, const Origin& origin, Severity if_evident) {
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
    return origin.report(
        if_evident, finding + (swapped ? "; x and y seem swapped, so write x1 y1 x2 y2"
                                       : "; match the frames at this size, and write x1 y1 x2 y2"));
  }
  origin.warn(finding + "; they were moved to its border");
}

std::vector<cv::Vec4f> usable_matches(Matches matches, const Origin& origin, int64_t most,
                                      Severity if_none) {
  MatchSieve sieve(origin, "row", matches.size(), most);
  for (int64_t i = 0; i < std::ssize(matches); ++i) sieve.add(matches[i], i);
  return sieve.finish(if_none);
}

Matches as_matches(Matches matches, cv::Size size, const Origin& origin,
                   std::vector<cv::Vec4f>& storage) {
  if (matches.empty() || std::ssize(matches) > kMaxMatches ||
      !all_within(reinterpret_cast<const float*>(matches.data()), 4 * matches.size(),
                  -kMaxCoordinate, kMaxCoordinate)) {
    storage = usable_matches(matches, origin);
    matches = storage;
  }
  check_match_extent(matches, size, origin, Severity::warning);
  return matches;
}

}  // namespace geoflow
