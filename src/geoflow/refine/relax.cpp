#include "geoflow/refine/relax.h"

#include <cmath>

#include "geoflow/core/simd.h"
#include "geoflow/refine/linearise.h"
#include "geoflow/refine/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/refine/relax.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

void relax(int width, int parity, SplitRows::Row above, SplitRows::Row row, SplitRows::Row below) {
  using namespace equations;
  const int other = 1 - parity;
  const Floats factor = all(tuning::kOverRelaxation);
  for (int i = 0, end = SplitRows::half_width(width); i < end; i += kLanes) {
    const Floats right = load(row(kRight, parity) + i);
    const Floats left = load(row(kRight, other) + i + parity - 1);
    const Floats down = load(row(kDown, parity) + i);
    const Floats up = load(above(kDown, parity) + i);
    const auto gathered = [&](Field update, Field rhs) HWY_ATTR {
      const float* beside = row(update, other) + i + parity;
      return hn::MulAdd(right, load(beside),
                        hn::MulAdd(left, load(beside - 1), load(row(rhs, parity) + i))) +
             hn::MulAdd(down, load(below(update, parity) + i),
                        up * load(above(update, parity) + i));
    };
    const Floats u = gathered(kDu, kRhsU);
    const Floats v = gathered(kDv, kRhsV);
    const Floats mixed = load(row(kInverseUV, parity) + i);
    const Floats du = hn::MulAdd(load(row(kInverseUU, parity) + i), u, mixed * v);
    const Floats dv = hn::MulAdd(load(row(kInverseVV, parity) + i), v, mixed * u);
    store(lerp(load(row(kDu, parity) + i), du, factor), row(kDu, parity) + i);
    store(lerp(load(row(kDv, parity) + i), dv, factor), row(kDv, parity) + i);
  }
}

float apply(int width, SplitRows::Row row, float* flow) {
  const float longest = tuning::kLongestUpdatePx;
  Floats sums[] = {all(0), all(0)};
  int i = 0;
  for (; 2 * (i + kLanes) <= width; i += kLanes) {
    const auto update = [&](int field, int parity) HWY_ATTR {
      const Floats step = clamp(load(row(field, parity) + i), -longest, longest);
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
      const float step = std::clamp(row(field, x % 2)[x / 2], -longest, longest);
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

void relax_row(InstructionSet set, int width, int parity, SplitRows::Row above, SplitRows::Row row,
               SplitRows::Row below) {
  GEOFLOW_DISPATCH(set, relax)(width, parity, above, row, below);
}

float apply_update(InstructionSet set, int width, SplitRows::Row row, float* flow) {
  return GEOFLOW_DISPATCH(set, apply)(width, row, flow);
}

}  // namespace geoflow
#endif
