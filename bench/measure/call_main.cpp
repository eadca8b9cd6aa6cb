// geoflow-bench-call FRAME1 FRAME2 EDGES MATCHES OUTPUT FUNCTION PRESET THREADS SECONDS
//
// Reads the files, calls one interpolator until SECONDS have passed, prints "seconds TIME" for
// each call, and writes the flow. It is a process of its own because peers can crash or hang.

#include <algorithm>
#include <climits>
#include <functional>
#include <iostream>
#include <opencv2/imgproc.hpp>
#include <opencv2/ximgproc/sparse_match_interpolator.hpp>
#include <string>
#include <vector>

#include "bench/measure/methods.h"
#include "bench/report/picture.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/flow.h"
#include "geoflow/io.h"

namespace geoflow::bench {
namespace {

struct Inputs {
  cv::Mat frame1;
  cv::Mat frame2;
  cv::Mat edges;
  std::vector<cv::Vec4f> matches;
};

using Call = std::function<cv::Mat()>;

Call our_call(const Inputs& in, const FlowOptions& options) {
  return
      [&in, options] { return interpolate(in.frame1, in.frame2, in.edges, in.matches, options); };
}

/// Converts the inputs beforehand, so that only the interpolation is timed.
Call opencv_call(const Inputs& in, const cv::Ptr<cv::ximgproc::SparseMatchInterpolator>& peer,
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
  return opencv_call(in, peer, SHRT_MAX - 1);
}

Call ric_call(const Inputs& in) {
  const auto peer = cv::ximgproc::createRICInterpolator();
  peer->setCostMap(in.edges);
  peer->setUseVariationalRefinement(false);
  peer->setUseGlobalSmootherFilter(false);
  return opencv_call(in, peer, INT_MAX);
}

void run(const std::vector<std::string>& words) {
  if (words.size() != 9) throw Error("geoflow-bench runs this program; see geoflow-bench --help");
  Inputs in;
  in.frame1 = read_image(words[0]);
  in.frame2 = read_image(words[1]);
  if (words[2] != "-") in.edges = read_edges(words[2], in.frame1);
  in.matches = read_matches(words[3], in.frame1.size());

  const std::string& function = words[5];
  FlowOptions options;
  if (!words[6].empty()) apply_preset(words[6], options);
  options.threads = std::stoi(words[7]);
  if (function == kPaperCall) options.interpolation.method = geoflow::Method::paper;
  Call call = our_call(in, options);
  if (function == kEdgeAware) call = edge_aware_call(in);
  if (function == kRic) call = ric_call(in);

  cv::Mat flow;
  double left = std::stod(words[8]);
  do {
    flow.release();
    Stopwatch watch;
    flow = call();
    const double seconds = watch.lap();
    std::cout << kCallTimeLabel << ' ' << seconds << '\n';
    left -= seconds;
  } while (left > 0);
  write_flow(words[4], flow);
}

}  // namespace
}  // namespace geoflow::bench

int main(int argc, char** argv) {
  try {
    geoflow::bench::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
