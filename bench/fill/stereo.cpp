#include "bench/fill/stereo.h"

#include <cmath>
#include <opencv2/core.hpp>

#include "geoflow/formats/image/png.h"
#include "geoflow/io.h"

namespace geoflow::bench {
namespace {

constexpr double kStepsPerUnit = 256;

StereoScene read_scene(const Path& folder) {
  StereoScene scene{folder.filename(), read_image(folder / "image.png"), {}, {}};
  scene.truth = read_fixed_point_map(folder / "disparity.png", scene.image.size());
  scene.known = scene.truth > 0;
  return scene;
}

}  // namespace

cv::Mat read_fixed_point_map(const Path& path, cv::Size size) {
  InputFile file(path);
  const cv::Mat stored = read_png(file);
  if (stored.type() != CV_16UC1 || stored.size() != size) {
    file.refuse("not a map of image.png; give a 16-bit grey PNG of its size");
  }
  cv::Mat map;
  stored.convertTo(map, CV_32F, 1 / kStepsPerUnit);
  return map.setTo(NAN, stored == 0);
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

}  // namespace geoflow::bench
