#include "bench/measure/methods.h"

#include <algorithm>

#include "bench/report/table.h"
#include "geoflow/core/instruction_set.h"
#include "geoflow/error.h"

namespace geoflow::bench {

std::vector<Contender> all_contenders() {
  const std::vector<Contender> ours = {
      {.name = kGeoflow, .program = Program::ours},
      {.name = kInterpolation, .program = Program::ours, .flags = {"-iter", "0"}},
      {.name = kPaper, .program = Program::ours, .flags = {"-paper", "-iter", "0"}},
      {.name = kInterpolationCall,
       .program = Program::call,
       .flags = {kInterpolationCall},
       .is_variant = true},
      {.name = kPaperCall, .program = Program::call, .flags = {kPaperCall}, .is_variant = true},
  };
  std::vector<Contender> all;
  for (Contender contender : ours) {
    all.push_back(contender);
    contender.is_variant = true;
    const auto add_variant = [&](const char* suffix) -> Contender& {
      all.emplace_back(contender).name += suffix;
      return all.back();
    };
    add_variant(kOneThread).threads = 1;
    add_variant(kAvx2).avx2 = true;
    if (contender.name == kGeoflow || contender.name == kInterpolation) {
      add_variant(kNoEdges).reads_edges = false;
    }
  }
  all.push_back({.name = kFloor, .program = Program::floor, .is_variant = true});
  all.push_back({.name = kEpicflow, .program = Program::original, .ours = false, .threads = 1});
  all.push_back({.name = kEfi,
                 .program = Program::original,
                 .flags = {"-iter", "0"},
                 .ours = false,
                 .threads = 1});
  for (const char* peer : {kEdgeAware, kRic}) {
    all.push_back({.name = peer, .program = Program::call, .flags = {peer}, .ours = false});
  }
  return all;
}

std::vector<Contender> choose_contenders(const std::vector<std::string>& names) {
  std::vector<Contender> chosen = all_contenders();
  Cells known;
  for (const Contender& contender : chosen) known.push_back(contender.name);
  for (const std::string& name : names) {
    if (std::count(known.begin(), known.end(), name) == 0) {
      throw Error("--methods: there is no '" + name + "'; choose from " + join(known, ", "));
    }
  }
  const bool has_wider_set = default_instruction_set() > InstructionSet::avx2;
  std::erase_if(chosen, [&](const Contender& contender) {
    const bool named = names.empty() || std::count(names.begin(), names.end(), contender.name) > 0;
    return !named || (contender.avx2 && !has_wider_set);
  });
  return chosen;
}

}  // namespace geoflow::bench
