#include "geoflow/interpolate/epipole.h"

#include <cmath>

#include "geoflow/interpolate/tuning.h"

namespace geoflow {
namespace {

constexpr int kAdvanceRounds = 12;
constexpr size_t kFewestProbes = 30;

float cross(Complex a, Complex b) {
  return a.real() * b.imag() - a.imag() * b.real();
}

/// Weighted least squares for the z with cross(direction, z) = value, drawn faintly to 0.
class Crossing {
 public:
  void add(Complex direction, float value, float weight) {
    const double x = -direction.imag(), y = direction.real();
    xx_ += weight * x * x, xy_ += weight * x * y, yy_ += weight * y * y;
    x_ += weight * x * value, y_ += weight * y * value;
  }

  Complex solve() const {
    const double ridge = 1e-3 * (xx_ + yy_) + 1e-12;
    const double xx = xx_ + ridge, yy = yy_ + ridge;
    return Complex(std::complex(yy * x_ - xy_ * y_, xx * y_ - xy_ * x_) / (xx * yy - xy_ * xy_));
  }

 private:
  double xx_ = 0, xy_ = 0, yy_ = 0, x_ = 0, y_ = 0;
};

/// 1 / (1 + (e / tolerance)^2), with e the part of the motion that runs across its ray.
float on_ray(Complex ray, Complex motion, float tolerance_px) {
  const float tolerance = tolerance_px + tuning::kOffRayShare * std::sqrt(std::norm(motion));
  const float allowed = tolerance * tolerance * (std::norm(ray) + 1);
  return allowed / (allowed + cross(ray, motion) * cross(ray, motion));
}

}  // namespace

float Advance::explains(const Probe& probe) const {
  const Complex ray = probe.place - epipole, motion = probe.motion - shift;
  const bool outwards = ray.real() * motion.real() + ray.imag() * motion.imag() > 0;
  return outwards ? on_ray(ray, motion, tuning::kOffRayPx) : 0;
}

std::optional<Advance> find_advance(std::span<const Probe> probes, Complex middle) {
  if (probes.size() < kFewestProbes) return std::nullopt;
  Advance advance{middle, {}};
  // Each of the two is linear given the other. The tolerance narrows from round to round.
  for (int round = 0; round < kAdvanceRounds; ++round) {
    const float tolerance = tuning::kOffRayPx * (1 + std::ldexp(16.0F, -round));
    for (const bool is_epipole : {true, false}) {
      Crossing change;
      for (const Probe& probe : probes) {
        const Complex ray = probe.place - advance.epipole, motion = probe.motion - advance.shift;
        const float weight = on_ray(ray, motion, tolerance) / (std::norm(ray) + 1e3F);
        change.add(is_epipole ? -motion : ray, cross(ray, motion), weight);
      }
      (is_epipole ? advance.epipole : advance.shift) += change.solve();
    }
  }
  float explained = 0;
  for (const Probe& probe : probes) explained += advance.explains(probe);
  if (!(explained >= tuning::kRigidShare * static_cast<float>(probes.size()))) return std::nullopt;
  return advance;
}

}  // namespace geoflow
