#pragma once

#include "geoflow/interpolate/dominant_motion.h"
#include "geoflow/interpolate/samples.h"
#include "tests/support/each_instruction_set.h"
#include "tests/support/synthetic.h"

namespace geoflow {

/// Neither it nor its 19 x 10 cells are a multiple of any vector's width.
inline const cv::Size kOddSize(75, 37);

/// Matches in about half of the cells, within `scatter` pixels of `motion`.
inline Samples scattered_samples(Context& context, cv::Size size, const Motion& motion,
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
  return bin_matches(context, matches, size, dominant_motion(matches));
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
  for (Plane<float>* plane : {&models.support, &models.company}) randomise(*plane, 0, 30, ++seed);
  return models;
}

/// The motion that cell (x, y)'s model gives the point (dx, dy) from its centre.
inline cv::Vec2d model_at(const Models& models, int x, int y, double dx, double dy) {
  return {models.u[y][x] + models.ux[y][x] * dx + models.uy[y][x] * dy,
          models.v[y][x] + models.vx[y][x] * dx + models.vy[y][x] * dy};
}

/// The reference motion at the point (dx, dy) from a cell's centre.
inline cv::Vec2d reference_at(const Samples& samples, cv::Point cell, float dx = 0, float dy = 0) {
  return samples.reference.at(cell_centre(cell.x) + dx, cell_centre(cell.y) + dy);
}

inline cv::Vec2d motion_of(const Samples& samples, cv::Point cell) {
  return {samples.u[cell.y][cell.x], samples.v[cell.y][cell.x]};
}

}  // namespace geoflow
