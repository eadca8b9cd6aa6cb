#include <geoflow/io.h>
#include <geoflow/opencv.h>

int main() {
  const auto [frame1, frame2] = geoflow::read_frames("frame1.png", "frame2.png");

  // Was: cv::DISOpticalFlow::create()
  cv::Ptr<cv::DenseOpticalFlow> method = geoflow::DenseFlow::create();
  cv::Mat flow;
  method->calc(frame1, frame2, flow);
  geoflow::write_flow("flow.flo", flow);
}
