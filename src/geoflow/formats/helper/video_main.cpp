// geoflow-video: OpenCV's video codecs in a process of their own.
//
//   geoflow-video read FILE         -> frame count and rate, the frames, an empty message
//   geoflow-video write FILE RATE   frames, an empty message -> pieces of a file, an empty message
//
// For writing, FILE is scratch space. It must not exist, and its extension chooses the format.

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <opencv2/videoio.hpp>
#include <string>
#include <vector>

#include "geoflow/formats/helper/protocol.h"
#include "geoflow/formats/video/damage.h"

namespace geoflow {
namespace {

/// A failed read is the end of the video unless one of this many more succeeds.
constexpr int kMostLostInARow = 1000;

constexpr int kPieceBytes = 1 << 20;

/// Standard error, where alone FFmpeg tells of damage that it conceals.
class DecoderLog {
 public:
  DecoderLog() { dup2(memfd_create("log", 0), STDERR_FILENO); }

  /// Whether it has done so since the last call. It also remarks on sound files.
  bool has_complained() {
    std::string text(1 << 14, '\0');
    const off_t end = lseek(STDERR_FILENO, 0, SEEK_END);
    const size_t fresh = std::clamp<off_t>(end - seen_, 0, std::ssize(text));
    text.resize(std::max<ssize_t>(pread(STDERR_FILENO, text.data(), fresh, seen_), 0));
    seen_ = end;
    constexpr const char* kWords[] = {"error",     "Error",   "corrupt", "damaged",
                                      "premature", "partial", "overread"};
    return std::ranges::any_of(kWords,
                               [&](const char* word) { return text.find(word) != text.npos; });
  }

 private:
  off_t seen_ = 0;
};

void send_damage(VideoDamage damage) {
  send_message(kHelperSocket, cv::Mat1i(1, 1, static_cast<int>(damage)), HelperStatus::failed);
}

bool read_video(const std::string& path) {
  DecoderLog log;
  cv::VideoCapture video;
  // Other backends would take the name for a pipeline or a device.
  if (!video.open(path, cv::CAP_FFMPEG) && !video.open(path, cv::CAP_OPENCV_MJPEG)) return false;
  const cv::Vec2d facts(video.get(cv::CAP_PROP_FRAME_COUNT), video.get(cv::CAP_PROP_FPS));
  send_message(kHelperSocket, cv::Mat(facts));
  cv::Mat frame;
  for (int lost = 0; lost <= kMostLostInARow;) {
    if (!video.read(frame)) {
      ++lost;
      continue;
    }
    if (log.has_complained() && lost == 0) send_damage(VideoDamage::concealed);
    for (; lost > 0; --lost) send_damage(VideoDamage::lost);
    if (!send_message(kHelperSocket, frame)) return false;
  }
  if (log.has_complained()) send_damage(VideoDamage::concealed);
  return true;
}

/// The codecs for a file's name, the most widely played first.
std::vector<const char*> codecs_for(const std::string& path) {
  if (path.ends_with(".avi")) return {"MJPG"};
  if (path.ends_with(".webm")) return {"VP80", "VP90"};
  return {"avc1", "mp4v"};
}

/// Codecs keep colour at half size, and would cut off an odd row or column.
cv::Mat with_even_size(const cv::Mat& frame) {
  cv::Mat even;
  cv::copyMakeBorder(frame, even, 0, frame.rows % 2, 0, frame.cols % 2, cv::BORDER_REPLICATE);
  return even;
}

bool write_video(const std::string& scratch, double rate) {
  cv::Mat frame;
  if (!receive_message(kHelperSocket, frame) || frame.empty()) return false;
  const int file = open(scratch.c_str(), O_RDONLY | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
  if (file < 0) return false;
  cv::VideoWriter video;
  for (const char* code : codecs_for(scratch)) {
    const int codec = cv::VideoWriter::fourcc(code[0], code[1], code[2], code[3]);
    if (video.open(scratch, cv::CAP_FFMPEG, codec, rate, with_even_size(frame).size())) break;
  }
  unlink(scratch.c_str());  // From here on, it vanishes with the process.
  if (!video.isOpened()) return false;
  while (!frame.empty()) {
    video.write(with_even_size(frame));
    if (!receive_message(kHelperSocket, frame)) return false;
  }
  video.release();

  const cv::Mat piece(1, kPieceBytes, CV_8UC1);
  for (ssize_t count = 0; (count = read(file, piece.data, kPieceBytes)) != 0;) {
    if (count < 0 || !send_message(kHelperSocket, piece.colRange(0, count))) return false;
  }
  return lseek(file, 0, SEEK_CUR) > 0;
}

HelperStatus serve(const std::vector<std::string>& words) {
  try {
    const bool done =
        words[0] == "read" ? read_video(words[1]) : write_video(words[1], std::stod(words.at(2)));
    return done ? HelperStatus::done : HelperStatus::failed;
  } catch (const std::bad_alloc&) {
    return HelperStatus::out_of_memory;
  } catch (const cv::Exception& error) {
    return error.code == cv::Error::StsNoMem ? HelperStatus::out_of_memory : HelperStatus::failed;
  }
}

}  // namespace
}  // namespace geoflow

int main(int argc, char** argv) {
  if (argc < 3 || !geoflow::send_message(geoflow::kHelperSocket, {})) {
    std::fputs("geoflow-video reads and writes videos for geoflow, which starts it itself.\n",
               stderr);
    return EXIT_FAILURE;
  }
  // It ends when its caller does, and so never between making the scratch file and removing it.
  for (const int number : {SIGHUP, SIGINT, SIGTERM}) std::signal(number, SIG_IGN);
  geoflow::send_message(geoflow::kHelperSocket, {}, geoflow::serve({argv + 1, argv + argc}));
  std::_Exit(EXIT_SUCCESS);
}
