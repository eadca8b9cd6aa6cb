#include "geoflow/pipeline/contradiction.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "geoflow/interpolate/dominant_motion.h"
#include "geoflow/pipeline/tuning.h"

namespace geoflow {
namespace {

constexpr size_t kMostProbes = 96;
constexpr int kFewestJudged = 8;

// A patch is wide, so that a match which is a pixel or two off still correlates.
constexpr int kSide = 6, kPoints = kSide * kSide;
constexpr float kStepPx = 3;
constexpr float kFlatLevels = 1.5F;  ///< A patch that deviates less has no texture.
constexpr float kAlike = 0.5F;       ///< A correlation that bears a match out,
/// unless the match is longer than this, and standing still leaves a tenth of its mismatch.
constexpr float kStillPx = 2;
/// Where standing still correlates this well at every probe, nothing moves.
constexpr float kSame = 0.98F;

using Patch = cv::Vec<float, kPoints>;

/// The luminance of 2 x 2 pixels at each point of a grid, less its mean. `stretch` gives the grid
/// its slopes.
Patch patch_at(const cv::Mat& frame, cv::Point2f centre, const AffineMotion& stretch) {
  Patch patch;
  const int channels = frame.channels();
  float total = 0;
  for (int i = 0; i < kPoints; ++i) {
    const int column = i % kSide, row = i / kSide;
    const cv::Point2f d =
        cv::Point2f(column - (kSide - 1) / 2.0F, row - (kSide - 1) / 2.0F) * kStepPx;
    const cv::Point2f p = centre + d + cv::Point2f(stretch.at(d.x, d.y));
    const int x = static_cast<int>(std::clamp<float>(p.x, 0, frame.cols - 2));
    const int y = static_cast<int>(std::clamp<float>(p.y, 0, frame.rows - 2));
    int sum = 0;
    for (const uint8_t* pixel :
         {frame.ptr(y, x), frame.ptr(y, x + 1), frame.ptr(y + 1, x), frame.ptr(y + 1, x + 1)}) {
      sum += pixel[0] + 2 * pixel[channels / 2] + pixel[channels - 1];
    }
    total += patch[i] = static_cast<float>(sum) / 16;
  }
  return patch - Patch::all(total / kPoints);
}

float correlation(const Patch& a, const Patch& b) {
  return a.dot(b) / std::sqrt(a.dot(a) * b.dot(b) + 1);
}

/// The share of the matches with texture that frame 2 bears out, if there are enough.
std::optional<float> borne_out(const cv::Mat& frame1, const cv::Mat& frame2, Matches matches,
                               const AffineMotion& stretch) {
  const cv::Rect2f inside({}, frame1.size());
  const size_t probes = std::min(matches.size(), kMostProbes);
  int judged = 0, alike = 0, same = 0, moving = 0, far = 0;
  for (size_t i = 0; i < probes; ++i) {
    const cv::Vec4f& m = spread_pick(matches, i, probes);
    const cv::Point2f start(m[0], m[1]), target(m[2], m[3]);
    if (!inside.contains(start) || !inside.contains(target)) continue;
    const Patch own = patch_at(frame1, start, {});
    if (own.dot(own) < kPoints * kFlatLevels * kFlatLevels) continue;
    ++judged;
    const float moved = correlation(own, patch_at(frame2, target, stretch));
    const float still = correlation(own, patch_at(frame2, start, {}));
    const double length = cv::norm(target - start);
    alike +=
        static_cast<int>(moved > kAlike && (length <= kStillPx || 10 * (1 - still) > 1 - moved));
    same += static_cast<int>(still > kSame);
    moving += static_cast<int>(length > 0.5);
    far += static_cast<int>(length > kStillPx);
  }
  if (judged < kFewestJudged) return std::nullopt;
  // Short matches alone may be a matcher's noise on a still scene.
  if (same == judged && 2 * moving > judged && 8 * far > judged) return 0;
  return static_cast<float>(alike) / static_cast<float>(judged);
}

}  // namespace

bool contradicts(const cv::Mat& frame1, const cv::Mat& frame2, Matches matches) {
  if (std::min(frame1.rows, frame1.cols) < kSide * kStepPx) return false;
  const auto fails = [&](const AffineMotion& motion) {
    const AffineMotion stretch{0, 0, motion.ux, motion.uy, motion.vx, motion.vy};
    return borne_out(frame1, frame2, matches, stretch).value_or(1) < tuning::kLeastBorneOut;
  };
  return fails({}) && fails(best_affine_motion(matches));
}

}  // namespace geoflow
