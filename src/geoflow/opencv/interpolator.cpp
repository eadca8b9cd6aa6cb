#include <vector>

#include "geoflow/opencv.h"

namespace geoflow {
namespace {

std::vector<cv::Point2f> points_of(cv::InputArray array) {
  if (array.empty()) return {};
  cv::Mat numbers;
  array.getMat().convertTo(numbers, CV_32F);
  const int count = numbers.checkVector(2);
  if (count < 0) throw Error("the points have the wrong shape; give N x 2 numbers");
  return {numbers.ptr<cv::Point2f>(), numbers.ptr<cv::Point2f>() + count};
}

std::vector<cv::Vec4f> matches_of(cv::InputArray from_points, cv::InputArray to_points) {
  const std::vector<cv::Point2f> from = points_of(from_points);
  const std::vector<cv::Point2f> to = points_of(to_points);
  if (from.size() != to.size()) {
    throw Error("from_points and to_points differ in number; give one of each for a match");
  }
  std::vector<cv::Vec4f> matches(from.size());
  for (size_t i = 0; i < from.size(); ++i) matches[i] = {from[i].x, from[i].y, to[i].x, to[i].y};
  return matches;
}

}  // namespace

void Interpolator::interpolate(cv::InputArray from_image, cv::InputArray from_points,
                               cv::InputArray to_image, cv::InputArray to_points,
                               cv::OutputArray dense_flow) {
  try {
    geoflow::interpolate(from_image.getMat(), to_image.getMat(), edges_,
                         matches_of(from_points, to_points), options_)
        .copyTo(dense_flow);
  } catch (const Error& error) {
    CV_Error(cv::Error::StsBadArg, error.what());
  }
}

}  // namespace geoflow
