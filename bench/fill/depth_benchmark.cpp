#include "bench/fill/depth_benchmark.h"

#include <opencv2/imgproc.hpp>

#include "bench/fill/experiment.h"
#include "bench/fill/street.h"
#include "bench/report/progress.h"
#include "geoflow/core/cpu_count.h"
#include "geoflow/formats/output_file.h"
#include "geoflow/report/map_picture.h"

namespace geoflow::bench {
namespace {

constexpr const char* kLinear = "linear";
constexpr const char* kNearest = "nearest";
constexpr const char* kSmoother = "opencv-smoother";
constexpr const char* kFill = "fill";

/// The smoother's parameters with the least geometric mean of the mean errors.
Parameters best_smoother(const FillSeries& series) {
  const FillTask& first = series.tasks.front();
  std::vector<Parameters> settings;
  for (const double lambda : {1, 3, 10, 30, 100, 300}) {
    for (const double sigma : {4, 8, 16}) {
      settings.push_back({lambda, sigma});
      if (first.samples.size() != first.image.size()) settings.push_back({lambda, sigma, 1});
    }
  }
  std::vector<double> log_errors(settings.size());
  for (const FillTask& task : series.tasks) {
    const SparseMap map(task);
    for (size_t i = 0; i < settings.size(); ++i) {
      stop_if_interrupted();
      const cv::Mat result = map.completed(interpolators::smoother(map, settings[i], {}));
      log_errors[i] += std::log(score_of(result, task.truth, known_in(task.truth)).mean_error);
    }
  }
  return settings[std::ranges::min_element(log_errors) - log_errors.begin()];
}

std::vector<Interpolator> depth_methods(const FillSeries& series) {
  return {{kLinear, interpolators::linear},
          {kNearest, interpolators::nearest},
          {kSmoother,
           interpolators::smoother,
           {"lambda", "sigma", "enlarged"},
           best_smoother(series),
           true},
          {kFill, interpolators::ours, {}, {}, true}};
}

Cells summary_row(const std::string& series, const Experiments& experiments) {
  Cells row = {series};
  const auto add = [&](const char* peer, double Score::*figure) {
    row.push_back(
        fixed(typical(experiments, kFill, figure) / typical(experiments, peer, figure), 2));
  };
  for (const char* peer : {kLinear, kNearest, kSmoother}) {
    add(peer, &Score::mean_error);
    add(peer, &Score::rmse);
  }
  add(kSmoother, &Score::seconds);
  return row;
}

std::vector<FillSeries> all_series(const DepthBenchmarkOptions& options, bool generated) {
  std::vector<FillSeries> all;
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
  const SparseMap map({"", street.image, street.scan, street.depth}, {.depth = true});
  cv::Mat dots = street.scan.clone();
  cv::patchNaNs(dots, 0);
  cv::dilate(dots, dots, cv::Mat1b(2, 2, 1));
  cv::Mat top;
  cv::Mat bottom;
  cv::Mat maps;
  cv::hconcat(dots, street.depth, top);
  cv::hconcat(map.completed(interpolators::linear(map, {}, {})), interpolators::ours(map, {}, {}),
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
  const std::vector<FillSeries> all = all_series(options, generated);
  Report report(options.out, "Depth from scans, and from small and noisy maps");
  if (generated) write_file(options.out / "depth.jpg", encode_jpeg(street_picture(options.size)));
  cv::setNumThreads(default_thread_count());

  Table summary{{"samples", "linear: mean error", "RMSE", "nearest: mean error", "RMSE",
                 "smoother: mean error", "RMSE", "time"}};
  Experiments experiments;
  Progress progress(all.size());
  for (const FillSeries& series : all) {
    progress.begin(series.name);
    const std::vector<Interpolator> methods = depth_methods(series);
    for (const FillTask& task : series.tasks) {
      experiments.push_back(run_experiment(series, task, methods, Keeping::nothing));
    }
    summary.rows.push_back(summary_row(series.name, of_series(experiments, series.name)));
    report.save_results(results_table(experiments, {"samples", "scene", "method", "mean_error",
                                                    "rmse", "seconds", "parameters"}));
  }
  progress.end();

  report.table("Ratios to the peers",
               "The error and the time of fill over each peer's, as geometric means of the scenes; "
               "below 1 favours fill. It has its defaults, with depth for distances and with the "
               "noise where there is some. OpenCV's fast global smoother has the one setting that "
               "is best for a row, which results.csv lists.",
               summary);
  finish_with_pictures(experiments, report);
}

}  // namespace geoflow::bench
