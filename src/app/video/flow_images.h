#pragma once

/// Flow as the two grey images that action-recognition pipelines read. From -bound to bound, a part
/// of the flow runs from 0 to 255, and beyond that it is clipped.

#include <string>

#include "geoflow/core/both.h"
#include "geoflow/formats/output_file.h"
#include "geoflow/options.h"

namespace geoflow {

/// Writes part 0 (x) or 1 (y) in the format that the name asks for, and commits.
void write_flow_image(OutputFile& file, const cv::Mat& flow, int part, float bound,
                      const Warn& warn);

/// The flow that two such files hold.
cv::Mat read_flow_images(const Both<std::string>& paths, float bound);

}  // namespace geoflow
