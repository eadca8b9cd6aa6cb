#include "app/match_job.h"

#include <algorithm>
#include <cmath>

#include "app/held_warnings.h"
#include "geoflow/core/cpu_count.h"
#include "geoflow/core/limits.h"
#include "geoflow/core/resize.h"
#include "geoflow/core/thread_pool.h"
#include "geoflow/pipeline/estimate.h"
#include "geoflow/report/match_table.h"

namespace geoflow {
namespace {

Frames read_both(const MatchJob& job, HeldWarnings& held) {
  const Both<Warn> warn = {held.new_sink(), held.new_sink()};
  Both<cv::Mat> images;
  const auto read = [&](int i) {
    InputFile file(i == 0 ? job.frame1 : job.frame2, warn[i]);
    images[i] = read_pair_image(file, job.orientation);
  };
  const int threads = job.options.threads > 0 ? job.options.threads : default_thread_count();
  ThreadPool(std::min(threads, 2)).run(2, read);
  return as_frames_of_any_size({images[0], images[1]}, Origin(job.frame1, warn[0]),
                               Origin(job.frame2, warn[1]));
}

/// The pixels of `frame` for each one of `work`.
cv::Vec2f ratio_of(const cv::Mat& frame, const cv::Mat& work) {
  return {static_cast<float>(frame.cols) / work.cols, static_cast<float>(frame.rows) / work.rows};
}

}  // namespace

MatchJobResult run_match_job(const MatchJob& job, const Frames& frames, const Warn& warn) {
  Both<cv::Mat> work = {frames.first, frames.second};
  if (!job.work_size.empty()) {
    for (cv::Mat& frame : work) frame = resized(frame, job.work_size);
  }
  const cv::Vec2f from = ratio_of(frames.first, work[0]);
  const cv::Vec2f to = ratio_of(frames.second, work[1]);
  const float most = job.max_shift > 0 ? job.max_shift : kMaxCoordinate;
  const float reach = most + 0.5F;  // A motion at the limit is measured on either side of it.
  FlowOptions options = job.options;
  if (job.max_shift > 0) {
    options.matching.max_motion = std::min(std::hypot(reach, reach), kMaxCoordinate);
  }

  const ScoredMatches found = find_matches(work, options, warn);
  const std::vector<int> groups = match_groups(found.matches, options.matching.spacing);
  const cv::Rect2f inside(-0.5F, -0.5F, frames.second.cols, frames.second.rows);
  MatchJobResult result = {frames, {}, {}};
  for (size_t i = 0; i < found.matches.size(); ++i) {
    cv::Vec4f m = found.matches[i];
    if (std::max(std::abs(m[2] - m[0]), std::abs(m[3] - m[1])) > reach) continue;
    for (const int axis : {0, 1}) {
      m[axis + 2] = std::clamp(m[axis + 2], m[axis] - most, m[axis] + most);
    }
    // The starts keep their scaled grid, and the targets make up for that.
    const cv::Point2f target(m[2] * to[0] + (to[0] - from[0]) / 2,
                             m[3] * to[1] + (to[1] - from[1]) / 2);
    if (!inside.contains(target)) continue;
    result.found.matches.emplace_back(m[0] * from[0], m[1] * from[1], target.x, target.y);
    result.found.scores.push_back(found.scores[i]);
    result.groups.push_back(groups[i]);
  }
  return result;
}

MatchJobResult run_match_job(const MatchJob& job, const Warn& warn) {
  validate(job.options);
  HeldWarnings held;
  MatchJobResult result;
  const auto work = [&] {
    const Frames frames = read_both(job, held);
    const Origin both(job.frame1 + " and " + job.frame2, held.new_sink());
    result = run_match_job(job, frames, [&](const std::string& text) { both.warn(text); });
  };
  held.run(work, warn);
  return result;
}

}  // namespace geoflow
