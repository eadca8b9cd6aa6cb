#include "bench/fill/interpolators.h"

#include <cmath>
#include <opencv2/imgproc.hpp>
#include <opencv2/ximgproc/edge_filter.hpp>

#include "bench/fill/kernel_regression.h"
#include "geoflow/fill.h"

namespace geoflow::bench::interpolators {
namespace {

void draw_triangle(const cv::Mat_<float>& values, const std::vector<cv::Point>& corners,
                   cv::Mat_<float>& result) {
  const double area = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
  const cv::Rect box = cv::boundingRect(corners);
  if (area == 0 || (box & cv::Rect({}, result.size())) != box) return;
  for (cv::Point p = box.tl(); p.y < box.br().y; ++p.y) {
    for (p.x = box.x; p.x < box.br().x; ++p.x) {
      double sum = 0;
      bool inside = true;
      for (int i = 0; i < 3; ++i) {
        const double weight = (corners[(i + 1) % 3] - p).cross(corners[(i + 2) % 3] - p) / area;
        inside &= weight >= 0;
        sum += weight * values(corners[i]);
      }
      if (inside) result(p) = static_cast<float>(sum);
    }
  }
}

}  // namespace

cv::Mat nearest(const SparseMap& map, const Parameters& /*none*/, const cv::Mat& /*wanted*/) {
  return map.nearest_value;
}

cv::Mat linear(const SparseMap& map, const Parameters& /*none*/, const cv::Mat& /*wanted*/) {
  if (!map.enlarged.empty()) return map.enlarged;
  cv::Subdiv2D mesh(cv::Rect({}, map.values.size()));
  for (const cv::Point& point : map.points) mesh.insert(cv::Point2f(point));
  std::vector<cv::Vec6f> triangles;
  mesh.getTriangleList(triangles);
  cv::Mat_<float> result(map.values.size(), NAN);
  for (const cv::Vec6i t : triangles) {
    draw_triangle(map.values, {{t[0], t[1]}, {t[2], t[3]}, {t[4], t[5]}}, result);
  }
  return result;
}

cv::Mat nadaraya_watson(const SparseMap& map, const Parameters& sigma, const cv::Mat& wanted) {
  return kernel_regression(map, sigma[0], HUGE_VAL, wanted);
}

cv::Mat bilateral(const SparseMap& map, const Parameters& sigmas, const cv::Mat& wanted) {
  return kernel_regression(map, sigmas[0], sigmas[1], wanted);
}

cv::Mat smoother(const SparseMap& map, const Parameters& parameters, const cv::Mat& /*wanted*/) {
  const bool enlarges = parameters.size() > 2 && parameters[2] == 1;
  cv::Mat sums;
  cv::ximgproc::fastGlobalSmootherFilter(map.guide, enlarges ? map.enlarged : map.weighted, sums,
                                         parameters[0], parameters[1]);
  return sums;
}

cv::Mat paper(const SparseMap& map, const Parameters& sigmas, const cv::Mat& /*wanted*/) {
  return fill(map.guide, map.values, {},
              {.method = FillMethod::paper, .sigma_r = sigmas[1], .sigma_s = sigmas[0]});
}

cv::Mat ours(const SparseMap& map, const Parameters& /*none*/, const cv::Mat& /*wanted*/) {
  return fill(map.guide, map.samples, {}, map.options);
}

}  // namespace geoflow::bench::interpolators
