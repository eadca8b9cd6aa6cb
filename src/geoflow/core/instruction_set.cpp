#include "geoflow/core/instruction_set.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include "geoflow/error.h"

namespace geoflow {
namespace {

constexpr std::array<std::string_view, 4> kNames = {"baseline", "sse4", "avx2", "avx512"};

InstructionSet best_supported() {
#if defined(__x86_64__)
  if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("pclmul") ||
      !__builtin_cpu_supports("aes")) {
    return InstructionSet::baseline;
  }
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
      !__builtin_cpu_supports("bmi2")) {
    return InstructionSet::sse4;
  }
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512vl") ||
      !__builtin_cpu_supports("avx512dq") || !__builtin_cpu_supports("avx512bw")) {
    return InstructionSet::avx2;
  }
  return InstructionSet::avx512;
#else
  return InstructionSet::baseline;
#endif
}

}  // namespace

std::string_view name_of(InstructionSet set) {
  return kNames.at(static_cast<size_t>(set));
}

std::vector<InstructionSet> supported_instruction_sets() {
  std::vector<InstructionSet> sets;
  for (int set = 0; set <= static_cast<int>(best_supported()); ++set) {
    sets.push_back(static_cast<InstructionSet>(set));
  }
  return sets;
}

InstructionSet default_instruction_set() {
  const char* wanted = std::getenv("GEOFLOW_SIMD");
  if (wanted == nullptr || *wanted == '\0') return best_supported();
  const auto* found = std::find(kNames.begin(), kNames.end(), wanted);
  if (found == kNames.end()) {
    throw Error("GEOFLOW_SIMD is '" + std::string(wanted) +
                "'; use baseline, sse4, avx2 or avx512, or unset it");
  }
  return std::min(static_cast<InstructionSet>(found - kNames.begin()), best_supported());
}

}  // namespace geoflow
