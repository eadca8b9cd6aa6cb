#include "geoflow/match/consistency.h"

#include <vector>

#include "geoflow/core/simd.h"
#include "geoflow/match/components.h"
#include "geoflow/match/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/match/consistency.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/match/seeds-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// The u of a seed that fails the check. It is like no motion.
constexpr float kFailed = 1e9F;

/// Copies the u of those seeds of row j that pass the forward-backward check, and their scores.
/// Returns how many of them are confident.
int check_row(const Seeds& own, const Seeds& other, float tolerance, int j, float* passed,
              float* scores) {
  size_t confident = 0;
  for (int i = 0; i < own.grid.width; i += kLanes) {
    const Ints x = columns_of(own, i) + load(own.u[j] + i);
    const Ints y = all_ints(own.row(j)) + load(own.v[j] + i);
    // The search stops at the border, so what lands there may well have left the frame.
    const Ints margin = hn::Min(hn::Min(x, y), hn::Min(all_ints(other.image.width - 1) - x,
                                                       all_ints(other.image.height - 1) - y));
    const Lookup target = seeds_at(other, x, y);
    const Floats u = load(own.minima.u[j] + i), score = load(own.minima.sharpness[j] + i);
    const Floats miss =
        square(u + hn::BitCast(kFloats, target(other.minima.u[0]))) +
        square(load(own.minima.v[j] + i) + hn::BitCast(kFloats, target(other.minima.v[0])));
    const Mask passes = hn::And(hn::And(hn::RebindMask(kFloats, margin > all_ints(0)),
                                        count_from(i) < all(static_cast<float>(own.grid.width))),
                                hn::And(miss <= all(tolerance * tolerance), score > all(0)));
    store(hn::IfThenElse(passes, u, all(kFailed)), passed + i);
    store(hn::IfThenElseZero(passes, score), scores + i);
    confident += hn::CountTrue(kFloats, hn::And(passes, score > all(tuning::kConfidentScore)));
  }
  passed[-1] = passed[own.grid.width] = kFailed;
  return static_cast<int>(confident);
}

/// Sets the Components::Link bits of row j. `passed` has check_row()'s result.
void link_row(const Plane<float>& passed, const Plane<float>& v, int j, int32_t* links) {
  for (int i = 0; i < v.width(); i += kLanes) {
    const Floats own_u = load(passed[j] + i), own_v = load(v[j] + i);
    const auto link = [&](int right, int row, int bit) HWY_ATTR {
      if (row < 0) return all_ints(0);
      const Mask alike =
          hn::And(hn::And(own_u < all(kFailed), hn::Abs(load(passed[row] + i + right) - own_u) <=
                                                    all(tuning::kComponentPx)),
                  hn::Abs(load(v[row] + i + right) - own_v) <= all(tuning::kComponentPx));
      return hn::IfThenElseZero(hn::RebindMask(kInts, alike), all_ints(bit));
    };
    store(link(-1, j, Components::kLeft) + link(0, j - 1, Components::kUp) +
              link(1, j - 1, Components::kUpRight),
          links + i);
  }
}

/// Zeroes those scores of row j whose component is too small for its motion.
void prune_row(const Minima& minima, const Components& components, float scale, int j,
               float* scores) {
  for (int i = 0; i < minima.u.width(); i += kLanes) {
    const Floats length = hn::Sqrt(square(load(minima.u[j] + i)) + square(load(minima.v[j] + i)));
    const Floats least =
        hn::MulAdd(length, all(scale * tuning::kComponentPerPx), all(tuning::kLeastComponent));
    const Ints total = Lookup(load(components.runs(j) + i))(components.totals());
    store(hn::IfThenElseZero(hn::BitCast(kFloats, total) >= least, load(scores + i)), scores + i);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

MatchResult keep_consistent(Context& context, const Seeds& own, const Seeds& other, int level) {
  const InstructionSet set = context.instruction_set;
  const auto [width, height] = own.grid;
  const float tolerance = level == 0 ? tuning::kForwardBackwardPx : tuning::kForwardBackwardPx / 2;
  auto passed = Plane<float>::uninitialised(context.arena, width, height);
  auto scores = Plane<float>::uninitialised(context.arena, width, height);
  Components components(context.arena, own.grid);
  int confident = 0;
  for (int j = 0; j < height; ++j) {
    confident += GEOFLOW_DISPATCH(set, check_row)(own, other, tolerance, j, passed[j], scores[j]);
    GEOFLOW_DISPATCH(set, link_row)(passed, own.minima.v, j, components.links(j));
    components.add_row(j, scores[j]);
  }
  components.sum_up();

  MatchResult found;
  found.confident_share = static_cast<float>(confident) / static_cast<float>(own.grid.area());
  found.matches.resize(own.grid.area());
  found.scores.resize(own.grid.area());
  const auto scale = static_cast<float>(1 << level);
  const auto place = [scale](int pixel) {
    return (static_cast<float>(pixel) + 0.5F) * scale - 0.5F;
  };
  size_t kept = 0;
  for (int j = 0; j < height; ++j) {
    GEOFLOW_DISPATCH(set, prune_row)(own.minima, components, scale, j, scores[j]);
    const float *u = own.minima.u[j], *v = own.minima.v[j], *score = scores[j];
    const float y = place(own.row(j));
    for (int i = 0; i < width; ++i) {
      const float x = place(own.column(i));
      found.matches[kept] = {x, y, x + u[i] * scale, y + v[i] * scale};
      found.scores[kept] = score[i];
      kept += static_cast<size_t>(score[i] > 0);
    }
  }
  found.matches.resize(kept);
  found.scores.resize(kept);
  return found;
}

}  // namespace geoflow
#endif
