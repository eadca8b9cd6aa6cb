#include "geoflow/interpolate/upsample.h"

#include <array>

#include "geoflow/core/channels.h"
#include "geoflow/core/large_mat.h"
#include "geoflow/core/limits.h"
#include "geoflow/core/simd.h"
#include "geoflow/interpolate/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/upsample.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/cells-inl.h"

#ifndef GEOFLOW_INTERPOLATE_UPSAMPLE_SOURCES
#define GEOFLOW_INTERPOLATE_UPSAMPLE_SOURCES
namespace geoflow {
namespace {

struct Sources {
  const cv::Mat& frame1;
  const HalfFrame& half;
  const Luminance* frame2;  ///< May be null.
  ExposureTransfer exposure;
  const Models& models;
  AffineMotion reference;
};

}  // namespace
}  // namespace geoflow
#endif

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// What a pixel needs of a cell. One row of cells is a plane with a row for each of these.
enum Field { kMotionU, kMotionV, kUx, kUy, kVx, kVy, kColour, kFields = kColour + 3 };

void collect_cells(const HalfFrame& half, const Models& models, int y, Plane<float>& cells) {
  const Plane<float>* const planes[kFields] = {&models.u,       &models.v,       &models.ux,
                                               &models.uy,      &models.vx,      &models.vy,
                                               &half.colour[0], &half.colour[1], &half.colour[2]};
  for (int field = 0; field < kFields; ++field) {
    std::copy_n((*planes[field])[y], cells.width(), cells[field]);
    cells.extend_row(field);
  }
}

/// The fields of the four cells around each pixel of a vector, from above left to below right.
class Corners {
 public:
  HWY_INLINE Corners(const Plane<float>& above, const Plane<float>& below, int x)
      : rows_{&above, &below},
        first_((x + kCellSize / 2) / kCellSize - 1),
        lane_cell_(hn::ShiftRight<2>(hn::Iota(kInts, kCellSize / 2))) {}

  HWY_INLINE Floats operator()(int corner, int field) const {
    return hn::TableLookupLanes(load((*rows_[corner / 2])[field] + first_ + corner % 2),
                                hn::IndicesFromVec(kFloats, lane_cell_));
  }

  /// The column of the left ones' centres.
  HWY_INLINE Floats left() const {
    return hn::MulAdd(hn::ConvertTo(kFloats, lane_cell_), all(kCellSize), all(cell_centre(first_)));
  }

 private:
  const Plane<float>* rows_[2];
  int first_;
  Ints lane_cell_;
};

/// The rows of pixels between two rows of cell centres.
struct Strip {
  const Plane<float>&above, &below;
  float centres[2];               ///< Their heights.
  int top;                        ///< The first of kCellSize rows; some may lie outside the image.
  const Plane<uint8_t>* colours;  ///< One for each row.
};

/// A model's whole motion in each pixel's column: at the top of a strip, and its change by row.
struct Column {
  HWY_INLINE Floats u_at(float down) const { return hn::MulAdd(uy, all(down), u); }
  HWY_INLINE Floats v_at(float down) const { return hn::MulAdd(vy, all(down), v); }
  HWY_INLINE Column towards(const Column& other, Floats share) const {
    return {lerp(u, other.u, share), lerp(v, other.v, share), lerp(uy, other.uy, share),
            lerp(vy, other.vy, share)};
  }

  Floats u, v, uy, vy;
};

/// How well the pixels of this colour suit a corner, whose model takes them to (x, y).
HWY_INLINE Floats likeness(const Sources& from, const Corners& cells, int corner,
                           const Floats (&colour)[3], Floats x, Floats y) {
  const auto doubt = [](Floats squared, float scale)
                         HWY_ATTR { return hn::MulAdd(squared, all(1 / (scale * scale)), all(1)); };
  Floats apart = all(0);
  for (int c = 0; c < 3; ++c) apart += square(colour[c] - cells(corner, kColour + c));
  const Floats of_colour = square(doubt(apart, tuning::kUpsamplingColour));
  if (from.frame2 == nullptr) return inverse(of_colour);
  const Floats target = first_of(nearest_pixel(*from.frame2, x, y)((*from.frame2)[0]));
  const Floats own = hn::MulSub(colour[0] + colour[2] + colour[1] + colour[1], all(0.25F),
                                all(from.exposure.offset));
  const Floats error = hn::NegMulAdd(target, all(from.exposure.gain * kLuminanceUnit), own);
  return inverse(of_colour * doubt(square(error), tuning::kUpsamplingMismatch));
}

void blend_strip(const Sources& from, const Strip& strip, cv::Mat& flow) {
  const int width = flow.cols, first = std::max(strip.top, 0),
            end = std::min(strip.top + kCellSize, flow.rows);
  const cv::Vec2f base = from.reference.at(0, static_cast<float>(strip.top));
  for (int x = 0; x < width; x += kLanes) {
    const Corners cells(strip.above, strip.below, x);
    const Floats column = count_from(x);
    const auto model = [&](int i) HWY_ATTR {
      // Beyond the outermost centres, the nearest cell stands in for the missing one.
      const Floats centre = clamp(cells.left() + all(i % 2 == 0 ? 0 : kCellSize), cell_centre(0),
                                  cell_centre(strip.above.width() - 1));
      const Floats right = column - centre, down = all(strip.top - strip.centres[i / 2]);
      return Column{cells(i, kMotionU) + cells(i, kUx) * right + cells(i, kUy) * down +
                        hn::MulAdd(column, all(from.reference.ux), all(base[0])),
                    cells(i, kMotionV) + cells(i, kVx) * right + cells(i, kVy) * down +
                        hn::MulAdd(column, all(from.reference.vx), all(base[1])),
                    cells(i, kUy) + all(from.reference.uy), cells(i, kVy) + all(from.reference.vy)};
    };
    const Column models[] = {model(0), model(1), model(2), model(3)};
    const auto apart = [&](int i) HWY_ATTR {
      return hn::Abs(models[i].u - models[0].u) + hn::Abs(models[i].v - models[0].v);
    };
    const Mask differ =
        hn::Max(hn::Max(apart(1), apart(2)), apart(3)) > all(tuning::kUpsamplingBoundaryPx);
    const Floats right_share = (column - cells.left()) * all(1.0F / kCellSize);
    const auto write_rows = [&](const auto& blend) HWY_ATTR {
      for (int y = first; y < end; ++y) {
        const auto down = static_cast<float>(y - strip.top);
        const auto [u, v] = blend(y, down, all((down + 0.5F) / kCellSize));
        store_flow(clamp(u, -kMaxCoordinate, kMaxCoordinate),
                   clamp(v, -kMaxCoordinate, kMaxCoordinate), width - x, flow.ptr<float>(y, x));
      }
    };
    if (hn::AllFalse(kFloats, differ)) {
      const Column upper = models[0].towards(models[1], right_share);
      const Column lower = models[2].towards(models[3], right_share);
      write_rows([&](int /*y*/, float down, Floats lower_share) HWY_ATTR {
        return Motion{lerp(upper.u_at(down), lower.u_at(down), lower_share),
                      lerp(upper.v_at(down), lower.v_at(down), lower_share)};
      });
      continue;
    }
    write_rows([&](int y, float down, Floats lower_share) HWY_ATTR {
      const Plane<uint8_t>& pixels = strip.colours[y - strip.top];
      const Floats colour[] = {load(pixels[0] + x), load(pixels[1] + x), load(pixels[2] + x)};
      Floats total = all(0), sum_u = all(0), sum_v = all(0);
      HWY_UNROLL(4)
      for (int i = 0; i < 4; ++i) {
        const Floats u = models[i].u_at(down), v = models[i].v_at(down);
        const Floats suits = likeness(from, cells, i, colour, column + u, all(y) + v);
        const Floats weight = (i % 2 == 0 ? all(1) - right_share : right_share) *
                              (i < 2 ? all(1) - lower_share : lower_share) *
                              hn::IfThenElse(differ, suits, all(1));
        total += weight;
        sum_u = hn::MulAdd(weight, u, sum_u);
        sum_v = hn::MulAdd(weight, v, sum_v);
      }
      return Motion{sum_u / total, sum_v / total};
    });
  }
}

void upsample_strips(Context& context, const Sources& from, int begin, int end, cv::Mat& flow) {
  const cv::Mat& frame = from.frame1;
  const Models& models = from.models;
  Plane<float> above(context.arena, models.u.width(), kFields);
  Plane<float> below(context.arena, models.u.width(), kFields);
  std::array<Plane<uint8_t>, kCellSize> colours;
  for (Plane<uint8_t>& row : colours) row = {context.arena, frame.cols, 3};
  collect_cells(from.half, models, std::max(begin - 1, 0), above);
  for (int strip = begin; strip < end; ++strip) {
    const int upper = std::max(strip - 1, 0);
    const int lower = std::min(strip, models.u.height() - 1);
    const int top = kCellSize * strip - kCellSize / 2;
    collect_cells(from.half, models, lower, below);
    for (int i = 0; i < kCellSize; ++i) {
      split_channels(context.instruction_set, frame, std::clamp(top + i, 0, frame.rows - 1),
                     colours[i]);
    }
    blend_strip(from, {above, below, {cell_centre(upper), cell_centre(lower)}, top, colours.data()},
                flow);
    std::swap(above, below);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

cv::Mat upsample(Context& context, const PreparedFrame& frame1, const PreparedFrame* frame2,
                 ExposureTransfer exposure, const Models& models, const AffineMotion& reference) {
  const cv::Mat& frame = frame1.image();
  const Sources from{frame,
                     frame1.half(context),
                     frame2 != nullptr ? &frame2->luminance(context) : nullptr,
                     exposure,
                     models,
                     reference};
  // The flow lies outside the arena. Only for the largest frames is that worth new page faults.
  constexpr size_t kLargeFrame = 4'000'000;
  if (frame.total() > kLargeFrame) context.arena.trim();
  cv::Mat flow = large_mat(frame.size(), CV_32FC2);
  context.prefault(flow.data, flow.total() * flow.elemSize());
  context.pool.run_bands(models.u.height() + 1, [&](int begin, int end) {
    GEOFLOW_DISPATCH(context.instruction_set, upsample_strips)
    (context, from, begin, end, flow);
  });
  return flow;
}

}  // namespace geoflow
#endif
