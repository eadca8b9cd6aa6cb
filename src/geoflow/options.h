#pragma once

/// What the functions of the other headers take and report.

#include <functional>
#include <opencv2/core/mat.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "geoflow/error.h"

namespace geoflow {

/// Receives one line about input that is usable but suspicious. May be empty.
using Warn = std::function<void(const std::string& message)>;

/// Matches as (x1, y1, x2, y2), with the origin at the centre of the first pixel. A start
/// outside the image is moved into it; a target outside is kept. A match that is not finite is
/// skipped.
using Matches = std::span<const cv::Vec4f>;

/// What match() finds.
struct ScoredMatches {
  std::vector<cv::Vec4f> matches;  ///< As in Matches.
  std::vector<float> scores;       ///< One for each match, above 0 and up to 1. Higher is surer.
};

enum class Method {
  robust,  ///< Locally affine; rejects wrong matches and finds motion boundaries.
  paper,   ///< Mozerov, Yang and van de Weijer's weighted mean. Reads frame 1 alone.
};

struct InterpolationOptions {
  Method method = Method::robust;

  // The robust method. The scales are those of EpicFlow's flags.
  bool affine = true;          ///< False fits constant models (-nw).
  float outlier_reach = 25;    ///< Reach of the outlier check; 0 turns it off (-p).
  float fit_reach = 100;       ///< Reach of a fit, above 0; larger is smoother (-n).
  float edge_firmness = 0.8F;  ///< How firmly edges stop a fit; 0 ignores them (-k).

  // The paper's method.
  float sigma_r = 50;   ///< Colour scale, in intensity from 0 to 255.
  float sigma_s = 100;  ///< Spatial scale, in pixels.
};

struct RefinementOptions {
  int iterations = 5;   ///< Warps; 0 leaves the flow as it is.
  float alpha = 1;      ///< Weight of smoothness.
  float gamma = 0.71F;  ///< Weight of gradient constancy.
  float delta = 0;      ///< Weight of brightness constancy.
  float sigma = 1;      ///< Presmoothing of the frames; 0 is none.
};

struct MatchOptions {
  /// Pixels between the matches that match() returns, a multiple of 4. They start half of that
  /// from the first pixel. The flow functions always use every match.
  int spacing = 4;
  float max_motion = 0;  ///< No match is longer than this, in pixels; 0 is no limit.

  // Where few matches are found, a zoom and rotation of the whole image are tried.
  float max_zoom = 2.5F;   ///< From 1 to 16, either way.
  float min_angle = -180;  ///< In degrees, clockwise on the screen from frame 1 to frame 2.
  float max_angle = 180;
};

/// How much time the flow may take. All run the same stages, at different scales.
enum class Effort {
  full,
  fast,     ///< Matches at half size, and interpolates and refines less.
  fastest,  ///< The same on frames of half the size.
};

struct FlowOptions {
  InterpolationOptions interpolation = {};
  RefinementOptions refinement = {};
  int threads = 0;  ///< 0 follows the frame's size, CPU affinity, cgroups and OMP_NUM_THREADS.
  MatchOptions matching = {};
  bool fast = false;  ///< Lowers an `effort` of full to fast.
  /// With refinement, lets the matcher fill large areas that the given matches leave empty.
  bool fill_holes = true;
  /// Empty, or one channel of the frames' size that is not 0 where both are to be ignored, as under
  /// a logo or a clock. Those pixels take their flow from their surroundings.
  cv::Mat ignore = {};
  Effort effort = Effort::full;
};

enum class FillMethod {
  slanted,  ///< Follows slopes, and keeps the samples whose confidence is 1.
  paper,    ///< Mozerov, Yang and van de Weijer's weighted mean. It smooths the samples too.
};

struct FillOptions {
  FillMethod method = FillMethod::slanted;
  /// Colour scale, in intensity from 0 to 255: smaller stops at fainter edges. Unset is 20; for
  /// `paper`, 50.
  std::optional<float> sigma_r = std::nullopt;
  /// Spatial scale, in pixels: larger is smoother. Unset is 100.
  std::optional<float> sigma_s = std::nullopt;
  int threads = 0;  ///< 0 follows CPU affinity, cgroup limits and OMP_NUM_THREADS.
  /// The values are distances from a depth sensor, in one channel and any unit. Planes come out
  /// flat, and a value of 0 or less is unknown. Not for `paper`.
  bool depth = false;
  /// The standard deviation of the samples' noise, in their unit. Above 0 they are smoothed, not
  /// kept. Not for `paper`.
  float noise = 0;
};

/// What one call of estimate_flow() took.
struct FlowSummary {
  double interpolation_seconds = 0;
  double refinement_seconds = 0;
  int threads = 0;
  std::string_view instruction_set;
  double matching_seconds = 0;
};

/// What to compute beside the forward flow. A mask takes the time of the backward flow too.
struct FlowRequest {
  bool backward = false;
  bool occlusions = false;
  bool backward_occlusions = false;
  bool confidence = false;  ///< Of the forward flow. It costs next to nothing. Not for `paper`.
};

/// The result for one pair. Its matrices are the caller's own. Those not requested are empty.
struct FlowResult {
  cv::Mat flow;  ///< CV_32FC2, from frame 1 to frame 2. No request changes it.
  /// False if the frames have nothing in common, as at a cut or between blank frames. The flows
  /// are then zero and, unless the frames are identical, every pixel is occluded. True with given
  /// matches.
  bool related = true;
  cv::Mat backward;             ///< From frame 2 to frame 1.
  cv::Mat occlusions;           ///< Of frame 1, as from occlusions(): CV_8UC1, 255 where hidden.
  cv::Mat backward_occlusions;  ///< The same of frame 2.
  FlowSummary summary;
  /// CV_32FC1: the probability that a pixel's flow is within 1 px. Zero unless `related`.
  cv::Mat confidence;
};

/// Sets the values of EpicFlow's preset "sintel", "kitti" or "middlebury", and no others.
void apply_preset(std::string_view name, FlowOptions& options);

/// The effort of that name. Throws for any other.
Effort effort_named(std::string_view name);

/// Throws if an option is out of range, naming it. The flow functions check this too.
void validate(const FlowOptions& options);

}  // namespace geoflow
