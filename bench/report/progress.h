#pragma once

#include <string>

#include "app/progress.h"

namespace geoflow::bench {

/// Makes the first Ctrl-C or SIGTERM stop the run in order, so that its scratch files go. A
/// closed pipe and a limit on file size become failed writes.
void catch_interrupts();

/// Throws Error if standard output has not taken all that was printed.
void flush_output();

/// Throws Error once such a signal has come.
void stop_if_interrupted();

/// The commands' progress bar, which also stops an interrupted run between two steps.
struct Progress : ProgressBar {
  using ProgressBar::ProgressBar;

  void begin(const std::string& step) {
    stop_if_interrupted();
    ProgressBar::begin(step);
  }
};

}  // namespace geoflow::bench
