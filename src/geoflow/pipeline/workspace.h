#pragma once

#include <memory>
#include <utility>

#include "geoflow/core/both.h"
#include "geoflow/core/context.h"

namespace geoflow {

/// The threads and the memory that one pair after another reuses. For one caller at a time.
class Workspace {
 public:
  /// The context for frames of this many pixels, with `threads` as in FlowOptions. It starts
  /// threads only when their number changes, which ends the contexts that it gave before.
  Context& context_for(int threads, size_t pixels);

  /// A context with half of those threads, for a task that computes one direction. The two tasks
  /// may call this at once.
  Context& half(int direction);

 private:
  Arena arena_;
  std::pair<int, size_t> asked_;
  std::unique_ptr<Context> whole_;
  Both<std::unique_ptr<Context>> halves_;
};

}  // namespace geoflow
