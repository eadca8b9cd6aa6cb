// The vote's network, for two lenders of each cell at once. Compiled once per instruction set.

#if defined(GEOFLOW_INTERPOLATE_VOTE_NETWORK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_INTERPOLATE_VOTE_NETWORK_INL_H
#undef GEOFLOW_INTERPOLATE_VOTE_NETWORK_INL_H
#else
#define GEOFLOW_INTERPOLATE_VOTE_NETWORK_INL_H
#endif

#include "geoflow/core/fixed_point-inl.h"
#include "geoflow/interpolate/vote_network.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

/// Each lane of element i holds cues 2 i and 2 i + 1 of one lender, and above them those of
/// another.
using CuePairs = Ints[kCues / 2];

/// The cues of one lane's first or second lender.
HWY_INLINE Cues unpack_cues(const CuePairs& pairs, int lane, int which) {
  Cues cues;
  for (int c = 0; c < kCues; ++c) {
    int32_t lanes[kLanes];
    store(pairs[c / 2], lanes);
    cues[c] = static_cast<uint8_t>(lanes[lane] >> (16 * which + 8 * (c % 2)));
  }
  return cues;
}

/// Gives VoteNetwork::score() of both lenders, in the halves of each lane.
class Scorer {
 public:
#if HWY_TARGET == HWY_SCALAR
  explicit Scorer(const VoteNetwork& network) : network_(network) {}

  void start(const CuePairs& /*cues*/) {}
  Ints operator()(const CuePairs& cues) const {
    return lower_halves(all_ints(network_.score(unpack_cues(cues, 0, 0))),
                        all_ints(network_.score(unpack_cues(cues, 0, 1))));
  }

 private:
  const VoteNetwork& network_;
#else
  explicit Scorer(const VoteNetwork& network) {
    for (int i = 0; i < VoteNetwork::kUnits; ++i) {
      const VoteNetwork::Unit& unit = network.units[i];
      units_[i].gain = hn::Set(kShorts, unit.gain);
      units_[i].bias = hn::Set(kShorts, unit.bias);
      for (int c = 0; c < kCues; c += 2) {
        const int both = 256 * unit.weights[c + 1] + static_cast<uint8_t>(unit.weights[c]);
        units_[i].weights[c / 2] = hn::Set(kShorts, static_cast<int16_t>(both));
      }
    }
  }

  /// Takes the cues of the cells alone, which hold for all their lenders.
  HWY_INLINE void start(const CuePairs& cues) {
    for (Unit& unit : units_) unit.start = unit.add<0, kCellCues / 2>(cues, unit.bias);
  }

  HWY_INLINE Ints operator()(const CuePairs& cues) const {
    Shorts total = hn::Zero(kShorts);
    for (const Unit& unit : units_) {
      const Shorts sum = unit.add<kCellCues / 2, kCues / 2>(cues, unit.start);
      total =
          hn::SaturatedAdd(total, hn::MulFixedPoint15(hn::Max(sum, hn::Zero(kShorts)), unit.gain));
    }
    return hn::BitCast(kInts, total);
  }

 private:
  struct Unit {
    template <int kFirst, int kEnd>
    HWY_INLINE Shorts add(const CuePairs& cues, Shorts sum) const {
      HWY_UNROLL(8)
      for (int i = kFirst; i < kEnd; ++i) sum += byte_products(cues[i], weights[i]);
      return sum;
    }

    Shorts gain, bias, start;
    Shorts weights[kCues / 2];
  };

  Unit units_[VoteNetwork::kUnits];
#endif
};

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
