#include "bench/data/downloads.h"

#include <algorithm>
#include <initializer_list>

#include "geoflow/error.h"

namespace geoflow::bench {
namespace {

/// The first of these folders that exists in `root` or in its `training`.
Path find_part(const Path& root, std::initializer_list<std::string> names, const char* archive) {
  for (const std::string& name : names) {
    for (const Path& folder : {root / "training" / name, root / name}) {
      if (!if_exists(folder).empty()) return std::filesystem::absolute(folder);
    }
  }
  throw Error(root.string() + ": " + *names.begin() + " is missing; name the folder in which " +
              archive + " is unpacked");
}

/// Without the hidden ones, which some systems leave beside each file of an archive.
std::vector<Path> files_in(const Path& folder, const char* extension) {
  std::vector<Path> files =
      std::filesystem::is_directory(folder) ? list_folder(folder) : std::vector<Path>();
  std::erase_if(files, [&](const Path& file) {
    return file.extension() != extension || file.filename().string().starts_with('.');
  });
  return files;
}

/// Leaves out the pairs that lack a frame.
Cases with_both_frames(std::vector<Case> cases, const Path& root) {
  const size_t lacking = std::erase_if(cases, [](const Case& pair) {
    return if_exists(pair.frame1).empty() || if_exists(pair.frame2).empty();
  });
  if (cases.empty()) {
    throw Error(root.string() + ": no pair has its two frames and its true flow; unpack it again");
  }
  if (lacking == 0) return {cases, {}};
  return {cases,
          {"Pairs in " + root.string() +
           " left out for lack of a frame: " + std::to_string(lacking) + '.'}};
}

/// frame_0010 after frame_0009.
std::string next_frame(std::string name) {
  for (auto digit = name.rbegin(); digit != name.rend() && (*digit)++ == '9'; ++digit) *digit = '0';
  return name;
}

Cases read_kitti(const Path& root, const std::string& name,
                 std::initializer_list<std::string> cameras, const char* archive) {
  const Path frames = find_part(root, cameras, archive);
  const Path truths = find_part(root, {"flow_occ"}, archive);
  std::vector<Case> cases;
  for (const Path& truth : files_in(truths, ".png")) {
    Case& pair = cases.emplace_back();
    pair.data_set = pair.sequence = name;
    pair.preset = "kitti";
    pair.pair = name / truth.stem();
    pair.frame1 = frames / truth.filename();
    pair.frame2 = frames / (next_frame(truth.stem()) + ".png");
    pair.truth = truth;
    pair.visible_truth = if_exists(truths.parent_path() / "flow_noc" / truth.filename());
  }
  return with_both_frames(cases, root);
}

}  // namespace

Cases read_sintel(const Path& root, const std::string& pass) {
  constexpr const char* kArchive = "MPI-Sintel-complete.zip";
  const bool both = pass == "both";
  const Path truths = find_part(root, {"flow"}, kArchive);
  const Path training = truths.parent_path();
  std::vector<Case> cases;
  for (const std::string& name :
       both ? std::vector<std::string>{"clean", "final"} : std::vector{pass}) {
    if (if_exists(training / name).empty()) {
      throw Error(root.string() + ": the pass " + name + " is missing; give clean, final or both");
    }
    for (const Path& sequence : list_folder(truths)) {
      for (const Path& truth : files_in(sequence, ".flo")) {
        Case& pair = cases.emplace_back();
        pair.data_set = both ? "sintel-" + name : "sintel";
        pair.preset = "sintel";
        pair.sequence = sequence.filename();
        const std::string frame = pair.sequence / truth.stem();
        pair.pair = Path(name) / frame;
        pair.frame1 = training / name / (frame + ".png");
        pair.frame2 = training / name / (next_frame(frame) + ".png");
        pair.truth = truth;
        pair.occlusions = if_exists(training / "occlusions" / (frame + ".png"));
        pair.invalid = if_exists(training / "invalid" / (frame + ".png"));
      }
    }
  }
  return with_both_frames(cases, root);
}

Cases read_kitti_2012(const Path& root) {
  return read_kitti(root, "kitti2012", {"colored_0", "image_0"}, "data_stereo_flow.zip");
}

Cases read_kitti_2015(const Path& root) {
  return read_kitti(root, "kitti2015", {"image_2"}, "data_scene_flow.zip");
}

Cases read_middlebury(const Path& root) {
  const Path frames =
      find_part(root, {"other-data", "other-data-gray"}, "other-color-twoframes.zip");
  std::vector<Case> cases;
  for (const Path& sequence :
       list_folder(find_part(root, {"other-gt-flow"}, "other-gt-flow.zip"))) {
    const Path truth = if_exists(sequence / "flow10.flo");
    if (truth.empty()) continue;
    Case& pair = cases.emplace_back();
    pair.data_set = pair.preset = "middlebury";
    pair.sequence = sequence.filename();
    pair.pair = "middlebury/" + pair.sequence + "/frame10";
    pair.frame1 = frames / pair.sequence / "frame10.png";
    pair.frame2 = frames / pair.sequence / "frame11.png";
    pair.truth = truth;
  }
  return with_both_frames(cases, root);
}

}  // namespace geoflow::bench
