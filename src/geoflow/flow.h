#pragma once

/// Dense optical flow from two frames, with sparse matches or without.
///
/// Frames are grey or colour, of one size and any depth; BGR and RGB give the same result, and
/// alpha counts only in a cut-out. NaN marks a missing pixel. An edge map has one channel in 0-1,
/// or is empty to derive edges from frame 1. Flow is CV_32FC2, in pixels from frame 1 to frame 2.
/// No matrix needs to be continuous. Frames, edges and matches are judged as those in files are:
/// see docs/formats.md.
///
/// Every function may be called from many threads at once, gives the same bits for any thread
/// count, and throws geoflow::Error on input that it cannot use. Each starts threads and maps
/// memory anew; for a loop, use the Estimator of estimator.h.

#include <opencv2/core/mat.hpp>
#include <span>
#include <string_view>
#include <vector>

#include "geoflow/error.h"
#include "geoflow/estimator.h"
#include "geoflow/options.h"

namespace geoflow {

/// Finds matches from frame 1 to frame 2, which alone among these functions may differ in size.
/// Frames with nothing in common give none, and a warning.
ScoredMatches match(const cv::Mat& frame1, const cv::Mat& frame2, const FlowOptions& options = {},
                    const Warn& warn = {});

/// Matches, interpolates and refines. Frames with nothing in common give zero, and a warning.
cv::Mat estimate_flow(const cv::Mat& frame1, const cv::Mat& frame2, const FlowOptions& options = {},
                      FlowSummary* summary = nullptr, const Warn& warn = {});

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

// The same three, telling `warn` of input that is usable but suspicious.

cv::Mat interpolate(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                    Matches matches, const FlowOptions& options, const Warn& warn);
cv::Mat refine(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
               const cv::Mat& flow, const FlowOptions& options, const Warn& warn);
cv::Mat estimate_flow(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                      Matches matches, const FlowOptions& options, FlowSummary* summary,
                      const Warn& warn);

struct BothWays {
  cv::Mat forward;   ///< The bits of estimate_flow().
  cv::Mat backward;  ///< From frame 2 to frame 1.
};

/// The flow in both directions, from one matching.
BothWays estimate_both_ways(const cv::Mat& frame1, const cv::Mat& frame2,
                            const FlowOptions& options = {}, FlowSummary* summary = nullptr,
                            const Warn& warn = {});

/// The same from given matches, which are reversed for the backward flow. The edges are frame 1's.
BothWays estimate_both_ways(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                            Matches matches, const FlowOptions& options = {},
                            FlowSummary* summary = nullptr, const Warn& warn = {});

/// A CV_8UC1 mask of frame 1: 255 where a pixel is hidden in frame 2 or leaves it, and else 0.
/// Swap the flows, and the frames, for frame 2's mask. The frames may both be empty; given, they
/// make the mask more accurate. `threads` is as in FlowOptions.
cv::Mat occlusions(const cv::Mat& forward, const cv::Mat& backward, const cv::Mat& frame1 = {},
                   const cv::Mat& frame2 = {}, int threads = 0, const Warn& warn = {});

enum class Sampling {
  bilinear,
  nearest,  ///< For labels.
  cubic,    ///< Catmull-Rom. It stays sharp where an image is warped again and again.
};

/// What lies outside an image.
enum class Border { zero, replicate };

struct WarpOptions {
  Sampling sampling = Sampling::bilinear;
  Border border = Border::zero;
  /// Values that mark a pixel as unknown where all its channels hold one, such as a depth of 0.
  std::vector<float> unknown = {};
};

/// Warps `image`, which lies on frame 2, onto frame 1: result(p) = image(p + flow(p)).
/// The result has the flow's size, and the image's depth and channels, however many. It is 0 where
/// the flow is not finite, and where `mask`, which is CV_8UC1 or empty, is not 0. Unknown values,
/// which NaN, an infinity and a magnitude from 1e30 always are, move but are never blended.
cv::Mat warp(const cv::Mat& image, const cv::Mat& flow, const cv::Mat& mask,
             const WarpOptions& options);

/// The same, sampling bilinearly or the `nearest` pixel, and with 0 outside the image.
cv::Mat warp(const cv::Mat& image, const cv::Mat& flow, const cv::Mat& mask = {},
             bool nearest = false);

/// The release, such as "1.0.0".
std::string_view version();

}  // namespace geoflow
