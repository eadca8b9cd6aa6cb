#pragma once

#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <span>

namespace geoflow {

/// Undoes PNG's row filters. `filtered` holds out.rows rows: a filter type, then out.cols pixels
/// of `pixel_bytes` each, at most 8. Byte i of a pixel of `out` is byte picks[i] of the file's
/// pixel, so channels are reordered or dropped at no cost. `out` may start at `filtered`. Returns
/// false on an unknown filter.
///
/// A byte depends on its neighbours to the left, above and above left, which leaves nothing to
/// vectorise within a row. So each lane takes one of 16 rows, one pixel behind the lane above.
bool unfilter_png_rows(const uint8_t* filtered, int pixel_bytes, std::span<const int> picks,
                       cv::Mat& out);

}  // namespace geoflow
