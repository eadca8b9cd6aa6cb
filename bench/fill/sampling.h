#pragma once

/// Ways to pick the samples of an experiment. Each returns a CV_8UC1 mask, 255 at the samples.
/// They pick only among the pixels that `known` marks. A share counts all the image's pixels.

#include <cstdint>
#include <opencv2/core/mat.hpp>

namespace geoflow::bench {

/// The pixels whose gradient exceeds a threshold, which is chosen to give `share`.
cv::Mat sample_by_gradient(const cv::Mat& image, const cv::Mat& known, double share);

/// The pixel with the strongest gradient in each square of `side` pixels.
cv::Mat sample_strongest_in_patch(const cv::Mat& image, const cv::Mat& known, int side);

/// The centre of each square of `step` pixels.
cv::Mat sample_grid(const cv::Mat& known, int step);

cv::Mat sample_randomly(const cv::Mat& known, double share, uint64_t seed = 1);

}  // namespace geoflow::bench
