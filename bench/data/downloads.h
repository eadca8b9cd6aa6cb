#pragma once

/// The training sets of the public benchmarks, as their archives unpack. `root` is the folder that
/// they were unpacked in, or its `training`. The cases have neither matches nor edges. A pair is
/// named like final/alley_1/frame_0001, kitti2015/000000_10 or middlebury/Venus/frame10.

#include <string>

#include "bench/data/case.h"

namespace geoflow::bench {

/// `pass` is "clean", "final" or "both". Both are the data sets sintel-clean and sintel-final.
Cases read_sintel(const Path& root, const std::string& pass);

/// In colour, if that was unpacked.
Cases read_kitti_2012(const Path& root);
Cases read_kitti_2015(const Path& root);

/// The sequences with public truth: other-gt-flow, with other-data or other-data-gray.
Cases read_middlebury(const Path& root);

}  // namespace geoflow::bench
