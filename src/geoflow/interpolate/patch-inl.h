// Compares cells of frame 1 with frame 2, at half size. Compiled once per instruction set.

#if defined(GEOFLOW_INTERPOLATE_PATCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_INTERPOLATE_PATCH_INL_H
#undef GEOFLOW_INTERPOLATE_PATCH_INL_H
#else
#define GEOFLOW_INTERPOLATE_PATCH_INL_H
#endif

#include "geoflow/interpolate/cells-inl.h"
#include "geoflow/interpolate/evidence.h"
#include "geoflow/interpolate/tensor.h"
#include "geoflow/interpolate/tuning.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

/// A value of frame 2's luminance as an intensity of frame 1.
HWY_INLINE Floats exposed(const Evidence& evidence, Floats value) {
  return hn::MulAdd(value, all(evidence.exposure.gain * kLuminanceUnit),
                    all(evidence.exposure.offset));
}

/// The kSide x kSide values of an image from each lane's pixel on.
template <int kSide>
struct Window {
  static_assert(kSide == 3 || kSide == 5);

  HWY_INLINE Window(const Luminance& image, Floats column, Floats row) {
    const Ints first = nearest(row) * all_ints(static_cast<int>(image.stride())) + nearest(column);
    const Lookup pixel(first);
    // Where all cells move by the same whole pixels, plain loads fetch a row.
    const bool in_step =
        hn::AllTrue(kInts, first == all_ints(pixel.first()) + hn::ShiftLeft<1>(hn::Iota(kInts, 0)));
    HWY_UNROLL(5)
    for (int j = 0; j < kSide; ++j) {
      if (in_step) {
        for (int i = 0; i < kSide; i += 2)
          pairs[j][i / 2] = load_pairs(image[j] + pixel.first() + i);
      } else if constexpr (kSide == 3) {
        pixel(image[j], pairs[j][0], pairs[j][1]);
      } else {
        pixel(image[j], pairs[j]);
      }
    }
  }

  /// Writes 2 x 2 values, interpolated `right` and `down` of value (left, top), into rows of four.
  HWY_INLINE void sample(int left, int top, Floats right, Floats down, Floats* out) const {
    HWY_UNROLL(2)
    for (int i = 0; i < 2; ++i) {
      const auto across = [&](int j) HWY_ATTR {
        return lerp(at(left + i, top + j), at(left + i + 1, top + j), right);
      };
      const Floats middle = across(1);
      out[i] = lerp(across(0), middle, down);
      out[4 + i] = lerp(middle, across(2), down);
    }
  }

  HWY_INLINE Floats at(int i, int j) const {
    return i % 2 == 0 ? first_of(pairs[j][i / 2]) : second_of(pairs[j][i / 2]);
  }

  Ints pairs[kSide][kSide / 2 + 1];
};

/// The own pixels of the cells from (x, y) on.
struct Cell {
  HWY_INLINE Cell(const Evidence& all_evidence, int x, int y)
      : evidence(all_evidence), left(all(2) * count_from(x)), top(all(2 * static_cast<float>(y))) {
    for (int j = 0; j < 2; ++j) {
      const Ints pairs = load_pairs(evidence.frame1.luminance[2 * y + j] + 2 * x);
      luminance[j][0] = first_of(pairs) * all(kLuminanceUnit);
      luminance[j][1] = second_of(pairs) * all(kLuminanceUnit);
    }
    const auto channel = [&](int c) HWY_ATTR { return load(evidence.frame1.colour[c][y] + x); };
    red_blue = channel(2) - channel(0);
    green = channel(1) + channel(1) - (channel(0) + channel(2));
  }

  /// How many pixels beyond the frame a motion takes the centre; below 0 inside.
  HWY_INLINE Floats beyond(Floats u, Floats v) const {
    const Luminance& image = evidence.frame1.luminance;
    const Floats x = hn::MulAdd(left, all(2), u), y = hn::MulAdd(top, all(2), v);
    return hn::Max(hn::Max(hn::Neg(hn::Min(x, y)) - all(2), x - all(2.0F * image.width() - 1)),
                   y - all(2.0F * image.height() - 1));
  }

  HWY_INLINE Floats luminance_error(const Floats* upper, const Floats* lower) const {
    return all(0.25F) * (hn::Abs(upper[0] - luminance[0][0]) + hn::Abs(upper[1] - luminance[0][1]) +
                         hn::Abs(lower[0] - luminance[1][0]) + hn::Abs(lower[1] - luminance[1][1]));
  }

  /// The index of the half-size pixel nearest to the first one's target.
  template <class T>
  HWY_INLINE Lookup target_in(const Plane<T>& plane, Floats u, Floats v) const {
    return nearest_pixel(plane, hn::MulAdd(u, all(0.5F), left), hn::MulAdd(v, all(0.5F), top));
  }

  HWY_INLINE Floats chroma_error(Floats u, Floats v) const {
    const Plane<int32_t>& chroma = evidence.frame2->chroma;
    const Ints both = target_in(chroma, u, v)(chroma[0]);
    const Ints first = hn::ShiftRight<16>(hn::ShiftLeft<16>(both));
    const Floats gain = all(evidence.exposure.gain / (kCellSize * kCellSize));
    const auto error = [&](Ints sum, Floats own) HWY_ATTR {
      return hn::Abs(hn::MulSub(hn::ConvertTo(kFloats, sum), gain, own));
    };
    return hn::MulAdd(error(hn::ShiftRight<16>(both - first), green), all(0.5F),
                      error(first, red_blue));
  }

  /// A quick measure of how badly a translation fits, to the nearest pixel.
  HWY_INLINE Floats rough_error(Floats u, Floats v) const {
    const Luminance& image = evidence.frame2->luminance;
    const Lookup pixel = target_in(image, u, v);
    const Ints above = pixel(image[0]), below = pixel(image[1]);
    const Floats upper[] = {exposed(evidence, first_of(above)),
                            exposed(evidence, second_of(above))};
    const Floats lower[] = {exposed(evidence, first_of(below)),
                            exposed(evidence, second_of(below))};
    return luminance_error(upper, lower);
  }

  const Evidence& evidence;
  Floats left, top;  ///< In half-size pixels.
  Floats luminance[2][2];
  Floats red_blue, green;
};

/// How a motion fits frame 2.
struct Comparison {
  Floats du, dv;  ///< A Lucas-Kanade step from it.
  /// The errors of the cell's luminance and chroma; of the zero-mean patch, before the step and
  /// after; the step's length; the target's contrast; and whether it lies outside the frame.
  Ints features[7];
};

HWY_INLINE Comparison no_comparison() {
  const Ints zero = all_ints(0);
  return {all(0), all(0), {zero, zero, zero, zero, zero, zero, zero}};
}

/// The 4 x 4 half-size pixels around each cell, and their gradient for a full-size pixel.
struct Patch : Cell {
  static constexpr int kSide = 4, kArea = kSide * kSide;

  HWY_NOINLINE Patch(const Evidence& all_evidence, int x, int y) : Cell(all_evidence, x, y) {
    const Luminance& image = evidence.frame1.luminance;
    Floats around[kSide + 2][kSide + 2];
    for (int j = 0; j < kSide + 2; ++j) {
      for (int i = 0; i < kSide + 2; i += 2) {
        const Ints pairs =
            load_pairs(image[std::min(2 * y - 2 + j, image.height())] + 2 * x - 2 + i);
        around[j][i] = first_of(pairs) * all(kLuminanceUnit);
        around[j][i + 1] = second_of(pairs) * all(kLuminanceUnit);
      }
    }
    Floats sum_x = all(0), sum_y = all(0);
    for (int k = 0; k < kArea; ++k) {
      const int j = k / kSide + 1, i = k % kSide + 1;
      values[k] = around[j][i];
      sum_x += dx[k] = (around[j][i + 1] - around[j][i - 1]) * all(0.25F);
      sum_y += dy[k] = (around[j + 1][i] - around[j - 1][i]) * all(0.25F);
    }
    for (int k = 0; k < kArea; ++k) {
      dx[k] = hn::NegMulAdd(sum_x, all(1.0F / kArea), dx[k]);
      dy[k] = hn::NegMulAdd(sum_y, all(1.0F / kArea), dy[k]);
      xx = hn::MulAdd(dx[k], dx[k], xx);
      xy = hn::MulAdd(dx[k], dy[k], xy);
      yy = hn::MulAdd(dy[k], dy[k], yy);
    }
  }

  /// Frame 2 under the patch, of which each quarter moves as its own centre does. Under gentle
  /// slopes the quarters share one window, and extrapolate a little where they leave their pixel.
  HWY_INLINE void sample(const Warp& warp, Mask seen, Floats (&target)[kArea]) const {
    const Luminance& image = evidence.frame2->luminance;
    const auto last_x = static_cast<float>(image.width() - 1);
    const auto last_y = static_cast<float>(image.height() - 1);
    const Floats x = hn::MulAdd(warp.u, all(0.5F), left - all(1));
    const Floats y = hn::MulAdd(warp.v, all(0.5F), top - all(1));
    const Floats column = hn::Floor(clamp(x, -2, last_x));
    const Floats row = hn::Floor(clamp(y, -2, last_y - 2));
    const Floats slopes =
        hn::Max(hn::Abs(warp.ux) + hn::Abs(warp.uy), hn::Abs(warp.vx) + hn::Abs(warp.vy));
    const Mask apart = hn::And(seen, hn::Or(slopes > all(tuning::kGentleSlope), y > row + all(1)));
    const auto for_each_quarter = [&](const auto& work) HWY_ATTR {
      HWY_UNROLL(4)
      for (int k = 0; k < 4; ++k) {
        const int i = k % 2 * 2, j = k / 2 * 2;
        const Floats right = all(i - 1.0F), down = all(j - 1.0F);
        work(i, j, x - column + warp.ux * right + warp.uy * down,
             y - row + warp.vx * right + warp.vy * down, target + j * kSide + i);
      }
    };
    if (hn::AllFalse(kFloats, apart)) {
      const Window<5> window(image, column, row);
      return for_each_quarter([&](int i, int j, Floats right, Floats down, Floats* out)
                                  HWY_ATTR { window.sample(i, j, right, down, out); });
    }
    for_each_quarter([&](int i, int j, Floats right, Floats down, Floats* out) HWY_ATTR {
      const auto own = [&](Floats shared, Floats& share, float last) HWY_ATTR {
        const Floats place = clamp(shared + share, -2, last);
        share = hn::IfThenElse(apart, place - hn::Floor(place), share);
        return hn::IfThenElse(apart, hn::Floor(place), shared);
      };
      const Window<3> window(image, own(column + all(static_cast<float>(i)), right, last_x),
                             own(row + all(static_cast<float>(j)), down, last_y));
      window.sample(0, 0, right, down, out);
    });
  }

  HWY_NOINLINE Comparison compare(const Warp& warp) const {
    const Floats outside = beyond(warp.u, warp.v);
    const Mask seen = outside <= all(0);
    Floats target[kArea];
    sample(warp, seen, target);
    for (Floats& value : target) value = exposed(evidence, value);
    Floats sum = all(0), error = all(0), along_x = all(0), along_y = all(0);
    Floats target_sum = all(0), contrast = all(0);
    HWY_UNROLL(16)
    for (int k = 0; k < kArea; ++k) {
      const Floats difference = values[k] - target[k], own = target[k] - target[kSide + 1];
      sum += difference;
      error = hn::MulAdd(difference, difference, error);
      along_x = hn::MulAdd(difference, dx[k], along_x);
      along_y = hn::MulAdd(difference, dy[k], along_y);
      target_sum += own;
      contrast = hn::MulAdd(own, own, contrast);
    }
    error = hn::Max(error - square(sum) * all(1.0F / kArea), all(0));
    contrast -= square(target_sum) * all(1.0F / kArea);

    // The worse the patches agree, the more the step is damped. The rest keeps the matrix regular.
    const Floats damping = all(tuning::kStepDamping) * error + all(1e-4F) * (xx + yy) + all(0.05F);
    const Floats scale = inverse((xx + damping) * (yy + damping) - square(xy));
    const auto limited = [&](Floats step) HWY_ATTR {
      return hn::IfThenElseZero(seen, clamp(step, -tuning::kLongestStepPx, tuning::kLongestStepPx));
    };
    const Floats du = limited(((yy + damping) * along_x - xy * along_y) * scale);
    const Floats dv = limited(((xx + damping) * along_y - xy * along_x) * scale);
    const Floats remaining = error - du * along_x - dv * along_y;

    constexpr float kLeastSum = kSide * tuning::kLeastIntensity;  // Its square is kArea squares.
    return {
        du + warp.ux * du + warp.uy * dv,
        dv + warp.vx * du + warp.vy * dv,
        {only(seen, log_feature(luminance_error(target + kSide + 1, target + 2 * kSide + 1),
                                tuning::kLeastIntensity)),
         only(seen, log_feature(chroma_error(warp.u, warp.v), tuning::kLeastIntensity)),
         only(seen, root_feature(error, kLeastSum)), only(seen, root_feature(remaining, kLeastSum)),
         root_feature(squared_length(du, dv), tuning::kLeastPx / 4),
         only(seen, root_feature(contrast, kLeastSum)),
         log_feature(hn::Max(outside + all(2), all(0)), tuning::kLeastPx)}};
  }

  Floats values[kArea];
  Floats dx[kArea], dy[kArea];                   ///< Less their means.
  Floats xx = all(0), xy = all(0), yy = all(0);  ///< The sums of their products.
};

/// Writes a comparison's features and one more into four pairs of channels.
HWY_INLINE void store_comparison(const Comparison& comparison, Mask valid, Ints last,
                                 const TensorRow& row, int first_pair, int x) {
  for (int i = 0; i < 4; ++i) {
    store_features(only(valid, comparison.features[2 * i]),
                   only(valid, i < 3 ? comparison.features[2 * i + 1] : last),
                   row[first_pair + i] + x);
  }
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
