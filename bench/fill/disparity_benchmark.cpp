#include "bench/fill/disparity_benchmark.h"

#include <algorithm>
#include <string>
#include <vector>

#include "bench/fill/experiment.h"
#include "bench/fill/sampling.h"
#include "bench/fill/search.h"
#include "bench/report/progress.h"

namespace geoflow::bench {
namespace {

constexpr const char* kNadarayaWatson = "nadaraya-watson";
constexpr const char* kBilateral = "bilateral";
constexpr const char* kOurs = "ours";
constexpr const char* kFillDefault = "fill-default";

constexpr double kSearchShare = 0.1;  // Of the pixels; it keeps the direct bilateral sum bearable.
constexpr uint64_t kSearchSeed = 2;   // Not that of the random samples.

constexpr Sampling kSamplings[] = {
    {Sampler::gradient, 5}, {Sampler::gradient, 10}, {Sampler::patch, 5}, {Sampler::patch, 10},
    {Sampler::grid, 3},     {Sampler::grid, 5},      {Sampler::grid, 7},  {Sampler::grid, 10},
    {Sampler::grid, 15},    {Sampler::random, 10}};

/// With the parameters at which their search begins.
std::vector<Interpolator> disparity_methods() {
  return {{kNadarayaWatson, interpolators::nadaraya_watson, {"sigma_s"}, {4}},
          {kBilateral, interpolators::bilateral, {"sigma_s", "sigma_r"}, {4, 20}},
          {"delaunay", interpolators::linear},
          {"opencv-smoother", interpolators::smoother, {"lambda", "sigma"}, {100, 8}},
          {kOurs, interpolators::paper, {"sigma_s", "sigma_r"}, {12.5, 25}},
          {kFillDefault, interpolators::ours}};
}

/// Gives each method the same search for its best parameters.
std::vector<Interpolator> tuned_methods(const FillTask& task, const std::string& step,
                                        Progress& progress) {
  const SparseMap map(task);
  const cv::Mat searched = sample_randomly(known_in(task.truth), kSearchShare, kSearchSeed);
  std::vector<Interpolator> methods = disparity_methods();
  for (Interpolator& method : methods) {
    progress.begin(step + ' ' + method.name);
    method.parameters = search_parameters(method.parameters, [&](const Parameters& parameters) {
      const cv::Mat result = map.completed_with_samples(method.run(map, parameters, searched));
      return score_of(result, task.truth, searched).rmse;
    });
  }
  return methods;
}

Cells method_names() {
  Cells names;
  for (const Interpolator& method : disparity_methods()) names.push_back(method.name);
  return names;
}

double rmse_of(const Experiment& experiment, const std::string& method) {
  return experiment.scores.at(method).rmse;
}

/// Adds a row of the labels and each method's RMSE.
void add_row(Table& table, Cells labels, const Experiments& experiments) {
  for (const std::string& method : method_names()) {
    labels.push_back(fixed(typical(experiments, method, &Score::rmse), 2));
  }
  table.rows.push_back(labels);
}

Table rmse_table(Cells labels) {
  const size_t label_columns = labels.size();
  for (const std::string& method : method_names()) labels.push_back(method);
  return {.header = labels, .label_columns = label_columns};
}

Table by_sampling(const Experiments& experiments) {
  Table table = rmse_table({"sampling"});
  for (const Sampling& sampling : kSamplings) {
    add_row(table, {sampling.name()}, of_series(experiments, sampling.name()));
  }
  add_row(table, {"all"}, experiments);
  return table;
}

Table by_scene(const Experiments& experiments) {
  Table table = rmse_table({"scene", "sampling"});
  for (const Experiment& experiment : experiments) {
    add_row(table, {experiment.scene, experiment.series}, {experiment});
  }
  return table;
}

Table head_to_head(const Experiments& experiments) {
  Table table{{"against", std::string(kOurs) + " wins", "its RMSE ratio",
               std::string(kFillDefault) + " wins", "its RMSE ratio"}};
  for (const std::string& peer : method_names()) {
    if (peer == kOurs || peer == kFillDefault) continue;
    Cells& row = table.rows.emplace_back(Cells{peer});
    for (const char* ours : {kOurs, kFillDefault}) {
      const auto wins = std::count_if(
          experiments.begin(), experiments.end(),
          [&](const Experiment& of) { return rmse_of(of, ours) < rmse_of(of, peer); });
      row.push_back(std::to_string(wins) + " of " + std::to_string(experiments.size()));
      row.push_back(fixed(
          typical(experiments, ours, &Score::rmse) / typical(experiments, peer, &Score::rmse), 3));
    }
  }
  return table;
}

Table ranking(const Experiments& experiments) {
  Table table{.header = {"sampling", "holds on", "fails on"}, .label_columns = 3};
  for (const Sampling& sampling : kSamplings) {
    Cells holds;
    Cells fails;
    for (const Experiment& of : of_series(experiments, sampling.name())) {
      const double bilateral = rmse_of(of, kBilateral);
      const bool as_in_paper =
          rmse_of(of, kOurs) < bilateral && bilateral < rmse_of(of, kNadarayaWatson);
      (as_in_paper ? holds : fails).push_back(of.scene);
    }
    table.rows.push_back({sampling.name(), join(holds, ", "), join(fails, ", ")});
  }
  return table;
}

Plot grid_plot(const Experiments& experiments) {
  Plot plot{"Error against the step of a regular grid",
            {"step, pixels"},
            {"RMSE, pixels (geometric mean of the scenes)"}};
  for (const std::string& method : method_names()) {
    Series& series = plot.series.emplace_back(
        Series{.name = method, .ours = method == kOurs || method == kFillDefault});
    for (const Sampling& sampling : kSamplings) {
      if (sampling.sampler != Sampler::grid) continue;
      series.points.emplace_back(
          sampling.step, typical(of_series(experiments, sampling.name()), method, &Score::rmse));
    }
  }
  return plot;
}

}  // namespace

void run_disparity_benchmark(const Path& stereo, const Path& out) {
  const std::vector<StereoScene> scenes = read_stereo_scenes(stereo);
  Report report(out, "Disparity from samples: the paper's experiments");
  Progress progress(scenes.size() * std::size(kSamplings) * method_names().size());
  Experiments experiments;
  for (const StereoScene& scene : scenes) {
    for (const Sampling& sampling : kSamplings) {
      const FillSeries series = sampled({scene}, sampling);
      const FillTask& task = series.tasks.front();
      const auto methods = tuned_methods(task, scene.name + ' ' + series.name, progress);
      experiments.push_back(run_experiment(series, task, methods, Keeping::samples));
      report.save_results(
          results_table(experiments, {"scene", "sampling", "method", "rmse", "parameters"}));
    }
  }
  progress.end();

  report.text(
      "\"ours\" is the paper's method. On each scene and sampling, it and each peer that has "
      "parameters get the same "
      "search for their best ones, against the truth at a tenth of the pixels; results.csv lists "
      "them. \"fill-default\" is "
      "geoflow fill with its defaults, and gets no search. Every method keeps the samples, and "
      "takes the nearest one where it has no estimate.");
  report.table("RMSE by sampling", "In pixels: the geometric mean of the scenes.",
               by_sampling(experiments));
  report.plot("grid", grid_plot(experiments));
  report.table("The paper's ranking",
               "The paper finds its method better than the bilateral kernel, and that better than "
               "Nadaraya-Watson.",
               ranking(experiments));
  report.table("Head to head", "Over all scenes and samplings. A ratio below 1 favours our method.",
               head_to_head(experiments));
  report.table("RMSE by scene", "In pixels.", by_scene(experiments));
  finish_with_pictures(experiments, report);
}

}  // namespace geoflow::bench
