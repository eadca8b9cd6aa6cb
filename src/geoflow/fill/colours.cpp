#include "geoflow/fill/colours.h"

#include "geoflow/core/channels.h"
#include "geoflow/core/simd.h"
#include "geoflow/fill/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/fill/colours.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

void saturate_row(const Plane<uint8_t>& channels, int y, Colours& colours) {
  for (int x = 0; x < channels.width(); x += kLanes) {
    const Floats sum = load(channels[0] + x) + load(channels[1] + x) + load(channels[2] + x);
    for (int c = 0; c < 3; ++c) {
      store(load(channels[c] + x) * all(2) - sum * all(1.0F / 3), colours[c][y] + x);
    }
  }
}

void level_row(const Plane<uint8_t>& channels, int y, Colours& colours) {
  for (int x = 0; x < channels.width(); x += kLanes) {
    const Floats mean =
        (load(channels[0] + x) + load(channels[1] + x) + load(channels[2] + x)) * all(1.0F / 3);
    const Floats gain = all(2) * hn::Sqrt(all(kMiddle) / (mean + all(kBlack)));
    const Floats grey = all(kBrightnessWeight) * (mean + all(kBlack)) - mean;
    for (int c = 0; c < 3; ++c) store((load(channels[c] + x) + grey) * gain, colours[c][y] + x);
  }
}

HWY_INLINE Floats squared_difference(const Colours& colours, cv::Point here, cv::Point there) {
  Floats sum = all(0);
  for (const Plane<float>& plane : colours) {
    sum += square(load(plane[here.y] + here.x) - load(plane[there.y] + there.x));
  }
  return sum;
}

/// Affinities between the pixels of row `y` and those `shift` away.
void edge_affinity_row(const Colours& colours, int y, cv::Point shift, StepCost cost, float sigma_r,
                       float sigma_s, float* out) {
  for (cv::Point here(0, y); here.x < colours[0].width(); here.x += kLanes) {
    const Floats contrast =
        hn::Sqrt(squared_difference(colours, here, here + shift)) * all(1 / sigma_r);
    Floats edge = contrast;
    for (int i = 1; i < cost.power; ++i) edge *= contrast;
    edge = clamp(edge - all(cost.allowance), 0, kMaxEdgeCost);
    store(decay(edge + all(cost.length / sigma_s)), out + here.x);
  }
}

template <size_t kCount>
void average_row(const Colours& colours, float colour_scale, Window window,
                 const Planes<kCount>& planes, int y, Planes<kCount>& means) {
  const int reach = window.radius * window.spacing;
  const Floats sharpness = all(1 / (colour_scale * colour_scale));
  for (int x = 0; x < colours[0].width(); x += kLanes) {
    Floats total = all(0);
    Floats sums[kCount];
    for (Floats& sum : sums) sum = all(0);
    for (int dy = -reach; dy <= reach; dy += window.spacing) {
      const int row = std::clamp(y + dy, 0, colours[0].height() - 1);
      for (int column = x - reach; column <= x + reach; column += window.spacing) {
        const Floats difference = squared_difference(colours, {x, y}, {column, row});
        const Floats root = all(1) / hn::MulAdd(difference, sharpness, all(1));
        const Floats weight = root * root * root;
        total += weight;
        for (size_t c = 0; c < kCount; ++c) {
          sums[c] = hn::MulAdd(weight, load(planes[c][row] + column), sums[c]);
        }
      }
    }
    for (size_t c = 0; c < kCount; ++c) store(sums[c] / total, means[c][y] + x);
  }
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {
namespace {

/// New planes, with their rows extended, of which write_row(y, planes) makes each row.
template <size_t kCount, class WriteRow>
Planes<kCount> make_planes(Context& context, cv::Size size, const WriteRow& write_row) {
  Planes<kCount> planes;
  for (Plane<float>& plane : planes) {
    plane = Plane<float>::uninitialised(context.arena, size.width, size.height);
  }
  context.pool.run_bands(size.height, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      write_row(y, planes);
      for (Plane<float>& plane : planes) plane.extend_row(y);
    }
  });
  return planes;
}

cv::Size size_of(const Colours& colours) {
  return {colours[0].width(), colours[0].height()};
}

template <class Kernel>
Colours colours_by(Context& context, const cv::Mat& image, Kernel kernel) {
  return make_planes<3>(context, image.size(), [&](int y, Colours& colours) {
    Plane<uint8_t> channels(context.arena, image.cols, 3);
    split_channels(context.instruction_set, image, y, channels);
    kernel(channels, y, colours);
  });
}

}  // namespace

Colours saturated_colours(Context& context, const cv::Mat& image) {
  return colours_by(context, image, GEOFLOW_DISPATCH(context.instruction_set, saturate_row));
}

Colours levelled_colours(Context& context, const cv::Mat& image) {
  return colours_by(context, image, GEOFLOW_DISPATCH(context.instruction_set, level_row));
}

Affinities edge_affinities(Context& context, const Colours& colours, StepCost cost, float sigma_r,
                           float sigma_s) {
  const auto kernel = GEOFLOW_DISPATCH(context.instruction_set, edge_affinity_row);
  auto [left, up] = make_planes<2>(context, size_of(colours), [&](int y, Planes<2>& links) {
    kernel(colours, y, {-1, 0}, cost, sigma_r, sigma_s, links[0][y]);
    kernel(colours, y, {0, y > 0 ? -1 : 0}, cost, sigma_r, sigma_s, links[1][y]);
  });
  return {std::move(left), std::move(up)};
}

template <size_t kCount>
void average_similar(Context& context, const Colours& colours, float colour_scale, Window window,
                     Planes<kCount>& planes) {
  const auto kernel = GEOFLOW_DISPATCH(context.instruction_set, average_row<kCount>);
  for (Plane<float>& plane : planes) {
    for (int y = 0; y < plane.height(); ++y) plane.extend_row(y);
  }
  planes = make_planes<kCount>(context, size_of(colours), [&](int y, Planes<kCount>& means) {
    kernel(colours, colour_scale, window, planes, y, means);
  });
}

template void average_similar(Context&, const Colours&, float, Window, Planes<1>&);
template void average_similar(Context&, const Colours&, float, Window, Planes<3>&);

}  // namespace geoflow
#endif
