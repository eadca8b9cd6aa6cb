#pragma once

/// The file .geoflow.resume of a folder, whose syntax docs/formats.md gives. Lines are only added,
/// under a lock, so that processes can share it.

#include <string>
#include <unordered_map>

namespace geoflow {

struct RecordEntry {
  enum State {
    begun,  ///< A run set out to write the file.
    done,   ///< The recipe gave the file with this checksum.
    found,  ///< The file had no entry, and a resumed run took it for the recipe's.
  };
  State state = begun;
  std::string checksum = {};
  std::string recipe = {};
};

class RecordFile {
 public:
  /// Reads the record that tells of the file at this place_of(). Throws Error if it is of a later
  /// version.
  explicit RecordFile(const std::string& place);

  /// Null if it says nothing of the file, which lies in the same folder. A damaged record may have
  /// lost lines, and so gives `begun` instead.
  const RecordEntry* find(const std::string& place) const;

  static std::string path_for(const std::string& place);

  /// Returns an errno value, or 0. Throws Error if the record is of a later version.
  static int append(const std::string& place, const RecordEntry& entry);

 private:
  void take(std::string_view line);

  std::unordered_map<std::string, RecordEntry> entries_;  ///< By name, as the file spells it.
  bool is_damaged_ = false;
};

}  // namespace geoflow
