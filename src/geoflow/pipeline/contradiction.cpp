#include "geoflow/pipeline/contradiction.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "geoflow/interpolate/dominant_motion.h"
#include "geoflow/pipeline/tuning.h"

namespace geoflow {
namespace {

constexpr int kSide = 6, kPoints = kSide * kSide;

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
        cv::Point2f(column - (kSide - 1) / 2.0F, row - (kSide - 1) / 2.0F) * tuning::kProbeStepPx;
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

/// The share of the textured matches that are photo-consistent, if there are enough.
std::optional<float> consistent_share(const cv::Mat& frame1, const cv::Mat& frame2, Matches matches,
                                      const AffineMotion& stretch) {
  const cv::Rect2f inside({}, frame1.size());
  const size_t probes = std::min<size_t>(matches.size(), tuning::kMostProbes);
  int judged = 0, consistent = 0, same = 0, moving = 0, far = 0;
  for (size_t i = 0; i < probes; ++i) {
    const cv::Vec4f& m = spread_pick(matches, i, probes);
    const cv::Point2f start(m[0], m[1]), target(m[2], m[3]);
    if (!inside.contains(start) || !inside.contains(target)) continue;
    const Patch own = patch_at(frame1, start, {});
    if (own.dot(own) < kPoints * tuning::kFlatDeviation * tuning::kFlatDeviation) continue;
    ++judged;
    const float moved = correlation(own, patch_at(frame2, target, stretch));
    const float still = correlation(own, patch_at(frame2, start, {}));
    const double length = cv::norm(target - start);
    consistent += static_cast<int>(moved > tuning::kConsistentCorrelation &&
                                   (length <= tuning::kStillPx || 10 * (1 - still) > 1 - moved));
    same += static_cast<int>(still > tuning::kStillCorrelation);
    moving += static_cast<int>(length > 0.5);
    far += static_cast<int>(length > tuning::kStillPx);
  }
  if (judged < tuning::kFewestJudged) return std::nullopt;
  // Short matches alone may be a matcher's noise on a still scene.
  if (same == judged && 2 * moving > judged && 8 * far > judged) return 0;
  return static_cast<float>(consistent) / static_cast<float>(judged);
}

}  // namespace

bool contradicts(const cv::Mat& frame1, const cv::Mat& frame2, Matches matches) {
  if (std::min(frame1.rows, frame1.cols) < kSide * tuning::kProbeStepPx) return false;
  const auto fails = [&](const AffineMotion& motion) {
    const AffineMotion stretch{0, 0, motion.ux, motion.uy, motion.vx, motion.vy};
    return consistent_share(frame1, frame2, matches, stretch).value_or(1) <
           tuning::kLeastConsistentShare;
  };
  return fails({}) && fails(dominant_motion(matches).best);
}

}  // namespace geoflow
