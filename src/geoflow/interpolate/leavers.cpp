#include "geoflow/interpolate/leavers.h"

#include <cmath>
#include <vector>

#include "geoflow/interpolate/epipole.h"
#include "geoflow/interpolate/tuning.h"

namespace geoflow {
namespace {

constexpr int kProbeCells = 400;
/// Nearness times this is about as large as a motion, which is what a fit's ridge expects.
constexpr float kNearnessPx = 300;
/// No point is believed to come closer than this share of its depth.
constexpr float kLeastRemaining = 0.4F;

/// Without the care for infinities that makes std::complex slow.
Complex quotient(Complex a, Complex b) {
  return Complex(a.real() * b.real() + a.imag() * b.imag(),
                 a.imag() * b.real() - a.real() * b.imag()) /
         (std::norm(b) + 1e-12F);
}

/// A field of the cell, as one number.
Complex complex_at(const Plane<float>& real, const Plane<float>& imaginary, cv::Point cell) {
  return {real[cell.y][cell.x], imaginary[cell.y][cell.x]};
}

/// The place and the whole motion of the point `offset` from a cell's centre.
Probe whole(const AffineMotion& reference, cv::Point cell, Complex offset, Complex motion) {
  const Complex place = Complex(cell_centre(cell.x), cell_centre(cell.y)) + offset;
  const cv::Vec2f base = reference.at(place.real(), place.imag());
  return {place, motion + Complex(base[0], base[1])};
}

/// How many pixels beyond the frame's border a probe lands; below 0 inside.
float beyond(const Probe& probe, cv::Size grid) {
  const Complex to = probe.place + probe.motion;
  return std::max({-to.real(), -to.imag(), to.real() - static_cast<float>(kCellSize * grid.width),
                   to.imag() - static_cast<float>(kCellSize * grid.height)});
}

std::optional<Advance> advance_of(const Samples& samples, const Models& models) {
  const cv::Size grid = samples.grid;
  const int step = static_cast<int>(std::sqrt(grid.area() / kProbeCells)) + 1;
  std::vector<Probe> staying;
  float leaving = 0;
  for (int y = step / 2; y < grid.height; y += step) {
    for (int x = step / 2; x < grid.width; x += step) {
      const Probe probe =
          whole(samples.reference, {x, y}, {}, complex_at(models.u, models.v, {x, y}));
      if (beyond(probe, grid) > 0) ++leaving;
      if (beyond(probe, grid) <= 0) staying.push_back(probe);
    }
  }
  if (leaving < tuning::kLeavingShare * static_cast<float>(staying.size())) return std::nullopt;
  return find_advance(staying, {cell_centre(grid.width / 2), cell_centre(grid.height / 2)});
}

Models fit_nearness(Context& context, const Samples& samples, const Plane<float>& weights,
                    const Advance& advance, const Fit& fit) {
  const auto plane = [&] { return cell_plane(context, samples.grid); };
  Samples nearness{samples.grid, {}, {}, plane(), plane(), plane(), plane()};
  Plane<float> shares = plane();
  for_each_row(context, samples.grid.height, [&](int y) {
    std::copy_n(samples.dx[y], samples.grid.width, nearness.dx[y]);
    std::copy_n(samples.dy[y], samples.grid.width, nearness.dy[y]);
    for (cv::Point cell(0, y); cell.x < samples.grid.width; ++cell.x) {
      if (weights[y][cell.x] == 0) continue;
      const Probe probe = whole(samples.reference, cell, complex_at(samples.dx, samples.dy, cell),
                                complex_at(samples.u, samples.v, cell));
      const Complex motion = probe.motion - advance.shift;
      const Complex z2 = probe.place - advance.epipole + motion;
      // Near the epipole a motion says little of its depth.
      if (4 * std::norm(motion) > std::norm(z2)) continue;
      const float say = std::norm(z2) / (std::norm(z2) + kNearnessPx * kNearnessPx);
      const Complex value = kNearnessPx * quotient(motion, z2);
      nearness.u[y][cell.x] = value.real();
      nearness.v[y][cell.x] = value.imag();
      shares[y][cell.x] = say * weights[y][cell.x];
    }
  });
  Models fitted(context, samples.grid);
  fit(nearness, shares, fitted);
  return fitted;
}

}  // namespace

void extend_to_leavers(Context& context, const Samples& samples, const Plane<float>& weights,
                       const Fit& fit, Models& models) {
  const std::optional<Advance> advance = advance_of(samples, models);
  if (!advance) return;
  const Models nearness = fit_nearness(context, samples, weights, *advance, fit);
  for_each_row(context, samples.grid.height, [&](int y) {
    for (cv::Point cell(0, y); cell.x < samples.grid.width; ++cell.x) {
      const Probe own = whole(samples.reference, cell, {}, complex_at(models.u, models.v, cell));
      const float out = std::min(
          (beyond(own, samples.grid) + tuning::kLeaverMarginPx) / tuning::kLeaverRampPx, 1.0F);
      if (out <= 0 || nearness.support[y][cell.x] == 0) continue;
      // The new motion at a point, less the reference.
      const auto motion = [&](Complex offset) {
        const Complex near = complex_at(nearness.u, nearness.v, cell) +
                             offset.real() * complex_at(nearness.ux, nearness.vx, cell) +
                             offset.imag() * complex_at(nearness.uy, nearness.vy, cell);
        Complex remaining = 1.0F - near / kNearnessPx;
        remaining.real(std::max(remaining.real(), kLeastRemaining));
        const Probe base = whole(samples.reference, cell, offset, {});
        const Complex z1 = base.place - advance->epipole;
        return quotient(z1, remaining) - z1 + advance->shift - base.motion;
      };
      const float share = out * std::min(2 * advance->explains(own), 1.0F);
      const auto blend = [&](Plane<float>& u, Plane<float>& v, Complex value) {
        u[y][cell.x] += share * (value.real() - u[y][cell.x]);
        v[y][cell.x] += share * (value.imag() - v[y][cell.x]);
      };
      const Complex centre = motion({});
      blend(models.u, models.v, centre);
      blend(models.ux, models.vx, motion({1, 0}) - centre);
      blend(models.uy, models.vy, motion({0, 1}) - centre);
    }
  });
}

}  // namespace geoflow
