// The cues of every offer to a cell. Compiled once per instruction set.

#if defined(GEOFLOW_INTERPOLATE_VOTE_CUES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_INTERPOLATE_VOTE_CUES_INL_H
#undef GEOFLOW_INTERPOLATE_VOTE_CUES_INL_H
#else
#define GEOFLOW_INTERPOLATE_VOTE_CUES_INL_H
#endif

#include "geoflow/interpolate/offers-inl.h"
#include "geoflow/interpolate/vote_network-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

class OfferCues {
 public:
  HWY_NOINLINE OfferCues(const Voters& voters, const Offers& offers)
      : voters_(voters), offers_(offers) {
    const Aim aim(voters_.targets, offers_.x, offers_.y);
    for (int k = 0; k < kLenders; ++k) {
      targets_[k].set(
          aim(offers_.whole_u + offers_.du[k], offers_.whole_v + offers_.dv[k], leaves_[k]));
    }
    set_cell_cues();
    for (int pair = 0; pair < kPairs; ++pair) set_model_cues(pair);
    for (int pair = 0; pair < kPairs; ++pair) set_target_cues(pair);
  }

  /// Pair 0 alone is sure to hold the cues of the cell itself.
  HWY_INLINE const CuePairs& operator[](int pair) const { return cues_[pair]; }

 private:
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
    const Ints traits = offers_.at(voters_.traits, kOwn);
    const Ints more = hn::AndNot(leaves_[kOwn], all_ints(0xFF)) |
                      octaves<1>(length(offers_.whole_u, offers_.whole_v), 2) |
                      hn::ShiftLeft<16>(offers_.at(voters_.contrast, kOwn)) |
                      octaves<3>(offers_.most_bend, 0.25F);
    const Ints both[] = {traits, more};
    for (CuePairs& cues : std::span(cues_, HWY_TARGET == HWY_SCALAR ? kPairs : 1)) {
      for (int i = 0; i < 2; ++i) {
        cues[2 * i] = lower_halves(both[i], both[i]);
        cues[2 * i + 1] = upper_halves(both[i], both[i]);
      }
    }
  }

  HWY_INLINE void set_model_cues(int pair) {
    set_four(pair, Cue::lender_misfit,
             [&](int k) HWY_ATTR { return offers_.at(voters_.traits, k); });
    set_four(pair, Cue::distance, [&](int k) HWY_ATTR {
      const Lender& lender = offers_.lenders[k];
      const auto miss = [&](const Plane<float>& motion, const Plane<float>& slope_x,
                            const Plane<float>& slope_y) HWY_ATTR {
        return hn::NegMulAdd(lender.dx, offers_.at(slope_x, kOwn),
                             hn::NegMulAdd(lender.dy, offers_.at(slope_y, kOwn),
                                           offers_.at(motion, k) - offers_.at(motion, kOwn)));
      };
      const Floats between =
          load(lender.barrier_to + offers_.x) - load(lender.barrier_from + offers_.x);
      return lender.distance |
             octaves<1>(
                 byte_distance(offers_.at(voters_.colour, kOwn), offers_.at(voters_.colour, k)),
                 3) |
             octaves<2>(hn::Max(between, all(0)), 0.125F) |
             octaves<3>(length(miss(offers_.models.u, offers_.models.ux, offers_.models.uy),
                               miss(offers_.models.v, offers_.models.vx, offers_.models.vy)),
                        0.25F);
    });
    const Ints bend = octaves<1>(offers_.bends[pair], 0.25F);
    set_four(pair, Cue::change, [&](int k) HWY_ATTR {
      const Lender& lender = offers_.lenders[k];
      const Floats change = length(offers_.du[k], offers_.dv[k]);
      const Floats parting = (offers_.du[k] * lender.dx + offers_.dv[k] * lender.dy) *
                             lender.per_length * hn::ApproximateReciprocal(change + all(0.25F));
      return octaves(change, 0.25F) | bend |
             hn::ShiftLeft<16>(nearest(parting, all(120)) + all_ints(128)) |
             octaves<3>(length(offers_.whole_u + offers_.du[k], offers_.whole_v + offers_.dv[k]),
                        2);
    });
  }

  HWY_INLINE void set_target_cues(int pair) {
    set_four(pair, Cue::lands, [&](int k) HWY_ATTR {
      Ints colour, texture;
      targets_[k](voters_.targets[0], colour, texture);
      const Floats unlike =
          byte_distance(without_highest_byte(colour), offers_.at(voters_.colour, kOwn));
      return hn::AndNot(
          leaves_[k],
          all_ints(0xFF) | hn::ShiftRight<16>(colour) | octaves<2>(unlike, kLookUnit) |
              octaves<3>(byte_distance(texture, offers_.at(voters_.texture, kOwn)), kLookUnit));
    });
  }

  Ints
      leaves_[kLenders];  ///< All bits set where a lender's motion takes the cell out of the frame.
  Lookup targets_[kLenders];
  CuePairs cues_[kPairs];
  const Voters& voters_;
  const Offers& offers_;
};

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
