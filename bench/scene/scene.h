#pragma once

#include <cstdint>
#include <opencv2/core/mat.hpp>

namespace geoflow::bench {

/// The size of an MPI Sintel frame.
inline const cv::Size kSintelSize(1024, 436);

struct SceneOptions {
  cv::Size size = kSintelSize;
  uint64_t seed = 1;
  float speed = 1;     ///< Scales all motion. At 1, objects move by up to 3% of the diagonal.
  bool sharp = false;  ///< Whether the textures have detail at single pixels.
};

/// Two frames whose flow is known exactly.
struct Scene {
  cv::Mat frame1;    ///< CV_8UC3.
  cv::Mat frame2;    ///< CV_8UC3.
  cv::Mat truth;     ///< CV_32FC2.
  cv::Mat occluded;  ///< CV_8UC1; 255 where a pixel of frame 1 is covered in frame 2, or leaves it.
  cv::Mat edges;     ///< CV_32FC1 in 0-1: strong on visible outlines, weak on texture.
};

/// Renders textured layers, each with its own affine motion: a background, large objects that
/// cover each other, and small ones that move three times as fast. A seed gives one layout at
/// any size; only the grain of the textures stays fixed in pixels. Throws Error on a size beyond
/// the library's limits.
Scene make_scene(const SceneOptions& options = {});

}  // namespace geoflow::bench
