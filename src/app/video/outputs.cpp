#include "app/video/outputs.h"

#include <optional>

#include "app/files.h"
#include "app/resume/contents.h"
#include "app/video/flow_images.h"
#include "geoflow/formats/checksum.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/io.h"

namespace geoflow {

VideoOutputs::VideoOutputs(const VideoJob& job, const Warn& warn)
    : job_(job),
      warn_(warn),
      settings_("video " + job.settings + ' ' + checksum_of_image(job.options.ignore)),
      patterns_{NamePattern(job.output),
                NamePattern(job.images.x, NamePattern::Percent::number),
                NamePattern(job.images.y, NamePattern::Percent::number),
                NamePattern(job.extra.backward),
                NamePattern(job.extra.occlusions),
                NamePattern(job.extra.backward_occlusions),
                NamePattern(job.extra.confidence)},
      record_(warn) {}

std::vector<std::string> VideoOutputs::names(PairNumbers pair) const {
  std::vector<std::string> wanted;
  for (const NamePattern& pattern : patterns_) wanted.push_back(pattern.name(pair));
  std::erase(wanted, "");
  return wanted;
}

std::vector<Product> VideoOutputs::products(PairNumbers pair,
                                            const Both<std::string>& frames) const {
  std::vector<Product> all;
  for (int role = 0; role < kRoles; ++role) {
    std::string options = settings_ + ' ' + std::to_string(role);
    if (role == kX || role == kY) options.append(" ").append(std::to_string(job_.images.bound));
    if ((role == kMask || role == kBackwardMask) && job_.extra.invert_masks) options += " inverted";
    all.push_back({patterns_[role].name(pair), recipe_of(options, frames)});
  }
  return all;
}

bool VideoOutputs::are_done(PairNumbers pair, const Both<std::string>& frames) {
  std::vector<Product> wanted = products(pair, frames);
  if (wanted[0].recipe.empty()) return false;
  std::erase_if(wanted, [](const Product& product) { return product.path.empty(); });
  // The releases that kept no record paired frames in no other way.
  const bool may_lack_record = job_.frames.every == 1 && !job_.frames.reference;
  return record_.are_done(wanted, may_lack_record ? holds_whole_map : nullptr);
}

void VideoOutputs::write(PairNumbers pair, const Both<std::string>& frames,
                         const std::function<FlowResult()>& compute) {
  const std::vector<Product> all = products(pair, frames);
  for (const Product& product : all) make_folder_of(product.path);
  std::array<Checksum, kBackward> checksums;
  std::array<std::optional<OutputFile>, kBackward> forward;
  for (const Role role : {kFlow, kX, kY}) {
    if (!all[role].path.empty()) forward[role].emplace(all[role].path).sum_into(checksums[role]);
  }
  ExtraWriter extra_writer({all[kBackward].path, all[kMask].path, all[kBackwardMask].path,
                            job_.extra.invert_masks, all[kConfidence].path});

  const FlowResult result = compute();
  for (const Product& product : all) {
    if (!product.path.empty()) record_.begin(product.path);
  }
  extra_writer.write(result, warn_);
  for (const Role role : {kX, kY, kFlow}) {
    std::optional<OutputFile>& file = forward[role];
    if (!file) continue;
    if (role == kFlow) {
      write_flow(*file, result.flow, warn_);
    } else {
      write_flow_image(*file, result.flow, role - kX, job_.images.bound, warn_);
    }
  }
  for (int role = 0; role < kRoles; ++role) {
    if (all[role].path.empty()) continue;
    record_.finish(all[role], role < kBackward ? checksums[role].text() : "");
  }
}

std::string VideoOutputs::disown(PairNumbers pair) {
  std::string there;
  for (const std::string& name : names(pair)) {
    if (record_.disown(name) && there.empty()) there = name;
  }
  return there;
}

cv::Mat VideoOutputs::read_flow(PairNumbers pair) const {
  if (!job_.output.empty()) return geoflow::read_flow(patterns_[kFlow].name(pair));
  return read_flow_images({patterns_[kX].name(pair), patterns_[kY].name(pair)}, job_.images.bound);
}

}  // namespace geoflow
