#include "geoflow/flow.h"

#include <string>

#include "geoflow/core/checks.h"
#include "geoflow/core/context.h"
#include "geoflow/core/large_mat.h"
#include "geoflow/core/limits.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/interpolate/paper.h"
#include "geoflow/interpolate/robust.h"
#include "geoflow/refine/variational.h"

namespace geoflow {
namespace {

/// Detectors overshoot 0-1 a little; anything beyond this is no edge map.
constexpr float kWeakestEdge = -1;
constexpr float kStrongestEdge = 1000;

void check_inputs(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                  bool needs_frame2) {
  check_image("frame 1", frame1);
  if (needs_frame2 || !frame2.empty()) {
    check_image("frame 2", frame2);
    check_size("frame 2", frame2, frame1.size());
  }
  if (!edges.empty()) {
    check_field("the edge map", edges, frame1.size(), 1, kWeakestEdge, kStrongestEdge);
  }
}

void check_matches(Matches matches) {
  if (matches.empty()) throw Error("there are no matches; give at least one");
  check_range("the number of matches", static_cast<double>(matches.size()), 1, kMaxMatches);
  if (all_within(reinterpret_cast<const float*>(matches.data()), 4 * matches.size(),
                 -kMaxCoordinate, kMaxCoordinate)) {
    return;
  }
  for (size_t i = 0; i < matches.size(); ++i) {
    if (all_within(matches[i].val, 4, -kMaxCoordinate, kMaxCoordinate)) continue;
    for (const float value : matches[i].val) {
      check_range("a coordinate of match " + std::to_string(i), value, -kMaxCoordinate,
                  kMaxCoordinate);
    }
  }
}

}  // namespace

cv::Mat interpolate(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                    Matches matches, const FlowOptions& options) {
  validate(options);
  FlowOptions unrefined = options;
  unrefined.refinement.iterations = 0;
  return estimate_flow(frame1, frame2, edges, matches, unrefined);
}

cv::Mat refine(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
               const cv::Mat& flow, const FlowOptions& options) {
  validate(options);
  check_inputs(frame1, frame2, edges, true);
  check_field("the flow", flow, frame1.size(), 2, -kMaxCoordinate, kMaxCoordinate);
  cv::Mat refined = large_mat(flow.size(), flow.type());
  for (int y = 0; y < flow.rows; ++y) {
    std::copy_n(flow.ptr<float>(y), 2 * flow.cols, refined.ptr<float>(y));
  }
  Context context(options.threads);
  refine_variationally(context, frame1, frame2, edges, options.refinement, refined);
  return refined;
}

cv::Mat estimate_flow(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                      Matches matches, const FlowOptions& options, FlowSummary* summary) {
  Stopwatch stopwatch;
  validate(options);
  const bool refines = options.refinement.iterations > 0;
  const bool as_in_paper = options.interpolation.method == Method::paper;
  check_inputs(frame1, frame2, as_in_paper && !refines ? cv::Mat() : edges, refines);
  check_matches(matches);
  Context context(options.threads);
  cv::Mat flow =
      as_in_paper
          ? interpolate_as_in_paper(context, frame1, matches, options.interpolation)
          : interpolate_robustly(context, frame1, frame2, edges, matches, options.interpolation);
  const double interpolation_seconds = stopwatch.lap();
  refine_variationally(context, frame1, frame2, edges, options.refinement, flow);
  if (summary != nullptr) {
    *summary = {interpolation_seconds, stopwatch.lap(), context.pool.size(),
                name_of(context.instruction_set)};
  }
  return flow;
}

std::string_view version() {
  return GEOFLOW_VERSION;
}

}  // namespace geoflow
