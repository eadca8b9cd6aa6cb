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

struct Motion {
  Floats u, v;
};

/// An affine motion about the centre of each cell of a vector.
struct Warp {
  Floats u, v, ux, uy, vx, vy;
};

/// `motion` about the cells from (x, y) on.
HWY_INLINE Warp warp_of(const AffineMotion& motion, int x, int y) {
  const cv::Vec2f first = motion.at(cell_centre(0), cell_centre(y));
  const Floats right = count_from(x) * all(kCellSize);
  return {hn::MulAdd(right, all(motion.ux), all(first[0])),
          hn::MulAdd(right, all(motion.vx), all(first[1])),
          all(motion.ux),
          all(motion.uy),
          all(motion.vx),
          all(motion.vy)};
}

/// The whole motion of the cells from (x, y) on.
HWY_INLINE Warp model_warp(const Models& models, const AffineMotion& reference, int x, int y) {
  const Warp base = warp_of(reference, x, y);
  return {base.u + load(models.u[y] + x),   base.v + load(models.v[y] + x),
          base.ux + load(models.ux[y] + x), base.uy + load(models.uy[y] + x),
          base.vx + load(models.vx[y] + x), base.vy + load(models.vy[y] + x)};
}

/// The index of the pixel of a plane that lies nearest to each point.
template <class T>
HWY_INLINE Lookup nearest_pixel(const Plane<T>& plane, Floats x, Floats y) {
  const Ints row = nearest(clamp(y, 0, plane.height() - 1.0F));
  return Lookup(row * all_ints(static_cast<int>(plane.stride())) +
                nearest(clamp(x, 0, plane.width() - 1.0F)));
}

HWY_INLINE Floats squared_length(Floats u, Floats v) {
  return hn::MulAdd(u, u, v * v);
}

// A feature is a number from 0 to 127. Most are logarithms, which the bits of a float nearly are.

/// About 8 log2(1 + x / least), for x >= 0.
HWY_INLINE Ints log_feature(Floats x, float least) {
  const Ints bits = hn::BitCast(kInts, hn::MulAdd(x, all(1 / least), all(1)));
  return hn::Clamp(hn::ShiftRight<20>(bits) - all_ints(127 << 3), all_ints(0), all_ints(127));
}

/// The same for the root of `squared`.
HWY_INLINE Ints root_feature(Floats squared, float least) {
  const Ints bits = hn::BitCast(kInts, hn::MulAdd(squared, all(1 / (least * least)), all(1)));
  return hn::Clamp(hn::ShiftRight<21>(bits) - all_ints(127 << 2), all_ints(0), all_ints(127));
}

/// For a share from 0 to 1.
HWY_INLINE Ints share_feature(Floats share) {
  return nearest(clamp(share, 0, 1), all(64));
}

HWY_INLINE Ints only(Mask where, Ints feature) {
  return hn::IfThenElseZero(hn::RebindMask(kInts, where), feature);
}

/// Writes two features, as two channels of a Tensor.
HWY_INLINE void store_features(Ints first, Ints second, uint16_t* to) {
  const hn::Rebind<uint16_t, IntTag> words;
  hn::StoreU(hn::DemoteTo(words, first + hn::ShiftLeft<8>(second)), words, to);
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
