#include "geoflow/interpolate/vote.h"

#include <cmath>

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/tuning.h"
#include "geoflow/interpolate/vote_weights.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/vote.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/voters-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

constexpr int kOwn = kLenders - 1;
constexpr int kMedianRounds = 3;

/// Lenders 2 i and 2 i + 1 lie opposite each other.
struct Lender {
  int line;
  int steps;  ///< Along the line, with a sign.
  int right() const { return Voters::kRight[line] * steps; }
  int down() const { return Voters::kDown[line] * steps; }
};

HWY_INLINE Floats length(Floats u, Floats v) {
  return hn::Abs(u) + hn::Abs(v);
}

/// The vote of one vector of cells.
class Poll {
 public:
  HWY_INLINE Poll(const Voters& voters, const Models& models, const AffineMotion& reference,
                  const Lender* lenders, int x, int y)
      : own_(model_warp(models, {}, x, y)),
        whole_(model_warp(models, reference, x, y)),
        voters_(voters),
        models_(models),
        lenders_(lenders),
        x_(x),
        y_(y) {
    const int height = models.u.height();
    for (int k = 0; k < kLenders; ++k) {
      const int column = x + lenders[k].right();
      const int row = y + lenders[k].down();
      offsets_[k] = std::clamp(row, 0, height - 1) * models.u.stride() + column;
      exists_[k] =
          lies_within(count_from(column), all(static_cast<float>(row)), models.u.width(), height);
      const Floats dx = all(static_cast<float>(-kCellSize * lenders[k].right()));
      const Floats dy = all(static_cast<float>(-kCellSize * lenders[k].down()));
      du_[k] = hn::IfThenElseZero(
          exists_[k], at(models.u, k) - own_.u + dx * at(models.ux, k) + dy * at(models.uy, k));
      dv_[k] = hn::IfThenElseZero(
          exists_[k], at(models.v, k) - own_.v + dx * at(models.vx, k) + dy * at(models.vy, k));
    }
  }

  /// The cells that have a choice.
  HWY_INLINE Mask is_open() const {
    const Floats least = hn::MulAdd(length(whole_.u, whole_.v), all(tuning::kOpenVoteShare),
                                    all(tuning::kOpenVotePx));
    Floats most = all(0);
    for (int k = 0; k < kOwn; k += 2) most = hn::Max(most, bend(k));
    return hn::And(exists_[kOwn], most > least);
  }

  /// Sets the lenders' weights.
  HWY_NOINLINE void weigh() {
    Floats cues[cue::kCount];
    for (Floats& value : cues) value = all(0);
    cell_cues(cues);
    Floats starts[VoteNetwork::kUnits];
    for (int i = 0; i < VoteNetwork::kUnits; ++i) {
      starts[i] = add_cues<0, cue::kOfCell>(i, cues, all(tuning::kVoteNetwork.units[i].bias));
    }
    Floats highest = all(-1e30F);
    for (int k = 0; k < kLenders; ++k) {
      Floats score = all(-1e30F);
      if (!hn::AllFalse(kFloats, exists_[k])) {
        lender_cues(k, cues);
        Floats sum = all(0);
        HWY_UNROLL(12)
        for (int i = 0; i < VoteNetwork::kUnits; ++i) {
          const Floats unit = add_cues<cue::kOfCell, cue::kCount>(i, cues, starts[i]);
          sum = hn::MulAdd(hn::Max(unit, all(0)), all(tuning::kVoteNetwork.units[i].gain), sum);
        }
        score = hn::IfThenElse(exists_[k], sum * all(tuning::kVoteSharpness), score);
      }
      weights_[k] = score;
      highest = hn::Max(highest, score);
    }
    for (Floats& weight : weights_) weight = decay(highest - weight);
  }

  /// Weiszfeld's iteration from the weighted mean. The slopes take the weights that it ends with.
  HWY_INLINE void write_median(Mask open, Models& out) const {
    Floats shares[kLenders];
    Floats u = all(0), v = all(0), scale = all(0);
    for (int round = 0; round <= kMedianRounds; ++round) {
      Floats total = all(0), sum_u = all(0), sum_v = all(0);
      for (int k = 0; k < kLenders; ++k) {
        const Floats apart = square(du_[k] - u) + square(dv_[k] - v) + all(tuning::kMedianKnee);
        shares[k] = round == 0 ? weights_[k] : weights_[k] * hn::ApproximateReciprocalSqrt(apart);
        total += shares[k];
        sum_u = hn::MulAdd(shares[k], du_[k], sum_u);
        sum_v = hn::MulAdd(shares[k], dv_[k], sum_v);
      }
      scale = inverse(total);
      u = sum_u * scale;
      v = sum_v * scale;
    }
    store(own_.u + hn::IfThenElseZero(open, u), out.u[y_] + x_);
    store(own_.v + hn::IfThenElseZero(open, v), out.v[y_] + x_);
    for (const auto slope : {&Models::ux, &Models::uy, &Models::vx, &Models::vy}) {
      Floats sum = all(0);
      for (int k = 0; k < kLenders; ++k) sum = hn::MulAdd(shares[k], at(models_.*slope, k), sum);
      store(hn::IfThenElse(open, sum * scale, at(models_.*slope, kOwn)), (out.*slope)[y_] + x_);
    }
  }

#ifdef GEOFLOW_TUNABLE
  void tell_listener(Mask open) const {
    std::vector<Offer> offers[kLanes];
    const auto for_each_lane = [](Floats values, const auto& use) HWY_ATTR {
      float lanes[kLanes];
      store(values, lanes);
      for (int lane = 0; lane < kLanes; ++lane) use(lane, lanes[lane]);
    };
    Floats cues[cue::kCount];
    cell_cues(cues);
    for (int k = kOwn; k >= 0; --k) {
      lender_cues(k, cues);
      Offer each[kLanes];
      for (int c = 0; c < cue::kCount; ++c) {
        for_each_lane(cues[c], [&](int lane, float value) { each[lane].cues[c] = value; });
      }
      for_each_lane(whole_.u + du_[k], [&](int lane, float u) { each[lane].motion[0] = u; });
      for_each_lane(whole_.v + dv_[k], [&](int lane, float v) { each[lane].motion[1] = v; });
      for_each_lane(hn::IfThenElseZero(hn::And(open, exists_[k]), all(1)), [&](int lane, float is) {
        if (is > 0) offers[lane].push_back(each[lane]);
      });
    }
    for (int lane = 0; lane < kLanes; ++lane) {
      if (!offers[lane].empty()) vote_listener({x_ + lane, y_}, offers[lane]);
    }
  }
#endif

 private:
  template <class T>
  HWY_INLINE hn::Vec<hn::Rebind<T, FloatTag>> at(const Plane<T>& plane, int k) const {
    return load(plane[0] + offsets_[k]);
  }

  HWY_INLINE Floats bend(int k) const {
    const int opposite = k == kOwn ? k : k ^ 1;
    return length(du_[k] + du_[opposite], dv_[k] + dv_[opposite]);
  }

  template <int kFirst, int kEnd>
  static HWY_INLINE Floats add_cues(int unit, const Floats* cues, Floats sum) {
    HWY_UNROLL(16)
    for (int c = kFirst; c < kEnd; ++c) {
      sum = hn::MulAdd(all(tuning::kVoteNetwork.units[unit].weights[c]), cues[c], sum);
    }
    return sum;
  }

  HWY_INLINE void cell_cues(Floats* cues) const {
    cues[cue::kMisfit] = at(voters_.misfit, kOwn);
    cues[cue::kContrast] = at(voters_.contrast, kOwn);
    cues[cue::kJump] = at(voters_.jump, kOwn);
    cues[cue::kTrust] = at(voters_.trust, kOwn);
    const Landing landing(voters_.targets, x_, y_, whole_.u, whole_.v);
    cues[cue::kStays] = hn::IfThenElseZero(landing.inside, all(1));
  }

  HWY_INLINE void lender_cues(int k, Floats* cues) const {
    using namespace cue;
    const Lender lender = lenders_[k];
    cues[kLenderMisfit] = at(voters_.misfit, k);
    cues[kLenderContrast] = at(voters_.contrast, k);
    cues[kLenderJump] = at(voters_.jump, k);
    cues[kLenderTrust] = at(voters_.trust, k);

    const Ints colour = at(voters_.colour, kOwn);
    cues[kDistance] = octaves(all(static_cast<float>(std::abs(lender.steps))), 0.5F, 1);
    cues[kColour] = octaves(byte_distance(colour, at(voters_.colour, k)), 3, 4);
    // The sums over the cells between the two.
    const Plane<float>& barrier = voters_.barrier[lender.line];
    const ptrdiff_t step =
        Voters::kDown[lender.line] * barrier.stride() + Voters::kRight[lender.line];
    const Floats between = load(barrier[0] + offsets_[lender.steps > 0 ? k : kOwn] - step) -
                           at(barrier, lender.steps > 0 ? kOwn : k);
    cues[kBarrier] = octaves(hn::Max(between, all(0)), 0.125F, -1);

    const Floats u = whole_.u + du_[k];
    const Floats v = whole_.v + dv_[k];
    const Landing landing(voters_.targets, x_, y_, u, v);
    Ints target, texture;
    const Lookup look(landing.index);
    look(voters_.targets[0], target, texture);
    cues[kLands] = hn::IfThenElseZero(landing.inside, all(1));
    cues[kTargetColour] = landing.misfit(byte_distance(without_highest_byte(target), colour));
    cues[kTargetTexture] = landing.misfit(byte_distance(texture, at(voters_.texture, kOwn)));
    cues[kTargetTaken] = hn::ConvertTo(kFloats, hn::ShiftRight<24>(target)) * all(1.0F / 40);

    const Floats change = length(du_[k], dv_[k]);
    const Floats dx = all(static_cast<float>(kCellSize * lender.right()));
    const Floats dy = all(static_cast<float>(kCellSize * lender.down()));
    const Floats distance = all(static_cast<float>(kCellSize * std::abs(lender.steps) + 1));
    cues[kChange] = octaves(change, 0.25F, 0);
    cues[kBend] = octaves(bend(k), 0.25F, 0);
    cues[kParting] =
        (du_[k] * dx + dv_[k] * dy) * hn::ApproximateReciprocal((change + all(0.25F)) * distance);
    cues[kFaster] =
        octaves(square(u) + square(v), 4, 0) - octaves(square(whole_.u) + square(whole_.v), 4, 0);
    cues[kReverseChange] = octaves(length(at(models_.u, k) - own_.u - dx * own_.ux - dy * own_.uy,
                                          at(models_.v, k) - own_.v - dx * own_.vx - dy * own_.vy),
                                   0.25F, 0);
  }

  Warp own_;    ///< Without the reference.
  Warp whole_;  ///< With it.
  /// What each lender's model gives at the cell, less the cell's own motion.
  Floats du_[kLenders], dv_[kLenders];
  Floats weights_[kLenders];
  Mask exists_[kLenders];
  ptrdiff_t offsets_[kLenders];  ///< In any plane on cells.
  const Voters& voters_;
  const Models& models_;
  const Lender* lenders_;
  int x_, y_;
};

void vote_row(const Voters& voters, const VoteReach& reach, const AffineMotion& reference,
              const Models& models, int y, Models& out) {
  Lender lenders[kLenders] = {};
  for (int k = 0; k < kOwn; ++k) {
    const int line = k / 4;
    // Under UBSan, GCC 12 miscompiles an index into a choice between two arrays.
    const int steps = line < 2 ? reach.straight[k / 2 % 2] : reach.diagonal[k / 2 % 2];
    lenders[k] = {line, k % 2 == 0 ? steps : -steps};
  }
  for (int x = 0; x < models.u.width(); x += kLanes) {
    Poll poll(voters, models, reference, lenders, x, y);
    const Mask open = poll.is_open();
    if (hn::AllFalse(kFloats, open)) {
      for (const auto field :
           {&Models::u, &Models::v, &Models::ux, &Models::uy, &Models::vx, &Models::vy}) {
        store(load((models.*field)[y] + x), (out.*field)[y] + x);
      }
      continue;
    }
#ifdef GEOFLOW_TUNABLE
    if (vote_listener && y % 3 == 1) poll.tell_listener(open);
#endif
    poll.weigh();
    poll.write_median(open, out);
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
