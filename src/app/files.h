#pragma once

/// What jobs ask about the places of their files.

#include <initializer_list>
#include <string>
#include <string_view>
#include <unordered_set>

namespace geoflow {

/// The same text for all names of one file, whether or not it exists. A link that leads nowhere yet
/// is followed too.
std::string place_of(const std::string& path);

/// Whether it is a pipe, a device or an open descriptor, which keep nothing under their names.
bool is_stream(const std::string& path);

/// Throws Error if `output` is a file that one of `inputs` names too.
void refuse_to_overwrite(const std::string& output, std::initializer_list<std::string_view> inputs);

/// The files that a run reads, known under any of their names. They need not exist.
class InputSet {
 public:
  void add(const std::string& path);
  bool holds(const std::string& path) const;

 private:
  std::unordered_set<std::string> identities_;
};

/// Makes the folders on the way to a file, or throws Error.
void make_folder_of(const std::string& path);

}  // namespace geoflow
