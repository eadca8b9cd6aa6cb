#include "bench/disparity/experiment.h"

#include <cmath>
#include <opencv2/imgproc.hpp>

#include "bench/disparity/sampling.h"
#include "bench/disparity/search.h"
#include "geoflow/formats/image/png.h"
#include "geoflow/io.h"

namespace geoflow::bench {
namespace {

constexpr double kLevelsPerUnit = 256;
constexpr double kSearchShare = 0.1;  // Of the pixels; it keeps the direct bilateral sum bearable.
constexpr uint64_t kSearchSeed = 2;   // Not that of the random samples.

StereoScene read_scene(const Path& folder) {
  StereoScene scene{folder.filename(), read_image(folder / "image.png"), {}, {}};
  scene.truth = read_fixed_point_map(folder / "disparity.png", scene.image.size());
  scene.known = scene.truth > 0;
  return scene;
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

double rmse(const cv::Mat& result, const cv::Mat& truth, const cv::Mat& mask) {
  return cv::norm(result, truth, cv::NORM_L2, mask) / std::sqrt(cv::countNonZero(mask));
}

std::string describe(const Interpolator& method, const Parameters& parameters) {
  Cells parts;
  for (size_t i = 0; i < parameters.size(); ++i) {
    parts.push_back(method.parameter_names[i] + '=' + rounded(parameters[i]));
  }
  return join(parts, " ");
}

}  // namespace

cv::Mat read_fixed_point_map(const Path& path, cv::Size size) {
  InputFile file(path);
  const cv::Mat levels = read_png(file);
  if (levels.type() != CV_16UC1 || levels.size() != size) {
    file.refuse("not a map of image.png; give a 16-bit grey PNG of its size");
  }
  cv::Mat map;
  levels.convertTo(map, CV_32F, 1 / kLevelsPerUnit);
  return map.setTo(NAN, levels == 0);
}

std::vector<StereoScene> read_stereo_scenes(const Path& root) {
  std::vector<StereoScene> scenes;
  for (const Path& folder : list_folder(root)) {
    if (!if_exists(folder / "disparity.png").empty()) scenes.push_back(read_scene(folder));
  }
  if (scenes.empty()) {
    throw Error(root.string() +
                ": no scene here; give it folders that hold image.png and disparity.png");
  }
  return scenes;
}

std::string Sampling::name() const {
  constexpr const char* kNames[] = {"gradient", "patch", "grid", "random"};
  const char* kind = kNames[static_cast<int>(sampler)];
  return sampler == Sampler::grid ? cv::format("%s %d px", kind, step)
                                  : cv::format("%s %g%%", kind, 100 * share_of(*this));
}

Experiment run_experiment(const StereoScene& scene, const Sampling& sampling, Progress& progress) {
  const cv::Mat samples = take_samples(scene, sampling);
  if (cv::countNonZero(samples) == 0) {
    throw Error(scene.name + ": " + sampling.name() +
                " finds no known disparity; use a larger or denser map");
  }
  const SparseMap map(scene.image, scene.truth, samples);
  const cv::Mat searched = sample_randomly(scene.known, kSearchShare, kSearchSeed);
  double least = 0;
  double most = 0;
  cv::minMaxLoc(scene.truth, &least, &most, nullptr, nullptr, scene.known);

  cv::Mat dots = map.nearest_value.clone().setTo(NAN, map.nearest_distance > 1);
  Experiment experiment{scene.name,
                        sampling,
                        {},
                        {{{"samples", value_picture(dots, least, most)},
                          {"truth", value_picture(scene.truth, least, most)}}}};
  for (const Interpolator& method : all_interpolators()) {
    progress.begin(join({scene.name, sampling.name(), method.name}, " "));
    const Parameters best = search_parameters(method.start, [&](const Parameters& parameters) {
      return rmse(map.completed(method.run(map, parameters, searched)), scene.truth, searched);
    });
    const cv::Mat result =
        map.completed(method.run(map, best, cv::Mat::ones(samples.size(), CV_8UC1)));
    const double error = rmse(result, scene.truth, scene.known);
    experiment.scores.push_back({error, describe(method, best)});
    experiment.pictures.push_back(
        {{method.name, value_picture(result, least, most)},
         {"RMSE " + rounded(error) + " px", error_picture(cv::abs(result - scene.truth))}});
  }
  return experiment;
}

}  // namespace geoflow::bench
