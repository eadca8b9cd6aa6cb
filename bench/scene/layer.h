#pragma once

#include <array>
#include <opencv2/core.hpp>

namespace geoflow::bench {

/// A seamless tile of noise that all layers cut their textures from. Its channels are fine grain,
/// slow shading, and patches with sharp borders. With `sharp`, half of the grain is single pixels.
cv::Mat make_texture_tile(cv::RNG& random, bool sharp);

/// A textured blob that moves affinely. Points are pixels of frame 1 unless a name says otherwise.
class Layer {
 public:
  /// A layer of random shape, texture and motion, which shifts by up to `reach` pixels.
  /// `deformation` is the typical change of scale, shear and angle.
  Layer(cv::RNG& random, const cv::Vec2d& centre, double radius, double reach, double deformation);

  cv::Vec2d to_frame2(const cv::Vec2d& point) const;
  cv::Vec2d from_frame2(const cv::Vec2d& point) const;

  /// The share of the pixel at `point` that the layer covers, in 0-1.
  double coverage(const cv::Vec2d& point) const;
  cv::Vec3f colour(const cv::Mat& tile, const cv::Vec2d& point) const;

 private:
  cv::Vec2d centre_;
  double radius_;
  cv::Matx22d to_circle_;           ///< Undoes the blob's elongation.
  std::array<cv::Vec2d, 4> lobes_;  ///< Fourier terms of its outline, from the second up.

  cv::Vec2d shift_;
  cv::Matx22d linear_;
  cv::Matx22d inverse_;

  cv::Matx22d to_tile_;
  cv::Vec2d tile_origin_;
  cv::Vec3f base_colour_;
  cv::Matx33f palette_;  ///< From the tile's channels to BGR.
};

}  // namespace geoflow::bench
