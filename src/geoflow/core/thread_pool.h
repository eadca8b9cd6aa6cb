#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "geoflow/core/row_share.h"

namespace geoflow {

/// Threads for short parallel loops. The caller works too, and never waits for a
/// thread that has not begun a task, so a busy machine costs little.
class ThreadPool {
 public:
  /// `threads` counts the caller; 0 is default_thread_count(). If the system refuses a thread,
  /// the pool makes do with fewer.
  explicit ThreadPool(int threads);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  int size() const { return static_cast<int>(workers_.size()) + 1; }

  /// Calls task(0) to task(count - 1), starting them in that order, with denormals flushed.
  /// When all have ended, rethrows the exception of the lowest task that threw. Does not nest.
  /// `width`, for times(), is the count that a larger pool would get, if that differs.
  void run(int count, const std::function<void(int)>& task, int width = 0);

  /// Calls band(begin, end) on ranges that cover the rows 0 to `rows`. The ranges depend on the
  /// thread count, so the result of a row must not depend on them.
  void run_bands(int rows, const std::function<void(int begin, int end)>& band);

  /// Calls work(rows) at most once a thread. Between them those take each row once, in any order.
  void share_rows(int rows, const std::function<void(const RowShare&)>& work);

  /// The seconds spent in loops so far, by the threads that those could keep busy.
  struct Times {
    double narrow = 0;  ///< Two or three.
    double wide = 0;    ///< More.
  };
  const Times& times() const { return times_; }

 private:
  int bands_for(int rows) const;
  void serve();
  void take_tasks();
  template <class Condition>
  void wait_until(Condition condition, bool is_caller);
  void notify();

  std::vector<std::thread> workers_;
  const std::function<void(int)>* task_ = nullptr;
  int count_ = 0;
  std::atomic<int> unstarted_ = 0;
  std::atomic<int> unfinished_ = 0;
  std::atomic<bool> closing_ = false;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::exception_ptr error_;
  int failed_task_ = 0;
  Times times_;
};

}  // namespace geoflow
