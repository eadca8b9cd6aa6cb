#include "bench/data/sintel.h"

#include <map>
#include <string>

#include "geoflow/error.h"

namespace geoflow::bench {
namespace {

/// The files of one folder tree, by "SEQUENCE/frame_0001".
using FrameFiles = std::map<std::string, Path>;

/// Where a frame has several files, as when matches and edges share a folder, the one with the
/// usual extension wins.
FrameFiles index_frames(const Path& root, const char* usual_extension) {
  FrameFiles files;
  for (const Path& sequence : list_folder(root)) {
    if (!std::filesystem::is_directory(sequence)) continue;
    for (const Path& file : list_folder(sequence)) {
      const std::string name = file.filename();
      Path& known = files[sequence.filename() / name.substr(0, name.find('.'))];
      if (known.empty() || file.extension() == usual_extension) known = file;
    }
  }
  return files;
}

FrameFiles index_user_files(const Path& folder, const std::string& pass,
                            const char* usual_extension) {
  if (folder.empty()) return {};
  return index_frames(if_exists(folder / pass).empty() ? folder : folder / pass, usual_extension);
}

}  // namespace

Cases read_sintel(const SintelOptions& options) {
  const Path root = std::filesystem::absolute(options.root);
  const Path training = if_exists(root / "training").empty() ? root : root / "training";
  if (if_exists(training / "flow").empty() || if_exists(training / options.pass).empty()) {
    throw Error(
        options.root.string() + ": training/flow or training/" + options.pass +
        " is missing; name the unpacked MPI-Sintel-complete folder, and the pass clean or final");
  }
  FrameFiles matches = index_user_files(options.matches, options.pass, ".txt");
  FrameFiles edges = index_user_files(options.edges, options.pass, ".bin");
  const FrameFiles frames = index_frames(training / options.pass, ".png");

  Cases found;
  int incomplete = 0;
  for (const auto& [key, truth] : index_frames(training / "flow", ".flo")) {
    const auto frame = frames.find(key);
    if (frame == frames.end() || truth.extension() != ".flo") continue;
    const auto next = std::next(frame);
    Case pair;
    pair.data_set = pair.preset = "sintel";
    pair.sequence = truth.parent_path().filename();
    pair.pair = options.pass + '/' + key;
    pair.truth = truth;
    pair.occlusions = if_exists(training / "occlusions" / (key + ".png"));
    pair.invalid = if_exists(training / "invalid" / (key + ".png"));
    pair.matches = matches[key];
    pair.edges = edges[key];
    if (next == frames.end() || next->second.parent_path() != frame->second.parent_path() ||
        pair.matches.empty() != options.matches.empty() ||
        pair.edges.empty() != options.edges.empty()) {
      ++incomplete;
      continue;
    }
    pair.frame1 = frame->second;
    pair.frame2 = next->second;
    if (!options.matches.empty()) {
      pair.matcher = std::filesystem::canonical(options.matches).filename();
    }
    found.cases.push_back(pair);
  }

  if (found.cases.empty()) {
    throw Error(options.root.string() +
                ": no pair has all its files; name matches and edges like alley_1/frame_0001.txt");
  }
  if (incomplete > 0) {
    found.notes.push_back("Pairs left out for lack of a second frame, matches or edges: " +
                          std::to_string(incomplete) + '.');
  }
  return found;
}

}  // namespace geoflow::bench
