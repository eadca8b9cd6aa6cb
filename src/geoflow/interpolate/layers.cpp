#include "geoflow/interpolate/layers.h"

#include "geoflow/core/simd.h"
#include "geoflow/frame/shrink.h"
#include "geoflow/interpolate/cells.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/layers.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/fixed_point-inl.h"

#ifndef GEOFLOW_INTERPOLATE_LAYERS_TAPS
#define GEOFLOW_INTERPOLATE_LAYERS_TAPS
namespace geoflow {
namespace {

/// What one row of a convolution reads. A tap is two input channels at one offset.
struct Taps {
  static constexpr int kMost = 9 * 32;

  void add(const TensorRow& row, int dx = 0) {
    for (int i = 0; i < row.channels / 2; ++i) rows[count++] = row[i] + dx;
  }

  Taps(const int16_t* all_biases, const int32_t* first_weights, int output_count)
      : biases(all_biases), weights(first_weights), outputs(output_count) {}

  const int16_t* biases;
  const int32_t* weights;
  int outputs;
  int count = 0;
  const uint16_t* rows[kMost];
};

}  // namespace
}  // namespace geoflow
#endif

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// The sums of kBlock outputs for kSpan vectors of cells stay in registers together. Two vectors
/// need fewer loads for each product, but must not pass a row's padding.
constexpr int kSpan = kWordLanes <= kMaxLanes ? 2 : 1, kBlock = 8 / kSpan;
using Block = Shorts[kSpan][kBlock];

/// Those of the outputs from `first` on, for the cells from x on.
HWY_INLINE void sum_by_taps(const Taps& taps, int first, int x, Block& out) {
  Block sums;
  HWY_UNROLL(8)
  for (int o = 0; o < kBlock; ++o) {
    for (Shorts* row : sums) row[o] = hn::Set(kShorts, taps.biases[first + o]);
  }
  const int32_t* weights = taps.weights + first;
  HWY_UNROLL(4)
  for (int t = 0; t < taps.count; ++t, weights += taps.outputs) {
    Words pairs[kSpan];
    for (int i = 0; i < kSpan; ++i) pairs[i] = hn::LoadU(kWords, taps.rows[t] + x + i * kWordLanes);
    HWY_UNROLL(8)
    for (int o = 0; o < kBlock; ++o) {
      for (int i = 0; i < kSpan; ++i) {
        sums[i][o] = hn::SaturatedAdd(sums[i][o], byte_products(pairs[i], weights[o]));
      }
    }
  }
  HWY_UNROLL(8)
  for (int k = 0; k < kSpan * kBlock; ++k) out[k % kSpan][k / kSpan] = sums[k % kSpan][k / kSpan];
  asm("" : "+m"(out));  // Or GCC keeps a second copy of each sum in the loop, for their readers.
}

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3

bool has_vnni() {
  return __builtin_cpu_supports("avx512vnni");
}

/// With VNNI, one instruction multiplies and adds two taps. Packing undoes the interleaving's
/// order.
HWY_INLINE void sum_block(const Taps& taps, int first, int x, Block& sums) {
  if (!has_vnni()) return sum_by_taps(taps, first, x, sums);
  __m512i lower[kBlock], upper[kBlock];
  HWY_UNROLL(8)
  for (int o = 0; o < kBlock; ++o) lower[o] = upper[o] = _mm512_set1_epi32(taps.biases[first + o]);
  const int32_t* weights = taps.weights + first;
  for (int t = 0; t < taps.count; t += 2, weights += taps.outputs) {
    const __m512i a = _mm512_loadu_si512(taps.rows[t] + x);
    const __m512i b = _mm512_loadu_si512(taps.rows[t + 1] + x);
    HWY_UNROLL(8)
    for (int o = 0; o < kBlock; ++o) {  // Highway's target does not allow the intrinsic.
      const __m512i four = _mm512_set1_epi32(weights[o]);
      asm("vpdpbusd %2, %1, %0" : "+v"(lower[o]) : "v"(_mm512_unpacklo_epi16(a, b)), "v"(four));
      asm("vpdpbusd %2, %1, %0" : "+v"(upper[o]) : "v"(_mm512_unpackhi_epi16(a, b)), "v"(four));
    }
  }
  HWY_UNROLL(8)
  for (int o = 0; o < kBlock; ++o) sums[0][o] = Shorts{_mm512_packs_epi32(lower[o], upper[o])};
}

#else

bool has_vnni() {
  return false;
}

HWY_INLINE void sum_block(const Taps& taps, int first, int x, Block& sums) {
  sum_by_taps(taps, first, x, sums);
}

#endif

/// Calls write(output, x, its sums, the next output's) for the even outputs.
template <class Write>
HWY_INLINE void convolve(const Taps& taps, int width, const Write& write) {
  for (int x = 0; x < width; x += kSpan * kWordLanes) {
    for (int first = 0; first < taps.outputs; first += kBlock) {
      Block sums;
      sum_block(taps, first, x, sums);
      HWY_UNROLL(4)
      for (int o = 0; o < kBlock; o += 2) {
        for (int i = 0; i < kSpan; ++i) {
          write(first + o, x + i * kWordLanes, sums[i][o], sums[i][o + 1]);
        }
      }
    }
  }
}

/// What the next convolution reads beyond the border.
void clear_ends(const TensorRow& row, int width) {
  for (int i = 0; i < row.channels / 2; ++i) row[i][-1] = row[i][width] = 0;
}

void activate_row(const Taps& taps, int width, TensorRow out) {
  const auto clip = [](Shorts sums) HWY_ATTR {
    return hn::Clamp(hn::ShiftRight<kWeightShift>(sums), hn::Zero(kShorts), hn::Set(kShorts, 127));
  };
  convolve(taps, width, [&](int output, int x, Shorts even, Shorts odd) HWY_ATTR {
    hn::StoreU(hn::BitCast(kWords, clip(even) + hn::ShiftLeft<8>(clip(odd))), kWords,
               out[output / 2] + x);
  });
  clear_ends(out, width);
}

void sum_row(const Taps& taps, Plane<int16_t>& out) {
  convolve(taps, out.width(), [&](int output, int x, Shorts even, Shorts odd) HWY_ATTR {
    store(even, out[output] + x);
    store(odd, out[output + 1] + x);
  });
}

/// Of both bytes at once, rounded up or down.
template <bool kUp>
HWY_INLINE uint16_t byte_means(uint16_t a, uint16_t b) {
  return static_cast<uint16_t>(a + b + (kUp ? 0x0101 : 0)) >> 1 & 0x7F7F;
}

void pool_row(TensorRow upper, TensorRow lower, int fine_width, TensorRow out) {
  for (int i = 0; i < out.channels / 2; ++i) {
    const uint16_t *a = upper[i], *b = lower[i];
    uint16_t* HWY_RESTRICT to = out[i];
    const auto column = [&](int x) { return byte_means<true>(a[x], b[x]); };
    for (int x = 0; x < fine_width / 2; ++x) {
      to[x] = byte_means<false>(column(2 * x), column(2 * x + 1));
    }
    if (fine_width % 2 != 0) to[fine_width / 2] = column(fine_width - 1);
  }
  clear_ends(out, (fine_width + 1) / 2);
}

void merge_row(TensorRow coarse, int width, TensorRow fine) {
  for (int i = 0; i < fine.channels / 2; ++i) {
    const uint16_t* from = coarse[i];
    uint16_t* HWY_RESTRICT to = fine[i];
    for (int x = 0; x < (width + 1) / 2; ++x) {
      to[2 * x] = byte_means<true>(to[2 * x], from[x]);
      to[2 * x + 1] = byte_means<true>(to[2 * x + 1], from[x]);
    }
  }
  clear_ends(fine, width);
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Convolution::Convolution(InstructionSet set, LayerShape shape, const int16_t* parameters)
    : set_(set), shape_(shape), biases_(parameters) {
  const int together = GEOFLOW_DISPATCH(set, has_vnni)() ? 4 : 2;
  weights_.resize(shape.weight_count() / together);
  const int16_t* weight = parameters + shape.outputs;
  for (int output = 0; output < shape.outputs; ++output) {
    for (size_t i = output; i < weights_.size(); i += shape.outputs, weight += together) {
      const auto pair = [&](int k) { return (weight[k] & 0xFFU) | (weight[k + 1] & 0xFFU) << 8; };
      weights_[i] = static_cast<int32_t>(pair(0) | pair(together - 2) << 16);
    }
  }
}

void Convolution::apply(std::initializer_list<TensorRow> inputs, int width, TensorRow out) const {
  Taps taps(biases_, weights_.data(), shape_.outputs);
  for (const TensorRow& input : inputs) taps.add(input);
  GEOFLOW_DISPATCH(set_, activate_row)(taps, width, out);
}

void Convolution::apply(TensorRow input, Plane<int16_t>& out) const {
  Taps taps(biases_, weights_.data(), shape_.outputs);
  taps.add(input);
  GEOFLOW_DISPATCH(set_, sum_row)(taps, out);
}

Tensor Convolution::apply(Context& context, Tensor& input) const {
  const cv::Size size = input.size();
  Tensor out(context.arena, size, shape_.outputs);
  for_each_row(context, size.height, [&](int y) {
    Taps taps(biases_, weights_.data() + (y == 0 ? weights_.size() / 3 : 0), shape_.outputs);
    for (int row = std::max(y - 1, 0); row <= std::min(y + 1, size.height - 1); ++row) {
      for (const int dx : {-1, 0, 1}) taps.add(input[row], dx);
    }
    GEOFLOW_DISPATCH(set_, activate_row)(taps, size.width, out[y]);
  });
  return out;
}

Tensor average_pool(Context& context, Tensor& fine) {
  const cv::Size size = fine.size();
  Tensor coarse(context.arena, half_of(size), fine.channels());
  for_each_row(context, coarse.size().height, [&](int y) {
    GEOFLOW_DISPATCH(context.instruction_set, pool_row)
    (fine[2 * y], fine[std::min(2 * y + 1, size.height - 1)], size.width, coarse[y]);
  });
  return coarse;
}

void merge_upsampled(Context& context, Tensor& coarse, Tensor& fine) {
  for_each_row(context, fine.size().height, [&](int y) {
    GEOFLOW_DISPATCH(context.instruction_set, merge_row)(coarse[y / 2], fine.size().width, fine[y]);
  });
}

}  // namespace geoflow
#endif
