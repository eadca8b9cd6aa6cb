#include "geoflow/fill/plane_median/weighted_median.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/fill/plane_median/weighted_median.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"
#include "geoflow/fill/plane_median/median-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

constexpr int kTilePixels = kTileSide * kTileSide;
constexpr int kMostPatches = 4 * (Neighbours::kMost + 1);

/// No weight is below 2 to this, so that sums of them stay normal numbers.
constexpr float kLeastLogWeight = -70;

/// The bits of a float are its binary logarithm, to within 0.09, in these units and from this zero.
/// That is exact enough for weights, and makes a power cost two instructions.
constexpr float kBitsPerOctave = 0x1p23F;
constexpr int32_t kBitsOfOne = 127 << 23;

HWY_INLINE Floats bits_of(Floats x) {
  return hn::ConvertTo(kFloats, hn::BitCast(kInts, x) - all_ints(kBitsOfOne));
}
HWY_INLINE Floats from_bits(Floats bits) {
  return hn::BitCast(kFloats, hn::NearestInt(bits) + all_ints(kBitsOfOne));
}

/// The patches that are candidates in a tile: the owners of its corners, and their neighbours.
class TilePatches {
 public:
  explicit TilePatches(const MedianInputs& inputs)
      : neighbours_(inputs.neighbours), is_listed_(inputs.patches.count) {}

  void list(const std::array<int32_t, 4>& owners) {
    if (owners == owners_) return;
    owners_ = owners;
    uint8_t* is_listed = is_listed_.data();
    int count = 0;
    const auto add = [&](int32_t patch) {
      patches_[count] = patch;
      count += 1 - is_listed[patch];
      is_listed[patch] = 1;
    };
    for (const int32_t owner : owners) add(owner);
    const ptrdiff_t stride = neighbours_.lists.stride();
    for (int i = 0, distinct = count; i < distinct; ++i) {
      const int32_t* list = neighbours_.lists[0] + patches_[i];
      for (int k = neighbours_.counts[0][patches_[i]]; k > 0; --k, list += stride) add(*list);
    }
    for (int i = 0; i < count; ++i) is_listed[patches_[i]] = 0;
    count_ = count;
  }

  std::span<const int32_t> patches() const { return std::span(patches_).first(count_); }

 private:
  const Neighbours& neighbours_;
  std::vector<uint8_t> is_listed_;
  std::array<int32_t, 4> owners_ = {Patches::kNone};
  std::array<int32_t, kMostPatches> patches_ = {};
  int count_ = 0;
};

/// The rows of a Strip.
enum Layer { kColour, kValues = 3, kSpread, kLowest, kHighest, kLayers };

/// Four rows of several planes, with the pixels of each tile side by side.
class Strip {
 public:
  Strip(Arena& arena, int width)
      : width_(width), tiles_(arena, (width + kTileSide) * kTileSide, kLayers) {}

  float* tile(int layer, int x) { return tiles_[layer] + x * kTileSide; }

  void read(const Plane<float>& plane, int top, int layer) {
    for (int row = 0; row < kTileSide; ++row) {
      const float* from = plane[std::min(top + row, plane.height() - 1)];
      float* to = tiles_[layer] + row * kTileSide;
      for (int x = 0; x < width_; x += kTileSide)
        std::memcpy(to + x * kTileSide, from + x, kRowBytes);
    }
  }

  void write(int layer, int top, Plane<float>& plane) const {
    for (int y = top; y < std::min(top + kTileSide, plane.height()); ++y) {
      const float* from = tiles_[layer] + (y - top) * kTileSide;
      float* to = plane[y];
      for (int x = 0; x < width_; x += kTileSide)
        std::memcpy(to + x, from + x * kTileSide, kRowBytes);
      plane.extend_row(y);
    }
  }

 private:
  static constexpr size_t kRowBytes = kTileSide * sizeof(float);

  int width_;
  Plane<float> tiles_;
};

/// Decides one vector of a tile's pixels, from `lane` on.
HWY_INLINE void median_of_pixels(const MedianInputs& inputs, std::span<const int32_t> nearby,
                                 cv::Point corner, int lane, bool with_dispersion, Strip& strip) {
  // Copies, which the stores of candidates cannot alias.
  const Weighting weighting = inputs.weighting;
  const auto patches = [fields = inputs.patches[0], stride = inputs.patches.fields.stride()](
                           int field) { return fields + field * stride; };
  const auto at = [&](int layer) { return strip.tile(layer, corner.x) + lane; };
  const Ints index = hn::Iota(kInts, lane);
  const Floats x = hn::ConvertTo(kFloats, hn::And(index, all_ints(3)) + all_ints(corner.x));
  const Floats y = hn::ConvertTo(kFloats, hn::ShiftRight<2>(index) + all_ints(corner.y));
  const Floats colour[] = {load(at(kColour)), load(at(kColour + 1)), load(at(kColour + 2))};
  const Floats per_core = inverse(square(all(kCore * inputs.spacing)));
  const Floats per_colour = inverse(square(all(weighting.colour_scale)));

  const float step = inputs.step.at(patches(Patches::kValue)[nearby[0]]);
  const Mask unreached = hn::IsNaN(load(at(kValues)));
  const Floats geodesic = hn::IfThenZeroElse(unreached, load(at(kValues)));
  const Floats per_step = hn::IfThenZeroElse(unreached, all(1 / step));

  Candidate candidates[kMostPatches + 1];
  int count = 0;
  Floats sum = all(0);
  Floats total = all(0);
  for (const int32_t i : nearby) {
    const Floats dx = x - all(patches(Patches::kX)[i]);
    const Floats dy = y - all(patches(Patches::kY)[i]);
    Floats unlike = all(0);
    for (int c = 0; c < 3; ++c) unlike += square(colour[c] - all(patches(Patches::kColour + c)[i]));
    const Floats value = all(patches(Patches::kValue)[i]) + dx * all(patches(Patches::kSlopeX)[i]) +
                         dy * all(patches(Patches::kSlopeY)[i]);
    const Floats log_weight =
        all(patches(Patches::kLogTrust)[i]) * all(kBitsPerOctave) -
        all(weighting.distance_power) * bits_of((square(dx) + square(dy)) * per_core + all(1)) -
        all(weighting.colour_power) * bits_of(unlike * per_colour + all(1)) -
        all(weighting.geodesic_power) * bits_of(hn::Abs(value - geodesic) * per_step + all(1));
    const Candidate candidate = {
        value, from_bits(hn::Max(log_weight, all(kLeastLogWeight * kBitsPerOctave)))};
    candidates[count++] = candidate;
    sum = hn::MulAdd(candidate.weight, candidate.value, sum);
    total += candidate.weight;
  }
  const Floats mean = sum / total;
  const Floats share = hn::IfThenZeroElse(unreached, all(weighting.geodesic_share));
  candidates[count] = {hn::IfThenElse(unreached, mean, geodesic), share * total};
  const Floats start = lerp(mean, candidates[count].value, share / (all(1) + share));

  const Floats result =
      towards_median(candidates, count + 1, start, all(step * weighting.tolerance), kMedianRounds);
  store(clamp(result, inputs.lowest, inputs.highest), at(kValues));
  if (!with_dispersion) return;

  Floats spread = all(0);
  Floats lowest = result;
  Floats highest = result;
  for (int k = 0; k <= count; ++k) {
    spread = hn::MulAdd(candidates[k].weight, hn::Abs(candidates[k].value - result), spread);
    lowest = hn::Min(lowest, candidates[k].value);
    highest = hn::Max(highest, candidates[k].value);
  }
  constexpr float kLeastSpread = 1e-3F;  // In steps.
  store(spread / total + all(kLeastSpread * step), at(kSpread));
  store(clamp(lowest, inputs.lowest, inputs.highest), at(kLowest));
  store(clamp(highest, inputs.lowest, inputs.highest), at(kHighest));
}

/// Decides the rows of tiles from `begin` to `end`.
void median_of_strips(Arena& arena, const MedianInputs& inputs, int begin, int end,
                      Plane<float>& values, Dispersion* dispersion) {
  const CellGrid& grid = inputs.grid;
  std::vector<int> columns(values.width() + kTileSide);
  for (int x = 0; x < std::ssize(columns); ++x) columns[x] = grid.across.cell_at(x);
  TilePatches nearby(inputs);
  Strip strip(arena, values.width());
  for (int y = begin * kTileSide; y < end * kTileSide; y += kTileSide) {
    for (int c = 0; c < 3; ++c) strip.read(inputs.colours[c], y, kColour + c);
    strip.read(values, y, kValues);
    const int32_t* top = inputs.neighbours.owner[grid.down.cell_at(y)];
    const int32_t* bottom = inputs.neighbours.owner[grid.down.cell_at(y + kTileSide - 1)];
    for (int x = 0; x < values.width(); x += kTileSide) {
      const int left = columns[x];
      const int right = columns[x + kTileSide - 1];
      nearby.list({top[left], top[right], bottom[left], bottom[right]});
      for (int lane = 0; lane < kTilePixels; lane += kLanes) {
        median_of_pixels(inputs, nearby.patches(), {x, y}, lane, dispersion != nullptr, strip);
      }
    }
    strip.write(kValues, y, values);
    if (dispersion == nullptr) continue;
    strip.write(kSpread, y, dispersion->spread);
    strip.write(kLowest, y, dispersion->lowest);
    strip.write(kHighest, y, dispersion->highest);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void median_of_planes(Context& context, const MedianInputs& inputs, Plane<float>& values,
                      Dispersion* dispersion) {
  if (dispersion != nullptr) {
    for (Plane<float>* plane : {&dispersion->spread, &dispersion->lowest, &dispersion->highest}) {
      *plane = Plane<float>::uninitialised(context.arena, values.width(), values.height());
    }
  }
  const auto kernel = GEOFLOW_DISPATCH(context.instruction_set, median_of_strips);
  context.pool.run_bands((values.height() + kTileSide - 1) / kTileSide, [&](int begin, int end) {
    kernel(context.arena, inputs, begin, end, values, dispersion);
  });
}

}  // namespace geoflow
#endif
