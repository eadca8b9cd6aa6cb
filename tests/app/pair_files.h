#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "geoflow/flow.h"
#include "geoflow/formats/image/png.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/synthetic.h"

namespace geoflow::test {

inline std::string table_of(const std::vector<cv::Vec4f>& matches) {
  std::ostringstream text;
  text.precision(9);
  for (const cv::Vec4f& m : matches) {
    text << m[0] << ' ' << m[1] << ' ' << m[2] << ' ' << m[3] << '\n';
  }
  return text.str();
}

/// A texture that moves by kShift, in memory and as the files a.png, b.png, edges and matches.
struct PairFiles : Scratch {
  static constexpr float kShift[] = {2, -1};

  explicit PairFiles(cv::Size size = {96, 64})
      : frame1(waves(size)),
        frame2(waves(size, {kShift[0], kShift[1]})),
        edges(noise(size, CV_32FC1, 0, 0.1)),
        matches(grid_matches(size, 4, motion)) {
    write("a.png", encode_png(frame1));
    write("b.png", encode_png(frame2));
    write("edges", bytes_of(edges));
    write("matches", table_of(matches));
  }

  const Motion motion = translation(kShift[0], kShift[1]);
  cv::Mat frame1;
  cv::Mat frame2;
  cv::Mat edges;
  std::vector<cv::Vec4f> matches;
};

}  // namespace geoflow::test
