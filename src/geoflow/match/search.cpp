#include "geoflow/match/search.h"

#include "geoflow/core/limits.h"
#include "geoflow/core/simd.h"
#include "geoflow/match/inconsistent_seeds.h"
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

void forget(Seeds& seeds, int j) {
  std::fill_n(seeds.u[j], seeds.grid.width, 2 * kMaxSide);
  std::fill_n(seeds.v[j], seeds.grid.width, 0);
  std::fill_n(seeds.distance[j], seeds.grid.width, kNoDistance);
}

void extend(Seeds& seeds, int j) {
  seeds.u.extend_row(j);
  seeds.v.extend_row(j);
}

void search_exhaustively(const Band& band, const SearchPlan& plan) {
  Seeds& seeds = band.seeds;
  RowSearch row(band.arena, band.from, band.to, seeds, plan);
  for (int j = band.begin; j < band.end; ++j) {
    forget(seeds, j);
    row.for_each_stretch(j, [&]() HWY_ATTR {
      row.attempt([](int) HWY_ATTR { return Motions{all_ints(0), all_ints(0)}; });  // Wins ties.
      for (int y = 0; y < band.to.size.height; ++y) {
        for (int x = 0; x < band.to.size.width; ++x) {
          row.attempt([&](int i) HWY_ATTR {
            return Motions{all_ints(x) - row.columns(i), all_ints(y - seeds.row(j))};
          });
        }
      }
    });
    extend(seeds, j);
  }
}

void inherit(const Band& band, const Seeds& parents, const SearchPlan& plan) {
  Seeds& seeds = band.seeds;
  RowSearch row(band.arena, band.from, band.to, seeds, plan);
  // 1 where the parents' grid is half as fine, and 0 where it is the same.
  const int shift = 2 * parents.spacing / seeds.spacing - 1;
  for (int j = band.begin; j < band.end; ++j) {
    forget(seeds, j);
    row.for_each_stretch(j, [&]() HWY_ATTR {
      for (int corner = 0; corner < (shift == 0 ? 1 : 4); ++corner) {
        const int down = (corner >> 1) * (j % 2 == 0 ? -1 : 1);
        const int parent_row = std::clamp((j >> shift) + down, 0, parents.grid.height - 1);
        row.attempt([&](int i) HWY_ATTR {
          const Ints seed = hn::Iota(kInts, 0) + all_ints(i);
          const Ints side = hn::ShiftLeft<1>(hn::And(seed, all_ints(1))) - all_ints(1);
          const Ints parent = hn::ShiftRightSame(seed, shift) + side * all_ints(corner & 1);
          const Ints u = hn::GatherIndex(kInts, parents.u[parent_row], parent);
          const Ints v = hn::GatherIndex(kInts, parents.v[parent_row], parent);
          return Motions{u + u, v + v};
        });
      }
    });
    extend(seeds, j);
  }
}

/// Marks the seeds of row j that are in doubt: their distance reaches the plan's, or the other
/// frame's seed at their target misses them by more than a pixel along an axis.
void find_doubts(const RowSearch& row, const Seeds& own, const Seeds& other, const SearchPlan& plan,
                 int j, int32_t* doubts) {
  const int shift = std::countr_zero(static_cast<unsigned>(other.spacing));
  for (int i = row.begin(); i < row.end(); i += kLanes) {
    const Ints u = load(own.u[j] + i), v = load(own.v[j] + i);
    const auto cell = [&](Ints place, int cells) HWY_ATTR {
      return hn::Clamp(hn::ShiftRightSame(place, shift), all_ints(0), all_ints(cells - 1));
    };
    const Lookup target(cell(all_ints(own.row(j)) + v, other.grid.height) *
                            all_ints(static_cast<int>(other.u.stride())) +
                        cell(row.columns(i) + u, other.grid.width));
    const Ints miss = hn::Max(hn::Abs(u + target(other.u[0])), hn::Abs(v + target(other.v[0])));
    const auto is_poor = load(own.distance[j] + i) > all_ints(plan.sure_below - 1);
    store(hn::VecFromMask(kInts, hn::Or(miss > all_ints(1), is_poor)), doubts + i);
  }
}

/// Reads `before` and `other`, the results of the last sweep, and its own band's new rows.
/// `candidates` may be null. A seed that is not in doubt only settles.
void sweep(const Band& band, const Seeds& before, const Seeds& other, const Seeds* candidates,
           const SearchPlan& plan, int number) {
  Seeds& seeds = band.seeds;
  RowSearch row(band.arena, band.from, band.to, seeds, plan);
  Plane<int32_t> mask(band.arena, seeds.grid.width, 1);
  int32_t* const doubts = mask[0];
  std::fill_n(doubts, seeds.grid.width, -1);
  const int direction = number % 2 == 0 ? 1 : -1;
  const int first = direction > 0 ? band.begin : band.end - 1;
  const int last = band.begin + band.end - 1 - first;
  for (int j = first; j >= band.begin && j < band.end; j += direction) {
    const auto propagate = [&](const Seeds& from, int right, int down) HWY_ATTR {
      const int neighbour = std::clamp(j + down, 0, seeds.grid.height - 1);
      const int32_t* u = from.u[neighbour] + right;
      const int32_t* v = from.v[neighbour] + right;
      row.attempt_where(doubts, [=](int i) HWY_ATTR { return Motions{load(u + i), load(v + i)}; });
    };
    seeds.copy_row(before, j);
    extend(seeds, j);
    row.for_each_stretch(j, [&]() HWY_ATTR {
      if (number > 0 && plan.sure_below > 0) find_doubts(row, before, other, plan, j, doubts);
      if (std::none_of(doubts + row.begin(), doubts + row.end(), std::identity())) {
        return row.settle();
      }
      uint32_t key = mix(j * 64 + number);

      propagate(j == first ? before : seeds, 0, -direction);
      // The sweep before this one came from there.
      if (number == 0 || j == last) propagate(before, 0, direction);
      if (candidates != nullptr) propagate(*candidates, 0, 0);
      for (int far = 0; far < 2; ++far) {
        key = mix(key + 1);
        constexpr int kSpan = 2 * tuning::kFarCells + 1;
        propagate(before, static_cast<int>(key % kSpan) - tuning::kFarCells,
                  static_cast<int>(key / kSpan % kSpan) - tuning::kFarCells);
      }
      for (int radius = plan.radius; radius >= 2; radius /= 2) {
        key = mix(key + 1);
        row.attempt_where(doubts, [&](int i) HWY_ATTR {
          const Motions best = row.best(i);
          const Motions by = random_steps(key, i, radius);
          return Motions{best.u + by.u, best.v + by.v};
        });
      }
      row.settle();
      propagate(seeds, -direction, 0);
      propagate(seeds, direction, 0);
    });
    extend(seeds, j);
  }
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

void locate(const Band& band, Minima& out) {
  const Seeds& seeds = band.seeds;
  RowSearch row(band.arena, band.from, band.to, band.seeds, {.max_motion = kMaxSide});
  for (int j = band.begin; j < band.end; ++j) {
    row.for_each_stretch(j, [&]() HWY_ATTR {
      for (const int axis : {0, 1}) {
        const int32_t* later = row.measure_beside(2 * axis);
        const int32_t* earlier = row.measure_beside(2 * axis + 1);
        const int32_t* whole = (axis == 0 ? seeds.u : seeds.v)[j];
        for (int i = row.begin(); i < row.end(); i += kLanes) {
          const auto at = [&](const int32_t* values)
                              HWY_ATTR { return hn::ConvertTo(kFloats, load(values + i)); };
          const Floats higher = hn::Max(at(earlier), at(later));
          const Floats slope = hn::Max(higher - at(seeds.distance[j]), all(1));
          const Floats part = clamp((at(earlier) - at(later)) / (slope + slope),
                                    -tuning::kLargestOffsetPx, tuning::kLargestOffsetPx);
          // Limit the sub-pixel offset, so that the fitted cost stays non-negative.
          const Floats most = at(seeds.distance[j]) / slope;
          store(at(whole) + hn::IfThenElseZero(higher < all(kNoDistance),
                                               hn::Clamp(part, hn::Neg(most), most)),
                (axis == 0 ? out.u : out.v)[j] + i);
          const Floats beside_it =
              hn::Min(all(0.5F) * (at(earlier) + at(later)),
                      hn::IfThenElse(higher < all(kNoDistance), higher, all(0)));
          const Floats sharpness = (beside_it - at(seeds.distance[j])) / (beside_it + all(kNoise));
          store(hn::Max(sharpness, load(out.sharpness[j] + i)), out.sharpness[j] + i);
        }
      }
    });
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
void reverse(const Seeds& own, const Seeds& other, Seeds& candidates) {
  for (int j = 0; j < own.grid.height; ++j) candidates.copy_row(own, j);
  const int shift = std::countr_zero(static_cast<unsigned>(candidates.spacing));
  const ptrdiff_t stride = candidates.u.stride();
  int32_t *const to_u = candidates.u[0], *const to_v = candidates.v[0],
                 *const to_distance = candidates.distance[0];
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

}  // namespace

Both<Seeds> search(Context& context, const Both<const Descriptors*>& descriptors,
                   const Both<Seeds>* parents, const SearchPlan& plan) {
  const InstructionSet set = context.instruction_set;
  const auto new_seeds = [&] {
    return Both<Seeds>{Seeds(context.arena, descriptors[0]->size, plan.spacing),
                       Seeds(context.arena, descriptors[1]->size, plan.spacing)};
  };
  Both<Seeds> seeds = new_seeds();
  for (Seeds& own : seeds) {
    own.beside = Plane<int32_t>::uninitialised(context.arena, own.grid.width, 4 * own.grid.height);
  }
  for_each_band(context, descriptors, seeds, [&](const Band& band, int direction) {
    if (parents == nullptr) return GEOFLOW_DISPATCH(set, search_exhaustively)(band, plan);
    GEOFLOW_DISPATCH(set, inherit)(band, (*parents)[direction], plan);
  });
  if (parents == nullptr) return seeds;

  Both<Seeds> before = new_seeds();
  Both<Seeds> candidates = new_seeds();
  for (int number = 0; number < plan.sweeps; ++number) {
    if (number == 1 && plan.reseed_tries > 0) {
      Both<InconsistentSeeds> inconsistent;
      context.pool.run(2, [&](int direction) {
        inconsistent[direction] = inconsistent_seeds(context.arena, seeds, direction);
      });
      for_each_band(context, descriptors, seeds, [&](const Band& band, int direction) {
        GEOFLOW_DISPATCH(set, reseed)
        (band, inconsistent[direction], inconsistent[1 - direction], plan);
      });
    }
    std::swap(before, seeds);
    for (const int i : {0, 1}) std::swap(before[i].beside, seeds[i].beside);
    const bool exchanges = number == 1 || (number > 1 && plan.radius > 2);
    if (exchanges) {
      context.pool.run(2, [&](int direction) {
        reverse(before[direction], before[1 - direction], candidates[direction]);
      });
    }
    for_each_band(
        context, descriptors, seeds,
        [&](const Band& band, int direction) {
          GEOFLOW_DISPATCH(set, sweep)
          (band, before[direction], before[1 - direction],
           exchanges ? &candidates[direction] : nullptr, plan, number);
        },
        kSweepRows);
  }
  return seeds;
}

Both<Minima> locate_minima(Context& context, const Both<const Descriptors*>& descriptors,
                           Both<Seeds>& seeds) {
  Both<Minima> motions;
  for (const int direction : {0, 1}) {
    for (Plane<float>* plane :
         {&motions[direction].u, &motions[direction].v, &motions[direction].sharpness}) {
      *plane = {context.arena, seeds[direction].grid.width, seeds[direction].grid.height};
    }
  }
  for_each_band(context, descriptors, seeds, [&](const Band& band, int direction) {
    GEOFLOW_DISPATCH(context.instruction_set, locate)(band, motions[direction]);
  });
  return motions;
}

}  // namespace geoflow
#endif
