#include "bench/disparity/disparity_benchmark.h"

#include <algorithm>
#include <string>
#include <vector>

#include "bench/disparity/experiment.h"
#include "bench/measure/statistics.h"

namespace geoflow::bench {
namespace {

using Experiments = std::vector<Experiment>;

constexpr Sampling kSamplings[] = {
    {Sampler::gradient, 5}, {Sampler::gradient, 10}, {Sampler::patch, 5}, {Sampler::patch, 10},
    {Sampler::grid, 3},     {Sampler::grid, 5},      {Sampler::grid, 7},  {Sampler::grid, 10},
    {Sampler::grid, 15},    {Sampler::random, 10}};

Cells method_names() {
  Cells names;
  for (const Interpolator& method : all_interpolators()) names.push_back(method.name);
  return names;
}

double rmse_of(const Experiment& experiment, const std::string& method) {
  const Cells names = method_names();
  return experiment.scores.at(std::find(names.begin(), names.end(), method) - names.begin()).rmse;
}

Experiments with_sampling(Experiments experiments, const Sampling& sampling) {
  std::erase_if(experiments,
                [&](const Experiment& of) { return of.sampling.name() != sampling.name(); });
  return experiments;
}

double typical_rmse(const Experiments& experiments, const std::string& method) {
  std::vector<double> errors;
  for (const Experiment& experiment : experiments) errors.push_back(rmse_of(experiment, method));
  return geometric_mean(errors);
}

/// Adds a row of the labels and each method's RMSE.
void add_row(Table& table, Cells labels, const Experiments& experiments) {
  for (const std::string& method : method_names()) {
    labels.push_back(fixed(typical_rmse(experiments, method), 2));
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
    add_row(table, {sampling.name()}, with_sampling(experiments, sampling));
  }
  add_row(table, {"all"}, experiments);
  return table;
}

Table by_scene(const Experiments& experiments) {
  Table table = rmse_table({"scene", "sampling"});
  for (const Experiment& experiment : experiments) {
    add_row(table, {experiment.scene, experiment.sampling.name()}, {experiment});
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
      row.push_back(fixed(typical_rmse(experiments, ours) / typical_rmse(experiments, peer), 3));
    }
  }
  return table;
}

Table ranking(const Experiments& experiments) {
  Table table{.header = {"sampling", "holds on", "fails on"}, .label_columns = 3};
  for (const Sampling& sampling : kSamplings) {
    Cells holds;
    Cells fails;
    for (const Experiment& of : with_sampling(experiments, sampling)) {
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
      series.points.emplace_back(sampling.step,
                                 typical_rmse(with_sampling(experiments, sampling), method));
    }
  }
  return plot;
}

Table results(const Experiments& experiments) {
  Table table{{"scene", "sampling", "method", "rmse", "parameters"}};
  const Cells names = method_names();
  for (const Experiment& experiment : experiments) {
    for (size_t i = 0; i < names.size(); ++i) {
      const Score& score = experiment.scores[i];
      table.rows.push_back({experiment.scene, experiment.sampling.name(), names[i],
                            fixed(score.rmse, 4), score.parameters});
    }
  }
  return table;
}

}  // namespace

void run_disparity_benchmark(const Path& stereo, const Path& out) {
  const std::vector<StereoScene> scenes = read_stereo_scenes(stereo);
  Report report(out, "Disparity from samples: the paper's experiments");
  Progress progress(scenes.size() * std::size(kSamplings) * method_names().size());
  Experiments experiments;
  for (const StereoScene& scene : scenes) {
    for (const Sampling& sampling : kSamplings) {
      experiments.push_back(run_experiment(scene, sampling, progress));
      report.save_results(results(experiments));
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
  report.heading("Pictures");
  report.text(
      "report.html shows each result above its error. Near is red and far is blue. Errors run from "
      "black (0.1 px) through purple (1 px) to orange (10 px). Unknown is grey.");
  for (const Experiment& experiment : experiments) {
    report.pictures(experiment.scene + ", " + experiment.sampling.name(), experiment.pictures);
  }
  report.finish();
}

}  // namespace geoflow::bench
