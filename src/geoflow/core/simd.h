#pragma once

/// Run-time dispatch for Highway kernels. A kernel's source file reads:
///
///   #include "geoflow/core/simd.h"
///   #define HWY_TARGET_INCLUDE "geoflow/folder/this_file.cpp"
///   #include <hwy/foreach_target.h>
///   #include "geoflow/core/simd-inl.h"
///
///   HWY_BEFORE_NAMESPACE();
///   namespace geoflow::HWY_NAMESPACE { void kernel(...) {...} }
///   HWY_AFTER_NAMESPACE();
///
///   #if HWY_ONCE
///   ... GEOFLOW_DISPATCH(context.instruction_set, kernel)(...) ...
///   #endif
///
/// The choice travels in the Context, not in Highway's global table, so calls do not disturb
/// each other and the program need not load Highway's shared library.

#include "geoflow/core/instruction_set.h"

// Highway's assertions would call into its shared library.
#define HWY_IS_DEBUG_BUILD 0

#if defined(__x86_64__) && !defined(GEOFLOW_NATIVE)

#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_EMU128 | HWY_SCALAR))
#define GEOFLOW_DISPATCH(set, kernel)                                                       \
  (::geoflow::pick_kernel<decltype(&HWY_STATIC_DISPATCH(kernel))>(                          \
      set, {&HWY_STATIC_DISPATCH(kernel), HWY_CHOOSE_SSE4(kernel), HWY_CHOOSE_AVX2(kernel), \
            HWY_CHOOSE_AVX3(kernel)}))

namespace geoflow {

/// A version is null where the compiler could not, or did not need to, build it.
template <class Kernel>
Kernel pick_kernel(InstructionSet set, const Kernel (&versions)[4]) {
  int index = static_cast<int>(set);
  while (versions[index] == nullptr) --index;
  return versions[index];
}

}  // namespace geoflow

#else

// One version, for the compiler's own target.
// Kernels keep vectors in arrays and structs, which SVE's sizeless types do not allow.
#define HWY_COMPILE_ONLY_STATIC
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#define GEOFLOW_DISPATCH(set, kernel) \
  (static_cast<void>(set),            \
   static_cast<decltype(&HWY_STATIC_DISPATCH(kernel))>(&HWY_STATIC_DISPATCH(kernel)))

#endif
