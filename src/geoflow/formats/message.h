#pragma once

#include <opencv2/core/types.hpp>
#include <string>
#include <string_view>

namespace geoflow {

/// `text` with each control character replaced, so that a message stays one harmless line.
std::string printable(std::string_view text);

/// The start of some text from a file, in quotes and in ASCII.
std::string excerpt(std::string_view text);

/// "1024 x 436".
std::string to_text(cv::Size size);

/// "(12, 7)".
std::string to_text(cv::Point pixel);

/// A number to six digits, whatever the locale.
std::string to_text(float number);

/// The system's words for an errno value, starting in lower case.
std::string system_reason(int error_number);

}  // namespace geoflow
