// Vectors of seeds. Compiled once per instruction set.

#if defined(GEOFLOW_MATCH_SEEDS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_MATCH_SEEDS_INL_H
#undef GEOFLOW_MATCH_SEEDS_INL_H
#else
#define GEOFLOW_MATCH_SEEDS_INL_H
#endif

#include "geoflow/core/simd-inl.h"
#include "geoflow/match/seeds.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

struct Motions {
  Ints u, v;
};

/// Seeds::column() of the seeds from i on.
HWY_INLINE Ints columns_of(const Seeds& seeds, int i) {
  return hn::Min(hn::Iota(kInts, 0) * all_ints(seeds.spacing) +
                     all_ints(i * seeds.spacing + seeds.spacing / 2),
                 all_ints(seeds.image.width - 1));
}

/// The index, in any of their planes, of the seeds nearest to the pixels.
HWY_INLINE Lookup seeds_at(const Seeds& seeds, Ints x, Ints y) {
  const int shift = std::countr_zero(static_cast<unsigned>(seeds.spacing));
  const auto cell = [&](Ints place, int cells) HWY_ATTR {
    return hn::Clamp(hn::ShiftRightSame(place, shift), all_ints(0), all_ints(cells - 1));
  };
  return Lookup(cell(y, seeds.grid.height) * all_ints(static_cast<int>(seeds.u.stride())) +
                cell(x, seeds.grid.width));
}

/// Whether the other frame's seed at their target misses the seeds from (i, j) on by more than a
/// pixel along an axis.
HWY_INLINE hn::Mask<IntTag> are_inconsistent(const Seeds& own, const Seeds& other, int i, int j) {
  const Ints u = load(own.u[j] + i), v = load(own.v[j] + i);
  const Lookup target = seeds_at(other, columns_of(own, i) + u, all_ints(own.row(j)) + v);
  return hn::Max(hn::Abs(u + target(other.u[0])), hn::Abs(v + target(other.v[0]))) > all_ints(1);
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
