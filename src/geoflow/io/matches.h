#pragma once

#include <cstdint>
#include <opencv2/core/types.hpp>
#include <span>
#include <vector>

#include "geoflow/core/limits.h"
#include "geoflow/io.h"
#include "geoflow/io/input_file.h"

namespace geoflow {

// The two halves of read_matches(). The first needs no frame, so it can run beside the decoders.

/// Reads from one to `most` matches, all finite and within kMaxCoordinate.
std::vector<cv::Vec4f> parse_matches(InputFile& file, const Warn& warn, int64_t most = kMaxMatches);

/// Refuses the matches of `file` if they were made for frames of another size.
void check_match_extent(const InputFile& file, std::span<const cv::Vec4f> matches, cv::Size size,
                        const Warn& warn);

}  // namespace geoflow
