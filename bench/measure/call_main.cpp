// geoflow-bench-call FRAME1 FRAME2 EDGES MATCHES OUTPUT FUNCTION PRESET THREADS SECONDS
//
// Reads the files, calls one method until SECONDS have passed, prints "seconds TIME" for each call,
// and writes the flow or the mask. It is a process of its own because peers can crash or hang.

#include <iostream>
#include <opencv2/core/utility.hpp>
#include <string>
#include <vector>

#include "bench/data/pair_folder.h"
#include "bench/measure/methods.h"
#include "bench/measure/opencv_calls.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/flow.h"
#include "geoflow/io.h"

namespace geoflow::bench {
namespace {

Call our_call(const std::string& name, const Inputs& in, FlowOptions options) {
  if (name == kFramesCall || name == kFastCall) {
    return [&in, options] { return estimate_flow(in.frame1, in.frame2, options); };
  }
  const auto both_ways = [&in, options] {
    return estimate_both_ways(in.frame1, in.frame2, options);
  };
  if (name == kBothWaysCall) return [both_ways] { return both_ways().forward; };
  if (name == kMaskCall) {
    return [&in, options, flows = both_ways()] {
      return occlusions(flows.forward, flows.backward, in.frame1, in.frame2, options.threads);
    };
  }
  if (name == kPaperCall) options.interpolation.method = Method::paper;
  return
      [&in, options] { return interpolate(in.frame1, in.frame2, in.edges, in.matches, options); };
}

void run(const std::vector<std::string>& words) {
  if (words.size() != 9) throw Error("geoflow-bench runs this program; see geoflow-bench --help");
  Inputs in;
  in.frame1 = read_image(words[0]);
  in.frame2 = read_image(words[1]);
  if (words[2] != "-") in.edges = read_edges(words[2], in.frame1);
  if (words[3] != "-") in.matches = read_matches(words[3], in.frame1.size());

  const std::string& function = words[5];
  FlowOptions options;
  if (!words[6].empty()) apply_preset(words[6], options);
  options.threads = std::stoi(words[7]);
  if (options.threads > 0) cv::setNumThreads(options.threads);
  if (function == kFastCall || function == kFastPushCall) options.effort = Effort::fast;
  if (function == kFastestPushCall) options.effort = Effort::fastest;
  const bool pushes = function.ends_with("push-call");
  Call call = opencv_call(function, in);
  Estimator estimator(options);
  if (pushes) {
    estimator.push(in.frame1);
    estimator.push(in.frame2);
    call = [&] { return estimator.push(in.frame2).value_or(FlowResult()).flow; };
  }
  cv::Mat confidence;
  if (function == kConfidenceCall) {
    call = [&] {
      const FlowResult found = Estimator(options).pair(in.frame1, in.frame2, {.confidence = true});
      confidence = found.confidence;
      return found.flow;
    };
  }
  if (!call) call = our_call(function, in, options);

  cv::Mat result;
  double left = std::stod(words[8]);
  do {
    result.release();
    if (pushes) estimator.push(in.frame1);  // The frames take turns.
    Stopwatch watch;
    result = call();
    const double seconds = watch.lap();
    std::cout << kCallTimeLabel << ' ' << seconds << '\n';
    left -= seconds;
  } while (left > 0);
  if (!confidence.empty()) write_image(words[4] + kConfidenceSuffix, confidence);
  if (function == kMaskCall) {
    write_image(words[4], result);
  } else {
    write_flow(words[4], result);
  }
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
