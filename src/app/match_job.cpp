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

MatchJobResult run(const MatchJob& job, HeldWarnings& held) {
  validate(job.options);
  MatchJobResult result = {read_both(job, held), {}, {}};
  const Frames& frames = result.frames;
  Both<cv::Mat> work = {frames.first, frames.second};
  if (!job.work_size.empty()) {
    for (cv::Mat& frame : work) frame = resized(frame, job.work_size);
  }
  const cv::Vec2f from = ratio_of(frames.first, work[0]);
  const cv::Vec2f to = ratio_of(frames.second, work[1]);
  const float max_motion = job.options.matching.max_motion;
  FlowOptions options = job.options;
  options.matching.max_motion =
      from == to ? std::min(max_motion / std::min(from[0], from[1]), kMaxCoordinate) : 0;

  const Origin both(job.frame1 + " and " + job.frame2, held.new_sink());
  const ScoredMatches found =
      find_matches(work, options, [&](const std::string& text) { both.warn(text); });
  const std::vector<int> groups = match_groups(found.matches, options.matching.spacing);
  const cv::Rect2f inside(-0.5F, -0.5F, frames.second.cols, frames.second.rows);
  for (size_t i = 0; i < found.matches.size(); ++i) {
    const cv::Vec4f& m = found.matches[i];
    // The starts keep their scaled grid, and the targets make up for that.
    const cv::Point2f start(m[0] * from[0], m[1] * from[1]);
    const cv::Point2f target(m[2] * to[0] + (to[0] - from[0]) / 2,
                             m[3] * to[1] + (to[1] - from[1]) / 2);
    if (!inside.contains(target) || (max_motion > 0 && cv::norm(target - start) > max_motion)) {
      continue;
    }
    result.found.matches.emplace_back(start.x, start.y, target.x, target.y);
    result.found.scores.push_back(found.scores[i]);
    result.groups.push_back(groups[i]);
  }
  return result;
}

}  // namespace

MatchJobResult run_match_job(const MatchJob& job, const Warn& warn) {
  HeldWarnings held;
  MatchJobResult result;
  held.run([&] { result = run(job, held); }, warn);
  return result;
}

}  // namespace geoflow
