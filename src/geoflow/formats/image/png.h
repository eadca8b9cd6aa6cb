#pragma once

#include <opencv2/core/mat.hpp>
#include <string>

#include "geoflow/formats/input_file.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

enum class Alpha { drop, keep };

/// The chunks PLTE and tRNS of an indexed image. Without colours there is no palette.
struct PngPalette {
  std::string colours;
  std::string transparency;
};

bool is_png(InputFile& file);

/// Reads any PNG as grey or BGR: CV_16U if it has 16 bits, else CV_8U. With Alpha::keep, a file
/// with transparency gives BGRA. `orientation` receives the Exif orientation. Damage that leaves
/// every pixel there is a warning. Given a `palette` to fill, an indexed file gives its indices.
cv::Mat read_png(InputFile& file, Alpha alpha = Alpha::drop, int* orientation = nullptr,
                 PngPalette* palette = nullptr);

/// The PNG file of a CV_8U or CV_16U image in grey, BGR or BGRA; or of CV_8UC1 indices of a
/// palette.
std::string encode_png(const cv::Mat& image, const PngPalette& palette = {});

/// Writes that and commits.
void write_png(OutputFile& file, const cv::Mat& image, const PngPalette& palette = {});

}  // namespace geoflow
