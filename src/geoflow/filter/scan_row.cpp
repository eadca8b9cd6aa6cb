#include "geoflow/filter/scan_row.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/filter/scan_row.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// The two scans start at opposite ends and cross. The first to reach a pixel opens its result,
/// and the second closes it.
enum class Visit { opens, closes };

/// The channels of one pixel fill the lanes, so a step of the recursion is a few instructions.
template <class Tag, BranchRule kRule, Visit kVisit>
HWY_INLINE void step(const RowScan& scan, const HorizontalScan& side, int x, int channel,
                     float affinity, hn::Vec<Tag>& row_sum, hn::Vec<Tag>& quadrant_sum) {
  const Tag d;
  const auto half = hn::Set(d, 0.5F);
  const ptrdiff_t at = ptrdiff_t{x} * scan.stride + channel;
  const auto a = hn::Set(d, affinity);
  const auto b = hn::Set(d, scan.vertical[x]);
  const auto row = a * row_sum;
  const auto column = b * hn::Load(d, scan.column + at);
  const auto via_column = hn::MulAdd(b, hn::Load(d, side.quadrant + at), row);
  const auto via_row = hn::MulAdd(a, quadrant_sum, column);
  hn::Vec<Tag> arriving;
  if constexpr (kRule == BranchRule::average) {
    arriving = hn::MulAdd(half, via_row, half * via_column);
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

  // Each half of the row, and the column, lie in two quadrants but count once.
  const auto share = hn::NegMulAdd(half, row, arriving);
  if constexpr (kVisit == Visit::opens) {
    hn::Store(hn::MulAdd(hn::Set(d, scan.base_weight), hn::Load(d, scan.base + at), share), d,
              scan.out + at);
  } else {
    hn::Store(hn::Load(d, scan.out + at) + (share - column), d, scan.out + at);
    hn::Store(column + sample, d, scan.column + at);
  }
}

/// Steps `begin` to `end` of both scans. They run together, each in the other's latency.
template <class Tag, BranchRule kRule, Visit kRightward, Visit kLeftward>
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
    step<Tag, kRule, kRightward>(scan, scan.rightward, x, channel, scan.left[x], row_r, quadrant_r);
    step<Tag, kRule, kLeftward>(scan, scan.leftward, mirrored, channel,
                                x > 0 ? scan.left[mirrored + 1] : 0, row_l, quadrant_l);
  }
  hn::Store(row_r, d, rightward);
  hn::Store(row_l, d, leftward);
  hn::Store(quadrant_r, d, rightward + scan.stride);
  hn::Store(quadrant_l, d, leftward + scan.stride);
}

/// The same for all channels, stopping to rebase wherever a scan enters another block.
template <class Tag, BranchRule kRule, Visit kRightward, Visit kLeftward>
void scan_blocks(const FilterSpec& spec, const RowScan& scan, int first, int last) {
  constexpr int kChannels = static_cast<int>(hn::MaxLanes(Tag{}));
  for (int begin = first, end = last; begin < last; begin = end) {
    if (spec.rebase) {
      const int ahead_leftward = (scan.width - begin - 1) % kFilterBlock + 1;
      const int ahead_rightward = kFilterBlock - begin % kFilterBlock;
      if (ahead_rightward == kFilterBlock) spec.rebase(scan.rightward.running, 2, 1, 0);
      if (ahead_leftward == kFilterBlock) spec.rebase(scan.leftward.running, 2, -1, 0);
      end = std::min(last, begin + std::min(ahead_leftward, ahead_rightward));
    }
    scan_channels<Tag, kRule, kRightward, kLeftward>(scan, 0, begin, end);
    for (int channel = kChannels; channel < spec.channels; channel += kChannels) {
      scan_channels<Tag, kRule, kRightward, kLeftward>(scan, channel, begin, end);
    }
  }
}

template <BranchRule kRule, int kMostChannels>
void scan_halves(const FilterSpec& spec, const RowScan& scan) {
  using Tag = hn::CappedTag<float, kMostChannels>;
  const int middle = scan.width / 2;
  const int past_middle = scan.width - middle;
  scan_blocks<Tag, kRule, Visit::opens, Visit::opens>(spec, scan, 0, middle);
  scan_blocks<Tag, kRule, Visit::opens, Visit::closes>(spec, scan, middle, past_middle);
  scan_blocks<Tag, kRule, Visit::closes, Visit::closes>(spec, scan, past_middle, scan.width);
}

template <BranchRule kRule>
void scan_by_rule(const FilterSpec& spec, const RowScan& scan) {
  if (scan.stride == 4) return scan_halves<kRule, std::min(4, kLanes)>(spec, scan);
  if (scan.stride == 8) return scan_halves<kRule, std::min(8, kLanes)>(spec, scan);
  return scan_halves<kRule, kLanes>(spec, scan);
}

void scan_any(const FilterSpec& spec, const RowScan& scan) {
  if (spec.rule == BranchRule::average) return scan_by_rule<BranchRule::average>(spec, scan);
  return scan_by_rule<BranchRule::heavier>(spec, scan);
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void scan_row(InstructionSet set, const FilterSpec& spec, const RowScan& scan) {
  GEOFLOW_DISPATCH(set, scan_any)(spec, scan);
}

}  // namespace geoflow
#endif
