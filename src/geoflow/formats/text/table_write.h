#pragma once

#include <opencv2/core/mat.hpp>
#include <string>

#include "geoflow/formats/output_file.h"
#include "geoflow/options.h"

namespace geoflow {

/// One line a row. Each number has the fewest digits that read back as it, and no exponent.
std::string table_text(const cv::Mat1f& table, char separator = ' ');

/// Writes the table as NumPy if the name ends in .npy and else as text, and commits.
void write_table(OutputFile& file, const cv::Mat1f& table, const Warn& warn);

}  // namespace geoflow
