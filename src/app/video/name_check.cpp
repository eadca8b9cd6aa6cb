#include "app/video/name_check.h"

#include "geoflow/formats/video/video.h"

namespace geoflow {

NameCheck::NameCheck(const VideoJob& job, const FrameSource& source, const VideoOutputs& outputs)
    : job_(job),
      listing_(source.listing()),
      outputs_(outputs),
      pictures_(is_named_as_video(job.preview) ? "" : job.preview) {
  inputs_.add(job.ignore_file);
  inputs_.add(path_of_source(job.source));
  if (listing_ != nullptr) {
    for (const Listing::File& file : listing_->files) inputs_.add(file.path);
  }
  restart();
}

void NameCheck::restart() {
  taken_ = {};
  if (is_named_as_video(job_.preview)) take(job_.preview);
}

void NameCheck::take(PairNumbers pair) {
  for (const std::string& name : outputs_.names(pair)) take(name);
  take(pictures_.name(pair));
}

bool NameCheck::is_taken(const std::string& name) const {
  return taken_.contains(std::hash<std::string>()(place_of(name)));
}

void NameCheck::take(const std::string& name) {
  if (name.empty()) return;
  const std::string place = place_of(name);
  if (inputs_.holds(name) || (listing_ != nullptr && listing_->would_list(place))) {
    Origin(name).refuse(
        "this output would replace an input, or count as a frame; write it into another folder");
  }
  if (taken_.insert(std::hash<std::string>()(place)).second || is_stream(name)) return;
  Origin(name).refuse(std::string("two outputs would get this name; ") +
                      (job_.frames.reference ? "put {j} in it, since all pairs share their {i}"
                                             : "give each a name or folder of its own"));
}

}  // namespace geoflow
