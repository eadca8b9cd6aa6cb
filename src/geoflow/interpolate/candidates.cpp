#include "geoflow/interpolate/candidates.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/candidates.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/candidates-inl.h"
#include "geoflow/interpolate/patch-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// Pairs of channels. A comparison takes four, and the arrivals at its target a fifth.
enum RoundPair {
  kOfMatch = 0,
  kOfModel = 5,
  kOfRival = 10,
  kJumps = 15,
  kConvergence,
  kSupportAndResidual,
  kDistanceAndSlopes,
  kToDominant,
  kRoundAndMatchSpeed,
  kRoundPairs
};
static_assert(2 * kRoundPairs == kRoundFeatures);

/// The index in Candidates::arrivals of a motion's target.
HWY_INLINE Ints target_cell(const Cell& cell, const Warp& warp, const Plane<int32_t>& arrivals) {
  const auto nearest_cell = [](Floats half_size, Floats motion, int cells) HWY_ATTR {
    return nearest(
        clamp(hn::MulAdd(motion, all(1.0F / kCellSize), half_size * all(0.5F)), 0, cells - 1.0F));
  };
  const Ints row = hn::IfThenElse(hn::RebindMask(kInts, cell.beyond(warp.u, warp.v) > all(0)),
                                  all_ints(arrivals.height() - 1),
                                  nearest_cell(cell.top, warp.v, arrivals.height() - 1));
  return row * all_ints(static_cast<int>(arrivals.stride())) +
         nearest_cell(cell.left, warp.u, arrivals.width());
}

void aim_row(const Candidates& from, int y, int32_t* targets, int32_t* fits) {
  for (int x = 0; x < from.arrivals.width(); x += kLanes) {
    const Cell cell(from.evidence, x, y);
    const Warp model = model_warp(from.models, from.evidence.samples.reference, x, y);
    store(target_cell(cell, model, from.arrivals), targets + x);
    if (from.evidence.frame2 == nullptr) continue;
    const Ints error = log_feature(cell.rough_error(model.u, model.v), tuning::kLeastIntensity);
    store(all_ints(127) - error, fits + x);
  }
}

/// Sets `rival`, and returns where there is one.
HWY_INLINE Mask find_rival(const Candidates& from, const Cell& cell, const Warp& own, int x, int y,
                           Warp& rival) {
  const cv::Size grid = from.evidence.samples.grid;
  Floats least = all(candidate::kAbsent);
  const Models& models = from.models;
  const Warp base = warp_of(from.evidence.samples.reference, x, y);
  const auto [straight, diagonal] = tuning::kRivalCells[from.round];
  for (int i = 0; i < 9; ++i) {
    const int reach = i % 2 == 0 ? diagonal : straight;
    if (i == 4 || reach == 0) continue;
    const int dx = (i % 3 - 1) * reach,
              row = std::clamp(y + (i / 3 - 1) * reach, 0, grid.height - 1);
    const auto at = [&](const Plane<float>& plane) HWY_ATTR { return load(plane[row] + x + dx); };
    const Floats right =
        all(kCellSize) * (count_from(x) - clamp(count_from(x + dx), 0, grid.width - 1.0F));
    const Floats down = all(static_cast<float>(kCellSize * (y - row)));
    Floats u = at(models.u), v = at(models.v);
    if (from.round == 0) {  // The first models are a blur of the samples.
      const Samples& samples = from.evidence.samples;
      u = hn::IfThenElse(at(samples.present) > all(0), at(samples.u), u);
      v = hn::IfThenElse(at(samples.present) > all(0), at(samples.v), v);
    }
    u += base.u + at(models.ux) * right + at(models.uy) * down;
    v += base.v + at(models.vx) * right + at(models.vy) * down;
    const Mask differs = squared_length(u - own.u, v - own.v) > square(all(tuning::kRivalPx));
    if (hn::AllFalse(kFloats, differs)) continue;
    const Floats error = hn::IfThenElse(cell.beyond(u, v) > all(0), all(tuning::kUnseenError),
                                        cell.rough_error(u, v));
    const Mask better = hn::And(differs, error < least);
    least = hn::IfThenElse(better, error, least);
    rival = {hn::IfThenElse(better, u, rival.u),
             hn::IfThenElse(better, v, rival.v),
             hn::IfThenElse(better, base.ux + at(models.ux), rival.ux),
             hn::IfThenElse(better, base.uy + at(models.uy), rival.uy),
             hn::IfThenElse(better, base.vx + at(models.vx), rival.vx),
             hn::IfThenElse(better, base.vy + at(models.vy), rival.vy)};
  }
  return least < all(candidate::kAbsent);
}

/// Of the last fit.
HWY_INLINE void model_features(const Models& models, const Warp& whole, int x, int y,
                               const TensorRow& out) {
  const auto at = [&](const Plane<float>& plane) HWY_ATTR { return load(plane[y] + x); };
  const int above = std::max(y - 1, 0);
  const Floats left_u = at(models.u) - load(models.u[y] + x - 1),
               left_v = at(models.v) - load(models.v[y] + x - 1);
  const Floats up_u = at(models.u) - load(models.u[above] + x),
               up_v = at(models.v) - load(models.v[above] + x);
  store_features(root_feature(squared_length(left_u, left_v), tuning::kLeastPx / 2),
                 root_feature(squared_length(up_u, up_v), tuning::kLeastPx / 2), out[kJumps] + x);
  // Cells that run into each other hide one another.
  store_features(log_feature(hn::Neg(left_u), tuning::kLeastPx),
                 log_feature(hn::Neg(up_v), tuning::kLeastPx), out[kConvergence] + x);
  store_features(log_feature(hn::Sqrt(at(models.support)), tuning::kLeastRootWeight),
                 root_feature(at(models.residual), tuning::kLeastPx / 2),
                 out[kSupportAndResidual] + x);
  store_features(
      root_feature(at(models.distance), 1),
      root_feature(squared_length(whole.ux, whole.uy) + squared_length(whole.vx, whole.vy),
                   tuning::kLeastSlope),
      out[kDistanceAndSlopes] + x);
}

void propose_row(Candidates& candidates, int y, TensorRow out) {
  const Evidence& evidence = candidates.evidence;
  const Samples& samples = evidence.samples;
  const Models& models = candidates.models;
  const Mask everywhere = hn::FirstN(kFloats, kLanes);
  const Mask tracks = evidence.frame2 != nullptr ? everywhere : hn::Not(everywhere);
  for (int x = 0; x < samples.grid.width; x += kLanes) {
    const auto at = [&](const Plane<float>& plane) HWY_ATTR { return load(plane[y] + x); };
    const Patch patch(evidence, x, y);
    const Warp base = warp_of(samples.reference, x, y);
    const Warp model = model_warp(models, samples.reference, x, y);
    const auto keep = [&](int row, Floats value) HWY_ATTR {
      store(value, candidates.kept[y * Candidates::kKept + row] + x);
    };
    const auto apart = [](const Warp& a, const Warp& b) HWY_ATTR {
      return root_feature(squared_length(a.u - b.u, a.v - b.v), tuning::kLeastPx);
    };
    const auto track = [&](Candidates::Kept row, int pair, Mask valid, const Warp& warp,
                           Ints distance) HWY_ATTR {
      const bool compares = !hn::AllFalse(kFloats, hn::And(valid, tracks));
      const Comparison found = compares ? patch.compare(warp) : no_comparison();
      keep(row, hn::IfThenElse(hn::And(valid, tracks), warp.u + found.du - base.u,
                               all(candidate::kAbsent)));
      keep(row + 1, warp.v + found.dv - base.v);
      store_comparison(found, valid, distance, out, pair, x);
      const Ints there = only(
          valid, Lookup(target_cell(patch, warp, candidates.arrivals))(candidates.arrivals[0]));
      const Ints count = hn::Min(hn::ShiftRight<8>(there), all_ints(4));
      const Ints error = all_ints(127) - hn::And(there, all_ints(127));
      store_features(count * all_ints(24), hn::IfThenElseZero(count > all_ints(0), error),
                     out[pair + 4] + x);
    };

    const Mask matched = at(samples.present) > all(0);
    const Motion given = candidate_motion(candidates, candidate::kMatch, x, y);
    Warp match = model, rival = model;
    match.u = hn::IfThenElse(matched, base.u + given.u, model.u);
    match.v = hn::IfThenElse(matched, base.v + given.v, model.v);
    const Mask has_rival =
        evidence.frame2 != nullptr ? find_rival(candidates, patch, model, x, y, rival) : tracks;
    const Warp dominant = warp_of(evidence.dominant, x, y), still = warp_of({}, x, y);

    track(Candidates::kMatchU, kOfMatch, matched, match, apart(match, model));
    track(Candidates::kModelU, kOfModel, everywhere, model, apart(model, still));
    track(Candidates::kRivalU, kOfRival, has_rival, rival, apart(rival, model));
    model_features(models, model, x, y, out);
    store_features(apart(model, dominant), only(matched, apart(match, dominant)),
                   out[kToDominant] + x);
    store_features(all_ints(32 * candidates.round), only(matched, apart(match, still)),
                   out[kRoundAndMatchSpeed] + x);
  }
}

void motion_rows(const Candidates& candidates, int y, Plane<float>& out) {
  for (int kind = 0; kind < candidate::kCount; ++kind) {
    for (int x = 0; x < out.width(); x += kLanes) {
      const Motion motion = candidate_motion(candidates, kind, x, y);
      store(motion.u, out[2 * kind] + x);
      store(motion.v, out[2 * kind + 1] + x);
    }
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Candidates::Candidates(Context& context, const Evidence& all_evidence, const Models& last_models,
                       int number)
    : set(context.instruction_set), evidence(all_evidence), models(last_models), round(number) {
  const int width = evidence.samples.grid.width, height = evidence.samples.grid.height;
  arrivals = {context.arena, width, height + 1};
  {
    Plane<int32_t> targets(context.arena, width, height), fits(context.arena, width, height);
    for_each_row(context, height, [&](int y) {
      GEOFLOW_DISPATCH(set, aim_row)(*this, y, targets[y], fits[y]);
    });
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        int32_t& there = arrivals[0][targets[y][x]];
        there = std::min(there >> 8, 255) * 256 + 256 + std::max(there & 127, fits[y][x]);
      }
    }
  }
  std::fill_n(arrivals[height], width, 0);
  kept = Plane<float>::uninitialised(context.arena, width, kKept * height);
}

Plane<float> Candidates::motions(Arena& arena, int y) const {
  Plane<float> rows(arena, kept.width(), 2 * candidate::kCount);
  GEOFLOW_DISPATCH(set, motion_rows)(*this, y, rows);
  return rows;
}

void Candidates::propose(int y, TensorRow features) {
  GEOFLOW_DISPATCH(set, propose_row)(*this, y, features);
}

}  // namespace geoflow
#endif
