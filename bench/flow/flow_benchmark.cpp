#include "bench/flow/flow_benchmark.h"

#include <algorithm>
#include <opencv2/core.hpp>
#include <regex>
#include <utility>

#include "bench/data/downloads.h"
#include "bench/data/pair_folder.h"
#include "bench/data/reference.h"
#include "bench/data/user_files.h"
#include "bench/flow/flow_tables.h"
#include "bench/report/report.h"
#include "geoflow/flow.h"
#include "geoflow/formats/array/flow_png.h"
#include "geoflow/io.h"
#include "geoflow/report/flow_picture.h"

namespace geoflow::bench {
namespace {

constexpr int kGeneratedScenes = 3;

Cases read_downloads(const FlowBenchmarkOptions& options) {
  Cases all;
  const auto add = [&](const Cases& more) {
    all.cases.insert(all.cases.end(), more.cases.begin(), more.cases.end());
    all.notes.insert(all.notes.end(), more.notes.begin(), more.notes.end());
  };
  if (!options.sintel.empty()) add(read_sintel(options.sintel, options.pass));
  if (!options.kitti_2012.empty()) add(read_kitti_2012(options.kitti_2012));
  if (!options.kitti_2015.empty()) add(read_kitti_2015(options.kitti_2015));
  if (!options.middlebury.empty()) add(read_middlebury(options.middlebury));
  return all;
}

Cases find_cases(const FlowBenchmarkOptions& options, const ScratchFolder& scratch) {
  const std::string downloads = "--sintel, --kitti2012, --kitti2015 or --middlebury";
  if (Cases found = read_downloads(options); !found.cases.empty()) {
    if (!options.pairs.empty()) throw Error("--pairs excludes " + downloads + "; give one kind");
    add_user_files(found, options.matches, options.edges);
    return found;
  }
  if (!options.matches.empty() || !options.edges.empty()) {
    throw Error("--matches and --edges need " + downloads + "; a pair folder holds its own files");
  }
  if (!options.pairs.empty()) {
    const bool is_listed = !if_exists(options.pairs / kReferenceTable).empty();
    return is_listed ? read_reference(options.pairs) : read_pair_folders(options.pairs);
  }
  write_scenes(scratch / "scenes", kGeneratedScenes, {}, simulated_matchers());
  Cases generated = read_pair_folders(scratch / "scenes");
  generated.notes.emplace_back("The scenes, their edge maps and their matches are generated.");
  return generated;
}

void keep_only(const std::string& expression, std::vector<Case>& cases) {
  try {
    const std::regex wanted(expression);
    std::erase_if(cases, [&](const Case& of) {
      return !std::regex_search(of.pair + ' ' + of.matcher, wanted);
    });
  } catch (const std::regex_error&) {
    throw Error("--only: '" + expression + "' is no regular expression; try 'sintel.* dcflow'");
  }
  if (cases.empty()) {
    throw Error("--only: no \"PAIR MATCHER\" matches '" + expression + "'; loosen it");
  }
}

Cases select_cases(const FlowBenchmarkOptions& options, const ScratchFolder& scratch) {
  FlowOptions probe;
  if (options.preset && options.preset != "none") apply_preset(*options.preset, probe);
  check_flow_encoding(options.encoding);
  Cases found = find_cases(options, scratch);
  keep_only(options.only, found.cases);
  size_t without_matches = 0;
  size_t without_edges = 0;
  for (Case& test_case : found.cases) {
    if (options.preset) {
      test_case.preset = options.preset == "none" ? "" : *options.preset;
      test_case.recorded_errors.clear();
    }
    test_case.encoding = options.encoding;
    without_matches += test_case.matches.empty();
    without_edges += test_case.edges.empty();
  }
  if (!found.cases.front().recorded_errors.empty()) {
    found.notes.push_back(std::string("The errors of methods that did not run are those in ") +
                          kReferenceTable + '.');
  }
  if (without_matches > 0) {
    found.notes.push_back(
        cv::format("Cases without matches: %zu. Our matcher made theirs, which are labelled %s.",
                   without_matches, kOnTheSpotMatcher));
  }
  if (without_edges > 0) {
    found.notes.push_back(
        cv::format("Cases without an edge map: %zu. There our methods ran without one, and the "
                   "peers got the image's "
                   "gradient, which serves them less well than a trained detector.",
                   without_edges));
  }
  return found;
}

cv::Mat endpoint_errors(const cv::Mat& flow, const cv::Mat& truth) {
  cv::Mat parts[2];
  cv::split(flow - truth, parts);
  cv::magnitude(parts[0], parts[1], parts[0]);
  return parts[0];
}

std::vector<PictureColumn> draw(const Outcome& outcome) {
  const cv::Mat truth = read_truth(outcome.test_case).all;
  const float scale = picture_scale(truth);
  std::vector<PictureColumn> columns = {
      {{"truth", flow_picture(truth, scale)}, {"frame 1", read_image(outcome.test_case.frame1)}}};
  for (const Result& result : outcome.results) {
    if (result.flow.empty()) continue;
    columns.push_back({{result.contender.name, flow_picture(result.flow, scale)},
                       {"error " + rounded(result.error) + " px",
                        error_picture(endpoint_errors(result.flow, truth))}});
  }
  return columns;
}

void summarise(const std::vector<Outcome>& outcomes, Report& report) {
  const std::vector<Group> groups = group_outcomes(outcomes);
  report.table("Failures", "", failures_table(outcomes));
  report.heading("Error against time");
  for (const Group& group : groups) {
    report.plot(group.name, error_time_plot(group));
    const Plot efforts = efforts_plot(group);
    if (efforts.series.size() == 2) report.plot(group.name + " efforts", efforts);
  }
  report.table("Endpoint error",
               "In pixels: the mean over the pairs of the mean over all pixels with known truth.",
               error_table(groups, &Result::error));
  const std::string how_to_read =
      "Mean / typical / worst; below 1 is better. Mean is the ratio of the mean errors, which hard "
      "pairs rule. "
      "Typical is the geometric mean of the pairs' ratios, and worst the largest.";
  report.table("Error against the original", how_to_read,
               error_ratio_table(groups, {{kGeoflow, kEpicflow},
                                          {kInterpolation, kEfi},
                                          {std::string(kGeoflow) + kNoEdges, kEpicflow},
                                          {std::string(kInterpolation) + kNoEdges, kEfi},
                                          {kPaper, kEfi}}));
  report.table("Error against OpenCV", how_to_read,
               error_ratio_table(groups, {{kInterpolation, kEdgeAware}, {kInterpolation, kRic}}));
  report.table(
      "From two frames: error against the original",
      how_to_read + " The original has the group's matches and an edge map.",
      error_ratio_table(
          groups,
          {{kFrames, kEpicflow}, {kFast, kEpicflow}, {kFastest, kEpicflow}, {kFrames, kScript}}));
  report.table("From two frames: error against OpenCV", how_to_read,
               error_ratio_table(groups, {{kFrames, kDisMedium},
                                          {kFast, kDisMedium},
                                          {kFastest, kDisFast},
                                          {kFrames, kDeepFlow},
                                          {kFrames, kRlof}}));
  report.table("Occlusion masks", "The F1 score of each pair's mask, from two frames.",
               mask_table(groups));
  report.table("Confidence",
               "How well it tells the pixels within 1 px of the truth, from two frames.",
               confidence_table(groups));
  report.table("Time",
               "In milliseconds a pair. The floor is a process that starts, reads and writes as "
               "ours does, and computes nothing.",
               time_table(groups));
  report.table("Speed ratios",
               "Ratios of total times. The last three columns say how our method ran. Of OpenCV's "
               "two interpolators, the faster is shown. DIS has one thread where ours has.",
               speed_ratio_table(groups));
  report.table("Peak memory", "In megabytes: the largest resident size of a process on any pair.",
               memory_table(groups));
  report.table("Non-occluded endpoint error", "In pixels, on the pairs whose occlusions are known.",
               error_table(groups, &Result::visible_error));
  report.table("Outliers",
               "KITTI's rate: the percentage of the pixels of all pairs that are wrong by over 3 "
               "px and over 5%.",
               error_table(groups, &Result::outlier_percent));
  report.table("Cases that we lose",
               "Where a peer that stops at the same stage has the lower error.",
               losses_table(outcomes));
  for (const Group& group : groups) {
    report.table("By sequence: " + group.name,
                 "Errors are in pixels. OpenCV's times are of calls, the others of processes.",
                 sequence_table(group));
  }
}

}  // namespace

void run_flow_benchmark(const FlowBenchmarkOptions& options) {
  const Contest contest(options.contest);
  const ScratchFolder scratch;
  const auto [cases, notes] = select_cases(options, scratch);
  Report report(options.out, "Optical flow: error and time");
  for (const std::string& note : contest.notes()) report.text(note);
  for (const std::string& note : notes) report.text(note);

  std::vector<Outcome> outcomes;
  std::vector<std::pair<std::string, std::vector<PictureColumn>>> gallery;
  Outcome earlier;
  Progress progress(cases.size() * contest.steps());
  for (const Case& test_case : cases) {
    Outcome outcome = contest.run({complete(test_case, scratch)}, progress, earlier).front();
    earlier = outcome;
    if (gallery.size() * cases.size() < (outcomes.size() + 1) * options.pictures) {
      gallery.emplace_back(test_case.pair + ", " + test_case.matcher, draw(outcome));
    }
    for (Result& result : outcome.results) result.flow.release();
    outcomes.push_back(std::move(outcome));
    report.save_results(results_table(outcomes));  // A long run that is cut short keeps its rows.
  }
  progress.end();

  summarise(outcomes, report);
  if (!gallery.empty()) {
    report.heading("Pictures");
    report.text(
        cv::format("report.html shows %zu of %zu cases. In flow, hue is the direction and "
                   "saturation the length; unknown truth is black. "
                   "Errors run from black (0.1 px) through purple (1 px) and orange (10 px) to "
                   "pale yellow (100 px); unknown is grey.",
                   gallery.size(), cases.size()));
  }
  for (const auto& [title, columns] : gallery) report.pictures(title, columns);
  report.finish();
}

}  // namespace geoflow::bench
