#include "compat/program.h"

#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "app/failure.h"
#include "compat/huge_heap.h"
#include "geoflow/formats/descriptor.h"

namespace geoflow::compat {

int run_program(const Program& program, int argc, char** argv) {
  start_heap_in_huge_page();
  // A closed pipe and a limit on file size become failed writes, which have a message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    program.run({argv + 1, argv + argc});
    std::quick_exit(EXIT_SUCCESS);  // All is written; the libraries' destructors only take time.
  } catch (const UsageError& error) {
    std::fprintf(stderr, "%s: %s\n\n%s", program.name, error.what(), program.usage().c_str());
  } catch (const std::exception&) {
    print_error_line(program.name + (": " + current_failure()));
  }
  return EXIT_FAILURE;
}

}  // namespace geoflow::compat
