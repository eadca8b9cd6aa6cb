// The candidates of a vector of cells. Compiled once per instruction set.

#if defined(GEOFLOW_INTERPOLATE_CANDIDATES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_INTERPOLATE_CANDIDATES_INL_H
#undef GEOFLOW_INTERPOLATE_CANDIDATES_INL_H
#else
#define GEOFLOW_INTERPOLATE_CANDIDATES_INL_H
#endif

#include "geoflow/interpolate/candidates.h"
#include "geoflow/interpolate/cells-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

/// That of the centres of the cells from (x, y) on, less Samples::reference. Those that need a look
/// at the frames must have been proposed.
HWY_INLINE Motion candidate_motion(const Candidates& from, int kind, int x, int y) {
  const Samples& samples = from.evidence.samples;
  const Models& models = from.models;
  const auto at = [&](const Plane<float>& plane) HWY_ATTR { return load(plane[y] + x); };
  const auto kept = [&](int row)
                        HWY_ATTR { return load(from.kept[y * Candidates::kKept + row] + x); };
  const auto tracked = [&](int row) HWY_ATTR { return Motion{kept(row), kept(row + 1)}; };
  const Warp base = warp_of(samples.reference, x, y);
  switch (kind) {
    case candidate::kMatch:  // The model's slopes take it to the centre of its cell.
      return {hn::IfThenElse(
                  at(samples.present) > all(0),
                  at(samples.u) - at(models.ux) * at(samples.dx) - at(models.uy) * at(samples.dy),
                  all(candidate::kAbsent)),
              at(samples.v) - at(models.vx) * at(samples.dx) - at(models.vy) * at(samples.dy)};
    case candidate::kModel:
      return {at(models.u), at(models.v)};
    case candidate::kTrackedMatch:
      return tracked(Candidates::kMatchU);
    case candidate::kTrackedModel:
      return tracked(Candidates::kModelU);
    case candidate::kTrackedRival:
      return tracked(Candidates::kRivalU);
    case candidate::kStill:
      return {from.evidence.frame2 != nullptr ? hn::Neg(base.u) : all(candidate::kAbsent),
              hn::Neg(base.v)};
    default:
      const Warp dominant = warp_of(from.evidence.dominant, x, y);
      return {dominant.u - base.u, dominant.v - base.v};
  }
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
