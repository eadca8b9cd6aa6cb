#include "app/many_pairs.h"

#include <cmath>
#include <system_error>
#include <thread>
#include <vector>

namespace geoflow {

void run_on_threads(int count, const std::function<void()>& work) {
  std::vector<std::jthread> others;
  try {
    while (std::ssize(others) + 1 < count) others.emplace_back(std::cref(work));
  } catch (const std::system_error&) {  // Out of threads: those that started share the work.
  }
  work();
}

void Tally::count(Outcome outcome) {
  ++counts_[static_cast<int>(outcome)];
  progress_.advance(outcome == Outcome::done);
}

void Tally::finish() {
  progress_.end();
  if (quiet_) return;
  const auto number = [&](Outcome outcome) { return std::to_string(counted(outcome)); };
  const long tenths = std::lround(10 * progress_.seconds());
  report(number(Outcome::done) + " done, " + number(Outcome::skipped) + " skipped, " +
         number(Outcome::failed) + " failed in " + std::to_string(tenths / 10) + "." +
         std::to_string(tenths % 10) + " s");
}

}  // namespace geoflow
