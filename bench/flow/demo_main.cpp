// geoflow-demo: `geoflow-bench demo` with its default scene, without the rest of the harness.

#include <exception>
#include <iostream>

#include "bench/flow/demo.h"
#include "bench/measure/process.h"
#include "bench/report/progress.h"

int main(int argc, char** argv) try {
  namespace bench = geoflow::bench;
  if (argc != 2 || argv[1][0] == '-') {
    std::cerr << "Usage: geoflow-demo FOLDER\nFor other scenes, see geoflow-bench demo --help.\n";
    return 1;
  }
  bench::catch_interrupts();
  bench::run_demo(bench::program_folder(), {}, argv[1]);
  bench::flush_output();
} catch (const std::exception& error) {
  std::cerr << "geoflow-demo: " << error.what() << '\n';
  return 1;
}
