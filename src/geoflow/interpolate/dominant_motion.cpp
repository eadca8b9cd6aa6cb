#include "geoflow/interpolate/dominant_motion.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <random>
#include <vector>

#include "geoflow/core/median.h"
#include "geoflow/interpolate/tuning.h"

namespace geoflow {
namespace {

constexpr size_t kMostPoints = 192;
/// An affine motion suits fewer by chance.
constexpr size_t kFewestPoints = 8;
/// Enough to draw three right matches, 49 times in 50, where two in five are right.
constexpr int kDraws = 60;
constexpr int kRefits = 4;

struct Point {
  double x, y, u, v;
};
using Points = std::vector<Point>;

double squared_residual(const AffineMotion& motion, const Point& p) {
  const double du = motion.u + motion.ux * p.x + motion.uy * p.y - p.u;
  const double dv = motion.v + motion.vx * p.x + motion.vy * p.y - p.v;
  return du * du + dv * dv + tuning::kExactPx * tuning::kExactPx;
}

/// The geometric mean of the residuals, which needs no threshold for outliers.
double misfit(const AffineMotion& motion, const Points& points) {
  constexpr size_t kFactors = 6;  // As many as cannot overflow.
  double sum = 0;
  for (size_t first = 0; first < points.size(); first += kFactors) {
    double product = 1;
    for (size_t i = first; i < std::min(first + kFactors, points.size()); ++i) {
      product *= squared_residual(motion, points[i]);
    }
    sum += std::log(product);
  }
  return std::exp(sum / (2 * static_cast<double>(points.size())));
}

/// Weighted least squares. There is no answer for points on a line.
template <class Weigh>
std::optional<AffineMotion> fit(std::span<const Point> points, const Weigh& weigh) {
  cv::Matx<double, 3, 5> sums;
  for (const Point& p : points) {
    const double weight = weigh(p);
    const double terms[] = {1, p.x, p.y, p.u, p.v};
    for (int i = 0; i < 3; ++i) {
      for (int j = i; j < 5; ++j) sums(i, j) += weight * terms[i] * terms[j];
    }
  }
  const auto mean = [&](int i) { return sums(0, i) / sums(0, 0); };
  const auto covariance = [&](int i, int j) { return sums(i, j) / sums(0, 0) - mean(i) * mean(j); };
  const double xx = covariance(1, 1), xy = covariance(1, 2), yy = covariance(2, 2);
  const double determinant = xx * yy - xy * xy;
  if (!(determinant > 1e-3 * (xx + yy) * (xx + yy) + 1)) return std::nullopt;
  const auto solve = [&](int column) {
    const double x = (yy * covariance(1, column) - xy * covariance(2, column)) / determinant;
    const double y = (xx * covariance(2, column) - xy * covariance(1, column)) / determinant;
    return cv::Vec3f(cv::Vec3d(mean(column) - x * mean(1) - y * mean(2), x, y));
  };
  const cv::Vec3f u = solve(3), v = solve(4);
  return AffineMotion{u[0], v[0], u[1], u[2], v[1], v[2]};
}

float median_of(const Points& points, double Point::*field) {
  std::vector<double> values(points.size());
  std::ranges::transform(points, values.begin(), field);
  return static_cast<float>(median(std::move(values)));
}

}  // namespace

const cv::Vec4f& spread_pick(Matches matches, size_t i, size_t count) {
  const size_t first = matches.size() * i / count;
  return matches[first + (i * 0x9E3779B1U >> 8) % (matches.size() * (i + 1) / count - first)];
}

DominantMotion dominant_motion(Matches matches, bool affine) {
  if (matches.empty()) return {};
  std::minstd_rand random;  // The same draws every time.
  Points points;
  const size_t count = std::min(matches.size(), kMostPoints);
  for (size_t i = 0; i < count; ++i) {
    const cv::Vec4f& m = spread_pick(matches, i, count);
    points.push_back({m[0], m[1], m[2] - m[0], m[3] - m[1]});
  }
  const AffineMotion translation{median_of(points, &Point::u), median_of(points, &Point::v)};
  if (count < kFewestPoints || !affine) return {translation, translation};

  const double plain_misfit = misfit(translation, points);
  AffineMotion best = translation;
  double best_misfit = plain_misfit;
  for (int draw = 0; draw < kDraws; ++draw) {
    const Point three[] = {points[random() % count], points[random() % count],
                           points[random() % count]};
    const auto motion = fit(three, [](const Point&) { return 1.0; });
    const double its_misfit = motion ? misfit(*motion, points) : best_misfit;
    if (its_misfit < best_misfit) std::tie(best, best_misfit) = std::pair(*motion, its_misfit);
  }
  for (int round = 0; round < kRefits; ++round) {
    best = fit(points, [&](const Point& p) {
             const double spread = squared_residual(best, p) + best_misfit * best_misfit;
             return 1 / (spread * spread);
           }).value_or(best);
    best_misfit = misfit(best, points);
  }
  return {plain_misfit > best_misfit ? best : translation,
          plain_misfit > tuning::kAffineGain * best_misfit ? best : translation};
}

}  // namespace geoflow
