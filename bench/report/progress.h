#pragma once

#include <cstddef>
#include <string>

namespace geoflow::bench {

/// Makes the first Ctrl-C or SIGTERM stop the run in order, so that its scratch files go.
void catch_interrupts();

/// Throws Error once such a signal has come.
void stop_if_interrupted();

/// One line on standard error that follows the work, if that is a terminal.
class Progress {
 public:
  explicit Progress(size_t steps);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { end(); }

  /// Announces the next step.
  void begin(const std::string& step);
  /// Clears the line.
  void end() const;

 private:
  size_t steps_;
  size_t begun_ = 0;
  bool visible_;
};

}  // namespace geoflow::bench
