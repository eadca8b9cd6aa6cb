#include <cstdio>
#include <new>
#include <opencv2/core.hpp>
#include <string>
#include <vector>

#include "compat/arguments.h"
#include "geoflow/formats/descriptor.h"
#include "geoflow/formats/message.h"

namespace geoflow::compat {
namespace {

void print_warning(const std::string& message) {
  print_error_line("epicflow: warning: " + message);
}

void print_timings(const FlowJobResult& result) {
  const FlowSummary& summary = result.summary;
  std::fprintf(
      stderr,
      "read         %8.2f ms\nmatch        %8.2f ms\ninterpolate  %8.2f ms\nrefine       %8.2f ms\n"
      "write        %8.2f ms\nthreads      %5d (%s)\n",
      1e3 * result.read_seconds, 1e3 * summary.matching_seconds,
      1e3 * summary.interpolation_seconds, 1e3 * summary.refinement_seconds,
      1e3 * result.write_seconds, summary.threads, std::string(summary.instruction_set).c_str());
}

void run_job(const Arguments& arguments) {
  try {
    const FlowJobResult result = run_flow_job(arguments.job, print_warning);
    if (arguments.timings) print_timings(result);
    return;
  } catch (const std::bad_alloc&) {
  } catch (const cv::Exception& error) {
    if (error.code != cv::Error::StsNoMem) throw;
  }
  throw Error(
      printable(arguments.job.frame1) +
      ": ran out of memory on this pair; allow more, or use smaller frames or fewer matches");
}

void run(const std::vector<std::string>& words) {
  const Arguments arguments = parse_arguments(words);
  if (arguments.help) print_output(usage());
  if (arguments.version) print_output("epicflow (geoflow) " + std::string(version()) + "\n");
  if (arguments.has_job) run_job(arguments);
}

}  // namespace
}  // namespace geoflow::compat

int main(int argc, char** argv) {
  namespace compat = geoflow::compat;
  return compat::run_program({"epicflow", compat::usage, compat::run}, argc, argv);
}
