#include "app/progress.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "geoflow/formats/descriptor.h"
#include "geoflow/formats/message.h"

namespace geoflow {
namespace {

constexpr size_t kBarColumns = 20;
constexpr size_t kLineColumns = 79;
constexpr std::chrono::milliseconds kRedrawTime{100};
constexpr const char* kClearLine = "\r\x1b[K";

}  // namespace

ProgressBar::ProgressBar(size_t steps, bool quiet)
    : steps_(steps), visible_(!quiet && isatty(STDERR_FILENO) != 0) {
  draw();
}

void ProgressBar::advance(bool took_work) {
  const std::lock_guard lock(mutex_);
  ++finished_;
  if (took_work) ++worked_;
  if (Clock::now() - drawn_ >= kRedrawTime) draw();
}

void ProgressBar::begin(const std::string& step) {
  const std::lock_guard lock(mutex_);
  if (!step_.empty()) worked_ = ++finished_;
  step_ = "  " + printable(step);
  draw();
}

void ProgressBar::print(const std::string& line) {
  const std::lock_guard lock(mutex_);
  print_error_line((visible_ ? kClearLine : "") + line);
  draw();
}

void ProgressBar::end() {
  const std::lock_guard lock(mutex_);
  if (visible_) write_fully(STDERR_FILENO, kClearLine);
  visible_ = false;
}

double ProgressBar::seconds() const {
  return std::chrono::duration<double>(Clock::now() - start_).count();
}

void ProgressBar::draw() {
  if (!visible_) return;
  drawn_ = Clock::now();
  std::string line = std::to_string(finished_);
  if (steps_ > 0) {
    std::string bar(kBarColumns * finished_ / steps_, '#');
    bar.resize(kBarColumns, '.');
    line = "[" + bar + "] " + line + "/" + std::to_string(steps_);
  }
  if (worked_ > 0) {
    const double rate = static_cast<double>(worked_) / seconds();
    char text[64];
    std::snprintf(text, sizeof text, "  %.1f/s", rate);
    line += text;
    if (steps_ > finished_) {
      const auto left = static_cast<long>(static_cast<double>(steps_ - finished_) / rate);
      std::snprintf(text, sizeof text, "  %ld:%02ld left", left / 60, left % 60);
      line += text;
    }
  }
  write_fully(STDERR_FILENO, kClearLine + (line + step_).substr(0, kLineColumns));
}

}  // namespace geoflow
