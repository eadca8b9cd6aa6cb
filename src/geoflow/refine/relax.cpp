#include "geoflow/refine/relax.h"

#include <cmath>

#include "geoflow/core/simd.h"
#include "geoflow/refine/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/refine/relax.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

void relax(int width, int parity, EquationRow above, EquationRow row, EquationRow below) {
  const Shorts overshoot =
      hn::Set(kShorts, static_cast<int16_t>((tuning::kOverRelaxation - 1) / equations::kUnitShare));
  for (int i = 0, end = half_width(width); i < end; i += kWordLanes) {
    const auto at = [&](equations::Field field)
                        HWY_ATTR { return load_shorts(row(field, parity) + i); };
    const auto weighted = [](Shorts share_a, Shorts a, Shorts share_b, Shorts b) HWY_ATTR {
      return hn::SaturatedAdd(hn::MulFixedPoint15(share_a, a), hn::MulFixedPoint15(share_b, b));
    };
    const auto around = [&](equations::Field update) HWY_ATTR {
      const int16_t* right = row(update, 1 - parity) + i + parity;
      return hn::SaturatedAdd(
          weighted(at(equations::kLeft), load_shorts(right - 1), at(equations::kRight),
                   load_shorts(right)),
          weighted(at(equations::kUp), load_shorts(above(update, parity) + i), at(equations::kDown),
                   load_shorts(below(update, parity) + i)));
    };
    const Shorts u = around(equations::kDu);
    const Shorts v = around(equations::kDv);
    const Shorts mixed = at(equations::kYieldUV);
    const Shorts du =
        hn::SaturatedAdd(at(equations::kOffsetU), weighted(at(equations::kYieldUU), u, mixed, v));
    const Shorts dv =
        hn::SaturatedAdd(at(equations::kOffsetV), weighted(at(equations::kYieldVV), v, mixed, u));
    const auto move = [&](equations::Field update, Shorts solved) HWY_ATTR {
      const Shorts beyond = hn::MulFixedPoint15(overshoot, hn::SaturatedSub(solved, at(update)));
      store(hn::SaturatedAdd(solved, beyond), row(update, parity) + i);
    };
    move(equations::kDu, du);
    move(equations::kDv, dv);
  }
}

float apply(int width, EquationRow row, float* flow) {
  const float longest = tuning::kLongestUpdatePx;
  Floats sums[] = {all(0), all(0)};
  int i = 0;
  for (; 2 * (i + kLanes) <= width; i += kLanes) {
    const auto update = [&](int field, int parity) HWY_ATTR {
      const Floats step =
          clamp(load(row(field, parity) + i) * all(equations::kUnitPx), -longest, longest);
      sums[field] += step;
      return step;
    };
    const Floats even_u = update(equations::kDu, 0), even_v = update(equations::kDv, 0);
    const Floats odd_u = update(equations::kDu, 1), odd_v = update(equations::kDv, 1);
    float interleaved[4 * kLanes];
    hn::StoreInterleaved4(even_u, even_v, odd_u, odd_v, kFloats, interleaved);
    for (int j = 0; j < 4 * kLanes; j += kLanes) {
      store(load(flow + 4 * i + j) + load(interleaved + j), flow + 4 * i + j);
    }
  }
  float totals[] = {hn::GetLane(hn::SumOfLanes(kFloats, sums[0])),
                    hn::GetLane(hn::SumOfLanes(kFloats, sums[1]))};
  for (int x = 2 * i; x < width; ++x) {
    for (const int field : {equations::kDu, equations::kDv}) {
      const int16_t units = row(field, x % 2)[x / 2];
      const float step =
          std::clamp(static_cast<float>(units) * equations::kUnitPx, -longest, longest);
      flow[2 * x + field] += step;
      totals[field] += step;
    }
  }
  return std::hypot(totals[0], totals[1]) / static_cast<float>(width);
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void relax_row(InstructionSet set, int width, int parity, EquationRow above, EquationRow row,
               EquationRow below) {
  GEOFLOW_DISPATCH(set, relax)(width, parity, above, row, below);
}

float apply_update(InstructionSet set, int width, EquationRow row, float* flow) {
  return GEOFLOW_DISPATCH(set, apply)(width, row, flow);
}

}  // namespace geoflow
#endif
