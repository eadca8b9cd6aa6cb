#include "geoflow/interpolate/vote.h"

#include <cmath>

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/tuning.h"
#include "geoflow/interpolate/vote_weights.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/vote.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/vote_network-inl.h"
#include "geoflow/interpolate/voters-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

constexpr int kOwn = kLenders - 1;
/// Lenders 2 i and 2 i + 1 lie opposite each other. In the last pair, both are the cell itself.
constexpr int kPairs = kOwn / 2 + 1;
constexpr int kMedianRounds = 3;

/// A lender of the cells of one row.
struct Lender {
  Floats dx, dy;      ///< From the cell to the lender, in pixels.
  Floats per_length;  ///< Of that way.
  Ints right;         ///< The same in cells.
  Ints last_column;   ///< Of the grid; -1 if its row is beside it.
  Ints distance;      ///< That cue.
  ptrdiff_t offset;   ///< Of the lender of cell 0, in any plane on cells.
  /// Their difference is the sum of the edge costs of the cells between the two.
  const float* barrier_to;
  const float* barrier_from;
};

void place_lender(const Voters& voters, int line, int steps, int y, Lender& out) {
  const Plane<float>& barrier = voters.barrier[line];
  const int right = Voters::kRight[line] * steps;
  const int down = Voters::kDown[line] * steps;
  const int row = std::clamp(y + down, 0, barrier.height() - 1);
  out.dx = all(static_cast<float>(kCellSize * right));
  out.dy = all(static_cast<float>(kCellSize * down));
  out.per_length = all(1 / static_cast<float>(kCellSize * std::abs(steps) + 1));
  out.right = all_ints(right);
  out.last_column = all_ints(row == y + down ? barrier.width() - 1 : -1);
  out.distance = octaves(all(static_cast<float>(std::abs(steps))), 0.5F);
  out.offset = row * barrier.stride() + right;
  const ptrdiff_t own = y * barrier.stride();
  const ptrdiff_t step = Voters::kDown[line] * barrier.stride() + Voters::kRight[line];
  out.barrier_to = barrier[0] + (steps > 0 ? out.offset : own) - step;
  out.barrier_from = barrier[0] + (steps > 0 ? own : out.offset);
}

HWY_INLINE Floats length(Floats u, Floats v) {
  return hn::Abs(u) + hn::Abs(v);
}

/// The vote of one vector of cells.
class Poll {
 public:
  HWY_INLINE Poll(const Voters& voters, const Models& models, const AffineMotion& reference,
                  const Lender* lenders, int x, int y)
      : voters_(voters), models_(models), lenders_(lenders), x_(x), y_(y) {
    const Floats own_u = at(models.u, kOwn), own_v = at(models.v, kOwn);
    const Warp base = reference_warp(reference, x, y);
    whole_u_ = base.u + own_u;
    whole_v_ = base.v + own_v;
    const Ints column = hn::Iota(kInts, 0) + all_ints(x);
    for (int k = 0; k < kLenders; ++k) {
      const Lender& lender = lenders[k];
      missing_[k] = lies_outside(column + lender.right, lender.last_column);
      const auto offer = [&](Floats change, Floats slope_x, Floats slope_y) HWY_ATTR {
        return hn::AndNot(
            hn::BitCast(kFloats, missing_[k]),
            hn::NegMulAdd(lender.dx, slope_x, hn::NegMulAdd(lender.dy, slope_y, change)));
      };
      du_[k] = offer(at(models.u, k) - own_u, at(models.ux, k), at(models.uy, k));
      dv_[k] = offer(at(models.v, k) - own_v, at(models.vx, k), at(models.vy, k));
    }
    most_bend_ = all(0);
    for (int pair = 0; pair < kPairs; ++pair) {
      const int k = 2 * pair, other = opposite(k);
      bends_[pair] = length(du_[k] + du_[other], dv_[k] + dv_[other]);
      most_bend_ = hn::Max(most_bend_, bends_[pair]);
    }
  }

  /// The cells that have a choice.
  HWY_INLINE Mask is_open() const {
    const Floats least = hn::MulAdd(length(whole_u_, whole_v_), all(tuning::kOpenVoteShare),
                                    all(tuning::kOpenVotePx));
    return hn::And(hn::RebindMask(kFloats, missing_[kOwn] == all_ints(0)), most_bend_ > least);
  }

  HWY_NOINLINE void gather_cues() {
    const Aim aim(voters_.targets, x_, y_);
    for (int k = 0; k < kLenders; ++k) {
      targets_[k].set(aim(whole_u_ + du_[k], whole_v_ + dv_[k], leaves_[k]));
    }
    set_cell_cues();
    for (int pair = 0; pair < kPairs; ++pair) set_model_cues(pair);
    for (int pair = 0; pair < kPairs; ++pair) set_target_cues(pair);
  }

  /// Sets the lenders' weights.
  HWY_NOINLINE void weigh(Scorer& scorer) {
    constexpr int kOctave = VoteNetwork::kOctave;
    Ints scores[kLenders];
    Ints highest = all_ints(-32768);
    scorer.start(cues_[0]);
    for (int pair = 0; pair < kPairs; ++pair) {
      const auto keep = [&](int k, Ints upper_half) HWY_ATTR {
        scores[k] = hn::ShiftRight<16>(upper_half) + hn::ShiftLeft<20>(missing_[k]);
        highest = hn::Max(highest, scores[k]);
      };
      const Ints both = scorer(cues_[pair]);
      keep(2 * pair, hn::ShiftLeft<16>(both));
      keep(opposite(2 * pair), both);
    }
    // A score is the upper half of a float's bits.
    static_assert(kOctave << 16 == 1 << 23);
    for (int k = 0; k < kLenders; ++k) {
      const Ints below = hn::Max(scores[k] - highest, all_ints(-80 * kOctave));
      weights_[k] = hn::BitCast(kFloats, hn::ShiftLeft<16>(below + all_ints(127 * kOctave)));
    }
  }

  /// Weiszfeld's iteration from the weighted mean. The slopes take the weights that it ends with.
  HWY_NOINLINE void write_median(Mask open, Models& out) const {
    Floats shares[kLenders];
    Floats u = all(0), v = all(0), scale = all(0);
    for (int round = 0; round <= kMedianRounds; ++round) {
      Floats total = all(0), sum_u = all(0), sum_v = all(0);
      for (int k = 0; k < kLenders; ++k) {
        const Floats apart = square(du_[k] - u) + (square(dv_[k] - v) + all(tuning::kMedianKnee));
        shares[k] = round == 0 ? weights_[k] : weights_[k] * hn::ApproximateReciprocalSqrt(apart);
        total += shares[k];
        sum_u = hn::MulAdd(shares[k], du_[k], sum_u);
        sum_v = hn::MulAdd(shares[k], dv_[k], sum_v);
      }
      scale = inverse(total);
      u = sum_u * scale;
      v = sum_v * scale;
    }
    store(at(models_.u, kOwn) + hn::IfThenElseZero(open, u), out.u[y_] + x_);
    store(at(models_.v, kOwn) + hn::IfThenElseZero(open, v), out.v[y_] + x_);
    for (const auto slope : {&Models::ux, &Models::uy, &Models::vx, &Models::vy}) {
      Floats sum = all(0);
      for (int k = 0; k < kLenders; ++k) sum = hn::MulAdd(shares[k], at(models_.*slope, k), sum);
      store(hn::IfThenElse(open, sum * scale, at(models_.*slope, kOwn)), (out.*slope)[y_] + x_);
    }
  }

#ifdef GEOFLOW_TUNABLE
  void tell_listener(Mask open) const {
    for (int lane = 0; lane < kLanes; ++lane) {
      const auto of_lane = [lane](Floats values) HWY_ATTR { return hn::ExtractLane(values, lane); };
      if (of_lane(hn::IfThenElseZero(open, all(1))) == 0) continue;
      const Cues of_cell = unpack_cues(cues_[0], lane, 0);
      std::vector<Offer> offers;
      for (int k = kOwn; k >= 0; --k) {
        if (hn::ExtractLane(missing_[k], lane) != 0) continue;
        offers.push_back({unpack_cues(cues_[k / 2], lane, k % 2),
                          {of_lane(whole_u_ + du_[k]), of_lane(whole_v_ + dv_[k])}});
        std::copy_n(of_cell.begin(), kCellCues, offers.back().cues.begin());
      }
      vote_listener({x_ + lane, y_}, offers);
    }
  }
#endif

 private:
  static constexpr int opposite(int k) {
    return std::min(k + 1, kOwn);
  }

  template <class T>
  HWY_INLINE hn::Vec<hn::Rebind<T, FloatTag>> at(const Plane<T>& plane, int k) const {
    return load(plane[0] + lenders_[k].offset + x_);
  }

  /// Sets four cues of a pair of lenders, from `first` on. They are the bytes of each one's lanes.
  HWY_INLINE void set_four(int pair, Cue first, Ints of_one, Ints of_other) {
    cues_[pair][static_cast<int>(first) / 2] = lower_halves(of_one, of_other);
    cues_[pair][static_cast<int>(first) / 2 + 1] = upper_halves(of_one, of_other);
  }
  template <class Four>
  HWY_INLINE void set_four(int pair, Cue first, const Four& of_lender) {
    set_four(pair, first, of_lender(2 * pair), of_lender(opposite(2 * pair)));
  }

  HWY_INLINE void set_cell_cues() {
    const Ints traits = at(voters_.traits, kOwn);
    const Ints more = hn::AndNot(leaves_[kOwn], all_ints(0xFF)) |
                      octaves<1>(length(whole_u_, whole_v_), 2) |
                      hn::ShiftLeft<16>(at(voters_.contrast, kOwn)) | octaves<3>(most_bend_, 0.25F);
    const Ints both[] = {traits, more};
    for (CuePairs& cues : std::span(cues_, HWY_TARGET == HWY_SCALAR ? kPairs : 1)) {
      for (int i = 0; i < 2; ++i) {
        cues[2 * i] = lower_halves(both[i], both[i]);
        cues[2 * i + 1] = upper_halves(both[i], both[i]);
      }
    }
  }

  HWY_INLINE void set_model_cues(int pair) {
    set_four(pair, Cue::lender_misfit, [&](int k) HWY_ATTR { return at(voters_.traits, k); });
    set_four(pair, Cue::distance, [&](int k) HWY_ATTR {
      const Lender& lender = lenders_[k];
      const auto miss = [&](const Plane<float>& motion, const Plane<float>& slope_x,
                            const Plane<float>& slope_y) HWY_ATTR {
        return hn::NegMulAdd(
            lender.dx, at(slope_x, kOwn),
            hn::NegMulAdd(lender.dy, at(slope_y, kOwn), at(motion, k) - at(motion, kOwn)));
      };
      const Floats between = load(lender.barrier_to + x_) - load(lender.barrier_from + x_);
      return lender.distance |
             octaves<1>(byte_distance(at(voters_.colour, kOwn), at(voters_.colour, k)), 3) |
             octaves<2>(hn::Max(between, all(0)), 0.125F) |
             octaves<3>(length(miss(models_.u, models_.ux, models_.uy),
                               miss(models_.v, models_.vx, models_.vy)),
                        0.25F);
    });
    const Ints bend = octaves<1>(bends_[pair], 0.25F);
    set_four(pair, Cue::change, [&](int k) HWY_ATTR {
      const Lender& lender = lenders_[k];
      const Floats change = length(du_[k], dv_[k]);
      const Floats parting = (du_[k] * lender.dx + dv_[k] * lender.dy) * lender.per_length *
                             hn::ApproximateReciprocal(change + all(0.25F));
      return octaves(change, 0.25F) | bend |
             hn::ShiftLeft<16>(nearest(parting, all(120)) + all_ints(128)) |
             octaves<3>(length(whole_u_ + du_[k], whole_v_ + dv_[k]), 2);
    });
  }

  HWY_INLINE void set_target_cues(int pair) {
    set_four(pair, Cue::lands, [&](int k) HWY_ATTR {
      Ints colour, texture;
      targets_[k](voters_.targets[0], colour, texture);
      const Floats unlike = byte_distance(without_highest_byte(colour), at(voters_.colour, kOwn));
      return hn::AndNot(
          leaves_[k], all_ints(0xFF) | hn::ShiftRight<16>(colour) | octaves<2>(unlike, kLookUnit) |
                          octaves<3>(byte_distance(texture, at(voters_.texture, kOwn)), kLookUnit));
    });
  }

  Floats whole_u_, whole_v_;  ///< The cell's motion, with the reference.
  /// What each lender's model gives at the cell, less the cell's own motion.
  Floats du_[kLenders], dv_[kLenders];
  Floats bends_[kPairs], most_bend_;
  Ints missing_[kLenders];  ///< All bits set where the lender lies beside the grid,
  Ints leaves_[kLenders];   ///< and where its motion takes the cell out of the frame.
  Lookup targets_[kLenders];
  CuePairs cues_[kPairs];
  Floats weights_[kLenders];
  const Voters& voters_;
  const Models& models_;
  const Lender* lenders_;
  int x_, y_;
};

void vote_row(const Voters& voters, const VoteReach& reach, const AffineMotion& reference,
              const Models& models, int y, Models& out) {
  Lender lenders[kLenders];
  for (int k = 0; k < kOwn; ++k) {
    const int line = k / 4;
    // Under UBSan, GCC 12 miscompiles an index into a choice between two arrays.
    const int steps = line < 2 ? reach.straight[k / 2 % 2] : reach.diagonal[k / 2 % 2];
    place_lender(voters, line, k % 2 == 0 ? steps : -steps, y, lenders[k]);
  }
  place_lender(voters, 0, 0, y, lenders[kOwn]);
  Scorer scorer(tuning::kVoteNetwork);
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
    poll.gather_cues();
#ifdef GEOFLOW_TUNABLE
    if (vote_listener && y % 3 == 1) poll.tell_listener(open);
#endif
    poll.weigh(scorer);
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
