// Tries motions for a whole row of seeds at once. Compiled once per instruction set.

#if defined(GEOFLOW_MATCH_ROW_SEARCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_MATCH_ROW_SEARCH_INL_H
#undef GEOFLOW_MATCH_ROW_SEARCH_INL_H
#else
#define GEOFLOW_MATCH_ROW_SEARCH_INL_H
#endif

#include <array>
#include <cstdlib>

#include "geoflow/match/search.h"
#include "geoflow/match/seeds-inl.h"
#include "geoflow/match/tuning.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

constexpr int kTapRowBytes = kDirections * kTaps;
/// Distances are summed four at a time, in the four words of a 64-bit lane.
constexpr int kBatch = 4;
/// So many seeds, and the places that they try, stay in the first-level cache.
constexpr int kStretchSeeds = 64;
constexpr int kNoDistance = 1 << 20;

#if HWY_TARGET == HWY_SCALAR

using Sums = uint64_t;

HWY_INLINE Sums difference(const uint8_t* own, const uint8_t* other, ptrdiff_t row_bytes) {
  int sum = 0;
  for (int row = 0; row < kTaps; ++row, own += kTapRowBytes, other += row_bytes) {
    for (int i = 0; i < kTapRowBytes; ++i) sum += std::abs(own[i] - other[i]);
  }
  return sum;
}

HWY_INLINE uint64_t totals(const Sums (&sums)[kBatch]) {
  return sums[0] | sums[1] << 16 | sums[2] << 32 | sums[3] << 48;
}

#else

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3

using SumTag = hn::Full512<uint64_t>;
using Sums = hn::Vec<SumTag>;

/// Two rows of taps fill a vector.
HWY_INLINE Sums difference(const uint8_t* own, const uint8_t* other, ptrdiff_t row_bytes) {
  const hn::Full512<uint8_t> bytes;
  const hn::Full256<uint8_t> row;
  const auto two_rows = [&](int first) HWY_ATTR {
    const uint8_t* taps = other + first * row_bytes;
    const auto both = hn::Combine(bytes, hn::LoadU(row, taps + row_bytes), hn::LoadU(row, taps));
    return Sums{_mm512_sad_epu8(both.raw, hn::Load(bytes, own + first * kTapRowBytes).raw)};
  };
  return two_rows(0) + two_rows(2);
}

#else

using ByteTag = hn::CappedTag<uint8_t, kTapRowBytes>;
using SumTag = hn::Repartition<uint64_t, ByteTag>;
using Sums = hn::Vec<SumTag>;

HWY_INLINE Sums absolute_differences(hn::Vec<ByteTag> a, hn::Vec<ByteTag> b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2  // Highway 1.0 has no name for this instruction.
  return Sums{_mm256_sad_epu8(a.raw, b.raw)};
#else
  return hn::SumsOf8(hn::Or(hn::SaturatedSub(a, b), hn::SaturatedSub(b, a)));
#endif
}

/// Partial sums of the absolute differences between a packed descriptor and one in place.
HWY_INLINE Sums difference(const uint8_t* own, const uint8_t* other, ptrdiff_t row_bytes) {
  const ByteTag bytes;
  Sums sums = hn::Zero(SumTag());
  HWY_UNROLL(4)
  for (int row = 0; row < kTaps; ++row, own += kTapRowBytes, other += row_bytes) {
    for (size_t i = 0; i < kTapRowBytes; i += hn::MaxLanes(bytes)) {
      sums += absolute_differences(hn::Load(bytes, own + i), hn::LoadU(bytes, other + i));
    }
  }
  return sums;
}

#endif

HWY_INLINE uint64_t totals(const Sums (&sums)[kBatch]) {
  const Sums words = hn::Or(hn::Or(sums[0], hn::ShiftLeft<16>(sums[1])),
                            hn::Or(hn::ShiftLeft<32>(sums[2]), hn::ShiftLeft<48>(sums[3])));
  return hn::GetLane(hn::SumOfLanes(SumTag(), words));
}

#endif

/// The numbers of the true lanes, first. Where that is no instruction, Highway 1.0's Compress
/// copies its table at each call.
HWY_INLINE Ints true_lanes(hn::Mask<IntTag> mask) {
  if constexpr (kLanes > 8) {
    return hn::Compress(hn::Iota(kInts, 0), mask);
  } else {
    static constexpr auto kTable = [] {
      std::array<std::array<uint8_t, 8>, 256> table{};
      for (int bits = 0; bits < 256; ++bits) {
        for (uint8_t lane = 0, count = 0; lane < 8; ++lane) {
          if ((bits >> lane & 1) != 0) table[bits][count++] = lane;
        }
      }
      return table;
    }();
    uint8_t bits[8];
    hn::StoreMaskBits(kInts, mask, bits);
    return hn::PromoteTo(kInts, hn::LoadU(hn::Rebind<uint8_t, IntTag>(), kTable[bits[0]].data()));
  }
}

/// Descriptors::offset() for vectors.
class Offsets {
 public:
  HWY_INLINE explicit Offsets(const Descriptors& of)
      : stride_(all_ints(static_cast<int>(of.values.stride()))),
        phase_stride_(all_ints(of.phase_stride)),
        phases_(all_ints(of.tap_step() - 1)),
        shift_(of.tap_shift) {}

  HWY_INLINE Ints operator()(Ints x, Ints y) const {
    return y * stride_ + hn::And(x, phases_) * phase_stride_ + hn::ShiftRightSame(x, shift_);
  }

 private:
  Ints stride_, phase_stride_, phases_;
  int shift_;
};

/// One row of seeds, with its descriptors packed. Trying one motion for every seed of the row
/// leaves no distance waiting for another, and no branch that depends on one.
class RowSearch {
 public:
  RowSearch(Arena& arena, const Descriptors& from, const Descriptors& to, Seeds& seeds,
            const SearchPlan& plan)
      : from_(from),
        to_(to),
        seeds_(seeds),
        max_motion_(plan.max_motion),
        motion_cost_(plan.motion_cost),
        descriptors_(arena.allocate(size_t{kDescriptorBytes} * kStretchSeeds)),
        lists_(arena, seeds.grid.width + kMaxLanes, kListCount) {
    for (int i = 0; i < lists_.width(); ++i) {
      lists_[kColumn][i] = seeds.column(i);
      lists_[kLeastU][i] = within(-max_motion_, seeds.column(i), to.size.width);
      lists_[kMostU][i] = within(max_motion_, seeds.column(i), to.size.width);
    }
  }

  /// Calls work() for each stretch of row j. The other functions then act on its seeds alone.
  template <class Work>
  HWY_INLINE void for_each_stretch(int j, const Work& work) {
    j_ = j;
    for (begin_ = 0; begin_ < seeds_.grid.width; begin_ = end_) {
      end_ = std::min(begin_ + kStretchSeeds, seeds_.grid.width);
      pack_descriptors();
      work();
    }
  }

  int begin() const { return begin_; }
  int end() const { return end_; }
  Ints columns(int i) const { return load(lists_[kColumn] + i); }
  Motions best(int i) const { return {load(seeds_.u[j_] + i), load(seeds_.v[j_] + i)}; }

  /// Sets Seeds::own_step, if the search has that.
  HWY_NOINLINE void measure_own_steps() {
    if (seeds_.own_step.empty()) return;
    const Ints y = all_ints(std::min(seeds_.row(j_) + 1, from_.size.height - 1));
    for (int i = begin_; i < end_; i += kLanes) {
      const Ints x = hn::Min(columns(i) + all_ints(1), all_ints(from_.size.width - 1));
      store(Offsets(from_)(x, y), lists_[kOffset] + i - begin_);
      store(hn::Iota(kInts, 0) + all_ints(i - begin_), lists_[kSeed] + i - begin_);
    }
    compute(end_ - begin_, from_);
    std::copy(lists_[kDistance] + begin_, lists_[kDistance] + end_, seeds_.own_step[j_] + begin_);
  }

  /// The distances one of kSteps from the best motions; kNoDistance where that leaves the other
  /// frame. Those of the settled seeds are known.
  HWY_INLINE const int32_t* measure_beside(int step) {
    compute(list([&](int i) HWY_ATTR { return stepped(i, step); }), to_);
    return remember(step);
  }

  /// Keeps those of the proposed motions that are better.
  template <class Propose>
  HWY_INLINE void attempt(const Propose& propose) {
    const int count = list(propose);
    if (count == 0) return;
    compute(count, to_);
    keep_better();
  }

  /// The same for the seeds whose `mask` is not 0.
  template <class Propose>
  HWY_INLINE void attempt_where(const int32_t* mask, const Propose& propose) {
    attempt([&](int i) HWY_ATTR {
      const Motions old = best(i), wanted = propose(i);
      const auto stays = load(mask + i) == all_ints(0);
      return Motions{hn::IfThenElse(stays, old.u, wanted.u),
                     hn::IfThenElse(stays, old.v, wanted.v)};
    });
  }

  /// Tries one pixel each way, for the seeds that have not settled.
  HWY_INLINE void settle() {
    // A second bit marks the seeds that no step moves.
    int32_t* const settled = seeds_.settled[j_];
    const int begin = begin_, end = end_;
    for (int i = begin; i < end; i += kLanes) store(load(settled + i) + all_ints(2), settled + i);
    for (int step = 0; step < 4; ++step) {
      attempt([&](int i) HWY_ATTR { return stepped(i, step); });
      remember(step);
    }
    for (int i = begin; i < end; i += kLanes)
      store(hn::ShiftRight<1>(load(settled + i)), settled + i);
  }

 private:
  enum List { kColumn, kLeastU, kMostU, kU, kV, kDistance, kSeed, kOffset, kListCount };

  /// The motion nearest to `wanted` that takes `place` into a side of that length.
  static int within(int wanted, int place, int side) {
    return std::clamp(wanted, -place, side - 1 - place);
  }

  HWY_INLINE Motions stepped(int i, int step) const {
    return {best(i).u + all_ints(kSteps[step][0]), best(i).v + all_ints(kSteps[step][1])};
  }

  /// Takes the distances just computed, which are those of the seeds that had not settled.
  HWY_INLINE const int32_t* remember(int step) {
    int32_t* const beside = seeds_.beside[4 * j_ + step];
    const int32_t *const settled = seeds_.settled[j_], *const fresh = lists_[kDistance];
    for (int i = begin_, end = end_; i < end; i += kLanes) {
      const auto known = hn::TestBit(load(settled + i), all_ints(1));
      store(hn::IfThenElse(known, load(beside + i), load(fresh + i)), beside + i);
    }
    return beside;
  }

  HWY_NOINLINE void pack_descriptors() {
    const ptrdiff_t step = from_.values.stride() << from_.tap_shift;
    auto* out = reinterpret_cast<uint8_t*>(descriptors_.get());
    const uint64_t* line = from_.values[seeds_.row(j_)];
    const int32_t* columns = lists_[kColumn];
    const int shift = from_.tap_shift, phases = from_.tap_step() - 1,
              phase_stride = from_.phase_stride;
    const hn::CappedTag<uint8_t, kTapRowBytes> bytes;
    for (int i = begin_, end = end_; i < end; ++i) {
      const uint64_t* taps = line + (columns[i] & phases) * phase_stride + (columns[i] >> shift);
      for (int row = 0; row < kTaps; ++row, out += kTapRowBytes, taps += step) {
        for (size_t b = 0; b < kTapRowBytes; b += hn::MaxLanes(bytes)) {
          hn::Store(hn::LoadU(bytes, reinterpret_cast<const uint8_t*>(taps) + b), bytes, out + b);
        }
      }
    }
  }

  template <class Propose>
  HWY_INLINE int list(const Propose& propose) {
    const Ints row = all_ints(seeds_.row(j_));
    const Ints least_v = all_ints(within(-max_motion_, seeds_.row(j_), to_.size.height));
    const Ints most_v = all_ints(within(max_motion_, seeds_.row(j_), to_.size.height));
    const Offsets offsets(to_);
    const int begin = begin_, end = end_;
    int32_t* const lists = lists_[0];
    const ptrdiff_t apart = lists_.stride();
    const int32_t* const best_u = seeds_.u[j_];
    const int32_t* const best_v = seeds_.v[j_];
    const int32_t* const settled = seeds_.settled[j_];
    const Ints known = all_ints(1);
    int count = 0;
    for (int i = begin; i < end; i += kLanes) {
      const Motions wanted = propose(i);
      const Ints u =
          hn::Clamp(wanted.u, load(lists + kLeastU * apart + i), load(lists + kMostU * apart + i));
      const Ints v = hn::Clamp(wanted.v, least_v, most_v);
      const Ints x = load(lists + kColumn * apart + i) + u;
      const Ints y = row + v;
      const Ints seed = hn::Iota(kInts, 0) + all_ints(i);
      const Ints change = hn::Abs(u - load(best_u + i)) + hn::Abs(v - load(best_v + i));
      const auto is_new = hn::And(change > hn::And(load(settled + i), known), seed < all_ints(end));
      store(u, lists + kU * apart + i);
      store(v, lists + kV * apart + i);
      store(all_ints(kNoDistance), lists + kDistance * apart + i);
      store(offsets(x, y), lists + kOffset * apart + i - begin);
      store(true_lanes(is_new) + all_ints(i - begin), lists + kSeed * apart + count);
      count += static_cast<int>(hn::CountTrue(kInts, is_new));
    }
    return count;
  }

  HWY_NOINLINE void compute(int count, const Descriptors& to) {
    int32_t* HWY_RESTRICT seeds = lists_[kSeed];
    const int32_t* HWY_RESTRICT offsets = lists_[kOffset];
    int32_t* HWY_RESTRICT distances = lists_[kDistance] + begin_;
    for (int k = count; k % kBatch != 0; ++k) seeds[k] = seeds[0];
    const auto* own = reinterpret_cast<const uint8_t*>(descriptors_.get());
    const uint64_t* other = to.values[0];
    const ptrdiff_t row_bytes = kDirections * to.values.stride() << to.tap_shift;
    for (int k = 0; k < count; k += kBatch) {
      const auto sums = [&](int b) HWY_ATTR {
        return difference(own + ptrdiff_t{kDescriptorBytes} * seeds[k + b],
                          reinterpret_cast<const uint8_t*>(other + offsets[seeds[k + b]]),
                          row_bytes);
      };
      const uint64_t words = totals({sums(0), sums(1), sums(2), sums(3)});
      for (int b = 0; b < kBatch; ++b) {
        distances[seeds[k + b]] = static_cast<uint16_t>(words >> (16 * b));
      }
    }
  }

  /// Below this, the distances of a tried motion and of a best one far from it count as equal.
  HWY_INLINE Floats least_distances(int i) const {
    if (seeds_.own_step.empty()) return all(0);
    const Ints apart =
        hn::Abs(load(lists_[kU] + i) - best(i).u) + hn::Abs(load(lists_[kV] + i) - best(i).v);
    return hn::ConvertTo(kFloats,
                         hn::IfThenElseZero(apart > all_ints(tuning::kSameMinimumPx),
                                            hn::ShiftRight<1>(load(seeds_.own_step[j_] + i))));
  }

  HWY_NOINLINE void keep_better() {
    const Floats motion_cost = all(motion_cost_);
    int32_t* const best[] = {seeds_.u[j_], seeds_.v[j_], seeds_.distance[j_]};
    int32_t* const settled = seeds_.settled[j_];
    const int32_t* const tried[] = {lists_[kU], lists_[kV], lists_[kDistance]};
    for (int i = begin_, end = end_; i < end; i += kLanes) {
      const Floats least = least_distances(i);
      const auto cost = [&](const int32_t* const* of) HWY_ATTR {
        const Ints length = hn::Abs(load(of[0] + i)) + hn::Abs(load(of[1] + i));
        return hn::Max(hn::ConvertTo(kFloats, load(of[2] + i)), least) *
               hn::MulAdd(hn::ConvertTo(kFloats, length), motion_cost, all(1));
      };
      const auto better = hn::RebindMask(kInts, cost(tried) < cost(best));
      for (int f = 0; f < 3; ++f) {
        store(hn::IfThenElse(better, load(tried[f] + i), load(best[f] + i)), best[f] + i);
      }
      store(hn::IfThenZeroElse(better, load(settled + i)), settled + i);
    }
  }

  const Descriptors& from_;
  const Descriptors& to_;
  Seeds& seeds_;
  int max_motion_;
  float motion_cost_;
  int j_ = 0, begin_ = 0, end_ = 0;
  Arena::Block descriptors_;
  Plane<int32_t> lists_;
};

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
