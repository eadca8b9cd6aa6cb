#include "cli/progress.h"

#include <unistd.h>

#include <cstdio>

namespace geoflow::cli {
namespace {

constexpr size_t kBarColumns = 24;
constexpr std::chrono::milliseconds kRedrawTime{100};

}  // namespace

Progress::Progress(size_t total, bool quiet)
    : total_(total), quiet_(quiet), has_bar_(!quiet && total > 0 && isatty(STDERR_FILENO) != 0) {
  draw();
}

void Progress::count(Outcome outcome) {
  const std::lock_guard lock(mutex_);
  ++counts_[outcome];
  if (Clock::now() - drawn_ >= kRedrawTime) draw();
}

void Progress::print(const std::string& line) {
  const std::lock_guard lock(mutex_);
  erase();
  std::fprintf(stderr, "%s\n", line.c_str());
  draw();
}

bool Progress::finish() {
  const std::lock_guard lock(mutex_);
  erase();
  if (!quiet_) {
    std::fprintf(stderr, "geoflow: %zu done, %zu skipped, %zu failed in %.1f s\n", counts_[kDone],
                 counts_[kSkipped], counts_[kFailed], seconds());
  }
  return counts_[kFailed] == 0;
}

double Progress::seconds() const {
  return std::chrono::duration<double>(Clock::now() - start_).count();
}

void Progress::draw() {
  if (!has_bar_) return;
  drawn_ = Clock::now();
  const size_t finished = counts_[kDone] + counts_[kSkipped] + counts_[kFailed];
  std::string bar(kBarColumns * finished / total_, '#');
  bar.resize(kBarColumns, '.');
  std::fprintf(stderr, "\r[%s] %zu/%zu", bar.c_str(), finished, total_);
  if (counts_[kDone] > 0) {
    const double rate = static_cast<double>(counts_[kDone]) / seconds();
    const auto left = static_cast<long>(static_cast<double>(total_ - finished) / rate);
    std::fprintf(stderr, "  %.1f pairs/s  %ld:%02ld left", rate, left / 60, left % 60);
  }
  std::fputs("\x1b[K", stderr);
}

void Progress::erase() const {
  if (has_bar_) std::fputs("\r\x1b[K", stderr);
}

}  // namespace geoflow::cli
