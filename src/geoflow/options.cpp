#include <algorithm>
#include <array>
#include <string>

#include "geoflow/core/checks.h"
#include "geoflow/core/limits.h"
#include "geoflow/options.h"

namespace geoflow {
namespace {

struct Preset {
  std::string_view name;
  float outlier_reach;
  float fit_reach;
  float edge_firmness;
  RefinementOptions refinement;
};

constexpr std::array<Preset, 3> kPresets = {{
    {"sintel", 25, 160, 1.1F, {5, 1, 0.72F, 0, 1.1F}},
    {"kitti", 25, 160, 1.1F, {2, 1, 0.77F, 0, 1.7F}},
    {"middlebury", 15, 65, 0.2F, {25, 1, 0.72F, 0, 1.1F}},
}};

}  // namespace

void apply_preset(std::string_view name, FlowOptions& options) {
  const auto* preset = std::ranges::find(kPresets, name, &Preset::name);
  if (preset == kPresets.end()) {
    throw Error("there is no preset '" + std::string(name) + "'; use sintel, kitti or middlebury");
  }
  options.interpolation.outlier_reach = preset->outlier_reach;
  options.interpolation.fit_reach = preset->fit_reach;
  options.interpolation.edge_firmness = preset->edge_firmness;
  options.refinement = preset->refinement;
}

Effort effort_named(std::string_view name) {
  if (name == "full") return Effort::full;
  if (name == "fast") return Effort::fast;
  if (name == "fastest") return Effort::fastest;
  throw Error("there is no effort '" + std::string(name) + "'; use full, fast or fastest");
}

void validate(const FlowOptions& options) {
  constexpr float kSmallest = 1e-6F;
  constexpr float kLargest = 1e6F;
  check_range("outlier_reach", options.interpolation.outlier_reach, 0, kLargest);
  check_range("fit_reach", options.interpolation.fit_reach, kSmallest, kLargest);
  check_range("edge_firmness", options.interpolation.edge_firmness, 0, kLargest);
  check_range("sigma_r", options.interpolation.sigma_r, kSmallest, kLargest);
  check_range("sigma_s", options.interpolation.sigma_s, kSmallest, kLargest);
  check_range("iterations", options.refinement.iterations, 0, 10000);
  check_range("alpha", options.refinement.alpha, 0, kLargest);
  check_range("gamma", options.refinement.gamma, 0, kLargest);
  check_range("delta", options.refinement.delta, 0, kLargest);
  check_range("sigma", options.refinement.sigma, 0, 100);
  check_range("threads", options.threads, 0, kMaxThreads);
  const MatchOptions& matching = options.matching;
  check_range("spacing", matching.spacing, 4, kMaxSide);
  if (matching.spacing % 4 != 0) {
    throw Error("spacing is " + std::to_string(matching.spacing) + "; give a multiple of 4");
  }
  check_range("max_motion", matching.max_motion, 0, kMaxCoordinate);
  check_range("max_zoom", matching.max_zoom, 1, 16);
  check_range("min_angle", matching.min_angle, -720, 720);
  check_range("max_angle", matching.max_angle, matching.min_angle, 720);
}

}  // namespace geoflow
