#pragma once

/// Flow as CV_32FC2, with NaN where it is unknown, and its files.

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/input_file.h"
#include "geoflow/formats/output_file.h"
#include "geoflow/inputs/maps.h"

namespace geoflow {

/// A map of two channels, or of three floats of which the last is unused, as flow.
cv::Mat as_flow(const cv::Mat& map, const Origin& origin);

/// The same for what a file held, which may also be a flow PNG of this `encoding`, or mark unknown
/// flow as .flo does. Uses up `map`.
cv::Mat flow_of(const StoredMap& map, const Origin& origin, std::string_view encoding);

/// As read_flow() in geoflow/io.h.
cv::Mat read_flow(InputFile& file, std::string_view encoding = {});

/// Whether write_flow() writes .flo under this name.
bool is_named_as_flo(const OutputFile& file);

/// As write_flow() in geoflow/io.h. Commits.
void write_flow(OutputFile& file, const cv::Mat& flow, const Warn& warn = {});

}  // namespace geoflow
