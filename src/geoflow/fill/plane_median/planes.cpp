#include "geoflow/fill/plane_median/planes.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/fill/plane_median/planes.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

struct Slope {
  Floats x, y;
};

/// The way from each of a vector of patches to one of its neighbours.
struct Link {
  /// The squared distance of the neighbour from a plane through the patch, in tolerances.
  HWY_INLINE Floats misfit(const Slope& slope) const {
    return square(value - slope.x * x - slope.y * y) * strictness;
  }
  HWY_INLINE Floats fetch(const float* field) const {
    return in_a_row ? load(field + hn::GetLane(patch)) : gather(field, patch);
  }

  Ints patch;
  Floats x, y, value;
  Floats exists;  ///< 1 or 0.
  Floats weight;
  Floats strictness;
  bool in_a_row;  ///< As in most of a small map, where a load then spares a gather.
};

/// A vector of patches with their neighbours.
struct Star {
  HWY_INLINE Star(const Patches& patches, const Neighbours& neighbours, StepSize tolerance,
                  float spacing, int first) {
    const Ints counts = load(neighbours.counts[0] + first);
    count = hn::GetLane(hn::MaxOfLanes(kInts, counts));
    const Floats value = load(patches[Patches::kValue] + first);
    const Floats allowed = hn::MulAdd(value, all(tolerance.relative), all(tolerance.absolute));
    strictness = all(spacing) / hn::Max(square(allowed), all(1e-20F));
    for (int k = 0; k < count; ++k) {
      Link& link = links[k];
      const auto exists = counts > all_ints(k);
      link.patch =
          hn::IfThenElse(exists, load(neighbours.lists[k] + first), hn::Iota(kInts, first));
      link.in_a_row = hn::AllTrue(kInts, link.patch == hn::Iota(kInts, hn::GetLane(link.patch)));
      link.x = link.fetch(patches[Patches::kX]) - load(patches[Patches::kX] + first);
      link.y = link.fetch(patches[Patches::kY]) - load(patches[Patches::kY] + first);
      link.value = link.fetch(patches[Patches::kValue]) - value;
      const Floats proximity =
          hn::ApproximateReciprocalSqrt(hn::Max(square(link.x) + square(link.y), all(1)));
      link.exists = hn::IfThenElseZero(hn::RebindMask(kFloats, exists), all(1));
      link.weight = proximity * link.fetch(patches[Patches::kConfidence]);
      link.strictness = strictness * proximity;  // Surfaces bend, so far neighbours may stray more.
    }
  }

  /// Weighted least squares, in which link k counts by 1 / (1 + misfit_of(k)).
  template <class Misfit>
  HWY_INLINE Slope fit(const Misfit& misfit_of) const {
    Floats xx = all(0), xy = all(0), yy = all(0), xv = all(0), yv = all(0), total = all(1e-30F);
    for (int k = 0; k < count; ++k) {
      const Link& link = links[k];
      const Floats weight = link.weight * hn::ApproximateReciprocal(all(1) + misfit_of(k));
      const Floats x = weight * link.x;
      const Floats y = weight * link.y;
      xx += x * link.x;
      xy += x * link.y;
      yy += y * link.y;
      xv += x * link.value;
      yv += y * link.value;
      total += link.weight * (square(link.x) + square(link.y));
    }
    const Floats scale = inverse(total);
    const Floats ridge = all(kMisfitRidge) * (all(1) - (xx + yy) * scale) + all(kLeastRidge);
    xx = xx * scale + ridge;
    yy = yy * scale + ridge;
    xy *= scale;
    const Floats factor = scale / (xx * yy - xy * xy);
    return {(yy * xv - xy * yv) * factor, (xx * yv - xy * xv) * factor};
  }

  int count;
  Floats strictness;  ///< The spacing over the squared tolerance.
  Link links[Neighbours::kMost];
};

/// Writes first slopes for the patches from `first` to `last`, to rows 0 and 1 of `slopes`.
void fit_alone(const Patches& patches, const Neighbours& neighbours, StepSize tolerance,
               float spacing, int first, int last, Plane<float>& slopes) {
  for (int i = first; i < last; i += kLanes) {
    const Star star(patches, neighbours, tolerance, spacing, i);
    Slope slope = star.fit([](int /*k*/) HWY_ATTR { return all(0); });
    for (int round = 0; round < kReweightings; ++round) {
      slope = star.fit([&](int k) HWY_ATTR { return star.links[k].misfit(slope); });
    }
    store(slope.x, slopes[0] + i);
    store(slope.y, slopes[1] + i);
  }
}

/// Fits once more, and averages the slope with those of the neighbours whose planes agree.
void fit_together(const Plane<float>& slopes, const Neighbours& neighbours, StepSize tolerance,
                  float spacing, float fit_power, int first, int last, Patches& patches) {
  for (int i = first; i < last; i += kLanes) {
    const Star star(patches, neighbours, tolerance, spacing, i);
    const Slope own = {load(slopes[0] + i), load(slopes[1] + i)};
    Slope others[Neighbours::kMost];
    for (int k = 0; k < star.count; ++k) {
      others[k] = {star.links[k].fetch(slopes[0]), star.links[k].fetch(slopes[1])};
    }
    const Slope fitted = star.fit([&](int k) HWY_ATTR {
      return lerp(star.links[k].misfit(own), star.links[k].misfit(others[k]),
                  all(kOtherPlaneShare));
    });

    Slope sum = {all(0), all(0)};
    Floats total = all(1);
    Floats fitting = all(1e-3F);
    Floats links = all(1e-3F);
    Floats nearer = all(0);
    const Floats margin = load(patches[Patches::kValue] + i) * all(kSeenPast - 1);
    for (int k = 0; k < star.count; ++k) {
      const Link& link = star.links[k];
      const Slope& other = others[k];
      const Floats bend = (square(other.x - fitted.x) + square(other.y - fitted.y)) *
                          star.strictness * all(spacing);
      const Floats agreement =
          link.exists * hn::ApproximateReciprocal(all(1) + link.misfit(other) + bend);
      sum = {sum.x + agreement * other.x, sum.y + agreement * other.y};
      total += agreement;
      fitting += link.exists * hn::ApproximateReciprocal(all(1) + link.misfit(own));
      links += link.exists;
      nearer += hn::IfThenElseZero(link.value > margin, link.exists);
    }
    store((fitted.x + sum.x) / total, patches[Patches::kSlopeX] + i);
    store((fitted.y + sum.y) / total, patches[Patches::kSlopeY] + i);
    const Floats fit = (fitting / links + all(kLeastFit)) * all(1 / (1 + kLeastFit));
    const Floats log_trust = all(fit_power) * logarithm(fit) +
                             logarithm(hn::Min(load(patches[Patches::kConfidence] + i), all(1)));
    const Floats enclosed =
        clamp((nearer / links - all(kEnclosed)) * all(1 / (1 - kEnclosed)), 0, 1);
    const float doubt =
        tolerance.relative > 0 ? kEnclosedDoubt : 0;  // Only distances have a behind.
    store(log_trust * all(1.44269504F) - all(doubt) * enclosed, patches[Patches::kLogTrust] + i);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void fit_planes(Context& context, const Neighbours& neighbours, const Weighting& weighting,
                StepSize step, float spacing, Patches& patches) {
  const StepSize tolerance = step.times(weighting.fit_tolerance);
  Plane<float> slopes(context.arena, patches.count, 2);
  const int vectors = (patches.count + kMaxLanes - 1) / kMaxLanes;
  context.pool.run_bands(vectors, [&](int begin, int end) {
    GEOFLOW_DISPATCH(context.instruction_set, fit_alone)
    (patches, neighbours, tolerance, spacing, begin * kMaxLanes, end * kMaxLanes, slopes);
  });
  context.pool.run_bands(vectors, [&](int begin, int end) {
    GEOFLOW_DISPATCH(context.instruction_set, fit_together)
    (slopes, neighbours, tolerance, spacing, weighting.fit_power, begin * kMaxLanes,
     end * kMaxLanes, patches);
  });
}

}  // namespace geoflow
#endif
