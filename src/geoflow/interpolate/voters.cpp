#include "geoflow/interpolate/voters.h"

#include <numeric>
#include <utility>

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/voters.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/voters-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// The lanes from x on of a plane, at an offset that is clamped into it.
template <class T>
HWY_INLINE auto beside(const Plane<T>& plane, int x, int y, int right, int down) {
  const T* row = plane[std::clamp(y + down, 0, plane.height() - 1)] + x;
  const auto inside = hn::RebindMask(hn::Rebind<T, FloatTag>(),
                                     lies_within(count_from(x + right), all(0), plane.width(), 1));
  return hn::IfThenElse(inside, load(row + right), load(row));
}

void describe_cells(const Appearance& frame1, const Steps& costs, const Plane<float>& weights,
                    const Plane<float>& support, Voters& voters) {
  const int width = weights.width();
  const int height = weights.height();
  for (int y = 0; y < height; ++y) {
    const Look* const from = frame1[2 * y];
    int32_t* HWY_RESTRICT colour = voters.colour[y];
    int32_t* HWY_RESTRICT texture = voters.texture[y];
    for (int x = 0; x < width; ++x) {
      colour[x] = from[2 * x].colour;
      texture[x] = from[2 * x].texture;
    }
  }
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; x += kLanes) {
      const auto colour = [&](int right, int down)
                              HWY_ATTR { return beside(voters.colour, x, y, right, down); };
      const Floats change =
          byte_distance(colour(1, 0), colour(-1, 0)) + byte_distance(colour(0, 1), colour(0, -1));
      store(octaves(change, 4), voters.contrast[y] + x);
      const Ints trust = nearest(hn::Sqrt(clamp(load(weights[y] + x), 0, 1)), all(255));
      store(hn::Or(hn::ShiftLeft<16>(trust),
                   octaves<3>(clamp(load(support[y] + x), 0, 250), 0x1p-8F)),
            voters.traits[y] + x);
      const Floats cost = load(costs.left[y] + x) + load(costs.left[y] + x + 1) +
                          load(costs.up[y] + x) + load(costs.up[y + 1] + x);
      const Floats capped = hn::IfThenElseZero(count_from(x) < all(static_cast<float>(width)),
                                               hn::Min(cost, all(20)));
      store(capped, voters.barrier[0][y] + x);
      for (int line = 1; line < Voters::kLines; ++line) {
        Plane<float>& sums = voters.barrier[line];
        store(capped + load(sums[y - 1] + x - Voters::kRight[line]), sums[y] + x);
      }
    }
    std::partial_sum(voters.barrier[0][y], voters.barrier[0][y] + width, voters.barrier[0][y]);
  }
}

void land_row(const Models& models, const AffineMotion& reference, int y, Voters& voters,
              Plane<float>& misfits, Plane<int32_t>& landings) {
  constexpr float kPoorFit = 14;  // Stands in outside the frame.
  for (int x = 0; x < misfits.width(); x += kLanes) {
    const Warp warp = model_warp(models, reference, x, y);
    Ints outside;
    const Ints index = Aim(voters.targets, x, y)(warp.u, warp.v, outside);
    const Ints target = without_highest_byte(Lookup(index)(voters.targets[0]));
    const Floats distance =
        hn::IfThenElse(hn::RebindMask(kFloats, hn::MaskFromVec(outside)), all(kPoorFit),
                       byte_distance(target, load(voters.colour[y] + x)));
    store(hn::ConvertTo(kFloats, octaves(distance, kLookUnit)), misfits[y] + x);
    store(index, landings[y] + x);
  }
  misfits.extend_row(y);
}

/// Sets the traits that change: the misfit, blurred by 1, 2, 1 each way, and the jump.
void settle_row(const Models& models, const Plane<float>& misfits, int y, Voters& voters) {
  const auto column = [&](int x) HWY_ATTR {
    return hn::MulAdd(load(misfits[y] + x), all(2),
                      load(misfits[y - 1] + x) + load(misfits[y + 1] + x));
  };
  for (int x = 0; x < misfits.width(); x += kLanes) {
    const auto jump = [&](const Plane<float>& plane) HWY_ATTR {
      return hn::Abs(beside(plane, x, y, 1, 0) - beside(plane, x, y, -1, 0)) +
             hn::Abs(beside(plane, x, y, 0, 1) - beside(plane, x, y, 0, -1));
    };
    const Ints misfit =
        nearest(hn::MulAdd(column(x), all(2), column(x - 1) + column(x + 1)), all(1.0F / 16));
    const Ints lasting = hn::AndNot(all_ints(0xFFFF), load(voters.traits[y] + x));
    store(hn::Or(lasting, hn::Or(misfit, octaves<1>(jump(models.u) + jump(models.v), 0.25F))),
          voters.traits[y] + x);
  }
}

/// A cell claims the 2 x 2 targets that end where it lands. `claims` are laid out like the targets.
void claim_row(const uint8_t* claims, int y, Appearance& targets) {
  const hn::Rebind<uint8_t, IntTag> bytes;
  const uint8_t* row = claims + y * targets.stride();
  for (int x = 0, width = targets.width(); x < width; x += kLanes) {
    const auto two = [&](const uint8_t* from) HWY_ATTR {
      return hn::Max(hn::LoadU(bytes, from + x), hn::LoadU(bytes, from + x + 1));
    };
    const Ints best = hn::PromoteTo(kInts, hn::Max(two(row), two(row + targets.stride())));
    auto* const looks = reinterpret_cast<int32_t*>(targets[y] + x);
    Ints colour, texture;
    hn::LoadInterleaved2(kInts, looks, colour, texture);
    hn::StoreInterleaved2(without_highest_byte(colour) | hn::ShiftLeft<24>(best), texture, kInts,
                          looks);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Voters::Voters(Context& context, const Appearance& frame1, Appearance frame2,
               const Steps& edge_costs, const Plane<float>& weights, const Plane<float>& support)
    : targets(std::move(frame2)) {
  for (Plane<int32_t>* plane : {&colour, &texture, &traits, &contrast}) {
    *plane = {context.arena, weights.width(), weights.height(), 2};
  }
  for (Plane<float>& sums : barrier)
    sums = cell_plane(context, {weights.width(), weights.height()});
  GEOFLOW_DISPATCH(context.instruction_set, describe_cells)
  (frame1, edge_costs, weights, support, *this);
}

void Voters::assess(Context& context, const Models& models, const AffineMotion& reference) {
  const InstructionSet set = context.instruction_set;
  const cv::Size grid(traits.width(), traits.height());
  auto misfits = Plane<float>::uninitialised(context.arena, grid.width, grid.height, 1);
  auto landings = Plane<int32_t>::uninitialised(context.arena, grid.width, grid.height);
  for_each_row(context, grid.height, [&](int y) {
    GEOFLOW_DISPATCH(set, land_row)(models, reference, y, *this, misfits, landings);
  });
  misfits.extend_margin();
  for_each_row(context, grid.height, [&](int y) {
    GEOFLOW_DISPATCH(set, settle_row)(models, misfits, y, *this);
  });

  Plane<uint8_t> plane(context.arena, static_cast<int>(targets.stride()) * (targets.height() + 1),
                       1);
  uint8_t* const claims = plane[0];
  for (int y = 0; y < grid.height; ++y) {
    const int32_t *index = landings[y], *of_cell = traits[y];
    for (int x = 0; x < grid.width; ++x) {
      claims[index[x]] = std::max({int{claims[index[x]]}, 127 - (of_cell[x] & 255), 1});
    }
  }
  claims[0] = 0;  // Of those that leave the frame.
  for_each_row(context, targets.height(), [&](int y) {
    GEOFLOW_DISPATCH(set, claim_row)(claims, y, targets);
  });
}

}  // namespace geoflow
#endif
