#pragma once

#include "geoflow/interpolate/evidence.h"
#include "geoflow/interpolate/tensor.h"
#include "geoflow/interpolate/tuning.h"
#include "tests/support/each_instruction_set.h"
#include "tests/support/synthetic.h"

namespace geoflow {

/// Neither it nor its 19 x 10 cells are a multiple of any vector's width.
inline const cv::Size kOddSize(75, 37);

/// Matches in about half of the cells, within `scatter` pixels of `motion`.
inline std::vector<cv::Vec4f> scattered_matches(cv::Size size, const Motion& motion,
                                                float scatter) {
  cv::RNG random(5);
  std::vector<cv::Vec4f> matches(size.area() / 24);
  for (cv::Vec4f& match : matches) {
    const float x = random.uniform(0.0F, size.width - 1.0F);
    const float y = random.uniform(0.0F, size.height - 1.0F);
    const cv::Vec2f flow = motion(x, y);
    match = {x, y, x + flow[0] + random.uniform(-scatter, scatter),
             y + flow[1] + random.uniform(-scatter, scatter)};
  }
  return matches;
}

inline void randomise(Plane<float>& plane, double low, double high, int seed) {
  noise({plane.width(), plane.height()}, CV_32F, low, high, seed).copyTo(view(plane));
}

inline Models random_models(Context& context, cv::Size grid, double longest) {
  Models models(context, grid);
  int seed = 10;
  for (Plane<float>* plane : {&models.u, &models.v}) randomise(*plane, -longest, longest, ++seed);
  for (Plane<float>* plane : {&models.ux, &models.uy, &models.vx, &models.vy}) {
    randomise(*plane, -0.1, 0.1, ++seed);
  }
  for (Plane<float>* plane : {&models.support, &models.residual, &models.distance})
    randomise(*plane, 0, 30, ++seed);
  for (Plane<float>* plane :
       {&models.u, &models.v, &models.ux, &models.uy, &models.vx, &models.vy}) {
    for (int y = 0; y < grid.height; ++y) plane->extend_row(y);
  }
  return models;
}

/// The motion that cell (x, y)'s model gives the point (dx, dy) from its centre.
inline cv::Vec2d model_at(const Models& models, int x, int y, double dx, double dy) {
  return {models.u[y][x] + models.ux[y][x] * dx + models.uy[y][x] * dy,
          models.v[y][x] + models.vx[y][x] * dx + models.vy[y][x] * dy};
}

/// The evidence of a pair with scattered matches and an edge map.
struct Scene {
  Scene(Context& context, const cv::Mat& image1, const cv::Mat& image2, const Motion& motion)
      : frame1(image1),
        frame2(image2),
        edges(noise(image1.size(), CV_32F, 0, 1)),
        evidence(gather_evidence(
            context, {frame1, &frame2, edges, scattered_matches(image1.size(), motion, 1)}, true)) {
  }

  PreparedFrame frame1, frame2;
  cv::Mat1f edges;
  Evidence evidence;
};

inline int channel_at(const TensorRow& row, int x, int channel) {
  return row[channel / 2][x] >> (8 * (channel % 2)) & 0xFF;
}

/// The feature of a size x. The kernels' is up to 1.7 less, since they take a float's bits.
inline double plain_feature(double x, double least) {
  return 8 * std::log2(1 + x / least);
}

/// The same for the root of a square.
inline double plain_root_feature(double squared, double least) {
  return plain_feature(squared, least * least) / 2;
}

inline testing::AssertionResult is_feature(int feature, double plain) {
  if (feature <= plain + 0.2 && feature > plain - 1.9) return testing::AssertionSuccess();
  return testing::AssertionFailure() << feature << " is not the feature " << plain;
}

}  // namespace geoflow
