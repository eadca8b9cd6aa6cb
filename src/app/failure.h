#pragma once

#include <string>

namespace geoflow {

/// The one line that describes the exception being handled.
std::string current_failure();

}  // namespace geoflow
