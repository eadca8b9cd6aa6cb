#include <cmath>

#include "app/files.h"
#include "compat/deepmatching/arguments.h"
#include "compat/deepmatching/rows.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/flow.h"
#include "geoflow/formats/descriptor.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/text/table_write.h"

namespace geoflow::compat::deepmatching {
namespace {

void print_warning(const std::string& message) {
  print_error_line("deepmatching: warning: " + message);
}

void run(const std::vector<std::string>& words) {
  const Arguments arguments = parse_arguments(words);
  if (arguments.help) return print_output(usage());
  if (arguments.version)
    return print_output("deepmatching (geoflow) " + std::string(version()) + "\n");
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
  const cv::Mat1f table = rows_of(run_match_job(job, print_warning), print_warning);
  report(std::to_string(table.rows) + " matches in " +
         std::to_string(std::lround(1e3 * stopwatch.lap())) + " ms");
  if (!output) return print_output(table_text(table));
  output->write(table_text(table));
  output->commit();
}

}  // namespace
}  // namespace geoflow::compat::deepmatching

int main(int argc, char** argv) {
  namespace program = geoflow::compat::deepmatching;
  return geoflow::compat::run_program({"deepmatching", program::usage, program::run}, argc, argv);
}
