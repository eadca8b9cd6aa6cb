#include "geoflow/interpolate/features.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/features.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/patch-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// Pairs of channels. A pair of steps is the one from the left and the one from above.
enum FixedPair {
  kColourSteps,
  kBorderSteps,
  kInnerSteps,
  kEdgeSteps,
  kMatchSteps,
  kTexture,
  kInputs,
  kScores,
  kMatch,
  kAgreement,
  kSpacingAndLuminance,
  kStill,
  kDominant = kStill + 4,
  kFixedPairs = kDominant + 4
};
static_assert(2 * kFixedPairs == kFixedFeatures);

HWY_INLINE void image_features(const Patch& patch, int x, int y, const TensorRow& out) {
  const auto colour_step = [&](int dx, int row) HWY_ATTR {
    const auto change = [&](int c) HWY_ATTR {
      const Plane<float>& channel = patch.evidence.frame1.colour[c];
      return hn::Abs(load(channel[y] + x) - load(channel[row] + x + dx));
    };
    return log_feature(change(0) + change(2) + change(1), 3 * tuning::kLeastIntensity);
  };
  store_features(colour_step(-1, y), colour_step(0, std::max(y - 1, 0)), out[kColourSteps] + x);

  // Between two values of the patch and the two before them.
  const auto step = [&](int first, int second, int back) HWY_ATTR {
    const Floats* at = patch.values;
    return log_feature(
        hn::Abs(at[first] - at[first - back]) + hn::Abs(at[second] - at[second - back]),
        2 * tuning::kLeastIntensity);
  };
  store_features(step(5, 9, 1), step(5, 6, 4), out[kBorderSteps] + x);
  store_features(step(6, 10, 1), step(9, 10, 4), out[kInnerSteps] + x);

  const Floats trace = patch.xx + patch.yy;
  const Floats corner = (patch.xx * patch.yy - square(patch.xy)) / (trace + all(1e-6F));
  store_features(root_feature(trace, tuning::kLeastIntensity),
                 root_feature(corner, tuning::kLeastIntensity), out[kTexture] + x);
}

HWY_INLINE void match_features(const Samples& samples, const Agreement& agreement, int x, int y,
                               const TensorRow& out) {
  const auto at = [&](const Plane<float>& plane) HWY_ATTR { return load(plane[y] + x); };
  const auto step = [&](int dx, int row) HWY_ATTR {
    const Floats apart = squared_length(load(samples.u[row] + x + dx) - at(samples.u),
                                        load(samples.v[row] + x + dx) - at(samples.v));
    return only(at(samples.present) * load(samples.present[row] + x + dx) > all(0),
                root_feature(apart, tuning::kLeastPx / 2));
  };
  store_features(step(-1, y), step(0, std::max(y - 1, 0)), out[kMatchSteps] + x);
  store_features(share_feature(at(samples.score)), share_feature(hn::Neg(at(samples.score))),
                 out[kScores] + x);
  store_features(share_feature(at(samples.present)),
                 only(at(samples.present) * all(1e-6F) > hn::Abs(at(samples.score)), all_ints(32)),
                 out[kMatch] + x);
  store_features(share_feature(at(agreement.near)), share_feature(at(agreement.far)),
                 out[kAgreement] + x);
}

void fixed_row(const Evidence& evidence, int y, TensorRow out) {
  const Agreement& agreement = evidence.agreement;
  const bool has_edges = !evidence.edges.left.empty();
  const bool has_frame2 = evidence.frame2 != nullptr;
  for (int x = 0; x < evidence.samples.grid.width; x += kLanes) {
    const auto edge = [&](const Plane<float>& steps) HWY_ATTR {
      return has_edges ? log_feature(load(steps[y] + x), tuning::kLeastEdge) : all_ints(0);
    };
    store_features(edge(evidence.edges.left), edge(evidence.edges.up), out[kEdgeSteps] + x);
    const Patch patch(evidence, x, y);
    image_features(patch, x, y, out);
    match_features(evidence.samples, agreement, x, y, out);
    store_features(all_ints(has_frame2 ? 0 : 64), all_ints(has_edges ? 32 : 0), out[kInputs] + x);
    store_features(root_feature(load(agreement.spacing[y] + x), kCellSize),
                   log_feature(patch.values[5], 1), out[kSpacingAndLuminance] + x);
    const auto compare = [&](const AffineMotion& motion, int pair, Ints last) HWY_ATTR {
      store_comparison(has_frame2 ? patch.compare(warp_of(motion, x, y)) : no_comparison(),
                       hn::FirstN(kFloats, kLanes), last, out, pair, x);
    };
    const Warp dominant = warp_of(evidence.dominant, x, y);
    const float gain = evidence.exposure.gain;
    compare({}, kStill, log_feature(all(std::max(gain, 1 / gain) - 1), tuning::kLeastGain));
    compare(evidence.dominant, kDominant,
            root_feature(squared_length(dominant.u, dominant.v), tuning::kLeastPx));
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Tensor fixed_features(Context& context, const Evidence& evidence) {
  Tensor features(context.arena, evidence.samples.grid, kFixedFeatures);
  for_each_row(context, features.size().height, [&](int y) {
    GEOFLOW_DISPATCH(context.instruction_set, fixed_row)(evidence, y, features[y]);
  });
  return features;
}

}  // namespace geoflow
#endif
