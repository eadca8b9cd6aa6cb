#pragma once

#include <memory>
#include <utility>

#include "geoflow/core/both.h"
#include "geoflow/core/context.h"
#include "geoflow/core/flush_denormals.h"

namespace geoflow {

/// The threads and the memory that one pair after another reuses. For one caller at a time.
class Workspace {
 public:
  /// The context for frames of this many pixels, with `threads` as in FlowOptions. It starts
  /// threads only when their number changes, which ends the contexts that it gave before.
  Context& context_for(int threads, size_t pixels);

  /// Threads for reading the frames, whose size is not known yet. Where they can, they stay for the
  /// flow.
  ThreadPool& readers(int threads);

  /// The last of those contexts.
  Context& context() { return *whole_; }

  /// Calls work(context, direction) for one or two directions. Two go side by side with half of the
  /// threads each, since one has steps that keep only one thread busy.
  template <class Work>
  void for_each_direction(int directions, const Work& work) {
    const FlushDenormals flush;  // As in a task, so that one direction alone has the same bits.
    if (directions == 1) return work(*whole_, 0);
    whole_->pool.run(2, [&](int direction) { work(half(direction), direction); });
  }

 private:
  /// The two directions' tasks may call this at once.
  Context& half(int direction);

  Arena arena_;
  std::pair<int, size_t> asked_;
  std::unique_ptr<Context> whole_;
  Both<std::unique_ptr<Context>> halves_;
};

}  // namespace geoflow
