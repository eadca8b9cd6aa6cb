#include "geoflow/interpolate/dominant_motion.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <random>
#include <vector>

#include "geoflow/interpolate/tuning.h"

namespace geoflow {
namespace {

constexpr size_t kMostPoints = 192;
/// An affine motion suits fewer by chance.
constexpr size_t kFewestPoints = 8;
/// Enough to draw three right matches, 49 times in 50, where two in five are right.
constexpr int kDraws = 60;
constexpr int kRefits = 4;
/// Residuals below this are all alike.
constexpr double kExactPx = 0.02;

struct Point {
  double x, y, u, v;
};
using Points = std::vector<Point>;

double squared_residual(const AffineMotion& motion, const Point& p) {
  const double du = motion.u + motion.ux * p.x + motion.uy * p.y - p.u;
  const double dv = motion.v + motion.vx * p.x + motion.vy * p.y - p.v;
  return du * du + dv * dv + kExactPx * kExactPx;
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
    sums += cv::Matx31d(1, p.x, p.y) * weigh(p) * cv::Matx<double, 1, 5>(1, p.x, p.y, p.u, p.v);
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

double median_of(Points points, double Point::*field) {
  const auto middle = points.begin() + static_cast<ptrdiff_t>(points.size() / 2);
  std::ranges::nth_element(points, middle, {}, field);
  return (*middle).*field;
}

/// The affine motion if it fits `gain` times better than the translation, else that.
AffineMotion find_motion(Matches matches, double gain) {
  std::minstd_rand random;  // NOLINT(cert-msc51-cpp): the same draws every time.
  Points points;
  const size_t count = std::min(matches.size(), kMostPoints);
  for (size_t i = 0; i < count; ++i) {
    // One from each stretch of the list. A fixed step could keep to one column of a grid.
    const size_t first = matches.size() * i / count;
    const cv::Vec4f& m = matches[first + random() % (matches.size() * (i + 1) / count - first)];
    points.push_back({m[0], m[1], m[2] - m[0], m[3] - m[1]});
  }
  const AffineMotion translation{static_cast<float>(median_of(points, &Point::u)),
                                 static_cast<float>(median_of(points, &Point::v))};
  if (count < kFewestPoints) return translation;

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
             return std::pow(squared_residual(best, p) + best_misfit * best_misfit, -2);
           }).value_or(best);
    best_misfit = misfit(best, points);
  }
  return plain_misfit > gain * best_misfit ? best : translation;
}

}  // namespace

AffineMotion best_affine_motion(Matches matches) {
  return find_motion(matches, 1);
}

AffineMotion dominant_motion(Matches matches) {
  return find_motion(matches, tuning::kAffineGain);
}

}  // namespace geoflow
