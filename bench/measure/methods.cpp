#include "bench/measure/methods.h"

#include <algorithm>

#include "bench/report/table.h"
#include "geoflow/core/instruction_set.h"
#include "geoflow/error.h"

namespace geoflow::bench {
namespace {

Contender call(const char* name, bool ours) {
  return {
      .name = name, .program = Program::call, .flags = {name}, .ours = ours, .is_variant = ours};
}

Contender from_frames(Contender contender) {
  contender.reads_edges = contender.reads_matches = false;
  return contender;
}

Contender& add_variant(std::vector<Contender>& all, Contender contender, const char* suffix) {
  contender.name += suffix;
  contender.is_variant = true;
  return all.emplace_back(contender);
}

}  // namespace

std::vector<Contender> all_contenders() {
  const std::vector<Contender> ours = {
      {.name = kGeoflow, .program = Program::ours},
      {.name = kInterpolation, .program = Program::ours, .flags = {"-iter", "0"}},
      {.name = kPaper, .program = Program::ours, .flags = {"-paper", "-iter", "0"}},
      call(kInterpolationCall, true),
      call(kPaperCall, true),
      from_frames({.name = kFrames, .program = Program::ours}),
      from_frames({.name = kFast, .program = Program::ours, .flags = {"-fast"}}),
      from_frames({.name = kFastest, .program = Program::ours, .flags = {"-effort", "fastest"}}),
      from_frames(call(kFramesCall, true)),
      from_frames(call(kPushCall, true)),
      from_frames(call(kFastCall, true)),
      from_frames(call(kFastPushCall, true)),
      from_frames(call(kFastestPushCall, true)),
      from_frames(call(kBothWaysCall, true)),
      from_frames(call(kMaskCall, true)),
      from_frames(call(kConfidenceCall, true)),
  };
  std::vector<Contender> all;
  for (const Contender& contender : ours) {
    all.push_back(contender);
    add_variant(all, contender, kOneThread).threads = 1;
    add_variant(all, contender, kAvx2).avx2 = true;
    if (contender.name == kGeoflow || contender.name == kInterpolation) {
      add_variant(all, contender, kNoEdges).reads_edges = false;
    }
  }
  all.push_back({.name = kFloor, .program = Program::floor, .is_variant = true});
  all.push_back({.name = kEpicflow, .program = Program::original, .ours = false, .threads = 1});
  all.push_back({.name = kEfi,
                 .program = Program::original,
                 .flags = {"-iter", "0"},
                 .ours = false,
                 .threads = 1});
  all.push_back(
      {.name = kScript, .program = Program::script, .ours = false, .reads_matches = false});
  for (const char* peer : {kEdgeAware, kRic}) all.push_back(call(peer, false));
  for (const char* peer : {kDisFast, kDisMedium, kDeepFlow, kRlof}) {
    all.push_back(from_frames(call(peer, false)));
    if (all.back().name.starts_with("opencv-dis"))
      add_variant(all, all.back(), kOneThread).threads = 1;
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
