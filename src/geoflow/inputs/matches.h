#pragma once

/// Matches as the methods take them: at least one, all finite and within kMaxCoordinate, and made
/// for frames of this size.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <opencv2/core/types.hpp>
#include <span>
#include <vector>

#include "geoflow/core/limits.h"
#include "geoflow/formats/array/array.h"
#include "geoflow/formats/input_file.h"

namespace geoflow {

/// Matches in memory. Returns `matches` or, if some must be left out, the others in `storage`.
Matches as_matches(Matches matches, cv::Size size, const Origin& origin,
                   std::vector<cv::Vec4f>& storage);

/// The rows of an array of (N, 4 or more), (N, 2, 2) or (2, N, 2), not yet judged. Axes of length
/// 1, as in OpenCV's (N, 1, 2) points or a batch, do not count.
std::vector<cv::Vec4f> matches_of(const Array& array, const Origin& origin);

/// From one to `most` of them: those that are finite.
std::vector<cv::Vec4f> usable_matches(Matches matches, const Origin& origin,
                                      int64_t most = kMaxMatches);

// The two halves of read_matches(). The first needs no frame, so it can run beside the decoders.

/// Reads from one to `most` matches, all finite and within kMaxCoordinate.
std::vector<cv::Vec4f> parse_matches(InputFile& file, int64_t most = kMaxMatches);

/// Refuses or doubts matches that seem made for frames of another size.
void check_match_extent(Matches matches, cv::Size size, const Origin& origin);

/// Gathers the usable matches, from a table or an array.
class MatchSieve {
 public:
  /// A message calls a match's place a `place_name`, such as "line".
  MatchSieve(const Origin& origin, const char* place_name, size_t expected,
             int64_t most = kMaxMatches);

  void add(const cv::Vec4f& match, int64_t place) {
    const auto is_usable = [](float x) { return std::abs(x) <= kMaxCoordinate; };
    if (room_-- > 0 && std::ranges::all_of(match.val, is_usable)) return kept_.push_back(match);
    skip_or_refuse(match, place);
  }

  /// Refuses if there is none, and warns of those that were skipped.
  std::vector<cv::Vec4f> finish();

 private:
  void skip_or_refuse(const cv::Vec4f& match, int64_t place);

  const Origin& origin_;
  std::string place_name_;
  int64_t most_;
  int64_t room_;
  std::vector<cv::Vec4f> kept_;
  int64_t skipped_ = 0;
  int64_t first_skipped_ = 0;
};

}  // namespace geoflow
