#pragma once

#include "bench/depth/tasks.h"
#include "bench/disparity/sparse_map.h"

namespace geoflow::bench {

/// A setting of OpenCV's fast global smoother.
struct SmootherSetting {
  std::string name() const;

  double lambda;
  double sigma;
  bool enlarged;  ///< It starts from a linearly enlarged small map, not from its samples alone.
};

/// Those among which a series gets the best.
std::vector<SmootherSetting> smoother_settings(bool small_map);

/// The other methods on one task. Each takes the nearest sample where it has no estimate.
class DepthPeers {
 public:
  explicit DepthPeers(const DepthTask& task);

  cv::Mat nearest() const { return map_.nearest_value; }
  /// Over Delaunay triangles or, in a small map, between four pixels.
  cv::Mat linear() const;
  /// `seconds`, unless null, receives the time of OpenCV's one call, on values and weights.
  cv::Mat smoother(const SmootherSetting& setting, double* seconds = nullptr) const;

 private:
  cv::Mat completed(const cv::Mat& result) const;

  SparseMap map_;
  cv::Mat2f scattered_;
  cv::Mat enlarged_;  ///< Empty unless the map is small.
};

}  // namespace geoflow::bench
