#pragma once

/// What jobs ask about the places of their files.

#include <initializer_list>
#include <string>
#include <string_view>

namespace geoflow {

/// The same text for all names of one file, whether or not it exists.
std::string place_of(const std::string& path);

/// Throws Error if `output` is a file that one of `inputs` names too.
void refuse_to_overwrite(const std::string& output, std::initializer_list<std::string_view> inputs);

/// Makes the folders on the way to a file, or throws Error.
void make_folder_of(const std::string& path);

/// Whether a whole .flo file lies there. Ours are never partial, but another program's may be.
bool holds_whole_flo(const std::string& path);

}  // namespace geoflow
