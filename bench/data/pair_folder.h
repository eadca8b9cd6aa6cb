#pragma once

/// A pair folder holds frame1.png, frame2.png and truth.flo or KITTI's truth.png. It may hold
/// edges.bin, occlusions.png or truth_noc.png, and MATCHER.txt for any number of matchers.
/// MATCHER-matches.txt goes with MATCHER-edges.bin.
///
/// The folder's name up to its last hyphen is the sequence, and its leading letters are the data
/// set. A data set that is named like a preset runs with that preset.

#include <string>
#include <vector>

#include "bench/data/case.h"
#include "bench/scene/scene_matches.h"

namespace geoflow::bench {

/// Without a matcher. The frames are assumed to exist, and the other files are looked for.
Case read_pair_folder(const Path& folder);

/// One case for each matcher of each pair folder in `root`, or of `root` if it is one itself.
Cases read_pair_folders(const Path& root);

struct Matcher {
  std::string name;
  MatchStyle style;
};

/// "dense" and "sparse".
std::vector<Matcher> simulated_matchers();

/// Generates a scene, writes it as a pair folder, and returns one case for each matcher.
std::vector<Case> write_scene(const Path& folder, const SceneOptions& options,
                              const std::vector<Matcher>& matchers);

/// Writes the pair folders of `count` seeds, from that of `first` up, into `root`.
void write_scenes(const Path& root, int count, SceneOptions first,
                  const std::vector<Matcher>& matchers);

void write_matches(const Path& path, const std::vector<cv::Vec4f>& matches);
void write_edges(const Path& path, const cv::Mat& edges);
void write_image(const Path& path, const cv::Mat& image);

}  // namespace geoflow::bench
