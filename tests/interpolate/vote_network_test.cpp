#include <opencv2/core.hpp>

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/vote_weights.h"
#include "tests/support/each_instruction_set.h"
#define HWY_TARGET_INCLUDE "tests/interpolate/vote_network_test.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/vote_network-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// Of random cues, with the given bits set in each.
int count_wrong_scores(const VoteNetwork& network, cv::RNG& random, uint32_t set_bits) {
  CuePairs pairs;
  for (int i = 0; i < kCues / 2; ++i) {
    int32_t lanes[kLanes];
    for (int32_t& lane : lanes) lane = static_cast<int32_t>(random.next() | set_bits * 0x01010101U);
    pairs[i] = i < kCellCues / 2 ? lower_halves(load(lanes), load(lanes)) : load(lanes);
  }
  Scorer scorer(network);
  scorer.start(pairs);
  int32_t scores[kLanes];
  store(scorer(pairs), scores);
  int wrong = 0;
  for (int lane = 0; lane < kLanes; ++lane) {
    for (const int which : {0, 1}) {
      const auto score = static_cast<int16_t>(scores[lane] >> (16 * which));
      wrong += score != network.score(unpack_cues(pairs, lane, which));
    }
  }
  return wrong;
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(VoteScores);

TEST_P(VoteScores, EqualTheirPlainTwin) {
  const auto count_wrong = GEOFLOW_DISPATCH(GetParam(), count_wrong_scores);
  cv::RNG random(1);
  for (const uint32_t set_bits : {0x00, 0xF0, 0xFF}) {
    for (int i = 0; i < 200; ++i) ASSERT_EQ(count_wrong(tuning::kVoteNetwork, random, set_bits), 0);
  }
}

TEST(VoteWeights, FitSixteenBitsForAnyCues) {
  for (const VoteNetwork::Unit& unit : tuning::kVoteNetwork.units) {
    int least = unit.bias, most = unit.bias;
    for (const int8_t weight : unit.weights) {
      EXPECT_LE(std::abs(weight), VoteNetwork::kLargestWeight);
      (weight < 0 ? least : most) += 255 * weight;
    }
    EXPECT_GE(least, INT16_MIN);
    EXPECT_LE(most, INT16_MAX);
  }
}

}  // namespace
}  // namespace geoflow
#endif
