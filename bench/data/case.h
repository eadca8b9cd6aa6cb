#pragma once

#include <map>
#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "bench/data/folders.h"
#include "geoflow/options.h"

namespace geoflow::bench {

/// The matcher of a case that came without matches.
constexpr const char* kOnTheSpotMatcher = "built-in";

/// One pair of frames with one set of matches. Optional files are empty paths where absent.
struct Case {
  std::string pair;
  std::string data_set;
  std::string sequence;
  std::string matcher = kOnTheSpotMatcher;
  std::string preset;  ///< "sintel", "kitti", "middlebury" or empty.

  Path frame1;
  Path frame2;
  Path matches;                  ///< Optional until complete().
  Path edges;                    ///< Optional until complete().
  bool ours_reads_edges = true;  ///< False passes `-` to our methods; the peers still get the file.

  Path truth;
  std::string encoding;  ///< Of a PNG of the truth, as for read_flow().
  Path visible_truth;    ///< Optional: the truth of the non-occluded pixels, as KITTI gives it.
  Path occlusions;       ///< Optional mask.
  Path invalid;          ///< Optional mask of pixels whose truth does not count.

  /// Mean endpoint errors that were measured before, by method. NaN is a failure.
  std::map<std::string, double> recorded_errors;
};

/// The cases of a data set, and what a reader of the report must know about them.
struct Cases {
  std::vector<Case> cases;
  std::vector<std::string> notes;
};

/// Flow with NaN at the pixels that do not count.
struct Truth {
  cv::Mat all;
  cv::Mat visible;   ///< Empty if the occlusions are unknown.
  cv::Mat occluded;  ///< The occlusion mask, if the case has one.
};

Truth read_truth(const Case& test_case, const Warn& warn = {});

/// Makes the files that the case lacks: matches by our matcher, and for the peers an edge map from
/// the gradient. They last until the next call.
Case complete(Case test_case, const ScratchFolder& scratch);

}  // namespace geoflow::bench
