#include "geoflow/pipeline/workspace.h"

#include <algorithm>

namespace geoflow {

Context& Workspace::context_for(int threads, size_t pixels) {
  // Counting the CPUs reads the cgroup's files.
  if (whole_ && asked_ == std::pair(threads, pixels)) return *whole_;
  const int count = threads_for(threads, pixels);
  if (!whole_ || whole_->pool.size() != count) {
    for (std::unique_ptr<Context>& context : halves_) context.reset();
    whole_ = std::make_unique<Context>(&arena_, count);
  }
  asked_ = {threads, pixels};
  return *whole_;
}

ThreadPool& Workspace::readers(int threads) {
  constexpr size_t kSmallFrame = size_t{200} * 200;  // It earns a thread for each of three files.
  return context_for(threads, std::max(asked_.second, kSmallFrame)).pool;
}

Context& Workspace::half(int direction) {
  std::unique_ptr<Context>& context = halves_[direction];
  if (!context)
    context =
        std::make_unique<Context>(*whole_, std::max((whole_->pool.size() + direction) / 2, 1));
  return *context;
}

}  // namespace geoflow
