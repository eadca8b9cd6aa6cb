#pragma once

#include <map>
#include <string>

namespace geoflow::bench {

/// Variables by their names in the tuning headers, such as "kRidge" or "kWideKernel.edge".
using Constants = std::map<std::string, float*>;

/// The tuned constants that are not 0, and whose names have a match of the regular expression.
Constants tuned_constants(const std::string& pattern);

/// Takes "NAME=VALUE".
void assign_constant(const std::string& assignment);

/// A line of NAME=VALUE for each.
std::string listing_of(const Constants& constants);

}  // namespace geoflow::bench
