#include "geoflow/flow.h"

#include <vector>

#include "geoflow/core/checks.h"
#include "geoflow/core/context.h"
#include "geoflow/core/large_mat.h"
#include "geoflow/core/limits.h"
#include "geoflow/estimate/estimate.h"
#include "geoflow/inputs/edges.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/matches.h"
#include "geoflow/refine/variational.h"

namespace geoflow {
namespace {

/// The second may be empty unless it is needed.
Frames checked_frames(const cv::Mat& frame1, const cv::Mat& frame2, bool needs_frame2,
                      const Warn& warn) {
  if (needs_frame2 || !frame2.empty()) return as_frames({frame1, frame2}, warn);
  return {as_frame(frame1, Origin("frame 1", warn)), {}};
}

cv::Mat forward_flow(const Pair& pair, const FlowOptions& options, FlowSummary* summary,
                     const Warn& warn) {
  const Estimate result = estimate(pair, options, warn);
  if (summary != nullptr) *summary = result.summary;
  return result.forward;
}

}  // namespace

ScoredMatches match(const cv::Mat& frame1, const cv::Mat& frame2, const FlowOptions& options,
                    const Warn& warn) {
  validate(options);
  const Frames frames =
      as_frames_of_any_size({frame1, frame2}, Origin("frame 1", warn), Origin("frame 2", warn));
  return find_matches({frames.first, frames.second}, options, warn);
}

cv::Mat estimate_flow(const cv::Mat& frame1, const cv::Mat& frame2, const FlowOptions& options,
                      FlowSummary* summary, const Warn& warn) {
  validate(options);
  const Frames frames = as_frames({frame1, frame2}, warn);
  return forward_flow({{frames.first, frames.second}, {}, {}}, options, summary, warn);
}

cv::Mat interpolate(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                    Matches matches, const FlowOptions& options, const Warn& warn) {
  validate(options);
  FlowOptions unrefined = options;
  unrefined.refinement.iterations = 0;
  return estimate_flow(frame1, frame2, edges, matches, unrefined, nullptr, warn);
}

cv::Mat refine(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
               const cv::Mat& flow, const FlowOptions& options, const Warn& warn) {
  validate(options);
  const Frames frames = as_frames({frame1, frame2}, warn);
  const cv::Mat edge_map = as_edges(edges, frames.first, Origin("edges", warn));
  check_field("the flow", flow, frame1.size(), 2, -kMaxCoordinate, kMaxCoordinate);
  cv::Mat refined = large_mat(flow.size(), flow.type());
  for (int y = 0; y < flow.rows; ++y) {
    std::copy_n(flow.ptr<float>(y), 2 * flow.cols, refined.ptr<float>(y));
  }
  Context context(threads_for(options.threads, flow.total()));
  refine_variationally(context, frames.first, frames.second, edge_map, options.refinement, refined);
  return refined;
}

cv::Mat estimate_flow(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                      Matches matches, const FlowOptions& options, FlowSummary* summary,
                      const Warn& warn) {
  validate(options);
  const bool refines = options.refinement.iterations > 0;
  const bool as_in_paper = options.interpolation.method == Method::paper;
  const Frames frames = checked_frames(frame1, frame2, refines, warn);
  const cv::Mat edge_map =
      as_in_paper && !refines ? cv::Mat() : as_edges(edges, frames.first, Origin("edges", warn));
  std::vector<cv::Vec4f> usable;
  matches = as_matches(matches, frames.first.size(), Origin("matches", warn), usable);
  return forward_flow({{frames.first, frames.second}, edge_map, matches}, options, summary, warn);
}

cv::Mat interpolate(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                    Matches matches, const FlowOptions& options) {
  return interpolate(frame1, frame2, edges, matches, options, {});
}

cv::Mat refine(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
               const cv::Mat& flow, const FlowOptions& options) {
  return refine(frame1, frame2, edges, flow, options, {});
}

cv::Mat estimate_flow(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                      Matches matches, const FlowOptions& options, FlowSummary* summary) {
  return estimate_flow(frame1, frame2, edges, matches, options, summary, {});
}

std::string_view version() {
  return GEOFLOW_VERSION;
}

}  // namespace geoflow
