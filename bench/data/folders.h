#pragma once

#include <filesystem>
#include <vector>

namespace geoflow::bench {

using Path = std::filesystem::path;

/// The absolute paths of a folder's entries, sorted. Throws Error if it cannot be read.
std::vector<Path> list_folder(const Path& folder);

/// Creates a folder and its parents, or throws Error.
void make_folder(const Path& folder);

/// `path` if it exists, else an empty path.
Path if_exists(const Path& path);

/// A new, private folder in the system's temporary one, removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  Path operator/(const Path& name) const { return path_ / name; }

 private:
  Path path_;
};

}  // namespace geoflow::bench
