// Vector types and small functions that all kernels share. Compiled once per instruction set.

#if defined(GEOFLOW_CORE_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_CORE_SIMD_INL_H
#undef GEOFLOW_CORE_SIMD_INL_H
#else
#define GEOFLOW_CORE_SIMD_INL_H
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "geoflow/core/plane.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, 16>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;
using Mask = hn::Mask<FloatTag>;
constexpr FloatTag kFloats;
constexpr IntTag kInts;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloats));

using WordTag = hn::CappedTag<uint16_t, 2 * kMaxLanes>;
using Words = hn::Vec<WordTag>;
constexpr WordTag kWords;
constexpr int kWordLanes = static_cast<int>(hn::MaxLanes(kWords));

/// A processor overlaps only so many operations, so a loop with one long chain of them leaves it
/// half idle. Such work goes in several short loops, each over this many vectors.
constexpr int kRunVectors = 16;
constexpr int kRunLanes = kRunVectors * kLanes;

HWY_INLINE Floats all(float value) {
  return hn::Set(kFloats, value);
}
HWY_INLINE Ints all_ints(int value) {
  return hn::Set(kInts, value);
}
HWY_INLINE Floats load(const float* from) {
  return hn::LoadU(kFloats, from);
}
HWY_INLINE Ints load(const int32_t* from) {
  return hn::LoadU(kInts, from);
}
/// Bytes, widened to floats.
HWY_INLINE Floats load(const uint8_t* from) {
  const hn::Rebind<uint8_t, FloatTag> bytes;
  return hn::ConvertTo(kFloats, hn::PromoteTo(kInts, hn::LoadU(bytes, from)));
}
HWY_INLINE Floats load(const uint16_t* from) {
  const hn::Rebind<uint16_t, FloatTag> words;
  return hn::ConvertTo(kFloats, hn::PromoteTo(kInts, hn::LoadU(words, from)));
}
HWY_INLINE void store(Floats value, float* to) {
  hn::StoreU(value, kFloats, to);
}
HWY_INLINE void store(Ints value, int32_t* to) {
  hn::StoreU(value, kInts, to);
}
/// The integer nearest to x * scale, which must lie within 2^22. Adding a large float rounds it,
/// without the test for overflow that Highway's conversions carry.
HWY_INLINE Ints nearest(Floats x, Floats scale = all(1)) {
  const Floats large = all(0x1.8p23F);
  return hn::BitCast(kInts, hn::MulAdd(x, scale, large)) - hn::BitCast(kInts, large);
}
/// Rounds floats from 0 to 65535 to words.
HWY_INLINE void store(Floats value, uint16_t* to) {
  const hn::Rebind<uint16_t, FloatTag> words;
  hn::StoreU(hn::DemoteTo(words, nearest(value)), words, to);
}
HWY_INLINE Floats gather(const float* base, Ints index) {
  return hn::GatherIndex(kFloats, base, index);
}

/// Writes u and v in turns, for at most `room` pixels.
HWY_INLINE void store_flow(Floats u, Floats v, int room, float* to) {
  if (room >= kLanes) return hn::StoreInterleaved2(u, v, kFloats, to);
  float pixels[2 * kLanes];
  hn::StoreInterleaved2(u, v, kFloats, pixels);
  std::copy_n(pixels, 2 * room, to);
}

/// first, first + 1, first + 2, ...
HWY_INLINE Floats count_from(int first) {
  return hn::Iota(kFloats, 0.0F) + all(static_cast<float>(first));
}
HWY_INLINE Floats square(Floats x) {
  return x * x;
}
HWY_INLINE Floats clamp(Floats x, float low, float high) {
  return hn::Min(hn::Max(x, all(low)), all(high));
}
HWY_INLINE Floats lerp(Floats from, Floats to, Floats share) {
  return hn::MulAdd(to - from, share, from);
}

HWY_INLINE Floats inverse(Floats x) {
  return all(1) / x;
}

/// Loads lanes of a wider type from any address.
template <class Tag, class Narrow>
HWY_INLINE hn::Vec<Tag> load_as(Tag tag, const Narrow* from) {
#if HWY_TARGET == HWY_SCALAR
  hn::TFromD<Tag> lane;
  std::memcpy(&lane, from, sizeof lane);
  return hn::Set(tag, lane);
#else
  return hn::BitCast(tag, hn::LoadU(hn::Repartition<Narrow, Tag>(), from));
#endif
}

/// The sum of two neighbouring bytes in each lane.
HWY_INLINE Words sum_pairs(const uint8_t* from) {
  const Words pairs = load_as(kWords, from);
  return hn::And(pairs, hn::Set(kWords, 0xFF)) + hn::ShiftRight<8>(pairs);
}

/// The indices of a vector's lanes, for lookups by plain loads. Those beat the gather instructions
/// of most processors, above all where one set of indices serves several rows.
class Lookup {
 public:
  Lookup() = default;
  HWY_INLINE explicit Lookup(Ints indices) { set(indices); }

  HWY_INLINE void set(Ints indices) {
    store(indices, indices_);
    asm("" : "+m"(indices_));  // Or the compiler extracts each lane, which takes far longer.
  }
  HWY_INLINE Ints indices() const { return load(indices_); }
  HWY_INLINE int first() const { return indices_[0]; }

  /// The 32 bits at base + index in each lane. They need no alignment.
  template <class T>
  HWY_INLINE Ints operator()(const T* base) const {
    return fetch<kLanes, 1>(kInts, base, indices_);
  }

  /// The 64 bits there, as two halves.
  template <class T>
  HWY_INLINE void operator()(const T* base, Ints& low, Ints& high) const {
#if HWY_TARGET == HWY_SCALAR
    int32_t halves[2];
    std::memcpy(halves, base + indices_[0], sizeof halves);
    low = all_ints(halves[0]);
    high = all_ints(halves[1]);
#else
    const hn::Repartition<uint64_t, IntTag> wide;
    const auto even = fetch<kLanes / 2, 2>(wide, base, indices_);
    const auto odd = fetch<kLanes / 2, 2>(wide, base, indices_ + 1);
    low = hn::OddEven(hn::BitCast(kInts, hn::ShiftLeft<32>(odd)), hn::BitCast(kInts, even));
    high = hn::OddEven(hn::BitCast(kInts, odd), hn::BitCast(kInts, hn::ShiftRight<32>(even)));
#endif
  }

  /// The first 96 of the 128 bits there.
  HWY_INLINE void operator()(const uint16_t* base, Ints (&thirds)[3]) const {
#if HWY_TARGET == HWY_SCALAR
    for (int i = 0; i < 3; ++i) thirds[i] = (*this)(base + 2 * i);
#else
    // Vector i has lane i of each block of four, so a transposition within the blocks sorts them.
    const auto lanes = [&](int i) HWY_ATTR { return blocks<kLanes / 4>(base, indices_ + i); };
    const Ints a = lanes(0), b = lanes(1), c = lanes(2), d = lanes(3);
    const Ints first = hn::InterleaveLower(kInts, a, c), second = hn::InterleaveLower(kInts, b, d);
    thirds[0] = hn::InterleaveLower(kInts, first, second);
    thirds[1] = hn::InterleaveUpper(kInts, first, second);
    thirds[2] = hn::InterleaveLower(kInts, hn::InterleaveUpper(kInts, a, c),
                                    hn::InterleaveUpper(kInts, b, d));
#endif
  }

 private:
#if HWY_TARGET != HWY_SCALAR
  /// kCount blocks of 128 bits, by every fourth index, repeated across the vector.
  template <int kCount>
  static HWY_INLINE Ints blocks(const uint16_t* base, const int32_t* indices) {
    if constexpr (kCount == 1) {
      return hn::BitCast(kInts,
                         hn::LoadDup128(hn::Repartition<uint16_t, IntTag>(), base + indices[0]));
    } else {
      const Ints first = blocks<kCount / 2>(base, indices);
      const Ints second = blocks<kCount / 2>(base, indices + 2 * kCount);
      return kCount == 2 ? hn::OddEvenBlocks(second, first)
                         : hn::ConcatUpperLower(kInts, second, first);
    }
  }
#endif

  /// kCount lanes, by every kStep-th index, repeated across the vector.
  template <int kCount, int kStep, class Tag, class T>
  static HWY_INLINE hn::Vec<Tag> fetch(Tag tag, const T* base, const int32_t* indices) {
    if constexpr (kCount == 1) {
      hn::TFromD<Tag> lane;
      std::memcpy(&lane, base + indices[0], sizeof lane);
      return hn::Set(tag, lane);
    } else {
#if HWY_TARGET != HWY_SCALAR
      const auto first = fetch<kCount / 2, kStep>(tag, base, indices);
      const auto second = fetch<kCount / 2, kStep>(tag, base, indices + kCount / 2 * kStep);
      constexpr size_t kHalfBytes = kCount / 2 * sizeof(hn::TFromD<Tag>);
      if constexpr (kHalfBytes <= 8) {
        const hn::Repartition<hwy::UnsignedFromSize<kHalfBytes>, Tag> halves;
        return hn::BitCast(tag,
                           hn::OddEven(hn::BitCast(halves, second), hn::BitCast(halves, first)));
      } else if constexpr (kHalfBytes == 16) {
        return hn::OddEvenBlocks(second, first);
      } else {
        return hn::ConcatUpperLower(tag, second, first);
      }
#endif
    }
  }

  int32_t indices_[kLanes];
};

HWY_INLINE Ints load_pairs(const uint16_t* from) {
  return load_as(kInts, from);
}
HWY_INLINE Floats first_of(Ints pairs) {
  return hn::ConvertTo(kFloats, hn::And(pairs, all_ints(0xFFFF)));
}
HWY_INLINE Floats second_of(Ints pairs) {
  const hn::RebindToUnsigned<IntTag> bits;
  return hn::ConvertTo(kFloats, hn::BitCast(kInts, hn::ShiftRight<16>(hn::BitCast(bits, pairs))));
}

/// Whether (x, y) lies between the outermost pixels' centres.
HWY_INLINE Mask lies_within(Floats x, Floats y, int width, int height) {
  const Floats to_the_end =
      hn::Min(all(static_cast<float>(width - 1)) - x, all(static_cast<float>(height - 1)) - y);
  return hn::Min(hn::Min(x, y), to_the_end) >= all(0);
}

/// Points clamped into a plane, as the pixel at their upper left and the way to the next ones.
struct Place {
  HWY_INLINE void set(const Plane<uint16_t>& plane, Floats x, Floats y) {
    x = clamp(x, 0, static_cast<float>(plane.width() - 1));
    y = clamp(y, 0, static_cast<float>(plane.height() - 1));
    const Floats column = hn::Floor(x);
    const Floats row = hn::Floor(y);
    pixel.set(nearest(row) * all_ints(static_cast<int>(plane.stride())) + nearest(column));
    right = x - column;
    down = y - row;
  }

  Lookup pixel;
  Floats right, down;
};

/// Needs a margin row below the plane.
HWY_INLINE Floats bilinear(const Plane<uint16_t>& image, const Place& place) {
  const Ints upper = place.pixel(image[0]);
  const Ints lower = place.pixel(image[1]);
  return lerp(lerp(first_of(upper), second_of(upper), place.right),
              lerp(first_of(lower), second_of(lower), place.right), place.down);
}

HWY_INLINE Floats bilinear(const Plane<uint16_t>& image, Floats x, Floats y) {
  Place place;
  place.set(image, x, y);
  return bilinear(image, place);
}

/// The natural logarithm of x > 0, to an absolute error of 1e-3.
HWY_INLINE Floats logarithm(Floats x) {
  const Ints bits = hn::BitCast(kInts, x);
  const Floats exponent = hn::ConvertTo(kFloats, hn::ShiftRight<23>(bits) - all_ints(127));
  const Floats rest = hn::ConvertTo(kFloats, hn::And(bits, all_ints(0x7FFFFF))) * all(0x1p-23F);
  const Floats series =
      hn::MulAdd(hn::MulAdd(rest, all(0.10969F), all(-0.40398F)), rest, all(0.98744F));
  return hn::MulAdd(exponent, all(0.69314718F), series * rest);
}

/// exp(-x) for x >= 0, to a relative error of 4e-6. Beyond x = 80 it stays at exp(-80).
HWY_INLINE Floats decay(Floats x) {
  const Floats power = hn::Min(x, all(80)) * all(-1.44269504F);
  const Ints exponent = nearest(power);
  const Floats rest = power - hn::ConvertTo(kFloats, exponent);
  Floats series = hn::MulAdd(rest, all(1.3333558e-3F), all(9.6181291e-3F));
  series = hn::MulAdd(rest, series, all(5.5504109e-2F));
  series = hn::MulAdd(rest, series, all(0.24022651F));
  series = hn::MulAdd(rest, series, all(0.69314718F));
  series = hn::MulAdd(rest, series, all(1));
  return hn::BitCast(kFloats, hn::BitCast(kInts, series) + hn::ShiftLeft<23>(exponent));
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
