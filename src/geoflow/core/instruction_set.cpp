#include "geoflow/core/instruction_set.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include "geoflow/error.h"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace geoflow {
namespace {

constexpr std::array<std::string_view, 4> kNames = {"baseline", "sse4", "avx2", "avx512"};

#if defined(__x86_64__) && !defined(GEOFLOW_NATIVE)

/// Clang 14's __builtin_cpu_supports does not know this feature.
bool has_f16c() {
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  return __get_cpuid(1, &eax, &ebx, &ecx, &edx) != 0 && (ecx & bit_F16C) != 0;
}

/// Asks for every feature that Highway lets the compiler use in a version. A virtual machine may
/// hide any one of them.
InstructionSet best_supported() {
#define HAS(feature) __builtin_cpu_supports(feature)
  if (!(HAS("ssse3") && HAS("sse4.1") && HAS("sse4.2") && HAS("pclmul") && HAS("aes"))) {
    return InstructionSet::baseline;
  }
  if (!(HAS("avx") && HAS("avx2") && HAS("bmi") && HAS("bmi2") && HAS("fma") && has_f16c())) {
    return InstructionSet::sse4;
  }
  if (!(HAS("avx512f") && HAS("avx512cd") && HAS("avx512vl") && HAS("avx512dq") &&
        HAS("avx512bw"))) {
    return InstructionSet::avx2;
  }
  return InstructionSet::avx512;
#undef HAS
}

#else

InstructionSet best_supported() {
  return InstructionSet::baseline;
}

#endif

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
