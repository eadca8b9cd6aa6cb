#pragma once

#include <cstdint>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace geoflow {

/// While it lives, this thread rounds to nearest and treats denormal floats as zero. Geodesic
/// weights decay through that range, where many processors are a hundred times slower.
class FlushDenormals {
 public:
  FlushDenormals() : saved_(mode()) { set_mode(kFlushing); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;
  ~FlushDenormals() { set_mode(saved_); }

 private:
#if defined(__x86_64__)
  static constexpr uint64_t kFlushing = 0x9FC0;  // All traps masked, FTZ and DAZ.
  static uint64_t mode() {
    return _mm_getcsr();
  }
  static void set_mode(uint64_t value) {
    _mm_setcsr(static_cast<unsigned>(value));
  }
#elif defined(__aarch64__)
  static constexpr uint64_t kFlushing = uint64_t{1} << 24;  // FZ.
  static uint64_t mode() {
    uint64_t value = 0;
    asm volatile("mrs %0, fpcr" : "=r"(value));
    return value;
  }
  static void set_mode(uint64_t value) {
    asm volatile("msr fpcr, %0" : : "r"(value));
  }
#else
  static constexpr uint64_t kFlushing = 0;
  static uint64_t mode() {
    return 0;
  }
  static void set_mode(uint64_t /*value*/) {}
#endif

  uint64_t saved_;
};

}  // namespace geoflow
