#pragma once

/// Running and scoring interpolators, for the benchmarks of disparity and of depth.

#include <map>
#include <string>
#include <vector>

#include "bench/fill/interpolators.h"
#include "bench/fill/series.h"
#include "bench/report/report.h"

namespace geoflow::bench {

struct Score {
  double mean_error = NAN;
  double rmse = NAN;
  double seconds = NAN;  ///< NaN unless the method is timed.
};

/// The errors of a complete result, where `mask` is set.
Score score_of(const cv::Mat& result, const cv::Mat& truth, const cv::Mat& mask);

/// Some interpolators on one task.
struct Experiment {
  std::string series;
  std::string scene;
  std::vector<Interpolator> methods;
  std::map<std::string, Score> scores = {};  ///< By method, over all pixels with known truth.
  std::vector<PictureColumn> pictures = {};  ///< The samples, then each result above its error.
};
using Experiments = std::vector<Experiment>;

/// Whether the samples are put back into every method's result.
enum class Keeping { nothing, samples };

/// Runs each method with its parameters. Those that are timed take turns, several times.
Experiment run_experiment(const FillSeries& series, const FillTask& task,
                          const std::vector<Interpolator>& methods, Keeping keeping);

/// Those of one series.
Experiments of_series(Experiments experiments, const std::string& series);

/// The geometric mean of one figure of a method.
double typical(const Experiments& experiments, const std::string& method, double Score::*figure);

/// A row for each experiment and method. The `columns` may be scene, method, parameters,
/// mean_error, rmse, seconds, and samples or sampling for the series.
Table results_table(const Experiments& experiments, const Cells& columns);

/// Ends a report with the pictures.
void finish_with_pictures(const Experiments& experiments, Report& report);

}  // namespace geoflow::bench
