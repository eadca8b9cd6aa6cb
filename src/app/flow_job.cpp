#include "app/flow_job.h"

#include <algorithm>
#include <future>
#include <optional>
#include <vector>

#include "app/files.h"
#include "app/held_warnings.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/core/thread_pool.h"
#include "geoflow/formats/array/flo.h"
#include "geoflow/formats/message.h"
#include "geoflow/inputs/edges.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/matches.h"
#include "geoflow/pipeline/estimate.h"

namespace geoflow {
namespace {

struct Inputs {
  cv::Mat frame1;
  cv::Mat frame2;
  cv::Mat unknown;
  cv::Mat edges;
  std::vector<cv::Vec4f> matches;
};

void require_frame2(const FlowJob& job) {
  if (!job.frame2.empty()) return;
  if (job.matches.empty()) throw Error("matching needs frame 2; give that frame, or matches");
  if (needs_backward_flow(job.extra.request())) {
    throw Error("backward flow and masks need frame 2; give that frame");
  }
  if (job.options.refinement.iterations > 0) {
    throw Error("refinement needs frame 2; give that frame, or set the iterations to 0");
  }
}

std::packaged_task<cv::Mat()> frame_reader(const std::string& path, Orientation orientation,
                                           const Warn& warn) {
  return std::packaged_task<cv::Mat()>([&path, orientation, &warn] {
    if (path.empty()) return cv::Mat();
    InputFile file(path, warn);
    return read_pair_image(file, orientation);
  });
}

/// Of several faults, the one in the earliest argument is thrown.
Inputs read_inputs(const FlowJob& job, ThreadPool& pool, HeldWarnings& held) {
  const Warn warn_of_frame1 = held.new_sink();
  const Warn warn_of_frame2 = held.new_sink();
  const Warn warn_of_edges = held.new_sink();
  const Warn warn_of_matches = held.new_sink();
  auto read_frame1 = frame_reader(job.frame1, job.orientation, warn_of_frame1);
  auto read_frame2 = frame_reader(job.frame2, job.orientation, warn_of_frame2);
  std::packaged_task<std::vector<cv::Vec4f>()> read_match_file([&] {
    if (job.matches.empty()) return std::vector<cv::Vec4f>();
    InputFile file(job.matches, warn_of_matches);
    return parse_matches(file, kMaxMatches,
                         job.frame2.empty() ? Severity::refusal : Severity::warning);
  });
  const std::shared_future frame1 = read_frame1.get_future().share();
  auto frame2 = read_frame2.get_future();
  auto matches = read_match_file.get_future();

  Inputs inputs;
  const auto read_edge_file = [&] {
    const Origin first(job.frame1, warn_of_frame1);
    const Frames images = {frame1.get(), frame2.get()};
    const Frames frames =
        job.frame2.empty()
            ? as_first_frame(images.first, first, job.options.ignore)
            : as_frames(images, first, Origin(job.frame2, warn_of_frame2), job.options.ignore);
    inputs.frame1 = frames.first;
    inputs.frame2 = frames.second;
    inputs.unknown = frames.unknown;
    if (job.edges.empty()) return;
    InputFile file(job.edges, warn_of_edges);
    inputs.edges = read_edges(file, inputs.frame1, job.orientation);
  };

  // The pool starts tasks in order, so the last may wait for the first two.
  const std::function<void()> tasks[] = {std::ref(read_frame1), std::ref(read_frame2),
                                         std::ref(read_match_file), read_edge_file};
  if (pool.size() > 1) {
    pool.run(std::size(tasks), [&](int index) { tasks[index](); });
  } else {
    // In the order of the arguments, in which one writer may feed named pipes.
    pool.run(1, [&](int /*index*/) {
      read_frame1();
      frame1.get();
      read_frame2();
      read_edge_file();
      read_match_file();
    });
  }

  if (job.matches.empty()) return inputs;
  inputs.matches = matches.get();
  check_match_extent(inputs.matches, inputs.frame1.size(), Origin(job.matches, warn_of_matches));
  return inputs;
}

FlowJobResult run(const FlowJob& job, HeldWarnings& held, Workspace* shared) {
  Stopwatch stopwatch;
  validate(job.options);
  validate(job.extra.request(), job.options);
  require_frame2(job);
  std::ranges::for_each(job.warnings, held.new_sink());
  const ExtraOutputs& extra = job.extra;
  for (const std::string* name : {&job.output, &extra.backward, &extra.occlusions,
                                  &extra.backward_occlusions, &extra.confidence}) {
    refuse_to_overwrite(*name, {job.frame1, job.frame2, job.edges, job.matches});
  }
  OutputFile output(job.output);
  ExtraWriter extra_writer(extra);

  FlowJobResult result;
  std::optional<Workspace> own;
  Workspace& workspace = shared != nullptr ? *shared : own.emplace();
  Inputs inputs = read_inputs(job, workspace.readers(job.options.threads), held);
  if (!job.format_by_extension || is_named_as_flo(output)) {
    output.reserve(flo_bytes(inputs.frame1.size()));
  }
  result.read_seconds = stopwatch.lap();

  Pair pair = {
      {inputs.frame1, inputs.frame2}, inputs.edges, {}, extra.request(), {}, inputs.unknown};
  if (!inputs.matches.empty()) pair.matches = inputs.matches;
  const Origin both(job.frame1 + " and " + job.frame2, held.new_sink());
  const Warn warn = [&](const std::string& text) { both.warn(text); };
  const FlowResult found = estimate(workspace, pair, job.options, warn);
  own.reset();  // The files can have its pages.
  result.flow = found.flow;
  result.summary = found.summary;
  stopwatch.lap();

  extra_writer.write(found, held.new_sink());
  pair = {};
  inputs = {};  // The file's pages can take their place.
  if (job.format_by_extension) {
    write_flow(output, result.flow, held.new_sink());
  } else {
    write_flo(output, result.flow);
  }
  result.write_seconds = stopwatch.lap();
  return result;
}

}  // namespace

FlowJobResult run_flow_job(const FlowJob& job, const Warn& warn, Workspace* workspace) {
  HeldWarnings held;
  FlowJobResult result;
  held.run([&] { result = run(job, held, workspace); }, warn);
  return result;
}

}  // namespace geoflow
