#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>
#include <string>

namespace geoflow {

/// A progress bar on standard error, if that is a terminal. It stays below the messages that go
/// through print(). Safe from any thread.
class ProgressBar {
 public:
  /// `steps` may be 0 if their number is not known; a count then stands in for the bar.
  explicit ProgressBar(size_t steps, bool quiet = false);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { end(); }

  /// Counts a step that is over. One that took no work does not count towards the time left.
  void advance(bool took_work = true);
  /// Ends the step that was begun before, if any, and shows the name of the next.
  void begin(const std::string& step);

  /// Prints a line on standard error, whether or not the bar shows.
  void print(const std::string& line);

  /// Removes the bar for good.
  void end();

  /// Since the start.
  double seconds() const;

 private:
  using Clock = std::chrono::steady_clock;

  void draw();

  const size_t steps_;
  const Clock::time_point start_ = Clock::now();
  bool visible_;
  size_t finished_ = 0;
  size_t worked_ = 0;
  std::string step_;
  Clock::time_point drawn_;
  std::mutex mutex_;
};

}  // namespace geoflow
