#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <opencv2/core.hpp>
#include <string>
#include <vector>

#include "compat/arguments.h"
#include "compat/huge_heap.h"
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
  if (arguments.help) std::fputs(usage().c_str(), stdout);
  if (arguments.version) std::printf("epicflow (geoflow) %s\n", std::string(version()).c_str());
  std::fflush(stdout);
  if (arguments.has_job) run_job(arguments);
}

}  // namespace
}  // namespace geoflow::compat

int main(int argc, char** argv) {
  geoflow::compat::start_heap_in_huge_page();
  // A closed pipe and a limit on file size become failed writes, which have a message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    geoflow::compat::run({argv + 1, argv + argc});
    std::quick_exit(EXIT_SUCCESS);  // All is written; the libraries' destructors only take time.
  } catch (const geoflow::compat::UsageError& error) {
    std::fprintf(stderr, "epicflow: %s\n\n%s", error.what(), geoflow::compat::usage().c_str());
  } catch (const std::exception& error) {
    geoflow::print_error_line(std::string("epicflow: ") + error.what());
  }
  return EXIT_FAILURE;
}
