#include "bench/depth/depth_benchmark.h"

#include <opencv2/imgproc.hpp>

#include "bench/depth/peers.h"
#include "bench/depth/street.h"
#include "bench/measure/statistics.h"
#include "geoflow/core/cpu_count.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/formats/output_file.h"
#include "geoflow/report/map_picture.h"

namespace geoflow::bench {
namespace {

constexpr int kTimedRounds = 7;

enum Method { kLinear, kNearest, kSmoother, kFill, kMethods };
constexpr const char* kMethodNames[] = {"linear", "nearest", "opencv-smoother", "fill"};

struct Errors {
  double mean;
  double rms;
};

/// All methods on one task.
struct Outcome {
  std::array<Errors, kMethods> errors;
  double fill_seconds;
  double smoother_seconds;
  std::vector<PictureColumn> pictures;
};

Errors errors_of(const cv::Mat& result, const DepthTask& task) {
  const cv::Mat scored = known_in(task.truth);
  const double count = cv::countNonZero(scored);
  return {cv::norm(result, task.truth, cv::NORM_L1, scored) / count,
          cv::norm(result, task.truth, cv::NORM_L2, scored) / std::sqrt(count)};
}

/// The setting with the least geometric mean of the mean errors.
SmootherSetting best_setting(const DepthSeries& series) {
  const DepthTask& first = series.tasks.front();
  const auto settings = smoother_settings(first.samples.size() != first.image.size());
  std::vector<double> log_errors(settings.size());
  for (const DepthTask& task : series.tasks) {
    const DepthPeers peers(task);
    for (size_t i = 0; i < settings.size(); ++i) {
      stop_if_interrupted();
      log_errors[i] += std::log(errors_of(peers.smoother(settings[i]), task).mean);
    }
  }
  return settings[std::ranges::min_element(log_errors) - log_errors.begin()];
}

Outcome run_task(const DepthTask& task, const FillOptions& options,
                 const SmootherSetting& setting) {
  const DepthPeers peers(task);
  std::array<cv::Mat, kMethods> results = {peers.linear(), peers.nearest()};
  std::vector<double> ours;
  std::vector<double> theirs;
  for (int round = 0; round < kTimedRounds; ++round) {
    results[kSmoother] = peers.smoother(setting, &theirs.emplace_back());
    Stopwatch stopwatch;
    results[kFill] = fill(task.image, task.samples, {}, options);
    ours.push_back(stopwatch.lap());
  }
  Outcome outcome{{}, median(ours), median(theirs), {}};
  for (int method = 0; method < kMethods; ++method) {
    outcome.errors[method] = errors_of(results[method], task);
    outcome.pictures.push_back({{kMethodNames[method], map_picture(results[method], options.depth)},
                                {"mean error " + rounded(outcome.errors[method].mean),
                                 error_picture(cv::abs(results[method] - task.truth))}});
  }
  return outcome;
}

Cells summary_row(const std::string& name, const std::vector<Outcome>& outcomes) {
  Cells row = {name};
  const auto add = [&](const auto& ratio_of) {
    std::vector<double> ratios(outcomes.size());
    std::ranges::transform(outcomes, ratios.begin(), ratio_of);
    row.push_back(fixed(geometric_mean(ratios), 2));
  };
  for (const Method peer : {kLinear, kNearest, kSmoother}) {
    add([&](const Outcome& of) { return of.errors[kFill].mean / of.errors[peer].mean; });
    add([&](const Outcome& of) { return of.errors[kFill].rms / of.errors[peer].rms; });
  }
  add([](const Outcome& of) { return of.fill_seconds / of.smoother_seconds; });
  return row;
}

void add_results(const std::string& series, const std::string& scene, const Outcome& outcome,
                 const SmootherSetting& setting, Table& results) {
  const std::array<double, kMethods> seconds = {NAN, NAN, outcome.smoother_seconds,
                                                outcome.fill_seconds};
  for (int method = 0; method < kMethods; ++method) {
    results.rows.push_back({series, scene, kMethodNames[method],
                            fixed(outcome.errors[method].mean, 4),
                            fixed(outcome.errors[method].rms, 4), fixed(seconds[method], 5),
                            method == kSmoother ? setting.name() : ""});
  }
}

std::vector<DepthSeries> all_series(const DepthBenchmarkOptions& options, bool generated) {
  std::vector<DepthSeries> all;
  if (generated) all = {street_scans(options.size, 16), street_scans(options.size, 48)};
  if (!options.scans.empty()) all.push_back(read_scans(options.scans));
  if (!generated && options.stereo.empty()) return all;
  const std::vector<StereoScene> scenes =
      generated ? street_stereo(options.size) : read_stereo_scenes(options.stereo);
  all.push_back(random_distances(scenes, 0.005));
  for (const Shrinking how : {Shrinking::areas, Shrinking::points}) {
    for (const int factor : {4, 8}) all.push_back(shrunk(scenes, how, factor, 0));
    for (const int factor : {2, 4}) all.push_back(shrunk(scenes, how, factor, 5));
  }
  return all;
}

/// A street with its scan, the truth, linear interpolation and ours, in one scale of colours.
cv::Mat street_picture(cv::Size size) {
  const Street street = make_street(size, 24, 1);
  const DepthTask task{"", street.image, street.scan, street.depth};
  cv::Mat dots = street.scan.clone();
  cv::patchNaNs(dots, 0);
  cv::dilate(dots, dots, cv::Mat1b(2, 2, 1));
  cv::Mat top;
  cv::Mat bottom;
  cv::Mat maps;
  cv::hconcat(dots, street.depth, top);
  cv::hconcat(DepthPeers(task).linear(), fill(street.image, street.scan, {}, {.depth = true}),
              bottom);
  cv::vconcat(top, bottom, maps);
  cv::Mat picture = map_picture(maps, true);
  cv::Mat(street.image * 0.6).copyTo(picture(cv::Rect({}, size)), dots == 0);
  const char* captions[] = {"image and scan", "truth", "linear", "fill --depth"};
  for (int i = 0; i < 4; ++i) {
    cv::putText(picture, captions[i], {i % 2 * size.width + 10, (i / 2 + 1) * size.height - 10},
                cv::FONT_HERSHEY_SIMPLEX, 0.7, cv::Scalar::all(255), 2, cv::LINE_AA);
  }
  return picture;
}

}  // namespace

void run_depth_benchmark(const DepthBenchmarkOptions& options) {
  const bool generated = options.scans.empty() && options.stereo.empty();
  const std::vector<DepthSeries> all = all_series(options, generated);
  Report report(options.out, "Depth from scans, and from small and noisy maps");
  if (generated) write_file(options.out / "depth.jpg", encode_jpeg(street_picture(options.size)));
  cv::setNumThreads(default_thread_count());

  Table summary{{"samples", "linear: mean error", "RMSE", "nearest: mean error", "RMSE",
                 "smoother: mean error", "RMSE", "time"}};
  Table results{{"samples", "scene", "method", "mean_error", "rmse", "seconds", "parameters"}};
  std::vector<std::pair<std::string, std::vector<PictureColumn>>> pictures;
  Progress progress(all.size());
  for (const DepthSeries& series : all) {
    progress.begin(series.name);
    const SmootherSetting setting = best_setting(series);
    std::vector<Outcome> outcomes;
    for (const DepthTask& task : series.tasks) {
      outcomes.push_back(run_task(task, series.options, setting));
      add_results(series.name, task.scene, outcomes.back(), setting, results);
      pictures.emplace_back(task.scene + ", " + series.name, std::move(outcomes.back().pictures));
    }
    summary.rows.push_back(summary_row(series.name, outcomes));
    report.save_results(results);
  }
  progress.end();

  report.table("Ratios to the peers",
               "The error and the time of fill over each peer's, as geometric means of the scenes; "
               "below 1 favours fill. It has its defaults, with depth for distances and with the "
               "noise where there is some. OpenCV's fast global smoother has the one setting that "
               "is best for a row, which results.csv lists.",
               summary);
  report.heading("Pictures");
  report.text("report.html shows each result above its error.");
  for (const auto& [title, columns] : pictures) report.pictures(title, columns);
  report.finish();
}

}  // namespace geoflow::bench
