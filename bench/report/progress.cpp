#include "bench/report/progress.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <iostream>

#include "geoflow/error.h"
#include "geoflow/io/message.h"

namespace geoflow::bench {
namespace {

constexpr const char* kClearLine = "\r\033[K";
constexpr size_t kLongestStep = 64;  // With the counter it fits 80 columns.

std::atomic<bool> interrupted = false;

}  // namespace

void catch_interrupts() {
  struct sigaction action = {};
  action.sa_handler = [](int /*signal*/) { interrupted = true; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

void stop_if_interrupted() {
  if (interrupted) throw Error("interrupted");
}

Progress::Progress(size_t steps) : steps_(steps), visible_(isatty(STDERR_FILENO) != 0) {}

void Progress::end() const {
  if (visible_) std::cerr << kClearLine;
}

void Progress::begin(const std::string& step) {
  stop_if_interrupted();
  ++begun_;
  if (!visible_) return;
  std::cerr << kClearLine << '[' << begun_ << '/' << steps_ << "] "
            << printable(step).substr(0, kLongestStep);
}

}  // namespace geoflow::bench
