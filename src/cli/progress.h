#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <mutex>
#include <string>

namespace geoflow::cli {

enum Outcome { kDone, kSkipped, kFailed, kOutcomes };

/// Counts finished pairs, and owns standard error meanwhile: on a terminal, a bar stays below the
/// messages. Safe from any thread.
class Progress {
 public:
  /// `quiet` leaves out the bar and the summary.
  Progress(size_t total, bool quiet);

  void count(Outcome outcome);
  void print(const std::string& line);

  /// Replaces the bar by a summary, and returns whether every pair succeeded.
  bool finish();

 private:
  using Clock = std::chrono::steady_clock;

  double seconds() const;
  void draw();
  void erase() const;

  const size_t total_;
  const bool quiet_;
  const bool has_bar_;
  const Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_;
  std::array<size_t, kOutcomes> counts_ = {};
  std::mutex mutex_;
};

}  // namespace geoflow::cli
