// The motions that the lenders offer to a cell. Compiled once per instruction set.

#if defined(GEOFLOW_INTERPOLATE_OFFERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_INTERPOLATE_OFFERS_INL_H
#undef GEOFLOW_INTERPOLATE_OFFERS_INL_H
#else
#define GEOFLOW_INTERPOLATE_OFFERS_INL_H
#endif

#include "geoflow/interpolate/tuning.h"
#include "geoflow/interpolate/vote.h"
#include "geoflow/interpolate/voters-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

constexpr int kOwn = kLenders - 1;
/// Lenders 2 i and 2 i + 1 lie opposite each other. In the last pair, both are the cell itself.
constexpr int kPairs = kOwn / 2 + 1;

constexpr int opposite(int k) {
  return std::min(k + 1, kOwn);
}

/// A lender of the cells of one row.
struct Lender {
  Floats dx, dy;      ///< From the cell to the lender, in pixels.
  Floats per_length;  ///< Of that way.
  Ints right;         ///< The same in cells.
  Ints last_column;   ///< Of the grid; -1 if its row is beside it.
  Ints distance;      ///< That cue.
  ptrdiff_t offset;   ///< Of the lender of cell 0, in any plane on cells.
  /// Their difference is the sum of the edge costs of the cells between the two.
  const float* barrier_to;
  const float* barrier_from;
};

inline void place_lender(const Voters& voters, int line, int steps, int y, Lender& out) {
  const Plane<float>& barrier = voters.barrier[line];
  const int right = Voters::kRight[line] * steps;
  const int down = Voters::kDown[line] * steps;
  const int row = std::clamp(y + down, 0, barrier.height() - 1);
  out.dx = all(static_cast<float>(kCellSize * right));
  out.dy = all(static_cast<float>(kCellSize * down));
  out.per_length = all(1 / static_cast<float>(kCellSize * std::abs(steps) + 1));
  out.right = all_ints(right);
  out.last_column = all_ints(row == y + down ? barrier.width() - 1 : -1);
  out.distance = octaves(all(static_cast<float>(std::abs(steps))), 0.5F);
  out.offset = row * barrier.stride() + right;
  const ptrdiff_t own = y * barrier.stride();
  const ptrdiff_t step = Voters::kDown[line] * barrier.stride() + Voters::kRight[line];
  out.barrier_to = barrier[0] + (steps > 0 ? out.offset : own) - step;
  out.barrier_from = barrier[0] + (steps > 0 ? own : out.offset);
}

inline void place_lenders(const Voters& voters, const VoteReach& reach, int y, Lender* lenders) {
  for (int k = 0; k < kOwn; ++k) {
    const int line = k / 4;
    // Under UBSan, GCC 12 miscompiles an index into a choice between two arrays.
    const int steps = line < 2 ? reach.straight[k / 2 % 2] : reach.diagonal[k / 2 % 2];
    place_lender(voters, line, k % 2 == 0 ? steps : -steps, y, lenders[k]);
  }
  place_lender(voters, 0, 0, y, lenders[kOwn]);
}

HWY_INLINE Floats length(Floats u, Floats v) {
  return hn::Abs(u) + hn::Abs(v);
}

/// The offers to one vector of cells.
struct Offers {
  HWY_INLINE Offers(const Models& all_models, const AffineMotion& reference, const Lender* of_row,
                    int first_column, int row)
      : models(all_models), lenders(of_row), x(first_column), y(row) {
    const Floats own_u = at(models.u, kOwn), own_v = at(models.v, kOwn);
    const Warp base = reference_warp(reference, x, y);
    whole_u = base.u + own_u;
    whole_v = base.v + own_v;
    const Ints column = hn::Iota(kInts, 0) + all_ints(x);
    for (int k = 0; k < kLenders; ++k) {
      const Lender& lender = lenders[k];
      missing[k] = lies_outside(column + lender.right, lender.last_column);
      const auto offer = [&](Floats change, Floats slope_x, Floats slope_y) HWY_ATTR {
        return hn::AndNot(
            hn::BitCast(kFloats, missing[k]),
            hn::NegMulAdd(lender.dx, slope_x, hn::NegMulAdd(lender.dy, slope_y, change)));
      };
      du[k] = offer(at(models.u, k) - own_u, at(models.ux, k), at(models.uy, k));
      dv[k] = offer(at(models.v, k) - own_v, at(models.vx, k), at(models.vy, k));
    }
    most_bend = all(0);
    for (int pair = 0; pair < kPairs; ++pair) {
      const int k = 2 * pair, other = opposite(k);
      bends[pair] = length(du[k] + du[other], dv[k] + dv[other]);
      most_bend = hn::Max(most_bend, bends[pair]);
    }
  }

  /// The cells that have a choice.
  HWY_INLINE Mask is_open() const {
    const Floats least =
        hn::MulAdd(length(whole_u, whole_v), all(tuning::kOpenVoteShare), all(tuning::kOpenVotePx));
    return hn::And(hn::RebindMask(kFloats, missing[kOwn] == all_ints(0)), most_bend > least);
  }

  /// What lender k has in a plane on cells.
  template <class T>
  HWY_INLINE hn::Vec<hn::Rebind<T, FloatTag>> at(const Plane<T>& plane, int k) const {
    return load(plane[0] + lenders[k].offset + x);
  }

  Floats whole_u, whole_v;  ///< The cell's motion, with the reference.
  /// What each lender's model gives at the cell, less the cell's own motion.
  Floats du[kLenders], dv[kLenders];
  Floats bends[kPairs], most_bend;
  Ints missing[kLenders];  ///< All bits set where the lender lies beside the grid.
  const Models& models;
  const Lender* lenders;
  int x, y;
};

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
