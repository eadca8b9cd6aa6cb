#include "app/video/outputs.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "app/files.h"
#include "geoflow/formats/video/video.h"

namespace geoflow {
namespace {

bool is_finished(const std::string& path) {
  if (path.ends_with(".flo")) return holds_whole_flo(path);
  std::error_code absent;
  return std::filesystem::file_size(path, absent) > 0 && !absent;
}

}  // namespace

VideoOutputs::VideoOutputs(const VideoJob& job)
    : job_(job),
      patterns_{NamePattern(job.output), NamePattern(job.extra.backward),
                NamePattern(job.extra.occlusions), NamePattern(job.extra.backward_occlusions),
                NamePattern(job.extra.confidence)} {}

void VideoOutputs::check(const FrameSource& source) const {
  std::set<std::string> taken;
  const auto take = [&](const std::string& name) {
    if (name.empty()) return;
    if (source.claims(name)) {
      Origin(name).refuse(
          "this output would replace an input, or count as a frame; write it into "
          "another folder");
    }
    if (!taken.insert(place_of(name)).second) {
      Origin(name).refuse("two outputs would get this name; give each a name or folder of its own");
    }
  };
  const bool is_video = is_named_as_video(job_.preview);
  if (is_video) take(job_.preview);
  const NamePattern pictures(is_video ? "" : job_.preview);
  const int64_t first = source.first_number();
  const int64_t apart = int64_t{source.stride()} * job_.step;
  // The second pair starts where the first ends.
  for (const PairNumbers pair :
       {PairNumbers{first, first + apart}, {first + apart, first + 2 * apart}}) {
    for (const NamePattern& pattern : patterns_) take(pattern.name(pair));
    take(pictures.name(pair));
  }
}

ExtraOutputs VideoOutputs::extra(PairNumbers pair) const {
  return {patterns_[1].name(pair), patterns_[2].name(pair), patterns_[3].name(pair),
          job_.extra.invert_masks, patterns_[4].name(pair)};
}

bool VideoOutputs::are_finished(PairNumbers pair) const {
  return std::ranges::all_of(patterns_, [&](const NamePattern& pattern) {
    const std::string name = pattern.name(pair);
    return name.empty() || is_finished(name);
  });
}

void VideoOutputs::make_folders(PairNumbers pair) const {
  for (const NamePattern& pattern : patterns_) make_folder_of(pattern.name(pair));
}

}  // namespace geoflow
