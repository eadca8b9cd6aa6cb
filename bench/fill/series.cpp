#include "bench/fill/series.h"

#include <cmath>
#include <opencv2/imgproc.hpp>

#include "bench/fill/sampling.h"
#include "bench/fill/street.h"
#include "bench/report/picture.h"
#include "geoflow/io.h"

namespace geoflow::bench {
namespace {

constexpr int kStreets = 3;

/// A disparity in pixels times its distance.
constexpr double kStereoBase = 300;

std::string street_name(int seed) {
  return "street-" + std::to_string(seed);
}

FillTask scan_task(const std::string& scene, const cv::Mat& image, const cv::Mat1f& samples,
                   const cv::Mat1f& truth) {
  FillTask task{scene, as_colour(image), samples, truth.clone()};
  task.truth.setTo(NAN, known_in(samples));
  if (cv::countNonZero(known_in(samples)) == 0 || cv::countNonZero(known_in(task.truth)) == 0) {
    throw Error(scene + ": no sample, or no truth beside the samples; give a scene with both");
  }
  return task;
}

double share_of(const Sampling& sampling) {
  return 1.0 / (sampling.step * sampling.step);
}

cv::Mat take_samples(const StereoScene& scene, const Sampling& sampling) {
  switch (sampling.sampler) {
    case Sampler::gradient:
      return sample_by_gradient(scene.image, scene.known, share_of(sampling));
    case Sampler::patch:
      return sample_strongest_in_patch(scene.image, scene.known, sampling.step);
    case Sampler::grid:
      return sample_grid(scene.known, sampling.step);
    case Sampler::random:
      break;
  }
  return sample_randomly(scene.known, share_of(sampling));
}

}  // namespace

FillSeries read_scans(const Path& root) {
  FillSeries series{"scans", {.depth = true}};
  for (const Path& folder : list_folder(root)) {
    if (if_exists(folder / "sparse.png").empty()) continue;
    const cv::Mat image = read_image(folder / "image.png");
    series.tasks.push_back(scan_task(folder.filename(), image,
                                     read_fixed_point_map(folder / "sparse.png", image.size()),
                                     read_fixed_point_map(folder / "truth.png", image.size())));
  }
  if (series.tasks.empty()) {
    throw Error(root.string() +
                ": no scan here; give it folders that hold image.png, sparse.png and truth.png");
  }
  return series;
}

FillSeries street_scans(cv::Size size, int beams) {
  FillSeries series{cv::format("generated streets, %d beams", beams), {.depth = true}};
  for (int seed = 1; seed <= kStreets; ++seed) {
    const Street street = make_street(size, beams, seed);
    series.tasks.push_back(scan_task(street_name(seed), street.image, street.scan, street.depth));
  }
  return series;
}

std::vector<StereoScene> street_stereo(cv::Size size) {
  std::vector<StereoScene> scenes;
  for (int seed = 1; seed <= kStreets; ++seed) {
    const Street street = make_street(size, 0, seed);
    scenes.push_back(
        {street_name(seed), street.image, kStereoBase / street.depth, known_in(street.depth)});
  }
  return scenes;
}

FillSeries random_distances(const std::vector<StereoScene>& scenes, double share) {
  FillSeries series{cv::format("distances at a random %g%%", 100 * share), {.depth = true}};
  for (const StereoScene& scene : scenes) {
    const cv::Mat1f depth = kStereoBase / scene.truth;
    cv::Mat1f samples(depth.size(), NAN);
    depth.copyTo(samples, sample_randomly(scene.known, share));
    series.tasks.push_back(scan_task(scene.name, scene.image, samples, depth));
  }
  return series;
}

FillSeries shrunk(const std::vector<StereoScene>& scenes, Shrinking how, int factor, float noise) {
  FillSeries series{
      cv::format("%s, shrunk %dx", how == Shrinking::areas ? "areas" : "points", factor),
      {.noise = noise}};
  if (noise > 0) series.name += cv::format(", noise %g", noise);
  cv::RNG random(factor);
  for (const StereoScene& scene : scenes) {
    const cv::Size size(std::max(scene.truth.cols / factor, 1),
                        std::max(scene.truth.rows / factor, 1));
    cv::Mat sums;
    cv::resize(with_weights(scene.truth), sums, size, 0, 0, cv::INTER_AREA);
    cv::Mat1f small = weighted_means(sums, 0.5F);
    for (cv::Point p; p.y < size.height; ++p.y) {
      for (p.x = 0; p.x < size.width; ++p.x) {
        if (how == Shrinking::points) {
          small(p) = scene.truth.at<float>(nearest_to_centre(p, size, scene.truth.size()));
        }
        small(p) += static_cast<float>(random.gaussian(noise));
      }
    }
    if (cv::countNonZero(known_in(small)) == 0) {
      throw Error(scene.name + ": nothing is left of it in " + series.name + "; use a denser map");
    }
    series.tasks.push_back({scene.name, as_colour(scene.image), small, scene.truth});
  }
  return series;
}

std::string Sampling::name() const {
  constexpr const char* kNames[] = {"gradient", "patch", "grid", "random"};
  const char* kind = kNames[static_cast<int>(sampler)];
  return sampler == Sampler::grid ? cv::format("%s %d px", kind, step)
                                  : cv::format("%s %g%%", kind, 100 * share_of(*this));
}

FillSeries sampled(const std::vector<StereoScene>& scenes, const Sampling& sampling) {
  FillSeries series{sampling.name(), {}};
  for (const StereoScene& scene : scenes) {
    const cv::Mat mask = take_samples(scene, sampling);
    if (cv::countNonZero(mask) == 0) {
      throw Error(scene.name + ": " + series.name +
                  " finds no known disparity; use a larger or denser map");
    }
    cv::Mat1f samples(mask.size(), NAN);
    scene.truth.copyTo(samples, mask);
    series.tasks.push_back({scene.name, as_colour(scene.image), samples, scene.truth});
  }
  return series;
}

}  // namespace geoflow::bench
