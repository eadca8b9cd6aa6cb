// How much of a pushed frame's time more threads cannot shorten. It runs on one thread.

#include <memory>

#include "bench/micro/throughput.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/pipeline/estimate.h"

namespace geoflow::bench {
namespace {

void serial_share(benchmark::State& state, Effort effort) {
  Both<cv::Mat> images = {micro_scene().frame1, micro_scene().frame2};
  Workspace workspace;
  const ThreadPool& pool = workspace.context_for(1, images[0].total()).pool;
  auto first = std::make_unique<PreparedFrame>(images[0]);
  Stopwatch stopwatch;
  for ([[maybe_unused]] auto iteration : state) {
    auto second = std::make_unique<PreparedFrame>(images[1], 2);
    estimate(workspace, {.frames = images, .prepared = {first.get(), second.get()}},
             {.threads = 1, .effort = effort}, {});
    first = std::move(second);
    std::swap(images[0], images[1]);
  }
  const double whole = stopwatch.lap();
  const ThreadPool::Times& loops = pool.times();
  state.counters["serial"] = 1 - (loops.narrow + loops.wide) / whole;
  state.counters["two_threads"] = loops.narrow / whole;
}

BENCHMARK_CAPTURE(serial_share, full, Effort::full)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(serial_share, fast, Effort::fast)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(serial_share, fastest, Effort::fastest)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace geoflow::bench
