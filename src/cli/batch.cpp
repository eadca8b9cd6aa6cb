#include <algorithm>
#include <array>
#include <atomic>
#include <unordered_map>

#include "app/files.h"
#include "app/many_pairs.h"
#include "app/resume/contents.h"
#include "app/resume/record.h"
#include "cli/batch_list.h"
#include "cli/command.h"
#include "compat/arguments.h"
#include "geoflow/core/cpu_count.h"
#include "geoflow/core/limits.h"
#include "geoflow/formats/message.h"

namespace geoflow::cli {
namespace {

constexpr const char* kOutputIsInput =
    "the output is also an input of some line, or the list itself; name another file";

struct Entry {
  int64_t line;
  compat::Arguments arguments;
  std::string settings;
};

/// The lines that name one output. They run in order, so the last wins, as it would in a loop.
struct Task {
  std::vector<Entry> entries;
  bool is_own = false;  ///< Whether the last is this shard's, which then takes them all.
};

constexpr size_t kInputs = 4;

std::array<std::string, kInputs> inputs_of(const FlowJob& job) {
  return {job.frame1, job.frame2, job.edges, job.matches};
}

/// The words of a line that can change its flow, whatever options there are.
std::string settings_of(std::vector<std::string> words, const FlowJob& job) {
  for (const std::string& file : {job.frame1, job.frame2, job.edges, job.matches, job.output}) {
    if (const auto word = std::ranges::find(words, file); word != words.end()) words.erase(word);
  }
  std::string settings = "batch";
  for (size_t i = 0; i < words.size(); ++i) {
    if (words[i].ends_with("-threads")) {
      ++i;
    } else if (!words[i].ends_with("-timings")) {
      settings.append(" ").append(words[i]);
    }
  }
  return settings;
}

/// Adds the line's inputs to `inputs`. Those of a line with a bad option are a user's files too.
Entry parse_line(const ListLine& line, InputSet& inputs) {
  const std::vector<std::string> words = split_words(line.text);
  compat::Arguments arguments;
  try {
    arguments = compat::parse_arguments(words);
  } catch (const Error&) {
    for (size_t i = 0; i < kInputs && words.size() > kInputs; ++i) inputs.add(words[i]);
    throw;
  }
  for (const std::string& input : inputs_of(arguments.job)) inputs.add(input);
  if (arguments.help || arguments.version) {
    throw Error("-help and -version have no place in a list; remove them");
  }
  return {line.number, arguments, settings_of(words, arguments.job)};
}

Product product_of(const Entry& entry) {
  std::array<std::string, kInputs> inputs = inputs_of(entry.arguments.job);
  for (std::string& input : inputs) input = input.empty() ? "-" : checksum_of_file(input);
  return {entry.arguments.job.output, recipe_of(entry.settings, inputs)};
}

class Batch {
 public:
  /// Reports the shard's lines that would be refused at once. Every shard looks at all lines, since
  /// any may name the same file as one of its own.
  Batch(const std::string& list, const std::vector<ListLine>& lines, bool resume, bool quiet)
      : list_(printable(list)),
        resume_(resume),
        tally_(std::ranges::count(lines, true, &ListLine::is_own), quiet) {
    InputSet inputs;
    inputs.add(list);
    std::vector<std::pair<Entry, bool>> entries;
    for (const ListLine& line : lines) {
      try {
        entries.emplace_back(parse_line(line, inputs), line.is_own);
      } catch (const Error&) {
        if (line.is_own) fail(line.number, current_failure());
      }
    }
    std::unordered_map<std::string, size_t> task_of_output;
    for (auto& [entry, is_own] : entries) {
      const std::string& output = entry.arguments.job.output;
      if (inputs.holds(output)) {
        if (is_own) fail(entry.line, Origin(output).message(kOutputIsInput));
      } else if (is_own || !is_stream(output)) {
        const auto [place, is_new] = task_of_output.try_emplace(place_of(output), tasks_.size());
        Task& task = is_new ? tasks_.emplace_back() : tasks_[place->second];
        task.entries.push_back(std::move(entry));
        task.is_own = is_own;
      }
    }
    std::erase_if(tasks_, [](const Task& task) { return !task.is_own; });
  }

  /// Returns whether every line succeeded.
  bool run(std::optional<int> jobs) {
    for (const Task& task : tasks_) {
      if (!resume_) record_.disown(task.entries.back().arguments.job.output);
    }
    const int cpus = default_thread_count();
    const auto workers =
        static_cast<int>(std::clamp<size_t>(tasks_.size(), 1, jobs.value_or(cpus)));
    const int threads = workers == 1 ? 0 : std::max(cpus / workers, 1);
    std::atomic<size_t> next = 0;
    run_on_threads(workers, [&] {
      Workspace workspace;
      for (size_t i = next++; i < tasks_.size(); i = next++) {
        run_task(tasks_[i].entries, threads, workspace);
      }
    });
    tally_.finish();
    return tally_.counted(Outcome::failed) == 0;
  }

 private:
  void run_task(std::vector<Entry>& entries, int threads, Workspace& workspace) {
    bool is_done = false;
    for (Entry& entry : entries) {
      try {
        if (resume_ && &entry == &entries.front()) {
          const Product last = product_of(entries.back());
          // Without a record, the file might be that of any of these lines.
          is_done = record_.are_done({&last, 1}, entries.size() == 1 ? holds_whole_flo : nullptr);
        }
        if (!is_done) run_pair(entry, threads, workspace);
        tally_.count(is_done ? Outcome::skipped : Outcome::done);
      } catch (const std::exception&) {
        fail(entry.line, current_failure());
      }
    }
  }

  void run_pair(Entry& pair, int threads, Workspace& workspace) {
    FlowJob& job = pair.arguments.job;
    if (job.options.threads == 0) job.options.threads = threads;
    const Product product = product_of(pair);
    record_.begin(job.output);
    const FlowJobResult result = run_flow_job(
        job, [&](const std::string& message) { report(pair.line, "warning: " + message); },
        &workspace);
    record_.finish(product);
    if (pair.arguments.timings) report(pair.line, timings_of(result));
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

  void fail(int64_t line, const std::string& cause) {
    report(line, cause);
    tally_.count(Outcome::failed);
  }

  std::string list_;
  bool resume_;
  Tally tally_;
  ResumeRecord record_{[this](const std::string& text) { tally_.report("warning: " + text); }};
  std::vector<Task> tasks_;
};

int run_batch(const Call& call) {
  const std::optional<int> jobs = call.integer("jobs", 1, kMaxThreads);
  const Shard shard = call.shard();
  const std::string list = call.operands[0] == "-" ? "/dev/stdin" : call.operands[0];
  InputFile file(list, warn);
  Batch batch(list, read_list(file, shard), call.has("resume"), call.has("quiet"));
  return batch.run(jobs) ? 0 : 1;
}

}  // namespace

Command batch_command() {
  return {"batch",
          "Compute the flow of many pairs in parallel",
          {"LIST"},
          {kJobsOption,
           {"resume", "", "skip the lines whose output is up to date"},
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
