#include "geoflow/flow.h"

#include "geoflow/core/checks.h"
#include "geoflow/core/context.h"
#include "geoflow/core/flow_vector.h"
#include "geoflow/core/large_mat.h"
#include "geoflow/core/limits.h"
#include "geoflow/formats/raster.h"
#include "geoflow/inputs/edges.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/occlusion/occlusions.h"
#include "geoflow/occlusion/warp_image.h"
#include "geoflow/pipeline/estimate.h"
#include "geoflow/pipeline/unknown.h"
#include "geoflow/refine/variational.h"

namespace geoflow {
namespace {

BothWays flows_of(const FlowResult& result, FlowSummary* summary) {
  if (summary != nullptr) *summary = result.summary;
  return {result.flow, result.backward};
}

}  // namespace

ScoredMatches match(const cv::Mat& frame1, const cv::Mat& frame2, const FlowOptions& options,
                    const Warn& warn) {
  validate(options);
  const Frames frames = as_frames_of_any_size({frame1, frame2}, Origin("frame 1", warn),
                                              Origin("frame 2", warn), options.ignore);
  return find_matches({frames.first, frames.second}, options, warn);
}

cv::Mat estimate_flow(const cv::Mat& frame1, const cv::Mat& frame2, const FlowOptions& options,
                      FlowSummary* summary, const Warn& warn) {
  return flows_of(Estimator(options).pair(frame1, frame2, {}, warn), summary).forward;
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
  const Frames frames = as_frames({frame1, frame2}, warn, options.ignore);
  const cv::Mat edge_map = as_edges(edges, frames.first, Origin("edges", warn));
  check_field("the flow", flow, frame1.size(), 2, -kMaxCoordinate, kMaxCoordinate);
  cv::Mat refined = large_copy(flow);
  Context context(threads_for(options.threads, flow.total()));
  refine_variationally(context, PreparedFrame(frames.first), PreparedFrame(frames.second), edge_map,
                       options.refinement, refined, known_shares(context, frames.unknown));
  return refined;
}

cv::Mat estimate_flow(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                      Matches matches, const FlowOptions& options, FlowSummary* summary,
                      const Warn& warn) {
  return flows_of(Estimator(options).pair(frame1, frame2, edges, matches, {}, warn), summary)
      .forward;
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

BothWays estimate_both_ways(const cv::Mat& frame1, const cv::Mat& frame2,
                            const FlowOptions& options, FlowSummary* summary, const Warn& warn) {
  return flows_of(Estimator(options).pair(frame1, frame2, {.backward = true}, warn), summary);
}

BothWays estimate_both_ways(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                            Matches matches, const FlowOptions& options, FlowSummary* summary,
                            const Warn& warn) {
  return flows_of(Estimator(options).pair(frame1, frame2, edges, matches, {.backward = true}, warn),
                  summary);
}

cv::Mat occlusions(const cv::Mat& forward, const cv::Mat& backward, const cv::Mat& frame1,
                   const cv::Mat& frame2, int threads, const Warn& warn) {
  const Frames frames =
      frame1.empty() && frame2.empty() ? Frames() : as_frames({frame1, frame2}, warn);
  return find_occlusions(forward, backward, frames.first, frames.second, threads);
}

cv::Mat warp(const cv::Mat& image, const cv::Mat& flow, const cv::Mat& mask,
             const WarpOptions& options) {
  require_flow(flow);
  if (image.dims != 2 || image.empty())
    throw Error("the image is empty or has more than two axes; give an image");
  if (!mask.empty()) {
    check_size("the mask", mask, flow.size());
    if (mask.type() != CV_8UC1) throw Error("the mask is not CV_8UC1; convert it");
  }
  Resampling resampling = {.replicates_border = options.border == Border::replicate,
                           .unknown = options.unknown};
  if (options.sampling == Sampling::nearest) resampling.taps = 1;
  if (options.sampling == Sampling::cubic) resampling.taps = 4;
  if (image.depth() != CV_16F) return warp_image(image, flow, mask, resampling);
  return map_numbers<float>(warp_image(to_floats(image), flow, mask, resampling),
                            [](float number) { return cv::float16_t(number); });
}

cv::Mat warp(const cv::Mat& image, const cv::Mat& flow, const cv::Mat& mask, bool nearest) {
  return warp(image, flow, mask, WarpOptions{nearest ? Sampling::nearest : Sampling::bilinear});
}

std::string_view version() {
  return GEOFLOW_VERSION;
}

}  // namespace geoflow
