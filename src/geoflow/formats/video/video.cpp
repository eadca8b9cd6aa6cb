#include "geoflow/formats/video/video.h"

#include <fcntl.h>
#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <filesystem>
#include <vector>

#include "geoflow/formats/message.h"

namespace geoflow {
namespace {

namespace fs = std::filesystem;
using OwnedFile = std::unique_ptr<FILE, int (*)(FILE*)>;

constexpr const char* kProgram = "geoflow-video";

OwnedFile open_video(const std::string& path, const Origin& origin) {
  std::error_code absent;
  if (fs::is_character_file(path, absent)) {
    origin.refuse("a video cannot come from a terminal or a device; give a file or a pipe");
  }
  // Standard input may be a socket, which cannot be opened by name.
  FILE* file = path == "/dev/stdin" ? fdopen(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0), "r")
                                    : std::fopen(path.c_str(), "re");
  if (file == nullptr) origin.refuse("cannot open: " + system_reason(errno) + "; check the path");
  return {file, std::fclose};
}

/// False for a pipe, from which it takes nothing.
bool starts_as_tiff(int descriptor) {
  char start[4] = {};
  if (pread(descriptor, start, sizeof start, 0) != sizeof start) return false;
  return std::ranges::any_of(
      std::array{"II*\0", "II+\0", "MM\0*", "MM\0+"},
      [&](const char* magic) { return std::memcmp(start, magic, sizeof start) == 0; });
}

/// It lies beside the output, whose disk must hold the video anyway.
OwnedFile scratch_for(const OutputFile& output) {
  std::string name = fs::absolute(output.path()).replace_filename(".geoflow-XXXXXX");
  const int descriptor = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor < 0) output.fail(errno);
  unlink(name.c_str());
  FILE* file = fdopen(descriptor, "r");
  if (file == nullptr) output.fail(errno);
  return {file, std::fclose};
}

cv::Mat receive_matrix(const Helper& helper, const Origin& origin) {
  const auto [status, matrix] = helper.receive();
  if (status == HelperStatus::too_large) origin.refuse_as_too_large("a frame");
  if (matrix.empty()) {
    origin.refuse("geoflow-video crashed; if the file is sound, update FFmpeg");
  }
  return matrix;
}

/// Passes on warnings and refusals, and returns the next other note.
VideoNote receive_note(const Helper& helper, const Origin& origin) {
  while (true) {
    const cv::Mat bytes = receive_matrix(helper, origin);
    if (bytes.total() * bytes.elemSize() != sizeof(VideoNote)) {
      origin.refuse("geoflow-video is of another release; install both together");
    }
    const VideoNote note = *bytes.ptr<VideoNote>();
    if (note.kind == VideoNote::refusal) origin.refuse(note.text);
    if (note.kind != VideoNote::warning) return note;
    origin.warn(note.text);
  }
}

}  // namespace

bool is_named_as_video(const std::string& path) {
  constexpr const char* kExtensions[] = {".avi", ".mkv", ".mov", ".mp4", ".webm"};
  const std::string extension = fs::path(path).extension();
  return std::ranges::any_of(
      kExtensions, [&](const char* known) { return strcasecmp(known, extension.c_str()) == 0; });
}

VideoReader::VideoReader(const std::string& path, const Origin& origin) : origin_(origin) {
  const OwnedFile file = open_video(path, origin);
  const int descriptor = fileno(file.get());
  const std::vector<std::string> job = {starts_as_tiff(descriptor) ? "pages" : "read"};
  helper_ = std::make_unique<Helper>(kProgram, job, std::vector<std::string>(), origin, descriptor);
  opened_ = receive_note(*helper_, origin_);
}

VideoReader::Frame VideoReader::next() {
  const VideoNote note = receive_note(*helper_, origin_);
  return {note, note.kind == VideoNote::frame ? receive_matrix(*helper_, origin_) : cv::Mat()};
}

VideoWriter::VideoWriter(const std::string& path, double frames_per_second, double pixel_aspect)
    : file_(path),
      scratch_(scratch_for(file_)),
      helper_(kProgram,
              {"write", file_.extension(), std::to_string(frames_per_second),
               std::to_string(pixel_aspect)},
              {}, Origin(path), fileno(scratch_.get())) {}

void VideoWriter::add(const cv::Mat& picture) {
  if (!helper_.send(picture)) await_end();
}

void VideoWriter::commit() {
  constexpr size_t kPieceBytes = size_t{1} << 20;
  helper_.send({});
  await_end();
  std::rewind(scratch_.get());
  std::vector<char> piece(kPieceBytes);
  while (const size_t count = std::fread(piece.data(), 1, piece.size(), scratch_.get())) {
    file_.write({piece.data(), count});
  }
  if (std::ferror(scratch_.get()) != 0) file_.fail(errno);
  file_.commit();
}

/// Throws Error, with the helper's cause, unless the video is whole.
void VideoWriter::await_end() const {
  const VideoNote note = receive_note(helper_, Origin(file_.path()));
  if (note.kind == VideoNote::write_error) file_.fail(note.error_number);
}

}  // namespace geoflow
