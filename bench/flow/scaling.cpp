#include "bench/flow/scaling.h"

#include <opencv2/core.hpp>
#include <string>
#include <vector>

#include "bench/data/pair_folder.h"
#include "bench/measure/statistics.h"
#include "bench/report/report.h"

namespace geoflow::bench {
namespace {

/// Cases that differ in one quantity.
struct Sweep {
  std::string title;
  std::string quantity;
  std::vector<Case> cases = {};
  Cells labels = {};
  std::vector<double> values = {};
  size_t compared = 0;  ///< The case whose time is divided by that of the first.
};

ContestOptions with_default_methods(ContestOptions options, const Cells& methods) {
  if (options.methods.empty()) options.methods = methods;
  return options;
}

std::string label_of(cv::Size size) {
  return cv::format("%dx%d", size.width, size.height);
}

/// Runs the sweep, and reports its times.
std::vector<Outcome> time_sweep(const Contest& contest, Sweep sweep, Report& report) {
  for (Case& test_case : sweep.cases) test_case.preset = "sintel";
  Progress progress(sweep.cases.size() * contest.steps());
  std::vector<Outcome> outcomes = contest.run(sweep.cases, progress);
  report.save_results(results_table(outcomes));

  Table table{.header = {"method", "timed as"}, .label_columns = 2};
  table.header.insert(table.header.end(), sweep.labels.begin(), sweep.labels.end());
  table.header.push_back(sweep.labels[sweep.compared] + " over " + sweep.labels[0]);
  Plot plot{.title = sweep.title, .x = {sweep.quantity, true}, .y = {"milliseconds", true}};
  for (const Contender& contender : contest.contenders()) {
    Cells& row = table.rows.emplace_back(Cells{contender.name, contender.timing()});
    Series series{.name = contender.name, .ours = contender.ours};
    for (size_t i = 0; i < outcomes.size(); ++i) {
      const double time = outcomes[i].figure(contender.name, &Result::seconds) / kMillisecond;
      row.push_back(std::isnan(time) ? "failed" : rounded(time));
      series.points.emplace_back(sweep.values[i], time);
    }
    row.push_back(fixed(series.points[sweep.compared].y / series.points[0].y, 2));
    if (!contender.avx2) plot.series.push_back(series);
  }
  for (const std::string& note : contest.notes()) report.text(note);
  report.table("Time", "In milliseconds, on a generated scene with -sintel.", table);
  report.plot("time", plot);
  report.table("Failures", "", failures_table(outcomes));
  return outcomes;
}

Table memory_by_size(const Contest& contest, const std::vector<Outcome>& outcomes) {
  Table table{{"method"}};
  for (const Outcome& outcome : outcomes) table.header.push_back(label_of(outcome.size));
  for (const Contender& contender : contest.contenders()) {
    if (!contender.is_process()) continue;
    Cells& row = table.rows.emplace_back(Cells{contender.name});
    for (const Outcome& outcome : outcomes) {
      const double bytes = outcome.figure(contender.name, &Result::peak_bytes);
      row.push_back(std::isnan(bytes) ? "failed"
                                      : rounded(bytes / kMegabyte) + " (" +
                                            rounded(bytes / outcome.size.area()) + ')');
    }
  }
  return table;
}

}  // namespace

void run_density_benchmark(const ScalingOptions& options) {
  const Contest contest(with_default_methods(
      options.contest, {kInterpolation, kInterpolationCall, std::string(kInterpolationCall) + kAvx2,
                        kPaperCall, kEfi}));
  Report report(options.out, "Time against match density, at " + label_of(options.size));
  Sweep sweep{.title = "Time against match density", .quantity = "matches a pixel", .compared = 2};
  std::vector<Matcher> matchers;
  for (const int pixels : {1000, 100, 9, 1}) {
    sweep.labels.push_back(pixels == 1 ? "every pixel" : "1/" + std::to_string(pixels));
    sweep.values.push_back(1.0 / pixels);
    MatchStyle style = kDenseMatches;
    style.density = sweep.values.back();
    style.keep_occluded = true;
    matchers.push_back({"one-in-" + std::to_string(pixels), style});
  }
  const ScratchFolder scratch;
  sweep.cases = write_scene(scratch / "generated", {.size = options.size}, matchers);
  time_sweep(contest, sweep, report);
  report.finish();
}

void run_size_benchmark(const ScalingOptions& options) {
  const Contest contest(with_default_methods(
      options.contest, {kGeoflow, std::string(kGeoflow) + kAvx2, kInterpolation, kInterpolationCall,
                        kFrames, kFast, kFastest, kFloor}));
  Report report(options.out, "Time and memory against image size");
  Sweep sweep{.title = "Time against image size", .quantity = "megapixels", .compared = 1};
  const ScratchFolder scratch;
  for (const cv::Size size : {options.size, options.size * 3, options.largest}) {
    stop_if_interrupted();
    sweep.labels.push_back(label_of(size));
    // Soft frames would be halved.
    sweep.cases.push_back(write_scene(scratch / ("generated-" + label_of(size)),
                                      {.size = size, .sharp = true}, {{"dense", kDenseMatches}})
                              .front());
    sweep.values.push_back(size.area() / 1e6);
  }
  const std::vector<Outcome> outcomes = time_sweep(contest, sweep, report);
  report.table("Peak memory", "In megabytes, and in brackets in bytes a pixel.",
               memory_by_size(contest, outcomes));
  report.finish();
}

}  // namespace geoflow::bench
