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

/// One scan's running sums, for the channels that fit a vector.
template <class Tag>
struct Running {
  HWY_INLINE Running(const float* saved, int stride)
      : row(hn::Load(Tag(), saved)),
        quadrant(hn::Load(Tag(), saved + stride)),
        weight(first_lane(quadrant)) {}
  HWY_INLINE void save(float* saved, int stride) const {
    hn::Store(row, Tag(), saved);
    hn::Store(quadrant, Tag(), saved + stride);
  }
  static HWY_INLINE hn::Vec<Tag> first_lane(hn::Vec<Tag> sums) {
    return hn::Set(Tag(), hn::GetLane(sums));
  }

  hn::Vec<Tag> row;
  hn::Vec<Tag> quadrant;
  /// Channel 0 of `quadrant` in every lane. With a recursion of its own, the choice of a branch
  /// need not wait for the previous pixel's.
  hn::Vec<Tag> weight;
};

/// The channels of one pixel fill the lanes, so a step of the recursion is a few instructions.
template <class Tag, BranchRule kRule, Visit kVisit>
HWY_INLINE void step(const RowScan& scan, const HorizontalScan& side, int x, int channel,
                     float affinity, Running<Tag>& sums) {
  const Tag d;
  const auto half = hn::Set(d, 0.5F);
  const ptrdiff_t at = ptrdiff_t{x} * scan.stride + channel;
  const auto a = hn::Set(d, affinity);
  const auto b = hn::Set(d, scan.vertical[x]);
  const auto row = a * sums.row;
  const auto column = b * hn::Load(d, scan.column + at);
  const auto via_column = hn::MulAdd(b, hn::Load(d, side.quadrant + at), row);
  const auto via_row = hn::MulAdd(a, sums.quadrant, column);
  const auto sample = hn::Load(d, scan.samples + at);
  hn::Vec<Tag> arriving;
  if constexpr (kRule == BranchRule::average) {
    arriving = hn::MulAdd(half, via_row, half * via_column);
  } else if (channel == 0) {
    const auto row_weight = hn::MulAdd(a, sums.weight, sums.first_lane(column));
    const auto column_weight = sums.first_lane(via_column);
    sums.weight = hn::Max(row_weight, column_weight) + hn::Set(d, scan.samples[at]);
    side.lead[x] = hn::GetLane(row_weight - column_weight);
    arriving = hn::IfNegativeThenElse(row_weight - column_weight, via_column, via_row);
  } else {
    arriving = hn::IfNegativeThenElse(hn::Set(d, side.lead[x]), via_column, via_row);
  }
  sums.row = row + sample;
  sums.quadrant = arriving + sample;
  hn::Store(sums.quadrant, d, side.quadrant + at);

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
  Running<Tag> rightward(scan.rightward.running + channel, scan.stride);
  Running<Tag> leftward(scan.leftward.running + channel, scan.stride);
  for (int x = begin; x < end; ++x) {
    const int mirrored = scan.width - 1 - x;
    step<Tag, kRule, kRightward>(scan, scan.rightward, x, channel, scan.left[x], rightward);
    step<Tag, kRule, kLeftward>(scan, scan.leftward, mirrored, channel,
                                x > 0 ? scan.left[mirrored + 1] : 0, leftward);
  }
  rightward.save(scan.rightward.running + channel, scan.stride);
  leftward.save(scan.leftward.running + channel, scan.stride);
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
