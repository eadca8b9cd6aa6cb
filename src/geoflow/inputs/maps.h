#pragma once

/// Files with one or more numbers a pixel: .npy, PFM and PNG. Colour is in the order R, G, B.

#include <opencv2/core/mat.hpp>
#include <optional>
#include <string>

#include "geoflow/formats/input_file.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

/// The file's numbers in their own type, a PNG's alpha last, or nothing if it has another format.
/// Refuses another size than `size`.
std::optional<cv::Mat> read_map(InputFile& file, cv::Size size);

/// Reads one channel in 0-1 as CV_32FC1. 8- and 16-bit integers that exceed 1 are scaled.
cv::Mat read_shares(const std::string& path, cv::Size size);

/// How a PNG holds a value: times `scale`, rounded to an integer of this depth.
struct PngCoding {
  double largest() const { return depth == CV_8U ? 255 : 65535; }

  double scale = 1;
  int depth = CV_16U;
};

/// A map in the format that its name's extension asks for.
class MapOutput {
 public:
  /// Checks the place, and that the format can hold so many channels.
  MapOutput(const std::string& path, int channels);

  bool is_png() const { return file_.has_extension(".png"); }

  /// Writes CV_32F and commits.
  void write(const cv::Mat& map, PngCoding coding);

 private:
  OutputFile file_;
};

}  // namespace geoflow
