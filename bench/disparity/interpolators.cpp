#include "bench/disparity/interpolators.h"

#include <cmath>
#include <opencv2/imgproc.hpp>
#include <opencv2/ximgproc/edge_filter.hpp>

#include "bench/disparity/kernel_regression.h"
#include "geoflow/fill.h"

namespace geoflow::bench {
namespace {

cv::Mat nadaraya_watson(const SparseMap& map, const Parameters& sigma, const cv::Mat& wanted) {
  return kernel_regression(map, sigma[0], HUGE_VAL, wanted);
}

cv::Mat bilateral(const SparseMap& map, const Parameters& sigmas, const cv::Mat& wanted) {
  return kernel_regression(map, sigmas[0], sigmas[1], wanted);
}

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

cv::Mat delaunay(const SparseMap& map, const Parameters& /*none*/, const cv::Mat& /*wanted*/) {
  return delaunay_interpolation(map);
}

cv::Mat smoother(const SparseMap& map, const Parameters& parameters, const cv::Mat& /*wanted*/) {
  const auto filter =
      cv::ximgproc::createFastGlobalSmootherFilter(map.guide, parameters[0], parameters[1]);
  cv::Mat sums = map.values.clone();
  cv::patchNaNs(sums, 0);
  cv::Mat weights;
  cv::Mat(map.nearest_distance == 0).convertTo(weights, CV_32F, 1.0 / 255);
  filter->filter(sums, sums);
  filter->filter(weights, weights);
  return sums / weights;
}

cv::Mat paper(const SparseMap& map, const Parameters& sigmas, const cv::Mat& /*wanted*/) {
  return fill(map.guide, map.values, {},
              {.method = FillMethod::paper, .sigma_r = sigmas[1], .sigma_s = sigmas[0]});
}

cv::Mat fill_default(const SparseMap& map, const Parameters& /*none*/, const cv::Mat& /*wanted*/) {
  return fill(map.guide, map.values);
}

}  // namespace

cv::Mat delaunay_interpolation(const SparseMap& map) {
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

std::vector<Interpolator> all_interpolators() {
  return {{kNadarayaWatson, {"sigma_s"}, {4}, nadaraya_watson},
          {kBilateral, {"sigma_s", "sigma_r"}, {4, 20}, bilateral},
          {"delaunay", {}, {}, delaunay},
          {"opencv-smoother", {"lambda", "sigma"}, {100, 8}, smoother},
          {kOurs, {"sigma_s", "sigma_r"}, {12.5, 25}, paper},
          {kFillDefault, {}, {}, fill_default}};
}

}  // namespace geoflow::bench
