// The libFuzzer target of the parser that GEOFLOW_FUZZ_PARSER names. run.sh builds and runs it.

#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>

#include "geoflow/formats/output_file.h"
#include "tests/formats/parsers.h"

namespace {

const geoflow::test::Parser& chosen_parser() {
  static const geoflow::test::Parser chosen = [] {
    const char* name = std::getenv("GEOFLOW_FUZZ_PARSER");
    for (const geoflow::test::Parser& parser : geoflow::test::all_parsers()) {
      if (name != nullptr && parser.name == name) return parser;
    }
    throw std::invalid_argument("set GEOFLOW_FUZZ_PARSER to a name from tests/formats/parsers.cpp");
  }();
  return chosen;
}

}  // namespace

/// Puts the seeds into the corpus: a folder with the parser's name.
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const geoflow::test::Parser& parser = chosen_parser();
  std::filesystem::create_directory(parser.name);
  for (size_t i = 0; i < parser.seeds.size(); ++i) {
    geoflow::write_file(parser.name + "/seed-" + std::to_string(i), parser.seeds[i]);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  chosen_parser().accepts({reinterpret_cast<const char*>(data), size});
  return 0;
}
