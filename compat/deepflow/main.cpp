#include "app/files.h"
#include "compat/deepflow/arguments.h"
#include "compat/program.h"
#include "geoflow/formats/descriptor.h"

namespace geoflow::compat::deepflow {
namespace {

void run(const std::vector<std::string>& words) {
  Arguments arguments = parse_arguments(words);
  if (arguments.help) return print_output(usage());
  if (arguments.version)
    return print_output("deepflow2 (geoflow) " + std::string(version()) + "\n");
  FlowJob& job = arguments.job;
  if (!arguments.uses_matches && !job.matches.empty()) {
    refuse_to_overwrite(job.output, {job.matches});
    InputFile(job.matches).read_all();  // A matcher that writes to a pipe must be able to finish.
    job.matches.clear();
  }
  run_flow_job(job,
               [](const std::string& text) { print_error_line("deepflow2: warning: " + text); });
}

}  // namespace
}  // namespace geoflow::compat::deepflow

int main(int argc, char** argv) {
  namespace program = geoflow::compat::deepflow;
  return geoflow::compat::run_program({"deepflow2", program::usage, program::run}, argc, argv);
}
