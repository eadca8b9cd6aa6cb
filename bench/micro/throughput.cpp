#include "bench/micro/throughput.h"

#include <cstring>
#include <vector>

#include "bench/measure/statistics.h"
#include "geoflow/core/stopwatch.h"

namespace geoflow::bench {
namespace {

void copy(const std::vector<char>& from, std::vector<char>& to) {
  benchmark::DoNotOptimize(std::memcpy(to.data(), from.data(), from.size()));
  benchmark::ClobberMemory();
}

double memcpy_seconds(size_t bytes) {
  const std::vector<char> from(bytes, 1);
  std::vector<char> to(bytes);
  std::vector<double> times(21);
  Stopwatch watch;
  for (double& seconds : times) {
    copy(from, to);
    seconds = watch.lap();
  }
  return median(times);
}

/// The argument is the bytes of one pixel.
void memcpy_floor(benchmark::State& state) {
  const std::vector<char> from(kSintelSize.area() * state.range(0), 1);
  std::vector<char> to(from.size());
  for ([[maybe_unused]] auto iteration : state) copy(from, to);
  report_throughput(state, kSintelSize.area(), from.size());
}
BENCHMARK(memcpy_floor)->Arg(3)->Arg(4)->Arg(8)->Unit(benchmark::kMillisecond);

}  // namespace

const Scene& micro_scene() {
  static const Scene scene = make_scene();
  return scene;
}

void report_throughput(benchmark::State& state, size_t pixels, size_t bytes) {
  using benchmark::Counter;
  const auto count = static_cast<double>(pixels);
  state.counters["pixels"] = Counter(count, Counter::kIsIterationInvariantRate);
  state.counters["memcpy"] = count / memcpy_seconds(bytes);
}

}  // namespace geoflow::bench
