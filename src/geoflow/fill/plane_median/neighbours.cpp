#include "geoflow/fill/plane_median/neighbours.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/fill/plane_median/neighbours.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

/// Lets each cell of row `y` take the owner of one of the three cells beside it in row `from`, if
/// that is nearer. `sites` holds the column and the row of each owner's own cell.
void adopt_nearer(int y, int from, Plane<int32_t>& owner, Planes<2>& sites) {
  for (int x = 0; x < owner.width(); x += kLanes) {
    const auto distance_to = [&](Floats column, Floats row) HWY_ATTR {
      return square(column - count_from(x)) + square(row - all(static_cast<float>(y)));
    };
    Ints best = load(owner[y] + x);
    Floats best_column = load(sites[0][y] + x);
    Floats best_row = load(sites[1][y] + x);
    Floats least = distance_to(best_column, best_row);
    for (const int other : {x, x - 1, x + 1}) {
      const Floats column = load(sites[0][from] + other);
      const Floats row = load(sites[1][from] + other);
      const Floats distance = distance_to(column, row);
      const Mask nearer = distance < least;
      best = hn::IfThenElse(hn::RebindMask(kInts, nearer), load(owner[from] + other), best);
      best_column = hn::IfThenElse(nearer, column, best_column);
      best_row = hn::IfThenElse(nearer, row, best_row);
      least = hn::Min(distance, least);
    }
    store(best, owner[y] + x);
    store(best_column, sites[0][y] + x);
    store(best_row, sites[1][y] + x);
  }
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {
namespace {

/// The site of a row that has no patch.
constexpr float kFarAway = 1e9F;

/// Gives each cell of a row the nearest patch in that row.
void own_row(const Patches& patches, int y, Plane<int32_t>& owner, Planes<2>& sites) {
  const int32_t* cells = patches.in_cell[y];
  const int width = owner.width();
  int done = 0;
  int last = -1;
  const auto own_up_to = [&](int end) {
    for (; done < end; ++done) {
      owner[y][done] = last < 0 ? Patches::kNone : cells[last];
      sites[0][y][done] = last < 0 ? kFarAway : static_cast<float>(last);
    }
  };
  for (int x = 0; x < width; ++x) {
    if (cells[x] == Patches::kNone) continue;
    if (last >= 0) own_up_to((last + x) / 2 + 1);
    last = x;
  }
  own_up_to(width);
  std::fill_n(sites[1][y], width, static_cast<float>(y));
}

Plane<int32_t> find_owners(Context& context, const Patches& patches) {
  const int width = patches.in_cell.width();
  const int height = patches.in_cell.height();
  auto owner = Plane<int32_t>::uninitialised(context.arena, width, height);
  Planes<2> sites = {Plane<float>::uninitialised(context.arena, width, height),
                     Plane<float>::uninitialised(context.arena, width, height)};
  const auto extend = [&](int y) {
    owner.extend_row(y);
    for (Plane<float>& site : sites) site.extend_row(y);
  };
  context.pool.run_bands(height, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      own_row(patches, y, owner, sites);
      extend(y);
    }
  });
  const auto kernel = GEOFLOW_DISPATCH(context.instruction_set, adopt_nearer);
  const auto adopt = [&](int y, int from) {
    kernel(y, from, owner, sites);
    extend(y);
  };
  for (int y = 1; y < height; ++y) adopt(y, y - 1);
  for (int y = height - 2; y >= 0; --y) adopt(y, y + 1);
  return owner;
}

/// Fills the lists of the patches from `first` to before `last`.
class Linker {
 public:
  Linker(Arena& arena, Neighbours& neighbours, int first, int last)
      : neighbours_(neighbours),
        first_(first),
        open_(last - first, 1),
        lists_(arena.allocate(sizeof(int32_t) * Neighbours::kMost * (last - first))) {}

  /// A patch with patches in all eight cells around it has those as its neighbours.
  void link_enclosed(const Plane<int32_t>& in_cell, int y) {
    const int32_t* above = in_cell[y - 1];
    const int32_t* row = in_cell[y];
    const int32_t* below = in_cell[y + 1];
    for (int x = 1; x + 1 < in_cell.width(); ++x) {
      if (!is_open(row[x])) continue;
      const std::array around = {above[x - 1], above[x],     above[x + 1], row[x - 1],
                                 row[x + 1],   below[x - 1], below[x],     below[x + 1]};
      if (std::ranges::min(around) == Patches::kNone) continue;
      const int patch = row[x];
      for (int k = 0; k < std::ssize(around); ++k) neighbours_.lists[k][patch] = around[k];
      neighbours_.counts[0][patch] = around.size();
      open_[patch - first_] = 0;
    }
  }

  /// Links the regions that meet between two rows of cells. Every border between two regions ends
  /// where three meet, or at the edge of the image, so other places are skipped.
  void link_between(const int32_t* above, const int32_t* below, bool at_edge) {
    const int width = neighbours_.owner.width();
    corners_.resize(width + 1);
    uint8_t* flags = corners_.data();
    for (int x = 0; x <= width; ++x) {
      const int changes =
          static_cast<int>(above[x - 1] != above[x]) + static_cast<int>(below[x - 1] != below[x]) +
          static_cast<int>(above[x - 1] != below[x - 1]) + static_cast<int>(above[x] != below[x]);
      flags[x] = static_cast<uint8_t>(changes > (at_edge ? 0 : 2));
    }
    flags[0] = flags[width] = 1;
    for (int x = 0; x <= width; ++x) {
      if (flags[x] == 0) continue;
      std::array meeting = {above[x - 1], above[x], below[x - 1], below[x]};
      if (std::ranges::none_of(meeting, [&](int32_t patch) { return is_open(patch); })) continue;
      int distinct = 0;
      for (const int32_t patch : std::array(meeting)) {
        int repeats = 0;
        for (int i = 0; i < 3; ++i)
          repeats |= static_cast<int>(i < distinct && meeting[i] == patch);
        meeting[distinct] = patch;
        distinct += 1 - repeats;
      }
      link(std::span(meeting).first(distinct));
    }
  }

  /// Hands over what link_between() found.
  void finish() {
    for (int index = 0; index < std::ssize(open_); ++index) {
      if (open_[index] == 0) continue;
      const int patch = first_ + index;
      for (int k = 0, count = neighbours_.counts[0][patch]; k < count; ++k) {
        neighbours_.lists[k][patch] = list_of(patch)[k];
      }
    }
  }

 private:
  bool is_open(int32_t patch) const {
    const auto index = static_cast<size_t>(patch - first_);
    return index < open_.size() && open_[index] != 0;
  }

  int32_t* list_of(int32_t patch) {
    return reinterpret_cast<int32_t*>(lists_.get()) +
           static_cast<ptrdiff_t>(patch - first_) * Neighbours::kMost;
  }

  void link(std::span<const int32_t> meeting) {
    for (const int32_t patch : meeting) {
      if (!is_open(patch)) continue;
      int32_t* list = list_of(patch);
      int32_t count = neighbours_.counts[0][patch];
      // The patch itself fills the rest of its list, so one search of fixed length finds both.
      if (count == 0) std::fill_n(list, Neighbours::kMost, patch);
      std::array<int32_t, Neighbours::kMost> known;
      std::copy_n(list, known.size(), known.begin());
      for (const int32_t other : meeting) {
        if (count == Neighbours::kMost) break;
        int found = 0;
#pragma GCC unroll 1
        for (const int32_t entry : known) found += static_cast<int>(entry == other);
        list[count] = found == 0 ? other : patch;
        count += static_cast<int>(found == 0);
      }
      neighbours_.counts[0][patch] = count;
    }
  }

  Neighbours& neighbours_;
  int first_;
  std::vector<uint8_t> open_;
  Arena::Block lists_;  ///< Those of the open patches, each in one piece.
  std::vector<uint8_t> corners_;
};

}  // namespace

Neighbours find_neighbours(Context& context, const Patches& patches) {
  Neighbours neighbours{find_owners(context, patches),
                        Plane<int32_t>(context.arena, patches.count, 1),
                        Plane<int32_t>(context.arena, patches.count, Neighbours::kMost)};
  const Plane<int32_t>& owner = neighbours.owner;
  const int height = owner.height();
  // A thread takes a range of patches, and passes over the rows where none of them owns a cell.
  std::vector<cv::Range> owners_of(height);
  context.pool.run_bands(height, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      int32_t least = owner[y][0];
      int32_t most = least;
      for (const int32_t patch : std::span(owner[y], owner.width())) {
        least = std::min(least, patch);
        most = std::max(most, patch);
      }
      owners_of[y] = {least, most + 1};
    }
  });
  context.pool.run_bands(patches.count, [&](int first, int last) {
    const auto matters = [&](int y) {
      return owners_of[y].start < last && owners_of[y].end > first;
    };
    Linker linker(context.arena, neighbours, first, last);
    for (int y = 1; y + 1 < height; ++y) {
      if (matters(y)) linker.link_enclosed(patches.in_cell, y);
    }
    for (int y = 0; y <= height; ++y) {
      const int above = std::max(y - 1, 0);
      const int below = std::min(y, height - 1);
      if (!matters(above) && !matters(below)) continue;
      linker.link_between(owner[above], owner[below], above == below);
    }
    linker.finish();
  });
  return neighbours;
}

}  // namespace geoflow
#endif
