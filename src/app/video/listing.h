#pragma once

/// The frames of a video that lies in a file each.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace geoflow {

struct Listing {
  struct File {
    int64_t number;
    std::string path;
  };
  std::vector<File> files;  ///< By rising number.
  int stride = 1;  ///< The numbers of neighbours differ by this; by more, some are missing.
  /// Whether a file at this place_of() would be listed.
  std::function<bool(const std::string& place)> would_list;
};

/// The images of a folder or, if it has none, its arrays. They are numbered from 0 in natural
/// order, where 9 comes before 10.
Listing list_folder(const std::string& folder);

/// The files that a pattern with one %d or %0Nd names, with their own numbers. %% is a percent
/// sign. Returns nothing if the text is no such pattern.
std::optional<Listing> list_pattern(const std::string& pattern);

}  // namespace geoflow
