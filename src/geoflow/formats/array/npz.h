#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "geoflow/formats/array/array.h"
#include "geoflow/formats/input_file.h"

namespace geoflow {

bool is_npz(InputFile& file);

/// What numpy.savez and numpy.savez_compressed write: a ZIP archive of .npy files. An array is
/// looked at only when it is read, so the others may hold anything.
class Npz {
 public:
  explicit Npz(InputFile& file);

  size_t size() const { return members_.size(); }
  bool has(std::string_view name) const;
  /// The first few names, for a message.
  std::string names() const;

  /// `name` must be there. `dtype` is as for read_npy(), here and below.
  Array read(std::string_view name, std::string_view* dtype = nullptr) const;
  /// Refuses an archive that has not exactly one array.
  Array read_only_array(std::string_view* dtype = nullptr) const;

 private:
  struct Member {
    std::string name;
    uint64_t method;
    uint64_t checksum;
    uint64_t stored_bytes;
    uint64_t bytes;
    uint64_t start;
  };

  std::string_view slice(uint64_t start, uint64_t count) const;
  uint64_t number_at(uint64_t start, int bytes) const;
  uint64_t find_directory() const;
  uint64_t take_member(uint64_t entry);

  const Origin& origin_;
  std::string archive_;
  std::vector<Member> members_;
};

/// Whether the file starts like a .npy or a .npz.
bool is_array(InputFile& file);

/// Reads a .npy, or a .npz with one array.
Array read_array(InputFile& file, std::string_view* dtype = nullptr);

}  // namespace geoflow
