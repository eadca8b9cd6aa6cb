#include <algorithm>
#include <array>
#include <atomic>
#include <filesystem>
#include <system_error>
#include <thread>
#include <unordered_map>

#include "cli/batch_list.h"
#include "cli/command.h"
#include "compat/arguments.h"
#include "geoflow/core/cpu_count.h"
#include "geoflow/core/limits.h"
#include "geoflow/formats/array/flo.h"
#include "geoflow/formats/descriptor.h"
#include "geoflow/formats/message.h"
#include "geoflow/job/progress.h"

namespace geoflow::cli {
namespace {

enum Outcome { kDone, kSkipped, kFailed, kOutcomes };

struct Pair {
  int64_t line;
  compat::Arguments arguments;
};

/// The lines that name one output. They run in order, so the last wins, as it would in a loop.
using Task = std::vector<Pair>;

/// Whether a whole .flo file lies there. Ours are never partial, but another program's may be.
bool is_finished(const std::string& path) {
  std::error_code failure;
  const uintmax_t bytes = std::filesystem::file_size(path, failure);
  if (failure) return false;  // Also for a pipe or a device.
  try {
    InputFile file(path);
    struct {
      float tag;
      int32_t width;
      int32_t height;
    } header = {};
    if (!is_flo(file)) return false;
    file.read_exactly(&header, sizeof(header));
    return bytes == flo_bytes(file.checked_size(header.width, header.height));
  } catch (const Error&) {
    return false;
  }
}

/// Calls work() on up to `count` threads, this one among them. Unlike a ThreadPool, it leaves the
/// floating-point mode as it is in `epicflow`.
template <class Work>
void run_on_threads(int count, const Work& work) {
  std::vector<std::jthread> others;
  try {
    while (std::ssize(others) + 1 < count) others.emplace_back(work);
  } catch (const std::system_error&) {  // Out of threads: those that started share the work.
  }
  work();
}

class Batch {
 public:
  Batch(const std::string& list, size_t lines, bool quiet)
      : list_(printable(list)), quiet_(quiet), progress_(lines, quiet) {}

  /// Reports a line that `epicflow` would refuse at once, before any work.
  void add(const ListLine& line, bool resume) {
    try {
      Pair pair = {line.number, compat::parse_arguments(split_words(line.text))};
      if (pair.arguments.help || pair.arguments.version) {
        throw Error("-help and -version have no place in a list; remove them");
      }
      const std::string& output = pair.arguments.job.output;
      if (resume && is_finished(output)) return count(kSkipped);
      const std::string name = std::filesystem::path(output).lexically_normal();
      const auto [place, is_new] = task_of_output_.try_emplace(name, tasks_.size());
      if (is_new) tasks_.emplace_back();
      tasks_[place->second].push_back(std::move(pair));
    } catch (const Error&) {
      fail(line.number);
    }
  }

  /// Returns whether every line succeeded.
  bool run(std::optional<int> jobs) {
    const int cpus = default_thread_count();
    const auto workers =
        static_cast<int>(std::clamp<size_t>(tasks_.size(), 1, jobs.value_or(cpus)));
    const int threads = workers == 1 ? 0 : std::max(cpus / workers, 1);
    std::atomic<size_t> next = 0;
    run_on_threads(workers, [&] {
      for (size_t i = next++; i < tasks_.size(); i = next++) {
        for (Pair& pair : tasks_[i]) run_pair(pair, threads);
      }
    });
    progress_.end();
    if (!quiet_) print_error_line(summary());
    return counts_[kFailed] == 0;
  }

 private:
  void run_pair(Pair& pair, int threads) {
    FlowJob& job = pair.arguments.job;
    if (job.options.threads == 0) job.options.threads = threads;
    try {
      const FlowJobResult result = run_flow_job(
          job, [&](const std::string& message) { report(pair.line, "warning: " + message); });
      if (pair.arguments.timings) report(pair.line, timings_of(result));
      count(kDone);
    } catch (const std::exception&) {
      fail(pair.line);
    }
  }

  static std::string timings_of(const FlowJobResult& result) {
    const auto ms = [](double seconds) { return std::to_string(std::lround(1e3 * seconds)); };
    return "read " + ms(result.read_seconds) + " ms, match " + ms(result.summary.matching_seconds) +
           " ms, interpolate " + ms(result.summary.interpolation_seconds) + " ms, refine " +
           ms(result.summary.refinement_seconds) + " ms, write " + ms(result.write_seconds) + " ms";
  }

  void count(Outcome outcome) {
    ++counts_[outcome];
    progress_.advance(outcome == kDone);
  }

  std::string summary() const {
    const auto number = [&](Outcome outcome) { return std::to_string(counts_[outcome]); };
    const long tenths = std::lround(10 * progress_.seconds());
    return "geoflow: " + number(kDone) + " done, " + number(kSkipped) + " skipped, " +
           number(kFailed) + " failed in " + std::to_string(tenths / 10) + "." +
           std::to_string(tenths % 10) + " s";
  }

  void report(int64_t line, const std::string& message) {
    progress_.print("geoflow: " + list_ + ", line " + std::to_string(line) + ": " + message);
  }

  void fail(int64_t line) {
    report(line, current_failure());
    count(kFailed);
  }

  std::string list_;
  bool quiet_;
  ProgressBar progress_;
  std::array<std::atomic<size_t>, kOutcomes> counts_ = {};
  std::vector<Task> tasks_;
  std::unordered_map<std::string, size_t> task_of_output_;
};

/// Reads "I/N".
Shard parse_shard(std::string_view text) {
  const size_t slash = text.find('/');
  const Shard shard = {parse_integer(text.substr(0, slash)).value_or(-1),
                       parse_integer(text.substr(slash + 1)).value_or(0)};
  if (slash == std::string_view::npos || shard.index < 0 || shard.index >= shard.count) {
    throw Error("--shard is '" + std::string(text) + "'; give I/N with I from 0 to N - 1, as 0/4");
  }
  return shard;
}

int run(const Call& call) {
  const std::optional<int> jobs = call.integer("jobs", 1, kMaxThreads);
  const Shard shard = call.has("shard") ? parse_shard(call.text("shard")) : Shard();
  const std::string list = call.operands[0] == "-" ? "/dev/stdin" : call.operands[0];
  InputFile file(list, warn);
  const std::vector<ListLine> lines = read_list(file, shard);
  Batch batch(list, lines.size(), call.has("quiet"));
  for (const ListLine& line : lines) batch.add(line, call.has("resume"));
  return batch.run(jobs) ? 0 : 1;
}

}  // namespace

Command batch_command() {
  return {"batch",
          "Compute the flow of many pairs in parallel",
          {"LIST"},
          {{"jobs", "N", "pairs at once, which bounds the memory (default: CPUs)", 'j'},
           {"resume", "", "skip the lines whose output is finished"},
           {"shard", "I/N", "take every Nth pair, starting with pair I (from 0)"},
           {"quiet", "", "no progress bar and no summary", 'q'}},
          R"(
Each line of LIST (- for standard input) holds the arguments of one epicflow
call, and gives the same bytes:
  frame1.png frame2.png edges.bin matches.txt "out 1.flo" -sintel
Quotes, backslashes and # comments are a shell's; nothing is expanded. A
spreadsheet's rows serve too. A bad line is reported by its number, the others
finish, and the status is 1.

Examples:
  geoflow batch pairs.txt --resume
  parallel geoflow batch pairs.txt --shard {}/4 --jobs 1 ::: 0 1 2 3
)",
          run};
}

}  // namespace geoflow::cli
