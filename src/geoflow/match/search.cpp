#include "geoflow/match/search.h"

#include <vector>

#include "geoflow/core/limits.h"
#include "geoflow/core/simd.h"
#include "geoflow/match/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/match/search.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/match/row_search-inl.h"

#ifndef GEOFLOW_MATCH_SEARCH_BAND
#define GEOFLOW_MATCH_SEARCH_BAND
namespace geoflow {
namespace {

/// Rows of seeds that one task works on, in one direction.
struct Band {
  Arena& arena;
  const Descriptors& from;
  const Descriptors& to;
  Seeds& seeds;
  int begin, end;
};

/// What a sweep reads of the one before it.
struct LastSweep {
  const Seeds& own;  ///< The parents, before the first sweep.
  const Seeds& other;
  const Seeds* candidates;  ///< May be null.
};

/// The seeds of one frame that are_inconsistent().
struct InconsistentSeeds {
  Plane<int32_t> mask;               ///< 1 or 0 for each seed.
  std::vector<cv::Point> positions;  ///< In pixels, row by row.
};

}  // namespace
}  // namespace geoflow
#endif

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// A distance that rounding alone can cause.
constexpr float kNoise = kDescriptorBytes / 2.0F;

uint32_t mix(uint32_t bits) {
  bits = (bits ^ (bits >> 16)) * 0x7FEB352DU;
  bits = (bits ^ (bits >> 15)) * 0x846CA68BU;
  return bits ^ (bits >> 16);
}

/// Steps from -radius to radius - 1 for the seeds from i on. `radius` is a power of two.
HWY_INLINE Motions random_steps(uint32_t key, int i, int radius) {
  const hn::RebindToUnsigned<IntTag> tag;
  auto bits = (hn::Iota(tag, 0) + hn::Set(tag, key + i)) * hn::Set(tag, 0x9E3779B1U);
  bits = hn::Xor(bits, hn::ShiftRight<15>(bits)) * hn::Set(tag, 0x846CA68BU);
  const auto step = [&](auto part) HWY_ATTR {
    return hn::And(hn::BitCast(kInts, part), all_ints(2 * radius - 1)) - all_ints(radius);
  };
  return {step(hn::ShiftRight<24>(bits)), step(hn::ShiftRight<16>(bits))};
}

HWY_INLINE Motions no_motion(int /*i*/) {
  return {all_ints(0), all_ints(0)};
}

void forget(Seeds& seeds, int j) {
  std::fill_n(seeds.u[j], seeds.grid.width, 2 * kMaxSide);
  std::fill_n(seeds.v[j], seeds.grid.width, 0);
  // Nothing betters the padding, whose motions the last seed tries.
  std::fill_n(seeds.distance[j], round_up(seeds.grid.width, kMaxLanes), 0);
  std::fill_n(seeds.distance[j], seeds.grid.width, kNoDistance);
  std::fill_n(seeds.settled[j], seeds.grid.width, 0);
}

void extend(Seeds& seeds, int j) {
  seeds.u.extend_row(j);
  seeds.v.extend_row(j);
}

HWY_NOINLINE void locate(RowSearch& row, Seeds& seeds, int j) {
  for (const int axis : {0, 1}) {
    const int32_t* later = row.measure_beside(2 * axis);
    const int32_t* earlier = row.measure_beside(2 * axis + 1);
    const int32_t* whole = (axis == 0 ? seeds.u : seeds.v)[j];
    float* const exact = (axis == 0 ? seeds.minima.u : seeds.minima.v)[j];
    float* const sharpest = seeds.minima.sharpness[j];
    for (int i = row.begin(); i < row.end(); i += kLanes) {
      const auto at = [&](const int32_t* values)
                          HWY_ATTR { return hn::ConvertTo(kFloats, load(values + i)); };
      const Floats higher = hn::Max(at(earlier), at(later));
      const Floats slope = hn::Max(higher - at(seeds.distance[j]), all(1));
      const Floats part = clamp((at(earlier) - at(later)) / (slope + slope),
                                -tuning::kLargestOffsetPx, tuning::kLargestOffsetPx);
      // Limit the sub-pixel offset, so that the fitted cost stays non-negative.
      const Floats most = at(seeds.distance[j]) / slope;
      store(at(whole) +
                hn::IfThenElseZero(higher < all(kNoDistance), hn::Clamp(part, hn::Neg(most), most)),
            exact + i);
      const Floats beside_it = hn::Min(all(0.5F) * (at(earlier) + at(later)),
                                       hn::IfThenElse(higher < all(kNoDistance), higher, all(0)));
      const Floats sharpness = (beside_it - at(seeds.distance[j])) / (beside_it + all(kNoise));
      store(hn::Max(sharpness, axis == 0 ? all(0) : load(sharpest + i)), sharpest + i);
    }
  }
}

void search_exhaustively(const Band& band, const SearchPlan& plan) {
  Seeds& seeds = band.seeds;
  RowSearch row(band.arena, band.from, band.to, seeds, plan);
  for (int j = band.begin; j < band.end; ++j) {
    forget(seeds, j);
    row.for_each_stretch(j, [&]() HWY_ATTR {
      row.measure_own_steps();
      row.attempt(no_motion);  // Wins ties.
      for (int y = 0; y < band.to.size.height; ++y) {
        for (int x = 0; x < band.to.size.width; ++x) {
          row.attempt([&](int i) HWY_ATTR {
            return Motions{all_ints(x) - row.columns(i), all_ints(y - seeds.row(j))};
          });
        }
      }
      if (plan.locates) locate(row, seeds, j);
    });
    extend(seeds, j);
  }
}

/// Twice the motions of the parents of the seeds from i on. `shift` is 1 where the parents' grid is
/// half as fine, and 0 where it is the same.
HWY_INLINE Motions inherited(const int32_t* u, const int32_t* v, int i, int shift) {
  const auto parents = hn::IndicesFromVec(
      kInts, hn::ShiftRightSame(hn::Iota(kInts, 0) + all_ints(i & shift), shift));
  const auto doubled = [&](const int32_t* row) HWY_ATTR {
    return hn::ShiftLeft<1>(hn::TableLookupLanes(load(row + (i >> shift)), parents));
  };
  return {doubled(u), doubled(v)};
}

/// One sweep over a band. It reads the results of the last sweep, and its own new rows.
class Sweep {
 public:
  Sweep(const Band& band, const LastSweep& last, const SearchPlan& plan, int number)
      : band_(band),
        seeds_(band.seeds),
        last_(last),
        plan_(plan),
        number_(number),
        direction_(number % 2 == 0 ? 1 : -1),
        row_(band.arena, band.from, band.to, seeds_, plan),
        doubts_(band.arena, seeds_.grid.width, 1) {
    std::fill_n(doubts_[0], seeds_.grid.width, -1);
  }

  void run() {
    for (j_ = direction_ > 0 ? band_.begin : band_.end - 1; is_own(j_); j_ += direction_) {
      number_ == 0 ? forget(seeds_, j_) : seeds_.copy_row(last_.own, j_);
      extend(seeds_, j_);
      row_.for_each_stretch(j_, [this]() HWY_ATTR {
        if (number_ == 0) {
          row_.measure_own_steps();
          inherit();
          if (plan_.tries_zero) row_.attempt(no_motion);
        }
        has_doubts() ? search_on() : row_.settle();
        if (plan_.locates && number_ == plan_.sweeps - 1) locate(row_, seeds_, j_);
      });
      extend(seeds_, j_);
    }
  }

 private:
  bool is_own(int j) const { return j >= band_.begin && j < band_.end; }

  /// A seed is in doubt if its distance reaches the plan's, or if it is inconsistent.
  bool has_doubts() {
    if (number_ == 0 || plan_.sure_below == 0) return true;
    for (int i = row_.begin(); i < row_.end(); i += kLanes) {
      const auto is_poor = load(seeds_.distance[j_] + i) > all_ints(plan_.sure_below - 1);
      store(
          hn::VecFromMask(kInts, hn::Or(is_poor, are_inconsistent(last_.own, last_.other, i, j_))),
          doubts_[0] + i);
    }
    return std::any_of(doubts_[0] + row_.begin(), doubts_[0] + row_.end(), std::identity());
  }

  HWY_NOINLINE void propagate(const Seeds& from, int right, int down) {
    const int neighbour = std::clamp(j_ + down, 0, seeds_.grid.height - 1);
    const int32_t *u = from.u[neighbour] + right, *v = from.v[neighbour] + right;
    row_.attempt_where(doubts_[0], [=](int i) HWY_ATTR {
      return Motions{load(u + i), load(v + i)};
    });
  }

  int parent_shift() const { return 2 * last_.own.spacing / seeds_.spacing - 1; }

  HWY_NOINLINE void propagate_last(int right, int down) {
    if (number_ > 0) return propagate(last_.own, right, down);
    const int shift = parent_shift();
    const int parent = std::clamp((j_ + down) >> shift, 0, last_.own.grid.height - 1);
    const int32_t *u = last_.own.u[parent], *v = last_.own.v[parent];
    row_.attempt([=](int i) HWY_ATTR { return inherited(u, v, i + right, shift); });
  }

  /// On a finer grid, a seed's four nearest parents are those of its diagonal neighbours.
  void inherit() {
    if (parent_shift() == 0) return propagate_last(0, 0);
    for (const int down : {-1, 1}) {
      for (const int right : {-1, 1}) propagate_last(right, j_ % 2 == 0 ? -down : down);
    }
  }

  void search_on() {
    uint32_t key = mix(j_ * 64 + number_);
    is_own(j_ - direction_) ? propagate(seeds_, 0, -direction_) : propagate_last(0, -direction_);
    // Otherwise it has that motion from its four parents, or from the sweep before.
    if (number_ == 0 ? parent_shift() == 0 : !is_own(j_ + direction_))
      propagate_last(0, direction_);
    if (last_.candidates != nullptr) propagate(*last_.candidates, 0, 0);
    // At first the far ones have only their parents' motions, which have spread already.
    for (int far = 0; far < (number_ == 0 ? 0 : 2); ++far) {
      key = mix(key + 1);
      constexpr int kSpan = 2 * tuning::kFarCells + 1;
      propagate_last(static_cast<int>(key % kSpan) - tuning::kFarCells,
                     static_cast<int>(key / kSpan % kSpan) - tuning::kFarCells);
    }
    for (int radius = plan_.radius; radius >= 2; radius /= 2) {
      key = mix(key + 1);
      row_.attempt_where(doubts_[0], [&](int i) HWY_ATTR {
        const Motions best = row_.best(i);
        const Motions by = random_steps(key, i, radius);
        return Motions{best.u + by.u, best.v + by.v};
      });
    }
    row_.settle();
    propagate(seeds_, -direction_, 0);
    propagate(seeds_, direction_, 0);
  }

  const Band& band_;
  Seeds& seeds_;
  const LastSweep& last_;
  const SearchPlan& plan_;
  int number_;
  int direction_;
  int j_ = 0;
  RowSearch row_;
  Plane<int32_t> doubts_;  ///< Not 0 for the seeds of the row that search on. Others only settle.
};

void sweep(const Band& band, const LastSweep& last, const SearchPlan& plan, int number) {
  Sweep(band, last, plan, number).run();
}

InconsistentSeeds inconsistent_seeds(Arena& arena, const Seeds& own, const Seeds& other) {
  InconsistentSeeds found{{arena, own.grid.width, own.grid.height}, {}};
  found.positions.resize(own.grid.area());
  size_t count = 0;
  for (int j = 0; j < own.grid.height; ++j) {
    int32_t* const mask = found.mask[j];
    for (int i = 0; i < own.grid.width; i += kLanes) {
      store(hn::IfThenElseZero(are_inconsistent(own, other, i, j), all_ints(1)), mask + i);
    }
    for (int i = 0; i < own.grid.width; count += mask[i++]) {
      found.positions[count] = {own.column(i), own.row(j)};
    }
  }
  found.positions.resize(count);
  return found;
}

/// Seeds that fail the forward-backward check try the positions of the other frame's failed seeds,
/// since an object that the coarser levels missed fails in both frames.
void reseed(const Band& band, const InconsistentSeeds& own, const InconsistentSeeds& other,
            const SearchPlan& plan) {
  Seeds& seeds = band.seeds;
  RowSearch row(band.arena, band.from, band.to, seeds, plan);
  const size_t tries = std::min<size_t>(other.positions.size(), plan.reseed_tries);
  for (int j = band.begin; j < band.end; ++j) {
    const int32_t* failed = own.mask[j];
    if (std::none_of(failed, failed + seeds.grid.width, std::identity())) continue;
    row.for_each_stretch(j, [&]() HWY_ATTR {
      for (size_t k = 0; k < tries; ++k) {
        const size_t along =
            k * other.positions.size() + mix(j * tries + k) % other.positions.size();
        const cv::Point position = other.positions[along / tries];
        row.attempt_where(failed, [&](int i) HWY_ATTR {
          return Motions{all_ints(position.x) - row.columns(i),
                         all_ints(position.y - seeds.row(j))};
        });
      }
    });
    extend(seeds, j);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {
namespace {

/// A motion travels no further than its band in one sweep, so the bands must not depend on the
/// number of threads.
constexpr int kSweepRows = 32;
constexpr int kBandRows = 8;  ///< For all other work.

/// Calls work(band, direction) for all bands of both directions, in parallel.
template <class Work>
void for_each_band(Context& context, const Both<const Descriptors*>& descriptors,
                   Both<Seeds>& seeds, const Work& work, int band_rows = kBandRows) {
  const int bands =
      (std::max(seeds[0].grid.height, seeds[1].grid.height) + band_rows - 1) / band_rows;
  context.pool.run(2 * bands, [&](int task) {
    const int direction = task % 2;
    const int rows = seeds[direction].grid.height;
    work(Band{context.arena, *descriptors[direction], *descriptors[1 - direction], seeds[direction],
              rows * (task / 2) / bands, rows * (task / 2 + 1) / bands},
         direction);
  });
}

/// Gives each seed a candidate: the reverse of the best motion that lands on it, so that what one
/// direction finds, both have. Where that is no better, the candidate is the seed's own motion.
void reverse(Arena& arena, const Seeds& own, const Seeds& other, Seeds& candidates) {
  Plane<int32_t> least = own.plane<int32_t>(arena);
  for (int j = 0; j < own.grid.height; ++j) {
    candidates.copy_row(own, j);
    std::copy_n(own.distance[j], own.grid.width, least[j]);
  }
  const int shift = std::countr_zero(static_cast<unsigned>(candidates.spacing));
  const ptrdiff_t stride = candidates.u.stride();
  int32_t *const to_u = candidates.u[0], *const to_v = candidates.v[0],
                 *const to_distance = least[0];
  const int spacing = other.spacing, last_column = other.image.width - 1;
  for (int j = 0; j < other.grid.height; ++j) {
    const int32_t *const u = other.u[j], *const v = other.v[j], *const distance = other.distance[j];
    const int row = other.row(j);
    for (int i = 0, width = other.grid.width; i < width; ++i) {
      const int column = std::min(i * spacing + spacing / 2, last_column);
      const ptrdiff_t at = ((row + v[i]) >> shift) * stride + ((column + u[i]) >> shift);
      // A mask, since no processor can predict this choice.
      const int32_t better = -static_cast<int32_t>(distance[i] < to_distance[at]);
      to_distance[at] = std::min(to_distance[at], distance[i]);
      to_u[at] -= better & (to_u[at] + u[i]);
      to_v[at] -= better & (to_v[at] + v[i]);
    }
  }
}

void reseed_both(Context& context, const Both<const Descriptors*>& descriptors,
                 const SearchPlan& plan, Both<Seeds>& seeds) {
  const InstructionSet set = context.instruction_set;
  Both<InconsistentSeeds> failed;
  context.pool.run(2, [&](int i) {
    failed[i] = GEOFLOW_DISPATCH(set, inconsistent_seeds)(context.arena, seeds[i], seeds[1 - i]);
  });
  for_each_band(context, descriptors, seeds, [&](const Band& band, int i) {
    GEOFLOW_DISPATCH(set, reseed)(band, failed[i], failed[1 - i], plan);
  });
}

Both<Seeds> new_seeds(Arena& arena, const Both<const Descriptors*>& of, const SearchPlan& plan) {
  return {Seeds(arena, of[0]->size, plan.spacing), Seeds(arena, of[1]->size, plan.spacing)};
}

void sweep_from(Context& context, const Both<const Descriptors*>& descriptors,
                const Both<Seeds>& parents, const SearchPlan& plan, Both<Seeds>& seeds) {
  Both<Seeds> before = new_seeds(context.arena, descriptors, plan);
  Both<Seeds> candidates = new_seeds(context.arena, descriptors, plan);
  for (int number = 0; number < plan.sweeps; ++number) {
    if (number == 1 && plan.reseed_tries > 0) reseed_both(context, descriptors, plan, seeds);
    const bool exchanges = number == 1 || (number > 1 && plan.radius > 2);
    if (exchanges) {
      context.pool.run(
          2, [&](int i) { reverse(context.arena, seeds[i], seeds[1 - i], candidates[i]); });
    }
    for (const int i : {0, 1}) {
      std::swap(before[i].u, seeds[i].u);
      std::swap(before[i].v, seeds[i].v);
    }
    const Both<Seeds>& last = number == 0 ? parents : before;
    const auto sweep_band = [&](const Band& band, int i) {
      GEOFLOW_DISPATCH(context.instruction_set, sweep)
      (band, {last[i], last[1 - i], exchanges ? &candidates[i] : nullptr}, plan, number);
    };
    for_each_band(context, descriptors, seeds, sweep_band, kSweepRows);
  }
}

}  // namespace

Both<Seeds> search(Context& context, const Both<const Descriptors*>& descriptors,
                   const Both<Seeds>* parents, const SearchPlan& plan) {
  const InstructionSet set = context.instruction_set;
  Both<Seeds> seeds = new_seeds(context.arena, descriptors, plan);
  for (Seeds& own : seeds) {
    own.distance = own.plane<int32_t>(context.arena);
    own.settled = own.plane<int32_t>(context.arena);
    own.beside = own.plane<int32_t>(context.arena, std::size(kSteps));
    // Its padding must be zero, or something could better that of the motions.
    if (plan.allows_for_sampling) own.own_step = {context.arena, own.grid.width, own.grid.height};
    if (!plan.locates) continue;
    for (Plane<float>* plane : {&own.minima.u, &own.minima.v, &own.minima.sharpness}) {
      *plane = own.plane<float>(context.arena);
    }
  }
  if (parents == nullptr) {
    for_each_band(context, descriptors, seeds, [&](const Band& band, int /*direction*/) {
      GEOFLOW_DISPATCH(set, search_exhaustively)(band, plan);
    });
  } else {
    sweep_from(context, descriptors, *parents, plan, seeds);
  }
  for (Seeds& own : seeds) own.beside = {};
  return seeds;
}

}  // namespace geoflow
#endif
