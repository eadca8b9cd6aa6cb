#pragma once

/// Reading and writing that outlast signals, and wait where another program has made a shared
/// stream non-blocking.

#include <sys/types.h>

#include <string>
#include <string_view>

namespace geoflow {

/// As read(2).
ssize_t read_waiting(int descriptor, void* to, size_t count);

/// Returns false, with errno set, if not all could be written.
bool write_fully(int descriptor, std::string_view bytes);

/// Writes to standard output, or throws Error.
void print_output(std::string_view text);

/// Writes `line` and its end to standard error in one piece.
void print_error_line(const std::string& line);

}  // namespace geoflow
