#pragma once

#include <gtest/gtest.h>

#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "bench/data/pair_folder.h"
#include "bench/measure/process.h"
#include "geoflow/error.h"
#include "geoflow/formats/output_file.h"

namespace geoflow::bench {

inline const Path kPrograms = GEOFLOW_PROGRAMS;
inline const SceneOptions kTinyScene{.size = {128, 96}};

inline std::string content_of(const Path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

inline testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "no '" << part << "' in: " << text.substr(0, 4000);
}

class InScratch : public testing::Test {
 protected:
  /// A stand-in for a peer's binary.
  Path script(const std::string& body) const {
    Path path = scratch_ / "a peer; $(odd)";
    write_file(path, "#!/bin/sh\n" + body + '\n');
    std::filesystem::permissions(path, std::filesystem::perms::owner_all);
    return path;
  }

  Case tiny_case(const std::string& name = "tiny") const {
    return write_scene(scratch_ / "pairs" / name, kTinyScene, {{"dense", kDenseMatches}}).front();
  }

  ProcessResult run(const Command& command) const {
    return run_process(command, kPrograms, scratch_);
  }

  ScratchFolder scratch_;
};

}  // namespace geoflow::bench
