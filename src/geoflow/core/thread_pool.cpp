#include "geoflow/core/thread_pool.h"

#include <pthread.h>
#include <sched.h>

#include <algorithm>
#include <chrono>
#include <system_error>
#include <utility>

#include "geoflow/core/cpu_count.h"
#include "geoflow/core/flush_denormals.h"
#include "geoflow/core/stopwatch.h"

namespace geoflow {
namespace {

/// A thread that sleeps is slow to wake, and often wakes on the waker's core, where it stays for
/// many loops. So it first polls for longer than a call's serial stretches take.
constexpr std::chrono::microseconds kPollTime{3000};
/// It yields meanwhile, in case other processes want the core. The caller does so only after this
/// time: on a busy machine it would lose a whole time slice in every loop.
constexpr std::chrono::microseconds kCallerSpinTime{300};

/// Bands shorter than this cost more to hand out, and to overlap, than they save.
constexpr int kFewestBandRows = 8;

/// Where band `index` of `count` begins.
int border(int rows, int index, int count) {
  return static_cast<int>(int64_t{rows} * index / count);
}

/// Linux often queues a new thread behind its parent and moves it only after many milliseconds,
/// longer than a whole call. This sends it to another core now, and leaves it free to move again.
void move_off_this_core(std::thread& thread) {
  cpu_set_t allowed;
  const int here = sched_getcpu();
  if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
  cpu_set_t others = allowed;
  CPU_CLR(here, &others);
  if (pthread_setaffinity_np(thread.native_handle(), sizeof others, &others) == 0) {
    pthread_setaffinity_np(thread.native_handle(), sizeof allowed, &allowed);
  }
}

}  // namespace

ThreadPool::ThreadPool(int threads) {
  const int wanted = threads > 0 ? threads : default_thread_count();
  workers_.reserve(wanted - 1);
  try {
    while (size() < wanted) move_off_this_core(workers_.emplace_back([this] { serve(); }));
  } catch (const std::system_error&) {  // Out of threads: results do not depend on their number.
  } catch (const std::bad_alloc&) {
  }
}

ThreadPool::~ThreadPool() {
  closing_ = true;
  notify();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::run(int count, const std::function<void(int)>& task, int width) {
  Stopwatch stopwatch;
  task_ = &task;
  count_ = count;
  unfinished_ = count;
  unstarted_ = count;
  if (count > 1) notify();
  take_tasks();
  wait_until([this] { return unfinished_ == 0; }, true);
  width = std::max(width, count);
  if (width > 1) (width > 3 ? times_.wide : times_.narrow) += stopwatch.lap();
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

int ThreadPool::bands_for(int rows) const {
  return std::clamp(rows / kFewestBandRows, 1, size());
}

void ThreadPool::run_bands(int rows, const std::function<void(int, int)>& band) {
  const int count = bands_for(rows);
  const auto task = [&](int i) { band(border(rows, i, count), border(rows, i + 1, count)); };
  run(count, task, rows / kFewestBandRows);
}

void ThreadPool::share_rows(int rows, const std::function<void(const RowShare&)>& work) {
  const int count = bands_for(rows);
  std::vector<RowShare::Band> bands(count);
  for (int i = 0; i < count; ++i)
    bands[i].rows = {border(rows, i, count), border(rows, i + 1, count)};
  const auto task = [&](int i) { work(RowShare(bands, i)); };
  run(count, task, rows / kFewestBandRows);
}

void ThreadPool::serve() {
  while (!closing_) {
    wait_until([this] { return unstarted_ > 0 || closing_; }, false);
    take_tasks();
  }
}

void ThreadPool::take_tasks() {
  const FlushDenormals flush;
  for (int left = unstarted_; left > 0; left = unstarted_) {
    if (!unstarted_.compare_exchange_weak(left, left - 1)) continue;
    const int index = count_ - left;
    try {
      (*task_)(index);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (!error_ || index < failed_task_) {
        error_ = std::current_exception();
        failed_task_ = index;
      }
    }
    if (--unfinished_ == 0) notify();
  }
}

template <class Condition>
void ThreadPool::wait_until(Condition condition, bool is_caller) {
  const auto start = std::chrono::steady_clock::now();
  for (auto now = start; now - start < kPollTime; now = std::chrono::steady_clock::now()) {
    if (condition()) return;
    if (!is_caller || now - start > kCallerSpinTime) std::this_thread::yield();
  }
  std::unique_lock lock(mutex_);
  changed_.wait(lock, condition);
}

void ThreadPool::notify() {
  // Taking the lock orders this after a sleeper's last look at its condition.
  { const std::lock_guard lock(mutex_); }
  changed_.notify_all();
}

}  // namespace geoflow
