#pragma once

#include <string>
#include <vector>

#include "bench/data/folders.h"
#include "bench/disparity/experiment.h"
#include "geoflow/fill.h"

namespace geoflow::bench {

/// One map to fill.
struct DepthTask {
  std::string scene;
  cv::Mat3b image;
  cv::Mat1f samples;  ///< Of the image's size or smaller. NaN is unknown.
  cv::Mat1f truth;    ///< NaN where no error is counted.
};

/// Tasks that get the same options, and the same setting of the smoother.
struct DepthSeries {
  std::string name;
  FillOptions options;
  std::vector<DepthTask> tasks = {};
};

/// The folders in `root` that hold image.png, and sparse.png and truth.png with 16 bits of 256
/// times the distance, 0 being unknown. The pixels that have a sample are not scored.
DepthSeries read_scans(const Path& root);

/// Scans of three generated streets.
DepthSeries street_scans(cv::Size size, int beams);

/// Three generated streets, with their disparities.
std::vector<StereoScene> street_stereo(cv::Size size);

/// Distances at a random share of the pixels.
DepthSeries random_distances(const std::vector<StereoScene>& scenes, double share);

/// What a pixel of a small map holds.
enum class Shrinking {
  areas,   ///< The mean of the known values in its area, if half of them are known.
  points,  ///< The value nearest its centre.
};

/// Disparities shrunk by `factor`, with Gaussian noise.
DepthSeries shrunk(const std::vector<StereoScene>& scenes, Shrinking how, int factor, float noise);

/// The pixel of an image of size `large` nearest to the centre of a smaller map's pixel.
cv::Point nearest_to_centre(cv::Point pixel, cv::Size small, cv::Size large);

/// 255 where a map is not NaN.
cv::Mat known_in(const cv::Mat& map);

/// Two channels: the map with 0 for NaN, and 1 where it is known.
cv::Mat2f with_weights(const cv::Mat1f& map);

/// The first channel over the second, or NaN where that is not above `least_weight`.
cv::Mat1f weighted_means(const cv::Mat2f& sums, float least_weight = 0);

}  // namespace geoflow::bench
