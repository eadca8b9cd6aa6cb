// Takes a video's frames as its arguments, and leaves the flow of the last pair in flow.flo.

#include <geoflow/estimator.h>
#include <geoflow/io.h>

#include <iostream>
#include <opencv2/core.hpp>
#include <string>
#include <vector>

int main(int argc, char** argv) try {
  const std::vector<std::string> names(argv + 1, argv + argc);

  geoflow::Estimator estimator;
  for (const std::string& name : names) {
    const auto result = estimator.push(geoflow::read_image(name), {.occlusions = true});
    if (!result || !result->related) continue;  // The first frame, or a cut.
    std::cout << name << ": " << cv::countNonZero(result->occlusions) << " occluded pixels\n";
    geoflow::write_flow("flow.flo", result->flow);
  }
} catch (const geoflow::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
