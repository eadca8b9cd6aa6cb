#include "geoflow/job/flow_job.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <future>
#include <optional>
#include <vector>

#include "geoflow/core/cpu_count.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/core/thread_pool.h"
#include "geoflow/formats/array/flo.h"
#include "geoflow/formats/message.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/matches.h"

namespace geoflow {
namespace {

struct Inputs {
  cv::Mat frame1;
  cv::Mat frame2;
  cv::Mat edges;
  std::vector<cv::Vec4f> matches;
  std::array<std::vector<std::string>, 4> warnings;  ///< For each file, in the order above.
};

void refuse_to_overwrite_input(const FlowJob& job) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(job.output, absent)) return;
  for (const std::string* input : {&job.frame1, &job.frame2, &job.edges, &job.matches}) {
    if (std::filesystem::equivalent(*input, job.output, absent)) {
      throw Error(printable(job.output) + ": the output is also an input; name another file");
    }
  }
}

Warn collect_into(std::vector<std::string>& warnings) {
  return [&warnings](const std::string& message) { warnings.push_back(message); };
}

std::packaged_task<cv::Mat()> frame_reader(const std::string& path, Warn warn) {
  return std::packaged_task<cv::Mat()>([&path, warn = std::move(warn)] {
    InputFile file(path, warn);
    return read_deep_frame(file);
  });
}

/// Of several faults, the one in the earliest argument is thrown.
Inputs read_inputs(const FlowJob& job, int threads) {
  Inputs inputs;
  auto read_frame1 = frame_reader(job.frame1, collect_into(inputs.warnings[0]));
  auto read_frame2 = frame_reader(job.frame2, collect_into(inputs.warnings[1]));
  const Warn warn_of_edges = collect_into(inputs.warnings[2]);
  const Warn warn_of_matches = collect_into(inputs.warnings[3]);
  std::optional<InputFile> match_file;
  std::packaged_task<std::vector<cv::Vec4f>()> read_match_file(
      [&] { return parse_matches(match_file.emplace(job.matches, warn_of_matches)); });
  auto frame1 = read_frame1.get_future();
  auto frame2 = read_frame2.get_future();
  auto matches = read_match_file.get_future();

  const auto read_edge_file = [&] {
    const Frames frames = as_frames({frame1.get(), frame2.get()},
                                    Origin(job.frame1, collect_into(inputs.warnings[0])),
                                    Origin(job.frame2, collect_into(inputs.warnings[1])));
    inputs.frame1 = frames.first;
    inputs.frame2 = frames.second;
    if (!job.edges.empty()) inputs.edges = read_edges(job.edges, inputs.frame1, warn_of_edges);
  };

  // The pool starts tasks in order, so the last may wait for the first two.
  const std::function<void()> tasks[] = {std::ref(read_frame1), std::ref(read_frame2),
                                         std::ref(read_match_file), read_edge_file};
  const int count = std::size(tasks);
  ThreadPool(std::min(threads, count - 1)).run(count, [&](int index) { tasks[index](); });

  inputs.matches = matches.get();
  if (match_file) {
    check_match_extent(inputs.matches, inputs.frame1.size(), *match_file);
  }
  return inputs;
}

}  // namespace

FlowJobResult run_flow_job(const FlowJob& job, const Warn& warn) {
  Stopwatch stopwatch;
  FlowOptions options = job.options;
  validate(options);
  if (options.threads == 0) options.threads = default_thread_count();
  refuse_to_overwrite_input(job);
  OutputFile output(job.output);
  const bool as_flo = !job.format_by_extension || is_named_as_flo(output);

  FlowJobResult result;
  Inputs inputs = read_inputs(job, options.threads);
  if (as_flo) output.reserve(flo_bytes(inputs.frame1.size()));
  result.read_seconds = stopwatch.lap();

  result.flow = estimate_flow(inputs.frame1, inputs.frame2, inputs.edges, inputs.matches, options,
                              &result.summary);
  const auto warnings = std::move(inputs.warnings);
  stopwatch.lap();

  inputs = {};  // The file's pages can take their place.
  if (as_flo) {
    write_flo(output, result.flow);
  } else {
    write_flow(output, result.flow);
  }
  result.write_seconds = stopwatch.lap();

  // Warnings come last, so that a refusal is always a line on its own.
  for (const std::vector<std::string>& of_file : warnings) {
    if (warn) std::ranges::for_each(of_file, warn);
  }
  return result;
}

}  // namespace geoflow
