#include "geoflow/formats/helper/video/timeline.h"

#include <algorithm>
#include <vector>

namespace geoflow {
namespace {

constexpr size_t kRecentIntervals = 5;
/// In usual intervals. Pulldown shows a frame for 1.5, and one dropped frame makes 2.
constexpr double kShortestGap = 1.7;

}  // namespace

Timeline::Timeline(double frames_per_second) {
  if (frames_per_second > 0) intervals_.push_back(1 / frames_per_second);
}

double Timeline::usual_interval() const {
  std::vector<double> sorted(intervals_.begin(), intervals_.end());
  std::ranges::sort(sorted);
  return sorted.empty() ? 0 : sorted[(sorted.size() - 1) / 2];
}

void Timeline::place(double stamp, VideoNote& note) {
  const double usual = usual_interval();
  const double interval = stamp > stamp_ ? stamp - stamp_ : usual;
  stamp_ = std::isnan(stamp) ? stamp_ + interval : stamp;
  if (std::isnan(seconds_)) {
    note.seconds = seconds_ = 0;
    return;
  }
  note.seconds = seconds_ += interval;
  note.follows_gap = usual > 0 && interval > kShortestGap * usual;
  intervals_.push_back(interval);
  if (intervals_.size() > kRecentIntervals) intervals_.pop_front();
}

}  // namespace geoflow
