#include "geoflow/fill/plane_median/denoise.h"

#include <cmath>

#include "geoflow/core/simd.h"
#include "geoflow/fill/plane_median/tuning.h"
#include "geoflow/fill/slopes.h"
#include "geoflow/filter/geodesic_filter.h"
#define HWY_TARGET_INCLUDE "geoflow/fill/plane_median/denoise.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

/// Affinities between the cells of row `y` and those `shift` away.
void smoothing_affinity_row(const Colours& colours, const Plane<float>& means, Smoothing smoothing,
                            float jump, int y, cv::Point shift, float* out) {
  for (int x = 0; x < means.width(); x += kLanes) {
    const auto change = [&](const Plane<float>& plane) HWY_ATTR {
      return load(plane[y] + x) - load(plane[y + shift.y] + x + shift.x);
    };
    const Floats contrast = hn::Sqrt(square(change(colours[0])) + square(change(colours[1])) +
                                     square(change(colours[2])));
    const Floats cost = all(smoothing.decay) + contrast * all(1 / smoothing.edge) +
                        square(change(means) * all(1 / jump));
    store(decay(hn::Min(cost, all(kMaxEdgeCost))), out + x);
  }
}

/// Lays a row out for the filter: the weights, and three terms times them.
void weigh_row(const float* weights, const std::array<const float*, 3>& terms, int width,
               float* samples) {
  for (int x = 0; x < width; x += kLanes) {
    const Floats weight = load(weights + x);
    hn::StoreInterleaved4(weight, weight * load(terms[0] + x), weight * load(terms[1] + x),
                          weight * load(terms[2] + x), kFloats, samples + 4 * x);
  }
}

/// Divides the filter's sums by their weight. Where none arrived, the means are the terms.
void divide_sums_row(const float* sums, const std::array<const float*, 3>& terms, int y,
                     Planes<3>& means, Plane<float>& weights) {
  for (int x = 0; x < weights.width(); x += kLanes) {
    Floats weight, sum[3];
    hn::LoadInterleaved4(kFloats, sums + 4 * x, weight, sum[0], sum[1], sum[2]);
    const Floats factor = inverse(weight);
    for (int c = 0; c < 3; ++c) {
      store(hn::IfThenElse(weight >= all(kLeastWeight), sum[c] * factor, load(terms[c] + x)),
            means[c][y] + x);
    }
    store(weight, weights[y] + x);
  }
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {
namespace {

/// The patches, laid out on their cells, and their means.
class Smoother {
 public:
  Smoother(Context& context, const CellGrid& grid, const Colours& colours, float noise,
           const Patches& patches)
      : context_(context),
        width_(grid.across.cells),
        height_(grid.down.cells),
        jump_(kNoiseJump * noise),
        values_(plane()),
        confidences_(plane()),
        columns_(context.arena, width_, 1),
        affinities_{plane(), plane()},
        weights_(plane()) {
    for (int c = 0; c < 3; ++c) colours_[c] = cell_means(context, grid, colours[c]);
    for (int x = 0; x < width_; ++x) columns_[0][x] = static_cast<float>(x);
    for_each_patch(patches, [&](int i, int x, int y) {
      values_[y][x] = patches[Patches::kValue][i];
      confidences_[y][x] = patches[Patches::kConfidence][i];
    });
    // Wide cells hold more of a surface's curvature, so the means span fewer of them.
    const double cells_per_spacing =
        std::sqrt(static_cast<double>(width_) * height_ / patches.count);
    decay_factor_ = std::cbrt(grid.across.pitch / 2 * cells_per_spacing) / cells_per_spacing;
  }

  Plane<float> plane() const { return {context_.arena, width_, height_}; }
  const Colours& colours() const { return colours_; }
  const Affinities& affinities() const { return affinities_; }
  /// Of the last mean.
  const Plane<float>& weights() const { return weights_; }

  template <class Visit>
  void for_each_patch(const Patches& patches, const Visit& visit) const {
    context_.pool.run_bands(height_, [&](int begin, int end) {
      for (int y = begin; y < end; ++y) {
        for (int x = 0; x < width_; ++x) {
          if (const int i = patches.in_cell[y][x]; i != Patches::kNone) visit(i, x, y);
        }
      }
    });
  }

  /// Makes the following means stop at the jumps of `previous`, whose rows are extended.
  void steer(Smoothing smoothing, const Plane<float>& previous) {
    smoothing.decay *= decay_factor_;
    const auto kernel = GEOFLOW_DISPATCH(context_.instruction_set, smoothing_affinity_row);
    context_.pool.run_bands(height_, [&](int begin, int end) {
      for (int y = begin; y < end; ++y) {
        kernel(colours_, previous, smoothing, jump_, y, {-1, 0}, affinities_.left[y]);
        kernel(colours_, previous, smoothing, jump_, y, {0, y > 0 ? -1 : 0}, affinities_.up[y]);
      }
    });
  }

  /// The means of the values and of their positions.
  LocalMeans local_means() {
    Plane<float> rows(context_.arena, width_, 2);  // One for each half, which is one thread's.
    return means_of([&](int y) {
      float* row = rows[y < height_ / 2 ? 0 : 1];
      std::fill_n(row, width_, static_cast<float>(y));
      return std::array<const float*, 3>{values_[y], columns_[0], row};
    });
  }

  /// The means of the three rows that terms_of(y) gives, with their rows extended.
  template <class TermsOf>
  Planes<3> means_of(const TermsOf& terms_of) {
    Planes<3> means;
    for (auto& mean : means) mean = Plane<float>::uninitialised(context_.arena, width_, height_);
    const auto weigh = GEOFLOW_DISPATCH(context_.instruction_set, weigh_row);
    const auto divide = GEOFLOW_DISPATCH(context_.instruction_set, divide_sums_row);
    geodesic_filter(
        context_, affinities_, {.channels = 4, .own_weight = kOwnWeight},
        [&](int y, float* samples) { weigh(confidences_[y], terms_of(y), width_, samples); },
        [&](int y, const float* sums) {
          divide(sums, terms_of(y), y, means, weights_);
          for (Plane<float>& mean : means) mean.extend_row(y);
        });
    return means;
  }

 private:
  Context& context_;
  int width_;
  int height_;
  float jump_;
  float decay_factor_;
  Colours colours_;
  Plane<float> values_;
  Plane<float> confidences_;
  Plane<float> columns_;
  Affinities affinities_;
  Plane<float> weights_;
};

}  // namespace

void denoise(Context& context, const CellGrid& grid, const Colours& colours, float noise,
             Patches& patches) {
  Smoother smoother(context, grid, colours, noise, patches);
  smoother.steer(kFirstSmoothing, smoother.plane());
  Planes<1> first = {std::move(smoother.local_means()[kValue])};
  average_similar(context, smoother.colours(), kSharingColour, {2, 1}, first);
  smoother.steer(kSmoothing, first[0]);
  const Plane<float> second = std::move(smoother.local_means()[kValue]);
  smoother.steer(kSmoothing, second);
  Plane<float> narrow = follow_slopes(context, smoother.affinities(), smoother.local_means());
  for (int y = 0; y < narrow.height(); ++y) narrow.extend_row(y);

  Plane<float> expected = smoother.plane();
  smoother.for_each_patch(patches, [&](int /*i*/, int x, int y) {
    expected[y][x] = kNoiseLeft / std::max(smoother.weights()[y][x], kNoiseLeft);
  });
  smoother.steer(kWideSmoothing, narrow);
  const Plane<float> wide = std::move(smoother.local_means()[kValue]);
  Plane<float> observed = smoother.plane();
  smoother.for_each_patch(patches, [&](int /*i*/, int x, int y) {
    const float detail = (narrow[y][x] - wide[y][x]) / noise;
    observed[y][x] = detail * detail;
  });
  const Planes<3> variances = smoother.means_of([&](int y) {
    return std::array<const float*, 3>{expected[y], observed[y], observed[y]};
  });

  smoother.for_each_patch(patches, [&](int i, int x, int y) {
    const float of_noise = variances[0][y][x];
    const float of_detail = variances[1][y][x];
    const float kept = of_detail > of_noise ? 1 - of_noise / of_detail : 0;
    const float smooth = wide[y][x] + kept * (narrow[y][x] - wide[y][x]);
    float& value = patches[Patches::kValue][i];
    value = std::clamp(smooth, value - kMostCorrection * noise, value + kMostCorrection * noise);
  });
}

}  // namespace geoflow
#endif
