#include "geoflow/fill/plane_median/plane_median.h"

#include <cmath>

#include "geoflow/core/large_mat.h"
#include "geoflow/fill/plane_median/denoise.h"
#include "geoflow/fill/plane_median/geodesic_mean.h"
#include "geoflow/fill/plane_median/planes.h"
#include "geoflow/fill/plane_median/polish.h"
#include "geoflow/fill/plane_median/survey.h"
#include "geoflow/fill/plane_median/weighted_median.h"

namespace geoflow {
namespace {

/// Distances further than this factor from the typical one, or a noise that far from the values'
/// spread, are clamped, which keeps all squares within floats.
constexpr double kMostRatio = 1e6;

/// Maps a channel to numbers near 1, and back. Distances keep their zero.
class Units {
 public:
  Units(const ValueScale& scale, bool depth)
      : scale_(scale),
        depth_(depth),
        zero_(depth ? 0 : scale.median),
        unit_(depth ? scale.median : scale.spread) {}

  float normalise(double value) const {
    return static_cast<float>(bounded((value - zero_) / unit_));
  }
  float normalise_noise(double noise) const {
    return static_cast<float>(std::clamp(noise / unit_, 1 / kMostRatio, kMostRatio));
  }
  /// From a normalised value to the one that enters the median, which is in the samples' range.
  float to_working(float normalised) const {
    const float value = std::clamp(normalised, lowest_, highest_);
    return depth_ ? 1 / value : value;
  }
  std::pair<float, float> working_range() const {
    return std::minmax({to_working(lowest_), to_working(highest_)});
  }

  void restore(const float* working, int count, int stride, float* out) const {
    const auto lowest = static_cast<float>(scale_.lowest);
    const auto highest = static_cast<float>(scale_.highest);
    const auto zero = static_cast<float>(zero_);
    const auto half = static_cast<float>(unit_ / 2);  // The unit itself may be beyond floats.
    const auto write = [&](const auto& value_of) {
      for (int x = 0; x < count; ++x) {
        out[x * stride] = std::min(std::max(value_of(working[x]), lowest), highest);
      }
    };
    if (depth_)
      return write([unit = static_cast<float>(unit_)](float value) { return unit / value; });
    write([=](float value) { return zero + value * half + value * half; });
  }

 private:
  double bounded(double value) const {
    return depth_ ? std::clamp(value, 1 / kMostRatio, kMostRatio) : value;
  }

  ValueScale scale_;
  bool depth_;
  double zero_;
  double unit_;
  float lowest_ = normalise(scale_.lowest);
  float highest_ = normalise(scale_.highest);
};

float share_between(float low, float high, float value) {
  return std::clamp((value - low) / (high - low), 0.0F, 1.0F);
}

/// Blends each constant geometrically.
Weighting blend(const Weighting& from, const Weighting& to, float share) {
  using Numbers = std::array<float, sizeof(Weighting) / sizeof(float)>;
  auto numbers = std::bit_cast<Numbers>(from);
  const auto others = std::bit_cast<Numbers>(to);
  for (size_t i = 0; i < numbers.size(); ++i) numbers[i] *= std::pow(others[i] / numbers[i], share);
  return std::bit_cast<Weighting>(numbers);
}

/// Applies the caller's scales, as multiples of their defaults.
Weighting with_scales(Weighting weighting, const FillOptions& options) {
  const float colour = options.sigma_r.value_or(kDefaultSigmaR) / kDefaultSigmaR;
  weighting.colour_scale *= colour;
  weighting.geodesic_edge *= colour;
  weighting.median_colour *= colour;
  weighting.geodesic_decay *= kDefaultSigmaS / options.sigma_s.value_or(kDefaultSigmaS);
  return weighting;
}

/// Steps 1 to 5 for one channel, in working units, without putting the samples back.
Plane<float> fill_channel(Context& context, const CellGrid& grid, const Colours& colours,
                          Patches& patches, const Units& units, const FillOptions& options,
                          cv::Mat* weights) {
  const Neighbours neighbours = find_neighbours(context, patches);
  float noisiness = 0;
  if (options.noise > 0) {
    const float noise = units.normalise_noise(options.noise);
    noisiness = share_between(kSlightNoise, kHeavyNoise, noise / typical_step(patches, neighbours));
    denoise(context, grid, colours, noise, patches);
  }
  for (float& value : std::span(patches[Patches::kValue], patches.count)) {
    value = units.to_working(value);
  }

  const auto side = static_cast<float>(std::max(grid.across.pixels, grid.down.pixels));
  const float spacing = typical_spacing(patches, neighbours, side);
  const StepSize step = options.depth && !grid.is_small_map
                            ? StepSize{0, kDepthStep}
                            : StepSize{typical_step(patches, neighbours), 0};
  const auto [lowest, highest] = units.working_range();
  const double filled = patches.count / (static_cast<double>(grid.across.cells) * grid.down.cells);
  if (noisiness == 1 && grid.across.pitch <= kFinePitch && filled >= kNearlyFull) {
    const MedianInputs inputs{grid, colours, patches, neighbours, with_scales(kFine, options),
                              step, spacing, lowest,  highest};
    if (weights != nullptr) {
      fit_planes(context, neighbours, inputs.weighting, step, spacing, patches);
      geodesic_mean(context, colours, patches, inputs.weighting, spacing, weights);
    }
    Plane<float> values = enlarge_patches(context, inputs);
    median_of_similar(context, inputs, values);
    return values;
  }

  Weighting weighting = kPoints;
  float blur = 0;
  if (grid.is_small_map) {
    blur = share_between(kPointBlur, kAreaBlur, jump_blur(patches, step.absolute));
    colour_patches(context, grid, colours,
                   std::lerp(kPointFootprint, 1.0F, std::max(blur, noisiness)), patches);
    weighting = blend(kPoints, kAreas, blur);
  } else {
    colour_patches(context, grid, colours, 1, patches);
    const float agreement =
        colour_agreement(patches, neighbours, step, (kLooseAgreement + kAlignedAgreement) / 2);
    weighting =
        blend(kLoose, kAligned, share_between(kLooseAgreement, kAlignedAgreement, agreement));
  }
  weighting = with_scales(blend(weighting, kDenoised, noisiness), options);

  fit_planes(context, neighbours, weighting, step, spacing, patches);
  Plane<float> values = geodesic_mean(context, colours, patches, weighting, spacing, weights);
  const MedianInputs inputs{grid, colours, patches, neighbours, weighting,
                            step, spacing, lowest,  highest};
  const float gain = kAreaGain * blur * (1 - noisiness);
  Dispersion dispersion;
  median_of_planes(context, inputs, values, gain > 0 ? &dispersion : nullptr);
  for (int round = 0; round < (gain > 0 ? kAreaRounds : 1); ++round) {
    if (gain > 0) match_cell_means(context, inputs, dispersion, gain, values);
    median_of_similar(context, inputs, values);
  }
  return values;
}

/// For each pixel of a map's side, the image's pixel with the same centre, or -1.
std::vector<int> coinciding(int map, int image) {
  std::vector<int> pixels(map, -1);
  for (int i = 0; i < map; ++i) {
    const int64_t twice_centre = (2 * int64_t{i} + 1) * image - map;  // Times `map`.
    if (twice_centre % (2 * map) == 0) pixels[i] = static_cast<int>(twice_centre / (2 * map));
  }
  return pixels;
}

/// Whether a distance lies well behind the result, and no sample beside it in its row confirms it.
bool is_seen_past(std::span<const KnownPixel> row, size_t index, float result) {
  const auto is_behind = [&](size_t i) { return row[i].values[0] > kSeenPast * result; };
  const auto confirms = [&](size_t i) {
    return i < row.size() && std::abs(row[i].x - row[index].x) == 1 && is_behind(i);
  };
  return is_behind(index) && !confirms(index - 1) && !confirms(index + 1);
}

/// Moves the result to each sample that lies on a pixel's centre, all the way at confidence 1.
void put_back(Context& context, const SampleRows& samples, cv::Size map, int channel, bool depth,
              cv::Mat& dense) {
  const std::vector<int> columns = coinciding(map.width, dense.cols);
  const std::vector<int> rows = coinciding(map.height, dense.rows);
  context.pool.run_bands(map.height, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      if (rows[y] < 0) continue;
      const std::span row = samples.row(y);
      for (size_t i = 0; i < row.size(); ++i) {
        if (columns[row[i].x] < 0) continue;
        float& value = dense.ptr<float>(rows[y], columns[row[i].x])[channel];
        if (depth && is_seen_past(row, i, value)) continue;
        value = std::lerp(value, row[i].values[channel], row[i].confidence);
      }
    }
  });
}

}  // namespace

cv::Mat fill_by_plane_median(Context& context, const cv::Mat& guide, const SampleRows& samples,
                             cv::Size map, int channels, const FillOptions& options,
                             cv::Mat* weights) {
  const CellGrid grid(map, guide.size());
  const Colours colours = levelled_colours(context, guide);
  cv::Mat dense = large_mat(guide.size(), CV_32FC(channels));
  for (int channel = 0; channel < channels; ++channel) {
    const Units units(samples.scale_of(channel), options.depth);
    Patches patches = collect_patches(
        context, grid, samples, options.noise > 0 ? Merge::mean : Merge::most_confident,
        [&](const KnownPixel& sample) { return units.normalise(sample.values[channel]); });
    const Plane<float> filled = fill_channel(context, grid, colours, patches, units, options,
                                             channel == 0 ? weights : nullptr);
    context.pool.run_bands(dense.rows, [&](int begin, int end) {
      for (int y = begin; y < end; ++y) {
        units.restore(filled[y], dense.cols, channels, dense.ptr<float>(y) + channel);
      }
    });
    if (options.noise == 0) put_back(context, samples, map, channel, options.depth, dense);
  }
  return dense;
}

}  // namespace geoflow
