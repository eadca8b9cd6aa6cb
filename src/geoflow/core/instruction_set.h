#pragma once

#include <string_view>
#include <vector>

namespace geoflow {

/// The versions of each kernel, slowest first. `baseline` is what the compiler may assume:
/// scalar code on x86-64, NEON on 64-bit ARM, and all that the building machine has under
/// GEOFLOW_NATIVE.
enum class InstructionSet { baseline, sse4, avx2, avx512 };

std::string_view name_of(InstructionSet set);

/// The sets that this processor runs, slowest first.
std::vector<InstructionSet> supported_instruction_sets();

/// The fastest supported set, at most the one that the variable GEOFLOW_SIMD names.
InstructionSet default_instruction_set();

}  // namespace geoflow
