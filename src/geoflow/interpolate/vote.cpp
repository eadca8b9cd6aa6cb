#include "geoflow/interpolate/vote.h"

#include <cmath>

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/tuning.h"
#include "geoflow/interpolate/vote_weights.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/vote.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/vote_cues-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

constexpr int kMedianRounds = 3;

HWY_NOINLINE void weigh_offers(const Offers& offers, const OfferCues& cues, Scorer& scorer,
                               Floats* weights) {
  constexpr int kOctave = VoteNetwork::kOctave;
  Ints scores[kLenders];
  Ints highest = all_ints(-32768);
  scorer.start(cues[0]);
  for (int pair = 0; pair < kPairs; ++pair) {
    const auto keep = [&](int k, Ints upper_half) HWY_ATTR {
      scores[k] = hn::ShiftRight<16>(upper_half) + hn::ShiftLeft<20>(offers.missing[k]);
      highest = hn::Max(highest, scores[k]);
    };
    const Ints both = scorer(cues[pair]);
    keep(2 * pair, hn::ShiftLeft<16>(both));
    keep(opposite(2 * pair), both);
  }
  // A score is the upper half of a float's bits.
  static_assert(kOctave << 16 == 1 << 23);
  for (int k = 0; k < kLenders; ++k) {
    const Ints below = hn::Max(scores[k] - highest, all_ints(-80 * kOctave));
    weights[k] = hn::BitCast(kFloats, hn::ShiftLeft<16>(below + all_ints(127 * kOctave)));
  }
}

/// Weiszfeld's iteration from the weighted mean. The slopes take the weights that it ends with.
HWY_NOINLINE void write_median(const Offers& offers, const Floats* weights, Mask open,
                               Models& out) {
  Floats shares[kLenders];
  Floats u = all(0), v = all(0), scale = all(0);
  for (int round = 0; round <= kMedianRounds; ++round) {
    Floats total = all(0), sum_u = all(0), sum_v = all(0);
    for (int k = 0; k < kLenders; ++k) {
      const Floats apart =
          square(offers.du[k] - u) + (square(offers.dv[k] - v) + all(tuning::kMedianKnee));
      shares[k] = round == 0 ? weights[k] : weights[k] * hn::ApproximateReciprocalSqrt(apart);
      total += shares[k];
      sum_u = hn::MulAdd(shares[k], offers.du[k], sum_u);
      sum_v = hn::MulAdd(shares[k], offers.dv[k], sum_v);
    }
    scale = inverse(total);
    u = sum_u * scale;
    v = sum_v * scale;
  }
  store(offers.at(offers.models.u, kOwn) + hn::IfThenElseZero(open, u), out.u[offers.y] + offers.x);
  store(offers.at(offers.models.v, kOwn) + hn::IfThenElseZero(open, v), out.v[offers.y] + offers.x);
  for (const auto slope : {&Models::ux, &Models::uy, &Models::vx, &Models::vy}) {
    Floats sum = all(0);
    for (int k = 0; k < kLenders; ++k)
      sum = hn::MulAdd(shares[k], offers.at(offers.models.*slope, k), sum);
    store(hn::IfThenElse(open, sum * scale, offers.at(offers.models.*slope, kOwn)),
          (out.*slope)[offers.y] + offers.x);
  }
}

void vote_row(const Voters& voters, const VoteReach& reach, const AffineMotion& reference,
              const Models& models, int y, Models& out) {
  Lender lenders[kLenders];
  place_lenders(voters, reach, y, lenders);
  Scorer scorer(tuning::kVoteNetwork);
  for (int x = 0; x < models.u.width(); x += kLanes) {
    const Offers offers(models, reference, lenders, x, y);
    const Mask open = offers.is_open();
    if (hn::AllFalse(kFloats, open)) {
      for (const auto field :
           {&Models::u, &Models::v, &Models::ux, &Models::uy, &Models::vx, &Models::vy}) {
        store(load((models.*field)[y] + x), (out.*field)[y] + x);
      }
      continue;
    }
    const OfferCues cues(voters, offers);
    Floats weights[kLenders];
    weigh_offers(offers, cues, scorer, weights);
    write_median(offers, weights, open, out);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void vote(Context& context, Voters& voters, const VoteReach& reach, const AffineMotion& reference,
          Models& models) {
  voters.assess(context, models, reference);
  const cv::Size grid(models.u.width(), models.u.height());
  Models voted(context, grid);
  // Open cells gather in parts of the image, so the rows are dealt out in small tasks.
  constexpr int kTaskRows = 4;
  context.pool.run((grid.height + kTaskRows - 1) / kTaskRows, [&](int task) {
    for (int y = task * kTaskRows; y < std::min((task + 1) * kTaskRows, grid.height); ++y) {
      GEOFLOW_DISPATCH(context.instruction_set, vote_row)
      (voters, reach, reference, models, y, voted);
    }
  });
  models = std::move(voted);
}

}  // namespace geoflow
#endif
