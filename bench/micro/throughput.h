#pragma once

#include <benchmark/benchmark.h>

#include <cstddef>

#include "bench/scene/scene.h"

namespace geoflow::bench {

/// The generated scene, of Sintel's size, that all micro-benchmarks work on.
const Scene& micro_scene();

/// Call this after the timing loop. It reports `pixels` an iteration as the counter "pixels", in
/// pixels a second, and beside it "memcpy": the same rate for a plain copy of `bytes`, which it
/// measures on the spot. `bytes` is the larger of an iteration's input and output.
void report_throughput(benchmark::State& state, size_t pixels, size_t bytes);

}  // namespace geoflow::bench
