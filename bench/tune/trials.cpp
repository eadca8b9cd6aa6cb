#include "bench/tune/trials.h"

#include <map>
#include <opencv2/core.hpp>
#include <regex>

#include "bench/data/reference.h"
#include "bench/report/picture.h"
#include "bench/tune/collage.h"
#include "geoflow/core/thread_pool.h"
#include "geoflow/estimate/estimate.h"
#include "geoflow/inspect/flow_error.h"
#include "geoflow/io.h"

namespace geoflow::bench {
namespace {

constexpr const char* kFramesAlone = "frames";

/// Reads each file once.
class Loader {
 public:
  void load(const Case& row, Trial& trial) {
    trial.frame1 = once(row.frame1, [&] { return read_image(row.frame1); });
    trial.frame2 = once(row.frame2, [&] { return read_image(row.frame2); });
    trial.truth = once(row.truth, [&] { return read_truth(row).all; });
    if (!row.preset.empty()) apply_preset(row.preset, trial.options);
    if (trial.stage == "interpolated") trial.options.refinement.iterations = 0;
    if (trial.matcher == kFramesAlone) return;
    trial.matches = read_matches(row.matches, trial.frame1.size());
    if (row.edges.empty()) return;
    trial.edges = once(row.edges, [&] { return read_edges(row.edges, trial.frame1); });
  }

 private:
  cv::Mat once(const Path& path, const std::function<cv::Mat()>& read) {
    cv::Mat& known = files_[path];
    if (known.empty()) known = read();
    return known;
  }

  std::map<Path, cv::Mat> files_;
};

}  // namespace

std::vector<Trial> read_trials(const std::vector<Path>& roots, const std::string& only) {
  const std::regex wanted(only);
  std::vector<Trial> trials;
  Loader loader;
  const auto add = [&](const Case& row, const std::string& matcher, const std::string& stage) {
    Trial trial;
    trial.pair = row.pair, trial.sequence = row.sequence, trial.group = row.data_set;
    trial.matcher = matcher, trial.stage = stage;
    if (!std::regex_search(trial.name(), wanted)) return;
    const auto recorded = row.recorded_errors.find(stage == "refined" ? "epicflow" : "efi");
    if (recorded == row.recorded_errors.end()) {
      throw Error("the reference table needs the columns efi and epicflow");
    }
    trial.baseline = recorded->second;
    loader.load(row, trial);
    trials.push_back(std::move(trial));
  };
  std::map<std::string, Case> scripts;
  for (const Path& root : roots) {
    for (const Case& row : read_reference(root).cases) {
      add(row, row.matcher, "interpolated");
      add(row, row.matcher, "refined");
      if (row.matcher == "deepmatching" || !scripts.contains(row.pair)) scripts[row.pair] = row;
    }
  }
  for (const auto& [pair, row] : scripts) add(row, kFramesAlone, "refined");
  if (trials.empty()) throw Error("no trial's name matches --only");
  return trials;
}

std::vector<Trial> collage_trials(const std::vector<Trial>& trials, int count) {
  std::map<std::string, cv::Mat> frames;
  for (const Trial& trial : trials) frames.emplace(trial.pair, trial.frame1);
  std::vector<cv::Mat> photographs;
  photographs.reserve(frames.size());
  for (const auto& [pair, frame] : frames) photographs.push_back(as_colour(frame));
  std::vector<Trial> collages(count);
  in_parallel(count, [&](int seed) {
    const Collage collage = make_collage(photographs, seed);
    Trial& trial = collages[seed];
    trial.frame1 = collage.frame1, trial.frame2 = collage.frame2, trial.truth = collage.truth;
    trial.options.refinement.iterations = 0;
  });
  return collages;
}

Trial mirrored(Trial trial, int mirroring) {
  const cv::Size size = trial.frame1.size();
  for (const int axis : {0, 1}) {
    if ((mirroring >> axis & 1) == 0) continue;
    for (cv::Mat* image : {&trial.frame1, &trial.frame2, &trial.edges, &trial.truth}) {
      cv::Mat flipped;
      if (!image->empty()) cv::flip(*image, flipped, 1 - axis);
      *image = flipped;
    }
    for (cv::Vec2f& motion : cv::Mat_<cv::Vec2f>(trial.truth)) motion[axis] = -motion[axis];
    if (!trial.matches) continue;
    const auto last = static_cast<float>((axis == 0 ? size.width : size.height) - 1);
    for (cv::Vec4f& m : *trial.matches) m[axis] = last - m[axis], m[axis + 2] = last - m[axis + 2];
  }
  return trial;
}

double error_of(const Trial& trial) {
  FlowOptions options = trial.options;
  options.threads = 1;
  Pair pair = {{trial.frame1, trial.frame2}, trial.edges, {}};
  if (trial.matches) pair.matches = *trial.matches;
  return flow_error(estimate(pair, options, {}).forward, trial.truth).endpoint;
}

void in_parallel(size_t count, const std::function<void(int)>& task) {
  ThreadPool(0).run(static_cast<int>(count), task);
}

}  // namespace geoflow::bench
