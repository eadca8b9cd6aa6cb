#include "geoflow/report/match_picture.h"

#include <algorithm>

#include "geoflow/core/large_mat.h"
#include "geoflow/report/flow_picture.h"

namespace geoflow {
namespace {

void draw_dimmed(const cv::Mat& frame, cv::Mat3b& panel) {
  const int green = frame.channels() / 2;
  for (int y = 0; y < frame.rows; ++y) {
    for (int x = 0; x < frame.cols; ++x) panel(y, x) = cv::Vec3b::all(frame.ptr(y, x)[green] / 2);
  }
}

void draw_dot(cv::Point2f centre, int side, const cv::Vec3b& colour, cv::Mat3b& panel) {
  const cv::Rect dot =
      cv::Rect(cvRound(centre.x) - side / 2, cvRound(centre.y) - side / 2, side, side) &
      cv::Rect({}, panel.size());
  for (int y = dot.y; y < dot.br().y; ++y) std::fill_n(panel[y] + dot.x, dot.width, colour);
}

}  // namespace

cv::Mat match_picture(const cv::Mat& frame1, const cv::Mat& frame2, Matches matches, int dot_px) {
  cv::Mat3b picture =
      large_mat({frame1.cols + frame2.cols, std::max(frame1.rows, frame2.rows)}, CV_8UC3);
  std::fill_n(picture.data, picture.total() * 3, 0);
  cv::Mat3b left = picture(cv::Rect({}, frame1.size()));
  cv::Mat3b right = picture(cv::Rect({frame1.cols, 0}, frame2.size()));
  draw_dimmed(frame1, left);
  draw_dimmed(frame2, right);
  if (matches.empty()) return picture;

  cv::Mat2f motions(1, static_cast<int>(matches.size()));
  std::ranges::transform(matches, motions[0],
                         [](const cv::Vec4f& m) { return cv::Vec2f(m[2] - m[0], m[3] - m[1]); });
  const cv::Mat3b colours = flow_picture(motions);
  for (int i = 0; i < colours.cols; ++i) {
    draw_dot({matches[i][0], matches[i][1]}, dot_px, colours(0, i), left);
    draw_dot({matches[i][2], matches[i][3]}, dot_px, colours(0, i), right);
  }
  return picture;
}

}  // namespace geoflow
