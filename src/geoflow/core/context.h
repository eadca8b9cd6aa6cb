#pragma once

#include "geoflow/core/arena.h"
#include "geoflow/core/cpu_count.h"
#include "geoflow/core/instruction_set.h"
#include "geoflow/core/pages.h"
#include "geoflow/core/thread_pool.h"

namespace geoflow {

/// All that one call works with. It is why the library needs no global state.
class Context {
  Arena own_arena_;

 public:
  /// `threads` is exact; threads_for() turns a caller's option into it.
  explicit Context(int threads, InstructionSet set = default_instruction_set())
      : Context(nullptr, threads, set) {}

  /// With the caller's memory, unless that is null.
  Context(Arena* memory, int threads, InstructionSet set = default_instruction_set())
      : instruction_set(set), arena(memory != nullptr ? *memory : own_arena_), pool(threads) {}

  /// For a task of `parent` that runs loops itself. It shares the parent's memory.
  Context(Context& parent, int threads) : Context(&parent.arena, threads, parent.instruction_set) {}

  /// Faults fresh memory in, a huge page to a thread. Left to itself, every thread would wait for
  /// each page in turn.
  void prefault(void* start, size_t bytes) {
    pool.run(static_cast<int>(round_up(bytes, kHugePageBytes) / kHugePageBytes),
             [=](int page) { static_cast<volatile char*>(start)[page * kHugePageBytes] = 0; });
  }

  InstructionSet instruction_set;
  Arena& arena;
  ThreadPool pool;
};

}  // namespace geoflow
