#include "geoflow/occlusion/occlusions.h"

#include <cmath>
#include <utility>

#include "geoflow/core/checks.h"
#include "geoflow/core/flow_vector.h"
#include "geoflow/core/large_mat.h"
#include "geoflow/core/limits.h"
#include "geoflow/core/simd.h"
#include "geoflow/occlusion/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/occlusion/occlusions.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

HWY_INLINE Mask is_usable(Floats u, Floats v) {
  return hn::Abs(u) + hn::Abs(v) < all(kMaxCoordinate);
}

/// The flow of a vector of pixels, zero where it is unknown, and where that takes them.
struct Step {
  HWY_INLINE Step(const cv::Mat& flow, int from_x, int from_y) {
    const float* pixels = flow.ptr<float>(from_y) + 2 * from_x;
    if (const int room = flow.cols - from_x; room >= kLanes) {
      hn::LoadInterleaved2(kFloats, pixels, u, v);
    } else {
      float rest[2 * kLanes] = {};
      std::copy_n(pixels, 2 * room, rest);
      hn::LoadInterleaved2(kFloats, rest, u, v);
    }
    const Mask usable = is_usable(u, v);
    u = hn::IfThenElseZero(usable, u);
    v = hn::IfThenElseZero(usable, v);
    x = count_from(from_x) + u;
    y = all(static_cast<float>(from_y)) + v;
  }

  Floats u, v, x, y;
};

HWY_INLINE Floats saturated(Floats size, Floats half) {
  return size / (size + half);
}

/// Frame 1 less `gain` times frame 2 along the flow, in intensity.
void difference_row(const Plane<uint16_t>& frame1, const Plane<uint16_t>& frame2, float gain,
                    const cv::Mat& forward, int y, float* out) {
  for (int x = 0; x < forward.cols; x += kLanes) {
    const Step step(forward, x, y);
    const Floats there = bilinear(frame2, step.x, step.y);
    store(hn::NegMulAdd(there, all(gain), load(frame1[y] + x)) * all(kLuminanceUnit), out + x);
  }
}

/// 1 where the backward flow is unknown.
HWY_INLINE Floats inconsistency_feature(const Step& step, const cv::Mat& backward) {
  const Ints column = hn::NearestInt(clamp(step.x, 0, static_cast<float>(backward.cols - 1)));
  const Ints row = hn::NearestInt(clamp(step.y, 0, static_cast<float>(backward.rows - 1)));
  const Ints index = hn::ShiftLeft<1>(row * all_ints(backward.cols) + column);
  const Floats u = gather(backward.ptr<float>(), index);
  const Floats v = gather(backward.ptr<float>() + 1, index);
  const Floats miss = hn::Sqrt(square(step.u + u) + square(step.v + v));
  const Floats length = hn::Sqrt(square(step.u) + square(step.v) + square(u) + square(v));
  const Floats half = hn::MulAdd(length, all(occlusion::kInconsistencyHalfShare),
                                 all(occlusion::kInconsistencyHalfPx));
  return hn::IfThenElse(is_usable(u, v), saturated(miss, half), all(1));
}

/// Replaces a row of coverage by the weighted sum of the features. `difference` may be empty.
void weigh_row(const cv::Mat& forward, const cv::Mat& backward, const Plane<float>& difference,
               const occlusion::Weights& weights, int y, float* row) {
  for (int x = 0; x < forward.cols; x += kLanes) {
    Floats sum = all(weights.uncovered) * hn::Max(all(1) - load(row + x), all(0)) +
                 all(weights.inconsistency) * inconsistency_feature(Step(forward, x, y), backward);
    if (!difference.empty()) {
      const float* here = difference[y] + x;
      const Floats slope = hn::Abs(load(here + 1) - load(here - 1)) +
                           hn::Abs(load(difference[y + 1] + x) - load(difference[y - 1] + x));
      sum = sum +
            all(weights.difference) *
                saturated(hn::Abs(load(here)), all(occlusion::kDifferenceHalf)) +
            all(weights.structure) * saturated(slope, all(2 * occlusion::kStructureHalf));
    }
    store(sum, row + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {
namespace {

/// Whether the point lies on a pixel of the frame. NaN does not.
bool lands(float x, float y, cv::Size size) {
  return std::abs(2 * x + 1 - static_cast<float>(size.width)) < static_cast<float>(size.width) &&
         std::abs(2 * y + 1 - static_cast<float>(size.height)) < static_cast<float>(size.height);
}

/// How many pixels of the backward flow land on each pixel, shared bilinearly. One thread adds
/// them, so their order is fixed.
Plane<float> coverage(Arena& arena, const cv::Mat& backward) {
  const cv::Size size = backward.size();
  Plane<float> count(arena, size.width, size.height, 2);
  for (int y = 0; y < size.height; ++y) {
    const auto* flow = backward.ptr<cv::Point2f>(y);
    for (int x = 0; x < size.width; ++x) {
      const cv::Point2f to = cv::Point2f(cv::Point(x, y)) + flow[x];
      if (!lands(to.x, to.y, size)) continue;
      const cv::Point corner(static_cast<int>(to.x + 1) - 1, static_cast<int>(to.y + 1) - 1);
      const auto [right, down] =
          std::pair(to.x - static_cast<float>(corner.x), to.y - static_cast<float>(corner.y));
      float* upper = count[corner.y] + corner.x;
      float* lower = count[corner.y + 1] + corner.x;
      upper[0] += (1 - right) * (1 - down);
      upper[1] += right * (1 - down);
      lower[0] += (1 - right) * down;
      lower[1] += right * down;
    }
  }
  return count;
}

/// The brightness of frame 1 over that of frame 2, on pixels that pass the forward-backward check.
float exposure_gain(const Plane<uint16_t>& frame1, const Plane<uint16_t>& frame2,
                    const cv::Mat2f& forward, const cv::Mat2f& backward) {
  double sums[2] = {1, 1};
  for (int y = 0; y < forward.rows; y += occlusion::kExposureStepPx) {
    for (int x = 0; x < forward.cols; x += occlusion::kExposureStepPx) {
      const cv::Point2f to = cv::Point2f(cv::Point(x, y)) + cv::Point2f(forward(y, x));
      if (!lands(to.x, to.y, forward.size())) continue;
      const cv::Point pixel = to;
      if (cv::norm(forward(y, x) + backward(pixel)) < occlusion::kInconsistencyHalfPx) {
        sums[0] += frame1[y][x];
        sums[1] += frame2[pixel.y][pixel.x];
      }
    }
  }
  return static_cast<float>(sums[0] / sums[1]);
}

Plane<float> difference_along(Context& context, const cv::Mat& forward, const cv::Mat& backward,
                              const PreparedFrame& frame1, const PreparedFrame& frame2) {
  const Luminance& first = frame1.blurred(context, occlusion::kBlurPx);
  const Luminance& second = frame2.blurred(context, occlusion::kBlurPx);
  const float gain = exposure_gain(first, second, forward, backward);
  auto difference = Plane<float>::uninitialised(context.arena, forward.cols, forward.rows, 1);
  context.pool.run_bands(forward.rows, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      GEOFLOW_DISPATCH(context.instruction_set, difference_row)
      (first, second, gain, forward, y, difference[y]);
      difference.extend_row(y);
    }
  });
  difference.extend_margin();
  return difference;
}

/// Marks the pixels whose mean evidence exceeds the threshold, or which leave the frame.
void decide_row(const Plane<float>& evidence, float threshold, const cv::Mat& forward, int y,
                uint8_t* __restrict out) {
  const cv::Size size = forward.size();
  const auto* flow = forward.ptr<cv::Point2f>(y);
  const auto column = [above = evidence[y - 1], here = evidence[y],
                       below = evidence[y + 1]](int x) { return above[x] + here[x] + below[x]; };
  for (int x = 0; x < size.width; ++x) {
    out[x] = column(x - 1) + column(x) + column(x + 1) > 9 * threshold ? 255 : 0;
  }
  for (int x = 0; x < size.width; ++x) {
    if (!lands(static_cast<float>(x) + flow[x].x, static_cast<float>(y) + flow[x].y, size)) {
      out[x] = 255;
    }
  }
}

}  // namespace

cv::Mat find_occlusions(Context& context, const cv::Mat& forward, const cv::Mat& backward,
                        const PreparedFrame* frame1, const PreparedFrame* frame2) {
  const bool has_frames = frame1 != nullptr;
  const occlusion::Weights weights =
      has_frames ? occlusion::kWithFrames : occlusion::kWithoutFrames;
  const Plane<float> difference =
      has_frames ? difference_along(context, forward, backward, *frame1, *frame2) : Plane<float>();
  Plane<float> evidence = coverage(context.arena, backward);
  context.pool.run_bands(forward.rows, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      GEOFLOW_DISPATCH(context.instruction_set, weigh_row)
      (forward, backward, difference, weights, y, evidence[y]);
      evidence.extend_row(y);
    }
  });
  evidence.extend_margin();
  cv::Mat mask = large_mat(forward.size(), CV_8UC1);
  context.pool.run_bands(forward.rows, [&](int begin, int end) {
    for (int y = begin; y < end; ++y)
      decide_row(evidence, weights.threshold, forward, y, mask.ptr(y));
  });
  return mask;
}

cv::Mat find_occlusions(const cv::Mat& forward, const cv::Mat& backward, const cv::Mat& frame1,
                        const cv::Mat& frame2, int threads) {
  require_flow(forward);
  require_flow(backward);
  check_range("the flow's number of pixels", static_cast<double>(forward.total()), 1, kMaxPixels);
  check_size("the backward flow", backward, forward.size());
  if (!frame1.empty() || !frame2.empty()) {
    for (const auto& [name, frame] : {std::pair{"frame 1", frame1}, {"frame 2", frame2}}) {
      check_image(name, frame);
      check_size(name, frame, forward.size());
    }
  }
  Context context(threads_for(threads, forward.total()));
  const PreparedFrame first(frame1), second(frame2);
  const bool has_frames = !frame1.empty();
  return find_occlusions(context, forward,
                         backward.isContinuous() ? backward : large_copy(backward),
                         has_frames ? &first : nullptr, has_frames ? &second : nullptr);
}

}  // namespace geoflow
#endif
