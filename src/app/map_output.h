#pragma once

#include <opencv2/core/mat.hpp>
#include <string>

#include "geoflow/formats/output_file.h"
#include "geoflow/inputs/sample_check.h"

namespace geoflow {

/// A map in the format that its name asks for: as floats where that has them, else as
/// integers. Colour is in the order R, G, B.
class MapOutput {
 public:
  struct Content {
    int channels = 1;
    bool has_8_bits = false;  ///< Whether 8-bit integers will do where the format has 16.
    bool is_flow = false;
  };

  /// Checks the place, and that the format can hold so many channels.
  MapOutput(const std::string& path, const Content& content, const Warn& warn);

  bool has_integers() const { return depth_ != CV_32F; }
  double largest_integer() const { return depth_ == CV_8U ? UINT8_MAX : UINT16_MAX; }

  /// Refuses integers that the format cannot hold, and warns if rounding loses visible detail.
  void check_range(const SampleSurvey& scaled) const;

  /// Writes CV_32F and commits. Integers are the values times `scale`.
  void write(const cv::Mat& map, double scale);

 private:
  OutputFile file_;
  Warn warn_;
  bool as_flow_;
  int depth_ = CV_32F;
};

}  // namespace geoflow
