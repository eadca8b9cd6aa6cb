#include "geoflow/formats/video/video.h"

#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <filesystem>

#include "geoflow/formats/input_file.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/video/damage.h"

namespace geoflow {
namespace {

namespace fs = std::filesystem;

constexpr const char* kProgram = "geoflow-video";

/// A full path, which FFmpeg cannot take for an address.
std::string checked_path(const Origin& origin) {
  std::error_code failure;
  if (fs::is_other(origin.name(), failure)) {
    origin.refuse("a video cannot come from a pipe or a device; save it as a file");
  }
  const InputFile readable(origin.name());
  return fs::canonical(origin.name());
}

/// A hidden name beside the output, whose disk must hold the video anyway.
std::string scratch_for(const OutputFile& file) {
  const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
  return fs::absolute(file.path())
      .replace_filename(".geoflow-" + std::to_string(getpid()) + "-" + std::to_string(now) +
                        file.extension());
}

}  // namespace

bool is_named_as_video(const std::string& path) {
  constexpr const char* kExtensions[] = {".avi", ".mkv", ".mov", ".mp4", ".webm"};
  const std::string extension = fs::path(path).extension();
  return std::ranges::any_of(
      kExtensions, [&](const char* known) { return strcasecmp(known, extension.c_str()) == 0; });
}

VideoReader::VideoReader(const std::string& path)
    : origin_(path), helper_(kProgram, {"read", checked_path(origin_)}, {}, origin_) {
  const cv::Mat facts = helper_.receive().matrix;
  if (facts.type() != CV_64FC1 || facts.total() != 2) {
    origin_.refuse(
        "not a video that OpenCV can read, or a damaged one; give a video, a folder of "
        "frames or a pattern such as frame_%03d.png");
  }
  const auto if_below = [](double value, double most) {
    return value > 0 && value < most ? value : 0;
  };
  claimed_frames_ = static_cast<int64_t>(if_below(facts.at<double>(0), 1e9));
  frames_per_second_ = if_below(facts.at<double>(1), 1000);
}

VideoReader::Frame VideoReader::next() {
  for (bool near_damage = false;; near_damage = true) {
    const auto [status, matrix] = helper_.receive();
    if (status == HelperStatus::too_large) origin_.refuse_as_too_large("a frame");
    if (status == HelperStatus::done) return {matrix, matrix.empty(), near_damage};
    if (matrix.empty()) return {{}, true, true};
    if (matrix.at<int>(0) == static_cast<int>(VideoDamage::lost)) return {{}, false, near_damage};
  }
}

VideoWriter::VideoWriter(const std::string& path, double frames_per_second)
    : file_(path),
      helper_(kProgram,
              {"write", scratch_for(file_), to_text(static_cast<float>(frames_per_second))}, {},
              Origin(path)) {}

void VideoWriter::add(const cv::Mat& picture) {
  if (!helper_.send(picture)) fail();
}

void VideoWriter::commit() {
  add({});
  while (true) {
    const auto [status, piece] = helper_.receive();
    if (status != HelperStatus::done) fail();
    if (piece.empty()) return file_.commit();
    file_.write(piece);
  }
}

void VideoWriter::fail() const {
  Origin(file_.path()).refuse("OpenCV cannot write this video; try .avi, or a pattern of pictures");
}

}  // namespace geoflow
