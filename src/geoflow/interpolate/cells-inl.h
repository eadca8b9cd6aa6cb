// What the kernels on cells share. Compiled once per instruction set.

#if defined(GEOFLOW_INTERPOLATE_CELLS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_INTERPOLATE_CELLS_INL_H
#undef GEOFLOW_INTERPOLATE_CELLS_INL_H
#else
#define GEOFLOW_INTERPOLATE_CELLS_INL_H
#endif

#include "geoflow/core/simd-inl.h"
#include "geoflow/interpolate/cells.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

/// An affine motion about the centre of each cell.
struct Warp {
  Floats u, v, ux, uy, vx, vy;
};

/// The reference motion about the cells from (x, y) on.
HWY_INLINE Warp reference_warp(const AffineMotion& reference, int x, int y) {
  const cv::Vec2f first = reference.at(cell_centre(x), cell_centre(y));
  const Floats right = count_from(0) * all(kCellSize);
  return {hn::MulAdd(right, all(reference.ux), all(first[0])),
          hn::MulAdd(right, all(reference.vx), all(first[1])),
          all(reference.ux),
          all(reference.uy),
          all(reference.vx),
          all(reference.vy)};
}

/// The whole motion of the cells from (x, y) on.
HWY_INLINE Warp model_warp(const Models& models, const AffineMotion& reference, int x, int y) {
  const Warp base = reference_warp(reference, x, y);
  return {base.u + load(models.u[y] + x),   base.v + load(models.v[y] + x),
          base.ux + load(models.ux[y] + x), base.uy + load(models.uy[y] + x),
          base.vx + load(models.vx[y] + x), base.vy + load(models.vy[y] + x)};
}

/// The length of the whole motion, given (u, v) without the reference.
HWY_INLINE Floats speed(const AffineMotion& reference, int x, int y, Floats u, Floats v) {
  const Warp base = reference_warp(reference, x, y);
  return hn::Sqrt(square(u + base.u) + square(v + base.v));
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
