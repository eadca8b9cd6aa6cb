#include <geoflow/io.h>
#include <geoflow/opencv.h>

#include <vector>

int main() {
  const cv::Mat frame1 = geoflow::read_image("frame1.png");
  const cv::Mat frame2 = geoflow::read_image("frame2.png");
  std::vector<cv::Point2f> points1;
  std::vector<cv::Point2f> points2;
  for (const cv::Vec4f& match : geoflow::read_matches("matches.txt", frame1.size())) {
    points1.emplace_back(match[0], match[1]);
    points2.emplace_back(match[2], match[3]);
  }

  // Was: cv::ximgproc::createEdgeAwareInterpolator()
  cv::Ptr<cv::ximgproc::SparseMatchInterpolator> interpolator = geoflow::Interpolator::create();
  cv::Mat flow;
  interpolator->interpolate(frame1, points1, frame2, points2, flow);
  geoflow::write_flow("flow.flo", flow);
}
