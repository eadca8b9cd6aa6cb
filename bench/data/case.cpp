#include "bench/data/case.h"

#include <cmath>
#include <opencv2/core.hpp>

#include "bench/data/pair_folder.h"
#include "bench/report/picture.h"
#include "bench/scene/gradient.h"
#include "geoflow/flow.h"
#include "geoflow/io.h"

namespace geoflow::bench {
namespace {

void require_size(const Path& path, const cv::Mat& found, const cv::Mat& truth) {
  if (found.size() == truth.size()) return;
  throw Error(path.string() + ": its size is not that of the true flow; use the files of one pair");
}

cv::Mat read_mask_of(const cv::Mat& truth, const Path& path) {
  const cv::Mat mask = as_grey(read_image(path));
  require_size(path, mask, truth);
  return mask != 0;
}

/// A copy of `truth` that is unknown where the mask is white.
cv::Mat without(const cv::Mat& truth, const cv::Mat& mask) {
  return truth.clone().setTo(cv::Scalar::all(NAN), mask);
}

}  // namespace

Truth read_truth(const Case& test_case, const Warn& warn) {
  Truth truth;
  truth.all = read_flow(test_case.truth, warn, test_case.encoding);
  if (!test_case.invalid.empty()) {
    truth.all = without(truth.all, read_mask_of(truth.all, test_case.invalid));
  }
  if (!test_case.visible_truth.empty()) {
    truth.visible = read_flow(test_case.visible_truth, warn, test_case.encoding);
    require_size(test_case.visible_truth, truth.visible, truth.all);
  } else if (!test_case.occlusions.empty()) {
    truth.occluded = read_mask_of(truth.all, test_case.occlusions);
    truth.visible = without(truth.all, truth.occluded);
  }
  return truth;
}

Case complete(Case test_case, const ScratchFolder& scratch) {
  if (test_case.matches.empty()) {
    test_case.matches = scratch / "matches.txt";
    write_matches(test_case.matches,
                  match(read_image(test_case.frame1), read_image(test_case.frame2)).matches);
  }
  if (test_case.edges.empty()) {
    test_case.edges = scratch / "edges.bin";
    test_case.ours_reads_edges = false;
    write_edges(test_case.edges, gradient_edges(read_image(test_case.frame1)));
  }
  return test_case;
}

}  // namespace geoflow::bench
