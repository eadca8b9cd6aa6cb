#include "geoflow/filter/scan_row.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/filter/scan_row.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

/// The channels of one pixel fill the lanes, so a step of the recursion is a few instructions.
template <class Tag, BranchRule kRule>
HWY_INLINE void step(const RowScan& scan, const HorizontalScan& side, int x, int channel,
                     float affinity, hn::Vec<Tag>& row_sum, hn::Vec<Tag>& quadrant_sum) {
  const Tag d;
  const ptrdiff_t at = ptrdiff_t{x} * scan.stride + channel;
  const auto a = hn::Set(d, affinity);
  const auto b = hn::Set(d, scan.vertical[x]);
  const auto row = a * row_sum;
  const auto via_row = hn::MulAdd(a, quadrant_sum, b * hn::Load(d, scan.column + at));
  const auto via_column = hn::MulAdd(b, hn::Load(d, side.quadrant + at), row);
  hn::Vec<Tag> arriving;
  if constexpr (kRule == BranchRule::average) {
    arriving = hn::Set(d, 0.5F) * (via_row + via_column);
  } else {
    float lead = hn::GetLane(via_row - via_column);
    if (channel == 0) {
      side.lead[x] = lead;
    } else {
      lead = side.lead[x];
    }
    arriving = hn::IfNegativeThenElse(hn::Set(d, lead), via_column, via_row);
  }
  const auto sample = hn::Load(d, scan.samples + at);
  row_sum = row + sample;
  quadrant_sum = arriving + sample;
  hn::Store(quadrant_sum, d, side.quadrant + at);
  // Two quadrants share each half of the row.
  hn::Store(hn::NegMulAdd(hn::Set(d, 0.5F), row, arriving), d, side.sums + at);
}

/// Steps `begin` to `end` of both scans. They run together, each in the other's latency.
template <class Tag, BranchRule kRule>
HWY_INLINE void scan_channels(const RowScan& shared, int channel, int begin, int end) {
  const RowScan scan = shared;  // A copy, which the stores cannot alias.
  const Tag d;
  float* const rightward = scan.rightward.running + channel;
  float* const leftward = scan.leftward.running + channel;
  auto row_r = hn::Load(d, rightward);
  auto row_l = hn::Load(d, leftward);
  auto quadrant_r = hn::Load(d, rightward + scan.stride);
  auto quadrant_l = hn::Load(d, leftward + scan.stride);
  for (int x = begin; x < end; ++x) {
    const int mirrored = scan.width - 1 - x;
    step<Tag, kRule>(scan, scan.rightward, x, channel, scan.left[x], row_r, quadrant_r);
    step<Tag, kRule>(scan, scan.leftward, mirrored, channel, x > 0 ? scan.left[mirrored + 1] : 0,
                     row_l, quadrant_l);
  }
  hn::Store(row_r, d, rightward);
  hn::Store(row_l, d, leftward);
  hn::Store(quadrant_r, d, rightward + scan.stride);
  hn::Store(quadrant_l, d, leftward + scan.stride);
}

/// Runs both scans, stopping to rebase wherever one of them enters another block.
template <class Tag, BranchRule kRule>
void scan_blocks(const FilterSpec& spec, const RowScan& scan) {
  constexpr int kChannels = static_cast<int>(hn::MaxLanes(Tag{}));
  for (int begin = 0, end = 0; begin < scan.width; begin = end) {
    end = scan.width;
    if (spec.rebase) {
      const int ahead_leftward = (scan.width - begin - 1) % kFilterBlock + 1;
      const int ahead_rightward = kFilterBlock - begin % kFilterBlock;
      if (begin > 0 && ahead_rightward == kFilterBlock)
        spec.rebase(scan.rightward.running, 2, 1, 0);
      if (begin > 0 && ahead_leftward == kFilterBlock) spec.rebase(scan.leftward.running, 2, -1, 0);
      end = begin + std::min(ahead_leftward, ahead_rightward);
    }
    scan_channels<Tag, kRule>(scan, 0, begin, end);
    for (int channel = kChannels; channel < spec.channels; channel += kChannels) {
      scan_channels<Tag, kRule>(scan, channel, begin, end);
    }
  }
}

/// Advances the column sums, and adds up the row's result.
template <class Tag>
void finish_row(const RowScan& shared, float own_weight, const float* addend, float* out) {
  const RowScan scan = shared;
  const Tag d;
  for (int x = 0; x < scan.width; ++x) {
    const auto b = hn::Set(d, scan.vertical[x]);
    for (ptrdiff_t at = ptrdiff_t{x} * scan.stride; at < ptrdiff_t{x + 1} * scan.stride;
         at += hn::Lanes(d)) {
      const auto sample = hn::Load(d, scan.samples + at);
      const auto column = b * hn::Load(d, scan.column + at);
      hn::Store(column + sample, d, scan.column + at);
      // Both quadrants hold the column, which counts once.
      auto sum =
          hn::Load(d, scan.rightward.sums + at) + hn::Load(d, scan.leftward.sums + at) - column;
      sum = hn::MulAdd(hn::Set(d, own_weight), sample, sum);
      hn::Store(addend == nullptr ? sum : sum + hn::Load(d, addend + at), d, out + at);
    }
  }
}

template <int kMostChannels>
void scan_with(const FilterSpec& spec, const RowScan& scan, float own_weight, const float* addend,
               float* out) {
  using Tag = hn::CappedTag<float, kMostChannels>;
  if (spec.rule == BranchRule::average) {
    scan_blocks<Tag, BranchRule::average>(spec, scan);
  } else {
    scan_blocks<Tag, BranchRule::heavier>(spec, scan);
  }
  finish_row<Tag>(scan, own_weight, addend, out);
}

void scan_any(const FilterSpec& spec, const RowScan& scan, float own_weight, const float* addend,
              float* out) {
  const auto kernel = scan.stride == 4   ? scan_with<4>
                      : scan.stride == 8 ? scan_with<8>
                                         : scan_with<16>;
  kernel(spec, scan, own_weight, addend, out);
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void scan_row(InstructionSet set, const FilterSpec& spec, const RowScan& scan, float own_weight,
              const float* addend, float* out) {
  GEOFLOW_DISPATCH(set, scan_any)(spec, scan, own_weight, addend, out);
}

}  // namespace geoflow
#endif
