#include "bench/fill/experiment.h"

#include <cmath>
#include <opencv2/core.hpp>

#include "bench/measure/statistics.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/report/map_picture.h"

namespace geoflow::bench {
namespace {

constexpr int kTimedRounds = 7;

std::string parameters_of(const Interpolator& method) {
  Cells parts;
  for (size_t i = 0; i < method.parameters.size(); ++i) {
    parts.push_back(method.parameter_names[i] + '=' + rounded(method.parameters[i]));
  }
  return join(parts, " ");
}

}  // namespace

Score score_of(const cv::Mat& result, const cv::Mat& truth, const cv::Mat& mask) {
  const double count = cv::countNonZero(mask);
  return {cv::norm(result, truth, cv::NORM_L1, mask) / count,
          cv::norm(result, truth, cv::NORM_L2, mask) / std::sqrt(count)};
}

Experiment run_experiment(const FillSeries& series, const FillTask& task,
                          const std::vector<Interpolator>& methods, Keeping keeping) {
  const SparseMap map(task, series.options);
  const cv::Mat everywhere = cv::Mat::ones(task.image.size(), CV_8UC1);
  std::vector<cv::Mat> results(methods.size());
  std::vector<std::vector<double>> seconds(methods.size());
  for (int round = 0; round < kTimedRounds; ++round) {
    for (size_t i = 0; i < methods.size(); ++i) {
      if (round > 0 && !methods[i].is_timed) continue;
      Stopwatch stopwatch;
      results[i] = methods[i].run(map, methods[i].parameters, everywhere);
      seconds[i].push_back(stopwatch.lap());
    }
  }

  const cv::Mat known = known_in(task.truth);
  double least = 0;
  double most = 0;
  cv::minMaxLoc(task.truth, &least, &most, nullptr, nullptr, known);
  const auto picture = [&](const cv::Mat& values) {
    return series.options.depth ? map_picture(values, true) : value_picture(values, least, most);
  };
  const cv::Mat dots = map.nearest_value.clone().setTo(NAN, map.nearest_distance > 1);
  Experiment experiment{series.name, task.scene, methods};
  experiment.pictures.push_back({{"samples", picture(dots)}, {"truth", picture(task.truth)}});
  for (size_t i = 0; i < methods.size(); ++i) {
    const cv::Mat result = keeping == Keeping::samples ? map.completed_with_samples(results[i])
                                                       : map.completed(results[i]);
    Score& score = experiment.scores[methods[i].name] = score_of(result, task.truth, known);
    if (methods[i].is_timed) score.seconds = median(seconds[i]);
    experiment.pictures.push_back(
        {{methods[i].name, picture(result)},
         {"mean error " + rounded(score.mean_error) + ", RMSE " + rounded(score.rmse),
          error_picture(cv::abs(result - task.truth))}});
  }
  return experiment;
}

Experiments of_series(Experiments experiments, const std::string& series) {
  std::erase_if(experiments, [&](const Experiment& of) { return of.series != series; });
  return experiments;
}

double typical(const Experiments& experiments, const std::string& method, double Score::*figure) {
  std::vector<double> figures;
  for (const Experiment& of : experiments) figures.push_back(of.scores.at(method).*figure);
  return geometric_mean(figures);
}

Table results_table(const Experiments& experiments, const Cells& columns) {
  Table table{columns};
  for (const Experiment& experiment : experiments) {
    for (const Interpolator& method : experiment.methods) {
      const Score& score = experiment.scores.at(method.name);
      const std::map<std::string, std::string> cells = {
          {"samples", experiment.series},        {"sampling", experiment.series},
          {"scene", experiment.scene},           {"method", method.name},
          {"parameters", parameters_of(method)}, {"mean_error", fixed(score.mean_error, 4)},
          {"rmse", fixed(score.rmse, 4)},        {"seconds", fixed(score.seconds, 5)}};
      Cells& row = table.rows.emplace_back();
      for (const std::string& column : columns) row.push_back(cells.at(column));
    }
  }
  return table;
}

void finish_with_pictures(const Experiments& experiments, Report& report) {
  report.heading("Pictures");
  report.text(
      "report.html shows each result above its error. Errors run from black (0.1) through purple "
      "(1) to orange (10).");
  for (const Experiment& experiment : experiments) {
    report.pictures(experiment.scene + ", " + experiment.series, experiment.pictures);
  }
  report.finish();
}

}  // namespace geoflow::bench
