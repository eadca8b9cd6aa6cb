#include "bench/report/progress.h"

#include <atomic>
#include <csignal>

#include "geoflow/error.h"

namespace geoflow::bench {
namespace {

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

}  // namespace geoflow::bench
