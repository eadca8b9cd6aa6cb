#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <optional>
#include <string>
#include <vector>

#include "bench/data/folders.h"
#include "geoflow/options.h"

namespace geoflow::bench {

/// One run of ours, held in memory, and the original's error to hold it against.
struct Trial {
  std::string pair, sequence, group;
  std::string matcher;  ///< "frames" for the built-in one.
  std::string stage;    ///< "interpolated" or "refined".

  cv::Mat frame1, frame2, edges, truth;
  std::optional<std::vector<cv::Vec4f>> matches;
  FlowOptions options;
  double baseline = 1;

  std::string name() const { return pair + ' ' + matcher + ' ' + group + ' ' + stage; }
};

/// Both stages of each row in the reference tables of `roots`, and each pair from its frames alone.
/// That is held against the original with DeepMatching's matches or, without them, with the first.
/// Only the trials whose name has a match of the regular expression `only` are read.
std::vector<Trial> read_trials(const std::vector<Path>& roots, const std::string& only);

/// Collages of the frames of `trials`, from two frames alone.
std::vector<Trial> collage_trials(const std::vector<Trial>& trials, int count);

constexpr int kMirrorings = 4;

/// The trial mirrored left to right by bit 0 of `mirroring`, and top to bottom by bit 1. That is
/// the same problem with other chances: a hard pair's error can double between its mirror images.
Trial mirrored(Trial trial, int mirroring);

/// The mean endpoint error with today's constants, on the caller's thread.
double error_of(const Trial& trial);

/// Calls task(0) to task(count - 1) on all cores.
void in_parallel(size_t count, const std::function<void(int)>& task);

}  // namespace geoflow::bench
