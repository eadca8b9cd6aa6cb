#pragma once

/// Dense optical flow from sparse matches.
///
/// Frames are CV_8UC1 or CV_8UC3 of one size; BGR and RGB give the same result. An edge map is
/// CV_32FC1 in 0-1, or empty to derive edges from frame 1. Flow is CV_32FC2, in pixels from
/// frame 1 to frame 2. No matrix needs to be continuous.
///
/// Every function may be called from many threads at once, gives the same bits for any thread
/// count, and throws geoflow::Error on input that it cannot use.

#include <opencv2/core/mat.hpp>
#include <span>
#include <string_view>

#include "geoflow/error.h"

namespace geoflow {

/// Matches as (x1, y1, x2, y2), with the origin at the centre of the first pixel. A start
/// outside the image is moved into it; a target outside is kept. All numbers must be finite.
using Matches = std::span<const cv::Vec4f>;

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
  float sigma_r = 50;   ///< Colour scale, in 0-255 levels.
  float sigma_s = 100;  ///< Spatial scale, in pixels.
};

struct RefinementOptions {
  int iterations = 5;   ///< Effort; 0 leaves the flow as it is.
  float alpha = 1;      ///< Weight of smoothness.
  float gamma = 0.71F;  ///< Weight of gradient constancy.
  float delta = 0;      ///< Weight of brightness constancy.
  float sigma = 1;      ///< Presmoothing of the frames; 0 is none.
};

struct FlowOptions {
  InterpolationOptions interpolation;
  RefinementOptions refinement;
  int threads = 0;  ///< 0 follows CPU affinity, cgroup limits and OMP_NUM_THREADS.
};

/// What one call of estimate_flow() took.
struct FlowSummary {
  double interpolation_seconds = 0;
  double refinement_seconds = 0;
  int threads = 0;
  std::string_view instruction_set;
};

/// Sets the values of EpicFlow's preset "sintel", "kitti" or "middlebury", and no others.
void apply_preset(std::string_view name, FlowOptions& options);

/// Throws if an option is out of range, naming it. The functions below check this too.
void validate(const FlowOptions& options);

/// Interpolates the matches. `frame2` may be empty; given, it corrects the matches and decides
/// between rival motions, which is much more accurate.
cv::Mat interpolate(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                    Matches matches, const FlowOptions& options = {});

/// Returns `flow`, which must be finite, after variational refinement.
cv::Mat refine(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
               const cv::Mat& flow, const FlowOptions& options = {});

/// Interpolates and refines, as the `epicflow` command does.
cv::Mat estimate_flow(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                      Matches matches, const FlowOptions& options = {},
                      FlowSummary* summary = nullptr);

/// The release, such as "1.0.0".
std::string_view version();

}  // namespace geoflow
