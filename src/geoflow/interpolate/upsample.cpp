#include "geoflow/interpolate/upsample.h"

#include <array>

#include "geoflow/core/channels.h"
#include "geoflow/core/large_mat.h"
#include "geoflow/core/limits.h"
#include "geoflow/core/simd.h"
#include "geoflow/interpolate/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/upsample.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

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

/// One of the four cells around each pixel of a vector, as it is for all rows between two centres.
struct Corner {
  Floats share;         ///< The horizontal part of the bilinear weight.
  Floats u, v, uy, vy;  ///< The model in the pixel's column, at the height of the cell's centre.
  Floats colour[3];
};

HWY_INLINE Corner corner(const Plane<float>& cells, int x, int side) {
  const Ints lane_cell = hn::ShiftRight<2>(hn::Iota(kInts, kCellSize / 2));
  const auto indices = hn::IndicesFromVec(kFloats, lane_cell);
  const int first = (x + kCellSize / 2) / kCellSize - 1 + side;
  const auto field = [&](int which) HWY_ATTR {
    return hn::TableLookupLanes(load(cells[which] + first), indices);
  };
  const Floats dx =
      count_from(x) - all(cell_centre(first)) - hn::ConvertTo(kFloats, lane_cell) * all(kCellSize);
  const Floats share = all(1) - hn::Abs(dx) * all(1.0F / kCellSize);
  // Beyond the outermost centres, the nearest cell stands in for the missing one.
  const Floats centre = count_from(x) - dx;
  const Floats reach =
      count_from(x) - clamp(centre, cell_centre(0), cell_centre(cells.width() - 1));
  return {share,
          hn::MulAdd(field(kUx), reach, field(kMotionU)),
          hn::MulAdd(field(kVx), reach, field(kMotionV)),
          field(kUy),
          field(kVy),
          {field(kColour), field(kColour + 1), field(kColour + 2)}};
}

/// The rows of pixels between two rows of cell centres.
struct Strip {
  const Plane<float>* cells[2];   ///< Above and below.
  float centres[2];               ///< Their heights.
  int top;                        ///< The first of kCellSize rows; some may lie outside the image.
  const Plane<uint8_t>* colours;  ///< One for each row.
  AffineMotion reference;
};

void blend_strip(const Strip& strip, cv::Mat& flow) {
  const Floats sharpness = all(1 / (tuning::kUpsamplingColour * tuning::kUpsamplingColour));
  for (int x = 0; x < flow.cols; x += kLanes) {
    const Corner corners[] = {corner(*strip.cells[0], x, 0), corner(*strip.cells[0], x, 1),
                              corner(*strip.cells[1], x, 0), corner(*strip.cells[1], x, 1)};
    for (int y = std::max(strip.top, 0); y < std::min(strip.top + kCellSize, flow.rows); ++y) {
      const Plane<uint8_t>& pixels = strip.colours[y - strip.top];
      const Floats colour[] = {load(pixels[0] + x), load(pixels[1] + x), load(pixels[2] + x)};
      const float lower_share = (static_cast<float>(y - strip.top) + 0.5F) / kCellSize;
      Floats total = all(0);
      Floats u = all(0);
      Floats v = all(0);
      HWY_UNROLL(4)
      for (int i = 0; i < 4; ++i) {
        const Corner& cell = corners[i];
        const Floats distance = square(colour[0] - cell.colour[0]) +
                                square(colour[2] - cell.colour[2]) +
                                square(colour[1] - cell.colour[1]);
        const Floats weight = cell.share * all(i < 2 ? 1 - lower_share : lower_share) /
                              square(hn::MulAdd(distance, sharpness, all(1)));
        const Floats dy = all(static_cast<float>(y) - strip.centres[i / 2]);
        total += weight;
        u = hn::MulAdd(weight, hn::MulAdd(cell.uy, dy, cell.u), u);
        v = hn::MulAdd(weight, hn::MulAdd(cell.vy, dy, cell.v), v);
      }
      const Floats scale = inverse(total);
      const cv::Vec2f first = strip.reference.at(static_cast<float>(x), static_cast<float>(y));
      const Floats base_u = hn::MulAdd(count_from(0), all(strip.reference.ux), all(first[0]));
      const Floats base_v = hn::MulAdd(count_from(0), all(strip.reference.vx), all(first[1]));
      store_flow(clamp(hn::MulAdd(u, scale, base_u), -kMaxCoordinate, kMaxCoordinate),
                 clamp(hn::MulAdd(v, scale, base_v), -kMaxCoordinate, kMaxCoordinate),
                 flow.cols - x, flow.ptr<float>(y, x));
    }
  }
}

void upsample_strips(Context& context, const cv::Mat& frame, const HalfFrame& half,
                     const Models& models, const AffineMotion& reference, int begin, int end,
                     cv::Mat& flow) {
  Plane<float> above(context.arena, models.u.width(), kFields);
  Plane<float> below(context.arena, models.u.width(), kFields);
  std::array<Plane<uint8_t>, kCellSize> colours;
  for (Plane<uint8_t>& row : colours) row = {context.arena, frame.cols, 3};
  collect_cells(half, models, std::max(begin - 1, 0), above);
  for (int strip = begin; strip < end; ++strip) {
    const int upper = std::max(strip - 1, 0);
    const int lower = std::min(strip, models.u.height() - 1);
    const int top = kCellSize * strip - kCellSize / 2;
    collect_cells(half, models, lower, below);
    for (int i = 0; i < kCellSize; ++i) {
      split_channels(context.instruction_set, frame, std::clamp(top + i, 0, frame.rows - 1),
                     colours[i]);
    }
    blend_strip({{&above, &below},
                 {cell_centre(upper), cell_centre(lower)},
                 top,
                 colours.data(),
                 reference},
                flow);
    std::swap(above, below);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

cv::Mat upsample(Context& context, const cv::Mat& frame, const HalfFrame& half,
                 const Models& models, const AffineMotion& reference) {
  // The flow lies outside the arena. Only for the largest frames is that worth new page faults.
  constexpr size_t kLargeFrame = 4'000'000;
  if (frame.total() > kLargeFrame) context.arena.trim();
  cv::Mat flow = large_mat(frame.size(), CV_32FC2);
  context.prefault(flow.data, flow.total() * flow.elemSize());
  context.pool.run_bands(models.u.height() + 1, [&](int begin, int end) {
    GEOFLOW_DISPATCH(context.instruction_set, upsample_strips)
    (context, frame, half, models, reference, begin, end, flow);
  });
  return flow;
}

}  // namespace geoflow
#endif
