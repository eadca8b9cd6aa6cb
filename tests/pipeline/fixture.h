#pragma once

#include <gtest/gtest.h>

#include "geoflow/flow.h"
#include "tests/support/synthetic.h"

namespace geoflow {

inline FlowOptions with_method(Method method) {
  FlowOptions options;
  options.interpolation.method = method;
  return options;
}

inline cv::Vec2f affine_motion(float x, float y) {
  return {4 + 0.03F * x - 0.02F * y, -6 + 0.01F * x + 0.04F * y};
}

/// Sends every fifth match or so up to 60 pixels astray.
inline void add_outliers(std::vector<cv::Vec4f>& matches, int seed) {
  cv::RNG random(seed);
  for (cv::Vec4f& match : matches) {
    if (random.uniform(0, 5) == 0) {
      match += cv::Vec4f(0, 0, random.uniform(-60.0F, 60.0F), random.uniform(-60.0F, 60.0F));
    }
  }
}

/// A pair whose matches are as a matcher's: in whole pixels, scattered, and some of them wrong.
struct MatchedPair {
  explicit MatchedPair(cv::Size size)
      : frame1(waves(size)),
        frame2(waves(size, kShift)),
        edges(noise(size, CV_32F, 0, 0.05)),
        matches(grid_matches(size, 3, translation(3, -2))) {
    cv::RNG random(2);
    for (cv::Vec4f& match : matches) {
      match += cv::Vec4f(0, 0, random.uniform(-1, 2), random.uniform(-1, 2));
    }
    add_outliers(matches, 3);
  }

  cv::Mat flow(const FlowOptions& options = {}) const {
    return estimate_flow(frame1, frame2, edges, matches, options);
  }

  static inline const cv::Vec2f kShift{3.6F, -1.3F};
  cv::Mat frame1, frame2, edges;
  std::vector<cv::Vec4f> matches;
};

}  // namespace geoflow
