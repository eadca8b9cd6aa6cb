#pragma once

/// What a list of pairs and a video share: running pairs side by side, and counting them.

#include <array>
#include <atomic>
#include <functional>
#include <string>

#include "app/progress.h"

namespace geoflow {

/// Calls work(), which must not throw, on up to `count` threads, this one among them. Unlike a
/// ThreadPool, it leaves the floating-point mode as it is for a single pair.
void run_on_threads(int count, const std::function<void()>& work);

enum class Outcome { done, skipped, failed };

/// Counts pairs under a progress bar. Safe from any thread.
class Tally {
 public:
  /// `pairs` may be 0 if their number is not known.
  Tally(size_t pairs, bool quiet) : quiet_(quiet), progress_(pairs, quiet) {}

  void count(Outcome outcome);
  /// Counts pairs as failed that the bar never expected.
  void count_missing(size_t pairs) { counts_[static_cast<int>(Outcome::failed)] += pairs; }
  size_t counted(Outcome outcome) const { return counts_[static_cast<int>(outcome)]; }

  /// Prints a line on standard error, after the program's name.
  void report(const std::string& message) { progress_.print("geoflow: " + message); }

  /// Removes the bar and, unless quiet, prints the counts and the time.
  void finish();

 private:
  bool quiet_;
  ProgressBar progress_;
  std::array<std::atomic<size_t>, 3> counts_ = {};
};

}  // namespace geoflow
