#include "bench/measure/contest.h"

#include <unistd.h>

#include <algorithm>
#include <cfloat>
#include <opencv2/core.hpp>
#include <sstream>
#include <utility>

#include "bench/measure/confidence_score.h"
#include "bench/measure/statistics.h"
#include "geoflow/core/cpu_count.h"
#include "geoflow/core/instruction_set.h"
#include "geoflow/formats/descriptor.h"
#include "geoflow/formats/image/pfm.h"
#include "geoflow/io.h"
#include "geoflow/report/flow_error.h"

namespace geoflow::bench {
namespace {

bool is_program(const Path& path) {
  return access(path.c_str(), X_OK) == 0 && std::filesystem::is_regular_file(path);
}

/// Empty if the user has supplied none.
Path find_original(const Path& named) {
  if (!named.empty()) {
    if (is_program(named)) return std::filesystem::absolute(named);
    throw Error(named.string() + ": not an executable file; give --epicflow the original's binary");
  }
  for (const char* place :
       {"epicflow-static", "epicflow", "epicflow/epicflow-static", "epicflow/epicflow"}) {
    Path path = Path(GEOFLOW_THIRD_PARTY) / place;
    if (is_program(path)) return path;
  }
  return {};
}

std::vector<double> call_times(const std::string& output) {
  std::vector<double> times;
  std::istringstream words(output.substr(0, output.rfind('\n')));
  for (std::string word; words >> word;) {
    double seconds = 0;
    if (word == kCallTimeLabel && words >> seconds) times.push_back(seconds);
  }
  return times;
}

void score_mask(const Path& output, const Truth& truth, Result& result) {
  if (truth.occluded.empty()) return;
  cv::Mat along_x;
  cv::extractChannel(truth.all, along_x, 0);
  cv::patchNaNs(along_x, FLT_MAX);
  const cv::Mat known = along_x != FLT_MAX;
  const cv::Mat found = read_image(output) & known;
  const cv::Mat wanted = truth.occluded & known;
  const int marked = cv::countNonZero(found) + cv::countNonZero(wanted);
  result.mask_f1 = marked == 0 ? 1 : 2.0 * cv::countNonZero(found & wanted) / marked;
}

void score(const Path& output, const Truth& truth, Result& result) {
  if (result.contender.name.starts_with(kMaskCall)) {
    score_mask(output, truth, result);
    return;
  }
  try {
    if (if_exists(output).empty()) throw Error("it wrote no file");
    const cv::Mat flow = read_flow(output);
    if (!cv::checkRange(flow)) throw Error("some vectors are not finite");
    const FlowError all = flow_error(flow, truth.all);
    result.error = all.endpoint;
    result.outlier_percent = 100 * all.outlier_rate;
    result.pixels = static_cast<double>(all.pixels);
    if (!truth.visible.empty()) result.visible_error = flow_error(flow, truth.visible).endpoint;
    if (result.contender.name.starts_with(kConfidenceCall)) {
      InputFile file(output.string() + kConfidenceSuffix);
      const ConfidenceScore found = score_confidence(read_pfm(file), flow, truth.all);
      result.confidence_area = found.area;
      result.mean_confidence = found.mean;
      result.share_within_1px = found.share;
    }
    if (!result.contender.is_variant) result.flow = flow;
  } catch (const Error& error) {
    result.failure = std::string("no valid flow: ") + error.what();
  }
}

/// The contender's result in `earlier` if it would get the same input again, and else null.
const Result* reusable(const Outcome& earlier, const Case& test_case, const Contender& contender) {
  const Case& before = earlier.test_case;
  const bool same = !contender.reads_matches && before.frame1 == test_case.frame1 &&
                    before.preset == test_case.preset &&
                    (!contender.reads_edges || before.edges == test_case.edges);
  return same ? earlier.find(contender.name) : nullptr;
}

void print_warning(const std::string& message) {
  print_error_line("geoflow-bench: warning: " + message);
}

void add_recorded(Outcome& outcome) {
  for (const auto& [name, error] : outcome.test_case.recorded_errors) {
    if (outcome.find(name) != nullptr) continue;
    outcome.results.push_back(
        {.contender = {.name = name, .program = Program::recorded, .ours = false},
         .failure = std::isnan(error) ? "no error is recorded" : "",
         .error = error});
  }
}

}  // namespace

const Result* Outcome::find(const std::string& name) const {
  for (const Result& result : results) {
    if (result.contender.name == name) return &result;
  }
  return nullptr;
}

double Outcome::figure(const std::string& name, double Result::*field) const {
  const Result* result = find(name);
  return result != nullptr ? result->*field : NAN;
}

Contest::Contest(ContestOptions options)
    : options_(std::move(options)), contenders_(choose_contenders(options_.methods)) {
  options_.original = find_original(options_.original);
  const auto is_script = [](const Contender& of) { return of.program == Program::script; };
  if (options_.matcher.empty() && std::erase_if(contenders_, is_script) > 0 &&
      !options_.methods.empty()) {
    throw Error("--methods: script needs --matcher");
  }
  if (options_.original.empty()) {
    if (!options_.matcher.empty()) throw Error("--matcher needs the original; give --epicflow");
    lacks_original_ = std::erase_if(contenders_, [](const Contender& contender) {
                        return contender.program == Program::original;
                      }) > 0;
  }
  if (contenders_.empty()) {
    throw Error(
        "--methods: none of these can run here; epicflow and efi need --epicflow, and the AVX2 "
        "variants a processor with AVX-512");
  }
}

std::vector<std::string> Contest::notes() const {
  std::vector<std::string> notes = {cv::format(
      "Methods take turns. Rounds: %d. In its turn a method runs until %g s have passed, and its "
      "time on a case is the median of all its runs. "
      "A process is timed from its start to its end, files included; a "
      "call is one function on data in memory. The original has one thread. The other methods have "
      "all, unless their name says otherwise.",
      options_.rounds, options_.turn_seconds)};
  if (!options_.matcher.empty()) {
    notes.push_back(
        "The script is this matcher and then the original, without the time of an edge detector: " +
        options_.matcher);
  }
  if (lacks_original_) {
    notes.emplace_back(
        "The original EpicFlow is missing, so epicflow and efi did not run. Name its binary with "
        "--epicflow, or put it at third_party/epicflow-static.");
  }
  return notes;
}

Command Contest::command(const Contender& contender, const Case& test_case,
                         const Path& output) const {
  const bool reads_edges = contender.reads_edges && (!contender.ours || test_case.ours_reads_edges);
  Command command{.words = {options_.programs / "epicflow", test_case.frame1, test_case.frame2,
                            reads_edges ? test_case.edges : "-",
                            contender.reads_matches ? test_case.matches : "-", output},
                  .variable = contender.avx2 ? "GEOFLOW_SIMD=avx2" : "",
                  .timeout_seconds = options_.timeout_seconds};
  std::vector<std::string>& words = command.words;
  const std::string threads = std::to_string(contender.threads);
  if (contender.program == Program::call) {
    words[0] = options_.programs / "geoflow-bench-call";
    words.insert(words.end(), {contender.flags[0], test_case.preset, threads,
                               std::to_string(options_.turn_seconds)});
    command.timeout_seconds += options_.turn_seconds;
    return command;
  }
  if (contender.program == Program::original) words[0] = options_.original;
  if (contender.program == Program::script) {
    words[0] = options_.original;
    words[4] = scratch_ / "script-matches.txt";
    words.insert(words.begin(),
                 {"/bin/sh", "-c", '(' + options_.matcher + "\n) >\"$4\" && exec \"$0\" \"$@\""});
  }
  if (contender.program == Program::floor) words[0] = options_.programs / "geoflow-bench-floor";
  if (!test_case.preset.empty()) words.push_back('-' + test_case.preset);
  words.insert(words.end(), contender.flags.begin(), contender.flags.end());
  if (contender.ours && contender.threads > 0) words.insert(words.end(), {"-threads", threads});
  return command;
}

void Contest::take_turn(const Case& test_case, const Truth& truth, Result& result) const {
  const Path output = scratch_ / "flow.flo";
  const bool is_first = result.times.empty();
  double left = options_.turn_seconds;
  do {
    std::filesystem::remove(output);
    const ProcessResult process =
        run_process(command(result.contender, test_case, output), options_.programs, scratch_);
    result.failure = process.failure;
    if (!result.failure.empty()) return;
    if (result.contender.program == Program::call) {
      for (const double seconds : call_times(process.output)) result.times.push_back(seconds);
      break;
    }
    result.times.push_back(process.seconds);
    result.peak_bytes = std::fmax(result.peak_bytes, process.peak_bytes);
    left -= process.seconds;
  } while (left > 0);
  if (is_first && result.contender.program != Program::floor) score(output, truth, result);
}

std::vector<Outcome> Contest::run(const std::vector<Case>& cases, Progress& progress,
                                  const Outcome& earlier) const {
  std::vector<Truth> truths;
  std::vector<Outcome> outcomes;
  for (const Case& test_case : cases) {
    truths.push_back(read_truth(test_case, print_warning));
    outcomes.push_back({test_case, truths.back().all.size(), {}});
    for (const Contender& contender : contenders_) outcomes.back().results.push_back({contender});
  }
  for (int round = 0; round < options_.rounds; ++round) {
    for (size_t i = 0; i < cases.size(); ++i) {
      for (Result& result : outcomes[i].results) {
        progress.begin(join({cases[i].pair, cases[i].matcher, result.contender.name}, " "));
        if (const Result* known = reusable(earlier, cases[i], result.contender)) {
          result = *known;
          continue;
        }
        if (result.failure.empty()) take_turn(cases[i], truths[i], result);
        result.seconds = median(result.times);
        if (!result.failure.empty()) result = Result{result.contender, result.failure};
      }
    }
  }
  for (Outcome& outcome : outcomes) add_recorded(outcome);
  return outcomes;
}

Table results_table(const std::vector<Outcome>& outcomes) {
  Table table{{"pair",
               "matcher",
               "method",
               "epe",
               "seconds",
               "epe_noc",
               "outlier_percent",
               "timing",
               "runs",
               "threads",
               "instruction_set",
               "peak_mb",
               "width",
               "height",
               "preset",
               "failure",
               "data_set",
               "mask_f1",
               "confidence_auc",
               "mean_confidence",
               "share_within_1px",
               "pixels"}};
  const int all_threads = default_thread_count();
  for (const auto& [test_case, size, results] : outcomes) {
    for (const Result& result : results) {
      const Contender& contender = result.contender;
      const InstructionSet set = contender.avx2 ? InstructionSet::avx2 : default_instruction_set();
      const int threads = contender.threads > 0 ? contender.threads : all_threads;
      table.rows.push_back({test_case.pair,
                            test_case.matcher,
                            contender.name,
                            fixed(result.error, 4),
                            fixed(result.seconds, 6),
                            fixed(result.visible_error, 4),
                            fixed(result.outlier_percent, 3),
                            contender.timing(),
                            std::to_string(result.times.size()),
                            contender.program == Program::recorded ? "" : std::to_string(threads),
                            std::string(contender.ours ? name_of(set) : ""),
                            fixed(result.peak_bytes / kMegabyte, 1),
                            std::to_string(size.width),
                            std::to_string(size.height),
                            test_case.preset,
                            result.failure,
                            test_case.data_set,
                            fixed(result.mask_f1, 4),
                            fixed(result.confidence_area, 4),
                            fixed(result.mean_confidence, 4),
                            fixed(result.share_within_1px, 4),
                            fixed(result.pixels, 0)});
    }
  }
  return table;
}

Table failures_table(const std::vector<Outcome>& outcomes) {
  Table table{.header = {"pair", "matcher", "method", "failure"}, .label_columns = 4};
  for (const auto& [test_case, size, results] : outcomes) {
    for (const Result& result : results) {
      if (result.failure.empty()) continue;
      table.rows.push_back(
          {test_case.pair, test_case.matcher, result.contender.name, result.failure});
    }
  }
  return table;
}

}  // namespace geoflow::bench
