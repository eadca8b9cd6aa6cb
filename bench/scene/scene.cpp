#include "bench/scene/scene.h"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "bench/scene/gradient.h"
#include "bench/scene/layer.h"
#include "geoflow/core/limits.h"
#include "geoflow/error.h"

namespace geoflow::bench {
namespace {

/// Lengths are shares of the image's diagonal.
struct LayerKind {
  int count;
  double least_radius;
  double most_radius;
  double reach;
  double deformation;
};
constexpr LayerKind kLayerKinds[] = {
    {1, 100, 100, 0.01, 0.01},     // The background.
    {7, 0.06, 0.16, 0.03, 0.03},   // Objects.
    {5, 0.012, 0.03, 0.09, 0.05},  // Small, fast objects.
};
constexpr float kMaxSpeed = 100;
constexpr double kSensorNoise = 1.5;       // In intensity.
constexpr double kTextureEdgeShare = 0.3;  // A trained detector mostly ignores texture.

/// Back to front.
std::vector<Layer> make_layers(const SceneOptions& options, cv::RNG& random) {
  const double diagonal = std::hypot(options.size.width, options.size.height);
  std::vector<Layer> layers;
  for (const LayerKind& kind : kLayerKinds) {
    for (int i = 0; i < kind.count; ++i) {
      const cv::Vec2d centre{random.uniform(0.05, 0.95) * options.size.width,
                             random.uniform(0.05, 0.95) * options.size.height};
      const double radius = random.uniform(kind.least_radius, kind.most_radius) * diagonal;
      layers.emplace_back(random, centre, radius, kind.reach * diagonal * options.speed,
                          kind.deformation * options.speed);
    }
  }
  return layers;
}

struct Rendering {
  cv::Mat_<cv::Vec3b> image;
  cv::Mat_<uint8_t> front;  ///< The index of the foremost layer that covers half of a pixel.
};

Rendering render(const std::vector<Layer>& layers, const cv::Mat& tile, cv::Size size,
                 bool is_frame2, cv::RNG& random) {
  Rendering out{cv::Mat_<cv::Vec3b>(size), cv::Mat_<uint8_t>::zeros(size)};
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const cv::Vec2d pixel(x, y);
      auto colour = cv::Vec3f::all(static_cast<float>(random.gaussian(kSensorNoise)));
      double uncovered = 1;
      for (int i = static_cast<int>(layers.size()) - 1; i >= 0 && uncovered > 0; --i) {
        const cv::Vec2d point = is_frame2 ? layers[i].from_frame2(pixel) : pixel;
        const double coverage = layers[i].coverage(point);
        if (coverage == 0) continue;
        if (coverage >= 0.5 && out.front(y, x) == 0) out.front(y, x) = i;
        colour += layers[i].colour(tile, point) * (uncovered * coverage);
        uncovered *= 1 - coverage;
      }
      out.image(y, x) = colour;
    }
  }
  return out;
}

/// Outlines count only as far as they show in the image, as for a real detector.
cv::Mat detect_edges(const Rendering& frame) {
  cv::Mat outlines;
  cv::morphologyEx(frame.front, outlines, cv::MORPH_GRADIENT, cv::Mat());
  cv::Mat edges = gradient_edges(frame.image);
  cv::Mat(edges * kTextureEdgeShare).copyTo(edges, outlines == 0);
  return edges;
}

void check(const SceneOptions& options) {
  const auto [least, most] = std::minmax(options.size.width, options.size.height);
  if (least < 1 || most > kMaxSide || int64_t{least} * most > kMaxPixels) {
    throw Error("a scene's size is empty or beyond the limits; try 1024x436");
  }
  if (!(options.speed >= 0 && options.speed <= kMaxSpeed)) {
    throw Error(cv::format("a scene's speed is out of range; give 0 to %g", kMaxSpeed));
  }
}

}  // namespace

Scene make_scene(const SceneOptions& options) {
  check(options);
  cv::RNG random(options.seed);
  const cv::Mat tile = make_texture_tile(random, options.sharp);
  const std::vector<Layer> layers = make_layers(options, random);
  const Rendering first = render(layers, tile, options.size, false, random);
  const Rendering second = render(layers, tile, options.size, true, random);

  cv::Mat_<cv::Vec2f> truth(options.size);
  cv::Mat_<uint8_t> occluded(options.size);
  const cv::Rect frame({}, options.size);
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x) {
      const uint8_t layer = first.front(y, x);
      const cv::Vec2d target = layers[layer].to_frame2(cv::Vec2d(x, y));
      truth(y, x) = target - cv::Vec2d(x, y);
      const cv::Point pixel(cvRound(target[0]), cvRound(target[1]));
      occluded(y, x) = frame.contains(pixel) && second.front(pixel) <= layer ? 0 : 255;
    }
  }
  return {first.image, second.image, truth, occluded, detect_edges(first)};
}

}  // namespace geoflow::bench
