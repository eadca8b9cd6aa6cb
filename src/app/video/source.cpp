#include "app/video/source.h"

#include <filesystem>
#include <utility>

#include "app/files.h"
#include "app/video/listing.h"
#include "geoflow/formats/video/video.h"
#include "geoflow/inputs/frames.h"

namespace geoflow {
namespace {

class FileEach : public FrameSource {
 public:
  FileEach(const std::string& name, Listing listing, Orientation orientation,
           const Listeners& listeners)
      : origin_(name),
        listing_(std::move(listing)),
        orientation_(orientation),
        listeners_(listeners) {
    if (listing_.files.size() < 2) {
      origin_.refuse(std::string(listing_.files.empty() ? "no frame" : "only one frame") +
                     " was found; give at least two");
    }
  }

  std::shared_ptr<VideoFrame> next() override {
    if (next_ == listing_.files.size()) return nullptr;
    const Listing::File& file = listing_.files[next_];
    if (next_ > 0) report_gap(listing_.files[next_ - 1].number, file.number);
    ++next_;
    return std::make_shared<VideoFrame>(file.number, file.path, [&] { return decode(file); });
  }

  int64_t first_number() const override { return listing_.files[0].number; }
  int stride() const override { return listing_.stride; }
  int64_t expected_frames() const override { return std::ssize(listing_.files); }
  bool claims(const std::string& path) const override {
    return listing_.would_list(place_of(path));
  }

 private:
  void report_gap(int64_t before, int64_t after) const {
    const int64_t first = before + listing_.stride;
    const int64_t last = after - listing_.stride;
    if (first > last) return;
    const std::string which =
        first == last ? "frame " + std::to_string(first) + " is"
                      : "frames " + std::to_string(first) + " to " + std::to_string(last) + " are";
    listeners_.fault(origin_.message(
        which + " missing; to pair the frames that exist, give their folder instead"));
  }

  cv::Mat decode(const Listing::File& frame) const {
    try {
      InputFile file(frame.path, listeners_.warn);
      return read_pair_image(file, orientation_);
    } catch (const Error& error) {
      listeners_.fault("frame " + std::to_string(frame.number) + ": " + error.what());
      return {};
    }
  }

  Origin origin_;
  Listing listing_;
  Orientation orientation_;
  const Listeners& listeners_;
  size_t next_ = 0;
};

class OneFile : public FrameSource {
 public:
  OneFile(const std::string& path, const Listeners& listeners)
      : origin_(path, listeners.warn), reader_(path), listeners_(listeners) {}

  std::shared_ptr<VideoFrame> next() override {
    const VideoReader::Frame frame = reader_.next();
    const std::string name = "frame " + std::to_string(next_);
    if (frame.image.empty() && !frame.is_end) {
      listeners_.fault(origin_.message(name + " is damaged, and cannot be decoded"));
    } else if (frame.near_damage) {
      listeners_.fault(origin_.message("the video is damaged or cut short near " + name +
                                       ", so the flow there may be wrong"));
    }
    if (frame.is_end) {
      check_length();
      return nullptr;
    }
    return std::make_shared<VideoFrame>(next_++, origin_.message(name),
                                        [image = frame.image] { return image; });
  }

  int64_t expected_frames() const override { return reader_.claimed_frames(); }
  double frames_per_second() const override { return reader_.frames_per_second(); }
  bool claims(const std::string& path) const override {
    return place_of(path) == place_of(origin_.name());
  }

 private:
  /// Only a warning, since a sound file that was trimmed, or whose rate varies, claims more too.
  void check_length() const {
    if (next_ >= reader_.claimed_frames()) return;
    origin_.warn("the file claims " + std::to_string(reader_.claimed_frames()) + " frames, and " +
                 std::to_string(next_) + " were found; check that it is whole");
  }

  Origin origin_;
  VideoReader reader_;
  const Listeners& listeners_;
  int64_t next_ = 0;
};

}  // namespace

std::unique_ptr<FrameSource> open_frames(const std::string& name, Orientation orientation,
                                         const Listeners& listeners) {
  std::error_code absent;
  std::optional<Listing> listing;
  if (std::filesystem::is_directory(name, absent)) {
    listing = list_folder(name);
  } else if (!std::filesystem::exists(name, absent)) {
    listing = list_pattern(name);
  }
  if (!listing) return std::make_unique<OneFile>(name, listeners);
  return std::make_unique<FileEach>(name, std::move(*listing), orientation, listeners);
}

}  // namespace geoflow
