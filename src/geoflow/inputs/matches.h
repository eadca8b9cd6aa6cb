#pragma once

/// Matches as the methods take them: at least one, all finite and within kMaxCoordinate, and made
/// for frames of this size.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <opencv2/core/types.hpp>
#include <optional>
#include <span>
#include <vector>

#include "geoflow/core/limits.h"
#include "geoflow/formats/array/array.h"
#include "geoflow/formats/input_file.h"

namespace geoflow {

/// Matches in memory. Returns `matches` or, if some must be left out, the others in `storage`.
/// Starts outside the frame are only warned of, since a caller may have cropped it.
Matches as_matches(Matches matches, cv::Size size, const Origin& origin,
                   std::vector<cv::Vec4f>& storage);

/// The rows of an array of (N, 4 or more), (N, 2, 2) or (2, N, 2), not yet judged. Axes of length
/// 1, as in OpenCV's (N, 1, 2) points or a batch, do not count.
std::vector<cv::Vec4f> matches_of(const Array& array, const Origin& origin, Severity if_transposed);

/// The array of a name, as in an archive or a dictionary, if there is one.
using NamedArrays = std::function<std::optional<Array>(const char* name)>;

/// The matches under the names that LoFTR, kornia, SuperGlue and LightGlue give them, not yet
/// judged. Nothing if no such name is there.
std::optional<std::vector<cv::Vec4f>> matches_by_name(const NamedArrays& arrays,
                                                      const Origin& origin);

constexpr const char* kMatchNames = "mkpts0 and mkpts1, or keypoints0, keypoints1 and matches";

/// Up to `most` of them: those that are finite.
std::vector<cv::Vec4f> usable_matches(Matches matches, const Origin& origin,
                                      int64_t most = kMaxMatches,
                                      Severity if_none = Severity::refusal);

// The two halves of read_matches(). The first needs no frame, so it can run beside the decoders.

/// Reads up to `most` matches, all finite and within kMaxCoordinate. The warning that there is none
/// says that the frames are matched instead.
std::vector<cv::Vec4f> parse_matches(InputFile& file, int64_t most = kMaxMatches,
                                     Severity if_none = Severity::refusal);

/// Warns of matches that seem made for frames of another size. `if_evident` applies where most
/// start outside, or where x and y are swapped.
void check_match_extent(Matches matches, cv::Size size, const Origin& origin,
                        Severity if_evident = Severity::refusal);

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

  /// Warns of those that were skipped.
  std::vector<cv::Vec4f> finish(Severity if_none);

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
