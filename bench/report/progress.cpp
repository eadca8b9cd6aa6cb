#include "bench/report/progress.h"

#include <atomic>
#include <csignal>
#include <iostream>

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
  // Unlike an ignored signal, a handler is not passed on to the programs that are measured.
  action.sa_handler = [](int /*signal*/) {};
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGPIPE, SIGXFSZ}) sigaction(signal, &action, nullptr);
}

void flush_output() {
  if (!std::cout.flush()) throw Error("cannot write to standard output; check its place");
}

void stop_if_interrupted() {
  if (interrupted) throw Error("interrupted");
}

}  // namespace geoflow::bench
