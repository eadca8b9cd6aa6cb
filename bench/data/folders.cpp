#include "bench/data/folders.h"

#include <algorithm>
#include <cstdlib>
#include <string>
#include <system_error>

#include "geoflow/error.h"

namespace geoflow::bench {

namespace fs = std::filesystem;

std::vector<Path> list_folder(const Path& folder) {
  std::error_code error;
  const fs::directory_iterator entries(folder, error);
  if (error) throw Error(folder.string() + ": " + error.message() + "; name a readable folder");
  std::vector<Path> paths;
  for (const fs::directory_entry& entry : entries) paths.push_back(fs::absolute(entry.path()));
  std::sort(paths.begin(), paths.end());
  return paths;
}

void make_folder(const Path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw Error(folder.string() + ": " + error.message() + "; name a writable folder");
}

Path if_exists(const Path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) ? path : Path();
}

ScratchFolder::ScratchFolder() {
  std::error_code error;
  std::string name = fs::temp_directory_path(error) / "geoflow-bench-XXXXXX";
  if (error || mkdtemp(name.data()) == nullptr) {
    throw Error("cannot create a temporary folder; set TMPDIR to a writable one");
  }
  path_ = fs::absolute(name);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace geoflow::bench
