#pragma once

/// Grey and RGB TIFF files through libtiff, which only the helper programs load. OpenCV's own
/// reader garbles deep planar files, multiplies by alpha, and ignores WhiteIsZero above 8 bits.

#include <tiffio.h>

#include <opencv2/core/mat.hpp>
#include <optional>

namespace geoflow {

/// A tag of the current page, its default, or else `absent`.
template <class Value>
Value tag_of(TIFF* tiff, ttag_t tag, Value absent = 0) {
  TIFFGetFieldDefaulted(tiff, tag, &absent);
  return absent;
}

/// Sees a width and a height before any memory is taken for them, and may throw.
using SizeCheck = void (*)(int64_t width, int64_t height);

/// The current page as grey or BGR with any alpha, and 0 for black. Samples of under 8 or of 9 to
/// 15 bits fill the next depth; a type that OpenCV lacks becomes floats.
///
/// Returns nothing for other content, such as a palette or YCbCr, and an empty matrix for a damaged
/// page.
std::optional<cv::Mat> read_tiff_samples(TIFF* tiff, SizeCheck check_size);

/// The same for the first page of `file`, a row of bytes. Returns nothing if that is no TIFF.
std::optional<cv::Mat> read_tiff_samples(const cv::Mat& file, SizeCheck check_size);

}  // namespace geoflow
