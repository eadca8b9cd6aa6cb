#include "bench/data/user_files.h"

#include <map>
#include <set>

#include "geoflow/error.h"

namespace geoflow::bench {
namespace {

/// The files of one kind.
class UserFolder {
 public:
  UserFolder(Path root, const char* usual_extension)
      : root_(std::move(root)), usual_extension_(usual_extension) {}

  /// Empty if there is none.
  Path file_of(const std::string& pair) {
    const size_t slash = pair.find('/');
    const bool has_first_folder = !if_exists(root_ / pair.substr(0, slash)).empty();
    const Path stem = root_ / (has_first_folder ? pair : pair.substr(slash + 1));
    Path file = files_in(stem.parent_path())[stem.filename()];
    if (file.empty() || taken_.insert(file).second) return file;
    throw Error(file.string() + ": two pairs have this name; put those of " +
                pair.substr(0, slash) + " in a folder of that name");
  }

 private:
  /// By their names up to the first dot. Of several, as when matches and edges share a folder, the
  /// one with the usual extension wins.
  std::map<std::string, Path>& files_in(const Path& folder) {
    const auto [place, is_new] = folders_.try_emplace(folder);
    if (!is_new || if_exists(folder).empty()) return place->second;
    for (const Path& file : list_folder(folder)) {
      const std::string name = file.filename();
      Path& known = place->second[name.substr(0, name.find('.'))];
      if (known.empty() || file.extension() == usual_extension_) known = file;
    }
    return place->second;
  }

  Path root_;
  const char* usual_extension_;
  std::map<Path, std::map<std::string, Path>> folders_;
  std::set<Path> taken_;
};

}  // namespace

void add_user_files(Cases& found, const Path& matches, const Path& edges) {
  UserFolder match_files(matches, ".txt"), edge_files(edges, ".bin");
  const std::string example = found.cases.at(0).pair;
  for (Case& pair : found.cases) {
    if (!matches.empty()) pair.matches = match_files.file_of(pair.pair);
    if (!edges.empty()) pair.edges = edge_files.file_of(pair.pair);
    if (!pair.matches.empty()) pair.matcher = std::filesystem::canonical(matches).filename();
  }
  const size_t lacking = std::erase_if(found.cases, [&](const Case& pair) {
    return pair.matches.empty() != matches.empty() || pair.edges.empty() != edges.empty();
  });
  if (found.cases.empty()) {
    throw Error("--matches, --edges: no pair has all its files; name them like DIR/" + example +
                ".txt");
  }
  if (lacking > 0) {
    found.notes.push_back(
        "Pairs left out for lack of matches or edges: " + std::to_string(lacking) + '.');
  }
}

}  // namespace geoflow::bench
