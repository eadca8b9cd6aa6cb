#include "bench/measure/opencv_calls.h"

#include <algorithm>
#include <climits>
#include <opencv2/optflow.hpp>
#include <opencv2/ximgproc/sparse_match_interpolator.hpp>

#include "bench/measure/methods.h"
#include "bench/report/picture.h"

namespace geoflow::bench {
namespace {

Call interpolator_call(const Inputs& in, const cv::Ptr<cv::ximgproc::SparseMatchInterpolator>& peer,
                       size_t most_matches) {
  size_t stride = 1;
  while (in.matches.size() > most_matches * stride) stride *= 2;
  std::vector<cv::Point2f> starts;
  std::vector<cv::Point2f> targets;
  for (size_t i = 0; i < in.matches.size(); i += stride) {
    const cv::Vec4f& match = in.matches[i];
    starts.emplace_back(std::clamp(match[0], 0.0F, in.frame1.cols - 1.0F),
                        std::clamp(match[1], 0.0F, in.frame1.rows - 1.0F));
    targets.emplace_back(match[2], match[3]);
  }
  return [=, first = as_colour(in.frame1), second = as_colour(in.frame2)] {
    cv::Mat flow;
    peer->interpolate(first, starts, second, targets, flow);
    return flow;
  };
}

Call edge_aware_call(const Inputs& in) {
  const auto peer = cv::ximgproc::createEdgeAwareInterpolator();
  peer->setUsePostProcessing(false);
  return interpolator_call(in, peer, SHRT_MAX - 1);
}

Call ric_call(const Inputs& in) {
  const auto peer = cv::ximgproc::createRICInterpolator();
  peer->setCostMap(in.edges);
  peer->setUseVariationalRefinement(false);
  peer->setUseGlobalSmootherFilter(false);
  return interpolator_call(in, peer, INT_MAX);
}

Call dense_call(const Inputs& in, const cv::Ptr<cv::DenseOpticalFlow>& peer,
                cv::Mat (*convert)(const cv::Mat&)) {
  return [peer, first = convert(in.frame1), second = convert(in.frame2)] {
    cv::Mat flow;
    peer->calc(first, second, flow);
    return flow;
  };
}

}  // namespace

Call opencv_call(const std::string& name, const Inputs& in) {
  using Dis = cv::DISOpticalFlow;
  if (name == kEdgeAware) return edge_aware_call(in);
  if (name == kRic) return ric_call(in);
  if (name == kDisFast) return dense_call(in, Dis::create(Dis::PRESET_FAST), as_grey);
  if (name == kDisMedium) return dense_call(in, Dis::create(Dis::PRESET_MEDIUM), as_grey);
  if (name == kDeepFlow) return dense_call(in, cv::optflow::createOptFlow_DeepFlow(), as_grey);
  if (name == kRlof) return dense_call(in, cv::optflow::createOptFlow_DenseRLOF(), as_colour);
  return {};
}

}  // namespace geoflow::bench
