#include "bench/train/fit_gradient.h"

#include <array>
#include <cmath>
#include <map>
#include <opencv2/core.hpp>
#include <vector>

#include "geoflow/interpolate/cells.h"
#include "geoflow/interpolate/moments.h"

namespace geoflow::train {
namespace {

/// The moments up to moments::kYV, about one origin for the whole grid, which doubles allow.
struct Sums {
  using Four = double __attribute__((vector_size(32)));

  friend Sums operator+(const Sums& a, const Sums& b) {
    return {{a.parts[0] + b.parts[0], a.parts[1] + b.parts[1], a.parts[2] + b.parts[2]}};
  }
  friend Sums operator*(double factor, const Sums& a) {
    return {{factor * a.parts[0], factor * a.parts[1], factor * a.parts[2]}};
  }
  double dot(const Sums& b) const {
    const Four sum = parts[0] * b.parts[0] + parts[1] * b.parts[1] + parts[2] * b.parts[2];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
  }
  double operator[](int channel) const { return parts[channel / 4][channel % 4]; }

  Four parts[3] = {};
};

Sums moments_of(double x, double y, double u, double v) {
  return {{Sums::Four{1, x, y, x * x}, Sums::Four{x * y, y * y, u, x * u},
           Sums::Four{y * u, v, x * v, y * v}}};
}

/// The geodesic filter under the averaging rule, with a record of its sums for the way back.
/// Fields have a border of one cell, across which the affinities are zero.
class RecordedFilter {
 public:
  explicit RecordedFilter(cv::Size grid) : grid_(grid) {
    const size_t cells = static_cast<size_t>(grid.width + 2) * (grid.height + 2);
    for (auto* field : {&samples, &sums, &of_samples, &of_sums}) field->assign(cells, {});
    for (auto* field : {&left, &up, &of_left, &of_up}) field->assign(cells, 0);
    for (auto& quadrant : records_) quadrant.assign(cells, {});
  }

  int index(int x, int y) const { return (y + 1) * (grid_.width + 2) + x + 1; }

  void forward() {
    sums = samples;
    for (int q = 0; q < 4; ++q) {
      const Scan scan = scan_of(q);
      std::vector<Record>& record = records_[q];
      for_each_cell(scan.dx, scan.dy, [&](int, int p) {
        const double a = left[p + scan.link_x], b = up[p + scan.link_y];
        const Record &beside = record[p - scan.step_x], &above = record[p - scan.step_y];
        const Sums row = a * beside.row, column = b * above.column;
        const Sums share = 0.5 * a * beside.quadrant + 0.5 * b * above.quadrant;
        record[p] = {row + samples[p], column + samples[p],
                     share + 0.5 * (row + column) + samples[p]};
        sums[p] = sums[p] + share;
      });
    }
  }

  /// From `of_sums`: the same scans, in reverse.
  void backward() {
    of_samples = of_sums;
    std::ranges::fill(of_left, 0);
    std::ranges::fill(of_up, 0);
    for (int q = 0; q < 4; ++q) {
      const Scan scan = scan_of(q);
      const std::vector<Record>& record = records_[q];
      // What a cell's successors pass back, for its row, column and quadrant sums.
      std::vector<Sums> to_column(grid_.width), from_below(grid_.width);
      Sums to_row, from_beside;
      for_each_cell(-scan.dx, -scan.dy, [&](int x, int p) {
        const double a = left[p + scan.link_x], b = up[p + scan.link_y];
        const Record &beside = record[p - scan.step_x], &above = record[p - scan.step_y];
        const Sums quadrant = from_beside + from_below[x];
        of_samples[p] = of_samples[p] + quadrant + to_row + to_column[x];
        const Sums half_share = 0.5 * (of_sums[p] + quadrant);
        const Sums row = to_row + 0.5 * quadrant, column = to_column[x] + 0.5 * quadrant;
        of_left[p + scan.link_x] += row.dot(beside.row) + half_share.dot(beside.quadrant);
        of_up[p + scan.link_y] += column.dot(above.column) + half_share.dot(above.quadrant);
        to_row = a * row;
        from_beside = a * half_share;
        to_column[x] = b * column;
        from_below[x] = b * half_share;
      });
    }
  }

  std::vector<Sums> samples, sums, of_samples, of_sums;
  std::vector<double> left, up, of_left, of_up;

 private:
  struct Record {
    Sums row, column, quadrant;
  };
  struct Scan {
    int dx, dy;
    int step_x, step_y;  ///< From the previous cell's index.
    int link_x, link_y;  ///< To the index of the affinity that joins the two.
  };

  Scan scan_of(int quadrant) const {
    const int dx = quadrant % 2 == 0 ? 1 : -1, dy = quadrant < 2 ? 1 : -1, stride = grid_.width + 2;
    return {dx, dy, dx, dy * stride, dx > 0 ? 0 : 1, dy > 0 ? 0 : stride};
  }

  template <class Visit>
  void for_each_cell(int dx, int dy, const Visit& visit) const {
    for (int j = 0; j < grid_.height; ++j) {
      for (int i = 0; i < grid_.width; ++i) {
        const int x = dx > 0 ? i : grid_.width - 1 - i;
        visit(x, index(x, dy > 0 ? j : grid_.height - 1 - j));
      }
    }
  }

  cv::Size grid_;
  std::array<std::vector<Record>, 4> records_;
};

/// Returns the gradient of one cell's normal equations, and writes that of its ridge.
Sums solve_gradient(const Sums& sums, const cv::Vec2d& place, double ridge, cv::Vec2d of_flow,
                    float& of_ridge) {
  using namespace moments;
  const Sums m = 1 / sums[kOne] * sums;
  const cv::Vec2d mean(m[kX], m[kY]);
  const cv::Matx22d covariance = cv::Matx22d(m[kXX], m[kXY], m[kXY], m[kYY]) - mean * mean.t();
  const cv::Matx22d inverse = (covariance + ridge * cv::Matx22d::eye()).inv();
  // The flow is linear in the right-hand sides, with the factors z.
  const cv::Vec2d z = inverse * (place - mean);
  const double z0 = 1 - z.dot(mean);
  // The models of u and v, summed with the weights `of_flow`.
  const double value = of_flow.dot({m[moments::kU], m[moments::kV]});
  const cv::Vec2d with_place(of_flow.dot({m[kXU], m[kXV]}), of_flow.dot({m[kYU], m[kYV]}));
  const cv::Vec2d slopes = inverse * (with_place - value * mean);
  const double offset = value - slopes.dot(mean);
  of_ridge = static_cast<float>(-z.dot(slopes));
  const double gu = of_flow[0], gv = of_flow[1];
  return 1 / sums[kOne] *
         Sums{{Sums::Four{-z0 * offset - ridge * z.dot(slopes), -z0 * slopes[0] - z[0] * offset,
                          -z0 * slopes[1] - z[1] * offset, -z[0] * slopes[0]},
               Sums::Four{-z[0] * slopes[1] - z[1] * slopes[0], -z[1] * slopes[1], gu * z0,
                          gu * z[0]},
               Sums::Four{gu * z[1], gv * z0, gv * z[0], gv * z[1]}}};
}

}  // namespace

void fit_gradient(cv::Size grid, const float* inputs, const float* of_flow, float* of_inputs) {
  thread_local std::map<std::pair<int, int>, RecordedFilter> kept;  // One for each scale's grid.
  RecordedFilter& filter = kept.try_emplace({grid.width, grid.height}, grid).first->second;
  const int area = grid.area();
  const auto for_each_cell = [&](const auto& visit) {
    for (int y = 0, i = 0; y < grid.height; ++y) {
      for (int x = 0; x < grid.width; ++x, ++i) {
        visit(cv::Vec2d(x - grid.width / 2.0, y - grid.height / 2.0) * kCellSize, i,
              filter.index(x, y));
      }
    }
  };
  const auto input = [&](Input plane, int i) { return double{inputs[plane * area + i]}; };
  const auto gradient = [&](Input plane, int i) -> float& { return of_inputs[plane * area + i]; };

  for_each_cell([&](const cv::Vec2d& place, int i, int p) {
    filter.samples[p] =
        std::exp(input(kLogWeight, i)) * moments_of(place[0], place[1], input(kU, i), input(kV, i));
    filter.left[p] = i % grid.width == 0 ? 0 : std::exp(-input(kLeftCost, i));
    filter.up[p] = i < grid.width ? 0 : std::exp(-input(kUpCost, i));
  });
  filter.forward();
  for_each_cell([&](const cv::Vec2d& place, int i, int p) {
    filter.of_sums[p] = solve_gradient(filter.sums[p], place, input(kRidge, i),
                                       {of_flow[i], of_flow[area + i]}, gradient(kRidge, i));
  });
  filter.backward();
  for_each_cell([&](const cv::Vec2d& place, int i, int p) {
    const Sums& of = filter.of_samples[p];
    const auto of_motion = [&](int first) {
      return filter.samples[p][moments::kOne] *
             (of[first] + of[first + 1] * place[0] + of[first + 2] * place[1]);
    };
    gradient(kLogWeight, i) = static_cast<float>(filter.of_samples[p].dot(filter.samples[p]));
    gradient(kU, i) = static_cast<float>(of_motion(moments::kU));
    gradient(kV, i) = static_cast<float>(of_motion(moments::kV));
    gradient(kLeftCost, i) = static_cast<float>(-filter.left[p] * filter.of_left[p]);
    gradient(kUpCost, i) = static_cast<float>(-filter.up[p] * filter.of_up[p]);
  });
}

}  // namespace geoflow::train
