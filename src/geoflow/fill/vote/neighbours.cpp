#include "geoflow/fill/vote/neighbours.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/fill/vote/neighbours.cpp"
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
  Linker(Neighbours& neighbours, int first, int last)
      : neighbours_(neighbours), first_(first), open_(last - first, 1) {}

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
    std::vector<uint8_t>& is_corner = corners_;
    is_corner.resize(width + 1);
    uint8_t* flags = is_corner.data();
    for (int x = 0; x <= width; ++x) {
      const int changes =
          static_cast<int>(above[x - 1] != above[x]) + static_cast<int>(below[x - 1] != below[x]) +
          static_cast<int>(above[x - 1] != below[x - 1]) + static_cast<int>(above[x] != below[x]);
      flags[x] = static_cast<uint8_t>(changes > (at_edge ? 0 : 2));
    }
    flags[0] = flags[width] = 1;
    for (int x = 0; x <= width; ++x) {
      if (flags[x] == 0) continue;
      const std::array meeting = {above[x - 1], above[x], below[x - 1], below[x]};
      for (const int32_t patch : meeting) {
        if (is_open(patch)) link(patch, meeting);
      }
    }
  }

 private:
  bool is_open(int32_t patch) const {
    const auto index = static_cast<size_t>(patch - first_);
    return index < open_.size() && open_[index] != 0;
  }

  void link(int32_t patch, const std::array<int32_t, 4>& others) {
    int32_t count = neighbours_.counts[0][patch];
    for (const int32_t other : others) {
      if (other == patch || count == Neighbours::kMost) continue;
      bool is_new = true;
      for (int k = 0; k < count; ++k) is_new &= neighbours_.lists[k][patch] != other;
      neighbours_.lists[count][patch] = other;
      count += static_cast<int>(is_new);
    }
    neighbours_.counts[0][patch] = count;
  }

  Neighbours& neighbours_;
  int first_;
  std::vector<uint8_t> open_;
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
    Linker linker(neighbours, first, last);
    for (int y = 1; y + 1 < height; ++y) {
      if (matters(y)) linker.link_enclosed(patches.in_cell, y);
    }
    for (int y = 0; y <= height; ++y) {
      const int above = std::max(y - 1, 0);
      const int below = std::min(y, height - 1);
      if (!matters(above) && !matters(below)) continue;
      linker.link_between(owner[above], owner[below], above == below);
    }
  });
  return neighbours;
}

}  // namespace geoflow
#endif
