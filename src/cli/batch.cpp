#include <algorithm>
#include <atomic>
#include <filesystem>
#include <unordered_map>

#include "app/files.h"
#include "app/many_pairs.h"
#include "cli/batch_list.h"
#include "cli/command.h"
#include "compat/arguments.h"
#include "geoflow/core/cpu_count.h"
#include "geoflow/core/limits.h"
#include "geoflow/formats/message.h"

namespace geoflow::cli {
namespace {

struct Entry {
  int64_t line;
  compat::Arguments arguments;
};

/// The lines that name one output. They run in order, so the last wins, as it would in a loop.
using Task = std::vector<Entry>;

class Batch {
 public:
  Batch(const std::string& list, size_t lines, bool quiet)
      : list_(printable(list)), tally_(lines, quiet) {}

  /// Reports a line that `epicflow` would refuse at once, before any work.
  void add(const ListLine& line, bool resume) {
    try {
      Entry pair = {line.number, compat::parse_arguments(split_words(line.text))};
      if (pair.arguments.help || pair.arguments.version) {
        throw Error("-help and -version have no place in a list; remove them");
      }
      const std::string& output = pair.arguments.job.output;
      if (resume && holds_whole_flo(output)) return tally_.count(Outcome::skipped);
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
      Workspace workspace;
      for (size_t i = next++; i < tasks_.size(); i = next++) {
        for (Entry& pair : tasks_[i]) run_pair(pair, threads, workspace);
      }
    });
    tally_.finish();
    return tally_.counted(Outcome::failed) == 0;
  }

 private:
  void run_pair(Entry& pair, int threads, Workspace& workspace) {
    FlowJob& job = pair.arguments.job;
    if (job.options.threads == 0) job.options.threads = threads;
    try {
      const FlowJobResult result = run_flow_job(
          job, [&](const std::string& message) { report(pair.line, "warning: " + message); },
          &workspace);
      if (pair.arguments.timings) report(pair.line, timings_of(result));
      tally_.count(Outcome::done);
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

  void report(int64_t line, const std::string& message) {
    tally_.report(list_ + ", line " + std::to_string(line) + ": " + message);
  }

  void fail(int64_t line) {
    report(line, current_failure());
    tally_.count(Outcome::failed);
  }

  std::string list_;
  Tally tally_;
  std::vector<Task> tasks_;
  std::unordered_map<std::string, size_t> task_of_output_;
};

int run_batch(const Call& call) {
  const std::optional<int> jobs = call.integer("jobs", 1, kMaxThreads);
  const Shard shard = call.shard();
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
          {kJobsOption,
           {"resume", "", "skip the lines whose output is finished"},
           kShardOption,
           kQuietOption},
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
          run_batch};
}

}  // namespace geoflow::cli
