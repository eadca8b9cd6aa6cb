#include <geoflow/flow.h>
#include <geoflow/io.h>

#include <iostream>

int main() try {
  const cv::Mat frame1 = geoflow::read_image("frame1.png");
  const cv::Mat frame2 = geoflow::read_image("frame2.png");
  geoflow::write_flow("flow.flo", geoflow::estimate_flow(frame1, frame2));
} catch (const geoflow::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
