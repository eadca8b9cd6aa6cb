#include "bench/data/case.h"

#include <cmath>
#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include "bench/data/pair_folder.h"
#include "bench/scene/gradient.h"
#include "geoflow/io.h"

namespace geoflow::bench {
namespace {

constexpr int kDisStepPx = 4;
constexpr double kDisRoundTripPx = 1;  // A match must lead back to its start this closely.
constexpr int kDisLeastSide = 32;      // DIS needs room for its patches on a pyramid.

cv::Mat grey(const cv::Mat& frame) {
  if (frame.channels() == 1) return frame;
  cv::Mat levels;
  cv::cvtColor(frame, levels, cv::COLOR_BGR2GRAY);
  return levels;
}

cv::Mat_<cv::Point2f> dis_flow(const cv::Mat& from, const cv::Mat& to) {
  cv::Mat flow;
  cv::DISOpticalFlow::create(cv::DISOpticalFlow::PRESET_MEDIUM)->calc(from, to, flow);
  return flow;
}

std::vector<cv::Vec4f> dis_matches(const Case& test_case) {
  const cv::Mat first = grey(read_image(test_case.frame1));
  const cv::Mat second = grey(read_image(test_case.frame2));
  if (first.size() != second.size() || std::min(first.cols, first.rows) < kDisLeastSide) {
    throw Error(test_case.frame1.string() +
                ": the frames differ in size or are too small to match; supply matches");
  }
  const cv::Mat_<cv::Point2f> forward = dis_flow(first, second);
  const cv::Mat_<cv::Point2f> backward = dis_flow(second, first);
  const cv::Rect frame({}, first.size());
  std::vector<cv::Vec4f> matches;
  for (int y = kDisStepPx / 2; y < frame.height; y += kDisStepPx) {
    for (int x = kDisStepPx / 2; x < frame.width; x += kDisStepPx) {
      const cv::Point2f target = cv::Point2f(x, y) + forward(y, x);
      if (frame.contains(target) &&
          cv::norm(forward(y, x) + backward(cv::Point(target))) < kDisRoundTripPx) {
        matches.emplace_back(x, y, target.x, target.y);
      }
    }
  }
  return matches;
}

void require_size(const Path& path, const cv::Mat& found, const cv::Mat& truth) {
  if (found.size() == truth.size()) return;
  throw Error(path.string() + ": its size is not that of the true flow; use the files of one pair");
}

/// A copy of `truth` that is unknown where the mask in the file is white.
cv::Mat without(const cv::Mat& truth, const Path& mask_file) {
  const cv::Mat mask = grey(read_image(mask_file));
  require_size(mask_file, mask, truth);
  return truth.clone().setTo(cv::Scalar::all(NAN), mask);
}

}  // namespace

Truth read_truth(const Case& test_case) {
  Truth truth;
  truth.all = read_flow(test_case.truth);
  if (!test_case.invalid.empty()) truth.all = without(truth.all, test_case.invalid);
  if (!test_case.visible_truth.empty()) {
    truth.visible = read_flow(test_case.visible_truth);
    require_size(test_case.visible_truth, truth.visible, truth.all);
  } else if (!test_case.occlusions.empty()) {
    truth.visible = without(truth.all, test_case.occlusions);
  }
  return truth;
}

Case complete(Case test_case, const ScratchFolder& scratch) {
  if (test_case.matches.empty()) {
    test_case.matches = scratch / "matches.txt";
    write_matches(test_case.matches, dis_matches(test_case));
  }
  if (test_case.edges.empty()) {
    test_case.edges = scratch / "edges.bin";
    test_case.ours_reads_edges = false;
    write_edges(test_case.edges, gradient_edges(read_image(test_case.frame1)));
  }
  return test_case;
}

}  // namespace geoflow::bench
