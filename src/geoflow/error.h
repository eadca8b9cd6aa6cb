#pragma once

#include <stdexcept>

namespace geoflow {

/// Input that geoflow refuses. what() is one line with the cause and the remedy.
/// Running out of memory is std::bad_alloc instead.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace geoflow
