#include "geoflow/interpolate/scales.h"

#include "geoflow/frame/shrink.h"

namespace geoflow {
namespace {

AffineMotion at_half_size(AffineMotion motion) {
  const cv::Vec2f origin = motion.at(0.5F, 0.5F) / 2;
  motion.u = origin[0];
  motion.v = origin[1];
  return motion;
}

/// From the centre of a coarse cell to that of the fine cell i, in the coarse pixels.
float offset_of(int i) {
  return i % 2 == 0 ? -kCellSize / 4.0F : kCellSize / 4.0F;
}

}  // namespace

Evidence coarsen(Context& context, const Evidence& fine, const HalfFrame& frame1,
                 const HalfFrame* frame2) {
  const Samples& from = fine.samples;
  const cv::Size grid = half_of(from.grid);
  const auto plane = [&] { return cell_plane(context, grid); };
  Evidence coarse{
      frame1,
      frame2,
      {grid, at_half_size(from.reference), plane(), plane(), plane(), plane(), plane(), plane()},
      {plane(), plane(), plane()},
      {plane(), plane()},
      at_half_size(fine.dominant)};
  for_each_row(context, grid.height, [&](int y) {
    const int rows[] = {2 * y, std::min(2 * y + 1, from.grid.height - 1)};
    for (int x = 0; x < grid.width; ++x) {
      int best = 0;
      float most = 0;
      for (int i = 0; i < 4; ++i) {
        const int column = 2 * x + i % 2, row = rows[i / 2];
        const float merit = from.present[row][column] + fine.agreement.near[row][column];
        best = merit > most ? i : best;
        most = std::max(most, merit);
      }
      const int column = 2 * x + best % 2, row = rows[best / 2];
      const auto copy = [&](const Plane<float>& source, Plane<float>& target, float scale,
                            float offset = 0) {
        target[y][x] = scale * source[row][column] + offset;
      };
      copy(from.present, coarse.samples.present, 1);
      copy(from.score, coarse.samples.score, 1);
      copy(from.dx, coarse.samples.dx, 0.5F, offset_of(column));
      copy(from.dy, coarse.samples.dy, 0.5F, offset_of(row));
      copy(from.u, coarse.samples.u, 0.5F);
      copy(from.v, coarse.samples.v, 0.5F);
      copy(fine.agreement.near, coarse.agreement.near, 1);
      copy(fine.agreement.far, coarse.agreement.far, 1);
      copy(fine.agreement.spacing, coarse.agreement.spacing, 1);
    }
    if (fine.edges.left.empty()) return;
    // A coarse step takes in the fine step at its middle, and half of those on either side.
    const Plane<float>&left = fine.edges.left, &up = fine.edges.up;
    const int above = std::max(2 * y - 1, 0);
    for (int x = 0, i = 0; x < grid.width; ++x, i += 2) {
      const auto across = [&](int column) { return left[rows[0]][column] + left[rows[1]][column]; };
      const auto down = [&](int row) { return up[row][i] + up[row][i + 1]; };
      coarse.edges.left[y][x] = (across(i - 1) + 2 * across(i) + across(i + 1)) / 8;
      coarse.edges.up[y][x] = (down(above) + 2 * down(rows[0]) + down(rows[1])) / 8;
    }
  });
  if (fine.edges.left.empty()) coarse.edges = {};
  return coarse;
}

Models inherit_models(Context& context, const Models& coarse, cv::Size grid) {
  Models fine(context, grid);
  for_each_row(context, grid.height, [&](int y) {
    const int width = grid.width;
    for (const auto field : {&Models::ux, &Models::uy, &Models::vx, &Models::vy, &Models::support,
                             &Models::residual, &Models::distance}) {
      const float* from = (coarse.*field)[y / 2];
      float* to = (fine.*field)[y];
      for (int x = 0; x < (width + 1) / 2; ++x) to[2 * x] = to[2 * x + 1] = from[x];
      (fine.*field).extend_row(y);
    }
    const auto extend = [&](const float* value, const float* along_x, const float* along_y,
                            Plane<float>& plane) {
      float* to = plane[y];
      for (int x = 0; x < (width + 1) / 2; ++x) {
        const float middle = value[x] + along_y[x] * offset_of(y);
        to[2 * x] = 2 * (middle + along_x[x] * offset_of(0));
        to[2 * x + 1] = 2 * (middle + along_x[x] * offset_of(1));
      }
      plane.extend_row(y);
    };
    extend(coarse.u[y / 2], coarse.ux[y / 2], coarse.uy[y / 2], fine.u);
    extend(coarse.v[y / 2], coarse.vx[y / 2], coarse.vy[y / 2], fine.v);
  });
  return fine;
}

}  // namespace geoflow
