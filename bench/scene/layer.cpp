#include "bench/scene/layer.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <opencv2/imgproc.hpp>
#include <vector>

namespace geoflow::bench {
namespace {

constexpr int kTileSide = 512;        // A power of two, so that a mask wraps an index.
constexpr double kLobeDepth = 0.07;   // The most that one Fourier term adds, in radii.
constexpr double kOutlineBand = 0.4;  // All terms together stay within this many radii.

/// Seamless noise of about unit variance, with blobs of `grain` pixels.
cv::Mat noise(cv::RNG& random, int grain) {
  constexpr int kMargin = 2;  // The reach of cubic interpolation.
  cv::Mat coarse(kTileSide / grain, kTileSide / grain, CV_32FC1);
  random.fill(coarse, cv::RNG::NORMAL, 0, 1);
  cv::Mat wrapped;
  cv::copyMakeBorder(coarse, wrapped, kMargin, kMargin, kMargin, kMargin, cv::BORDER_WRAP);
  cv::Mat fine;
  cv::resize(wrapped, fine, {}, grain, grain, cv::INTER_CUBIC);
  return fine({kMargin * grain, kMargin * grain, kTileSide, kTileSide});
}

/// Octaves from `finest` up to 8 times as coarse.
cv::Mat octaves(cv::RNG& random, int finest) {
  cv::Mat sum = cv::Mat::zeros(kTileSide, kTileSide, CV_32FC1);
  for (const int factor : {1, 2, 4, 8}) {
    sum += noise(random, finest * factor) * std::sqrt(factor / 15.0);
  }
  return sum;
}

cv::Matx22d random_rotation(cv::RNG& random) {
  const double angle = random.uniform(0.0, 2 * CV_PI);
  return {std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle)};
}

cv::Vec3f random_colour(cv::RNG& random, float low, float high) {
  return {random.uniform(low, high), random.uniform(low, high), random.uniform(low, high)};
}

}  // namespace

cv::Mat make_texture_tile(cv::RNG& random, bool sharp) {
  cv::Mat grain = octaves(random, 2);
  if (sharp) grain = (grain + noise(random, 1)) * std::sqrt(0.5);
  const cv::Mat shading = octaves(random, 16);
  const cv::Mat steep = octaves(random, 8) * 8;
  const cv::Mat patches = cv::min(cv::max(steep, -1.0), 1.0);
  cv::Mat tile;
  cv::merge(std::vector<cv::Mat>{grain, shading, patches}, tile);
  return tile;
}

Layer::Layer(cv::RNG& random, const cv::Vec2d& centre, double radius, double reach,
             double deformation)
    : centre_(centre), radius_(radius) {
  to_circle_ = random_rotation(random);
  to_circle_ = cv::Matx22d(1, 0, 0, random.uniform(1.0, 2.5)) * to_circle_;
  for (cv::Vec2d& lobe : lobes_) {
    lobe = {random.uniform(-kLobeDepth, kLobeDepth), random.uniform(-kLobeDepth, kLobeDepth)};
  }

  shift_ = {reach * random.uniform(0.2, 1.0), 0};
  shift_ = random_rotation(random) * shift_;
  for (double& entry : linear_.val) entry = std::clamp(random.gaussian(deformation), -0.3, 0.3);
  linear_ += cv::Matx22d::eye();
  inverse_ = linear_.inv();

  to_tile_ = random_rotation(random);
  to_tile_ *= random.uniform(0.5, 1.0);
  tile_origin_ = {random.uniform(0.0, 1.0 * kTileSide), random.uniform(0.0, 1.0 * kTileSide)};
  base_colour_ = random_colour(random, 50, 200);
  const float grain = std::exp(random.uniform(0.5F, 3.0F));  // From nearly flat to coarse.
  const cv::Vec3f shading = random_colour(random, 4, 18);
  const cv::Vec3f patches = random_colour(random, -6, 16);
  palette_ = {grain,      shading[0], patches[0], grain,     shading[1],
              patches[1], grain,      shading[2], patches[2]};
}

cv::Vec2d Layer::to_frame2(const cv::Vec2d& point) const {
  return centre_ + shift_ + linear_ * (point - centre_);
}

cv::Vec2d Layer::from_frame2(const cv::Vec2d& point) const {
  return centre_ + inverse_ * (point - centre_ - shift_);
}

double Layer::coverage(const cv::Vec2d& point) const {
  const cv::Vec2d offset = to_circle_ * (point - centre_);
  const double squared = offset.dot(offset);
  const double outer = radius_ * (1 + kOutlineBand) + 1;
  const double inner = radius_ * (1 - kOutlineBand);
  if (squared > outer * outer) return 0;
  if (squared < inner * inner) return 1;

  const double distance = std::sqrt(squared);
  const std::complex<double> direction(offset[0] / distance, offset[1] / distance);
  std::complex<double> harmonic = direction;
  double outline = 1;
  for (const cv::Vec2d& lobe : lobes_) {
    harmonic *= direction;
    outline += lobe[0] * harmonic.real() + lobe[1] * harmonic.imag();
  }
  return std::clamp(outline * radius_ - distance + 0.5, 0.0, 1.0);
}

cv::Vec3f Layer::colour(const cv::Mat& tile, const cv::Vec2d& point) const {
  const cv::Vec2d place = tile_origin_ + to_tile_ * point;
  const int x = cvFloor(place[0]);
  const int y = cvFloor(place[1]);
  const auto right = static_cast<float>(place[0] - x);
  const auto down = static_cast<float>(place[1] - y);
  const auto along_row = [&](int row) {
    const auto* texels = tile.ptr<cv::Vec3f>(row & (kTileSide - 1));
    return texels[x & (kTileSide - 1)] * (1 - right) + texels[(x + 1) & (kTileSide - 1)] * right;
  };
  return base_colour_ + palette_ * (along_row(y) * (1 - down) + along_row(y + 1) * down);
}

}  // namespace geoflow::bench
