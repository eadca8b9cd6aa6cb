#pragma once

#include "geoflow/core/arena.h"
#include "geoflow/core/instruction_set.h"
#include "geoflow/core/thread_pool.h"

namespace geoflow {

/// All that one call works with. It is why the library needs no global state.
struct Context {
  explicit Context(int threads, InstructionSet set = default_instruction_set())
      : instruction_set(set), pool(threads) {}

  InstructionSet instruction_set;
  Arena arena;
  ThreadPool pool;
};

}  // namespace geoflow
