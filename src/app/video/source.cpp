#include "app/video/source.h"

#include <filesystem>
#include <utility>

#include "app/video/array_stack.h"
#include "geoflow/formats/array/npz.h"
#include "geoflow/formats/image/exif.h"
#include "geoflow/formats/video/video.h"
#include "geoflow/inputs/frames.h"

namespace geoflow {
namespace {

std::string frame_name(int64_t number) {
  return "frame " + std::to_string(number);
}

class FileEach : public FrameSource {
 public:
  FileEach(const std::string& name, Listing listing, Orientation orientation,
           const Listeners& listeners)
      : listing_(std::move(listing)), orientation_(orientation), listeners_(listeners) {
    if (listing_.files.size() < 2) {
      Origin(name).refuse(std::string(listing_.files.empty() ? "no frame" : "only one frame") +
                          " was found; give at least two");
    }
  }

  SharedFrame next() override {
    if (next_ == listing_.files.size()) return nullptr;
    const Listing::File& frame = listing_.files[next_++];
    const auto decode = [frame, orientation = orientation_, &listeners = listeners_] {
      try {
        InputFile file(frame.path, listeners.warn);
        return read_pair_image(file, orientation);
      } catch (const Error& error) {
        listeners.fault(frame_name(frame.number) + ": " + error.what());
        return cv::Mat();
      }
    };
    return std::make_shared<VideoFrame>(FrameFacts{frame.number, frame.path, frame.path}, decode);
  }

  int64_t expected_frames() const override { return std::ssize(listing_.files); }
  const Listing* listing() const override { return &listing_; }

 private:
  Listing listing_;
  Orientation orientation_;
  const Listeners& listeners_;
  size_t next_ = 0;
};

/// A video or a TIFF.
class OneFile : public FrameSource {
 public:
  OneFile(const std::string& name, Orientation orientation, const Listeners& listeners)
      : origin_(name, listeners.warn),
        reader_(path_of_source(name), origin_),
        orientation_(orientation),
        listeners_(listeners) {}

  SharedFrame next() override {
    const VideoReader::Frame frame = reader_.next();
    const VideoNote& note = frame.note;
    if (note.kind == VideoNote::end) {
      is_cut_short_ = note.is_damaged;
      return nullptr;
    }
    if (note.follows_gap) ++gaps_;
    const FrameFacts facts = {.number = next_,
                              .name = origin_.message(frame_name(next_)),
                              .seconds = note.seconds,
                              .gaps = gaps_,
                              .is_key = note.is_key,
                              .is_damaged = note.is_damaged,
                              .is_lost = frame.image.empty(),
                              .pixel_aspect = note.pixel_aspect};
    ++next_;
    const auto decode = [image = oriented(frame), name = facts.name, &fault = listeners_.fault] {
      if (image.empty()) fault(name + " is damaged, and cannot be decoded");
      return image;
    };
    return std::make_shared<VideoFrame>(facts, decode);
  }

  bool is_cut_short() const override { return is_cut_short_; }
  int64_t expected_frames() const override { return reader_.expected_frames(); }
  double frames_per_second() const override { return reader_.frames_per_second(); }

 private:
  /// A TIFF's page is treated as any image is.
  cv::Mat oriented(const VideoReader::Frame& frame) {
    const int tag = frame.note.orientation;
    if (tag < 2 || tag > 8 || frame.image.empty()) return frame.image;
    if (orientation_ == Orientation::upright) return turn_upright(frame.image, tag);
    if (!std::exchange(has_warned_, true)) {
      origin_.warn("its orientation (" + describe_orientation(tag) +
                   ") is ignored; give --upright to apply it");
    }
    return frame.image;
  }

  Origin origin_;
  VideoReader reader_;
  Orientation orientation_;
  const Listeners& listeners_;
  int64_t next_ = 0;
  int64_t gaps_ = 0;
  bool is_cut_short_ = false;
  bool has_warned_ = false;
};

class OneArray : public FrameSource {
 public:
  OneArray(const std::string& path, const Listeners& listeners)
      : file_(path, listeners.warn), stack_(file_) {}

  SharedFrame next() override {
    const cv::Mat image = stack_.next();
    if (image.empty()) return nullptr;
    const FrameFacts facts = {next_, file_.message(frame_name(next_))};
    ++next_;
    return std::make_shared<VideoFrame>(facts, [image] { return image; });
  }

  bool is_cut_short() const override { return next_ < stack_.frames(); }
  int64_t expected_frames() const override { return stack_.frames(); }

 private:
  InputFile file_;
  ArrayStack stack_;
  int64_t next_ = 0;
};

}  // namespace

std::string path_of_source(const std::string& name) {
  return name == "-" ? "/dev/stdin" : name;
}

std::unique_ptr<FrameSource> open_frames(const std::string& name, Orientation orientation,
                                         const Listeners& listeners) {
  const std::string path = path_of_source(name);
  std::error_code absent;
  std::optional<Listing> listing;
  if (std::filesystem::is_directory(path, absent)) {
    listing = list_folder(name);
  } else if (!std::filesystem::exists(path, absent)) {
    listing = list_pattern(name);
  } else if (std::filesystem::is_regular_file(path, absent)) {
    // Under this name, standard input is opened anew, and so keeps its position.
    const std::string own_path = path == "/dev/stdin" ? "/dev/fd/0" : path;
    if (InputFile file(own_path); is_array(file)) {
      return std::make_unique<OneArray>(own_path, listeners);
    }
  }
  if (!listing) return std::make_unique<OneFile>(name, orientation, listeners);
  return std::make_unique<FileEach>(name, std::move(*listing), orientation, listeners);
}

}  // namespace geoflow
