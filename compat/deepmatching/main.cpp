#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>

#include "app/files.h"
#include "compat/deepmatching/arguments.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/flow.h"
#include "geoflow/formats/descriptor.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/text/table_write.h"

namespace geoflow::compat::deepmatching {
namespace {

/// The original EpicFlow crashes on more than 100,000.
constexpr size_t kMostMatches = 99'999;

/// Most of DeepMatching's scores lie in this range, and scripts may count on that.
constexpr float kLowScore = 4;
constexpr float kHighScore = 7;

void print_warning(const std::string& message) {
  print_error_line("deepmatching: warning: " + message);
}

void print(std::string_view text) {
  if (write_fully(STDOUT_FILENO, text)) return;
  throw Error("cannot write to standard output: " + system_reason(errno));
}

float rounded(float number, float steps) {
  return std::round(number * steps) / steps + 0.F;  // The sum turns -0 into 0.
}

cv::Mat1f table_of(const MatchJobResult& result) {
  const size_t found = result.found.matches.size();
  cv::Mat1f table(static_cast<int>(std::min(found, kMostMatches)), 6);
  const cv::Size target_size = result.frames.second.size();
  for (int row = 0; row < table.rows; ++row) {
    const size_t i = row * found / table.rows;
    const cv::Vec4f& m = result.found.matches[i];
    table(row, 0) = rounded(m[0], 100);
    table(row, 1) = rounded(m[1], 100);
    table(row, 2) = rounded(std::clamp<float>(m[2], 0, target_size.width - 1), 100);
    table(row, 3) = rounded(std::clamp<float>(m[3], 0, target_size.height - 1), 100);
    table(row, 4) = rounded(std::lerp(kLowScore, kHighScore, result.found.scores[i]), 1000);
    table(row, 5) = static_cast<float>(result.groups[i]);
  }
  if (found > kMostMatches) {
    print_warning(std::to_string(found) + " matches were thinned to " +
                  std::to_string(kMostMatches) +
                  ", which EpicFlow can read; raise -downscale, or use geoflow match");
  }
  return table;
}

void run(const std::vector<std::string>& words) {
  const Arguments arguments = parse_arguments(words);
  if (arguments.help) return print(usage());
  if (arguments.version) return print("deepmatching (geoflow) " + std::string(version()) + "\n");
  const MatchJob& job = arguments.job;
  std::optional<OutputFile> output;
  if (!arguments.output.empty()) {
    refuse_to_overwrite(arguments.output, {job.frame1, job.frame2});
    output.emplace(arguments.output);
  }
  const auto report = [&](const std::string& text) {
    if (arguments.verbose) print_error_line("deepmatching: " + printable(text));
  };

  report("matching " + job.frame1 + " and " + job.frame2);
  Stopwatch stopwatch;
  const cv::Mat1f table = table_of(run_match_job(job, print_warning));
  report(std::to_string(table.rows) + " matches in " +
         std::to_string(std::lround(1e3 * stopwatch.lap())) + " ms");
  if (!output) return print(table_text(table));
  output->write(table_text(table));
  output->commit();
}

}  // namespace
}  // namespace geoflow::compat::deepmatching

int main(int argc, char** argv) {
  namespace program = geoflow::compat::deepmatching;
  return geoflow::compat::run_program({"deepmatching", program::usage, program::run}, argc, argv);
}
