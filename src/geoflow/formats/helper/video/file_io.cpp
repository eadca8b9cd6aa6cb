#include "geoflow/formats/helper/video/file_io.h"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

namespace geoflow {
namespace {

constexpr int kBufferBytes = 1 << 16;

int read_piece(void* /*opaque*/, uint8_t* to, int count) {
  while (true) {
    // A stream may fall silent for good, so the caller's end must wake this too.
    pollfd waits[] = {{STDIN_FILENO, POLLIN, 0}, {kHelperSocket, POLLIN, 0}};
    if (poll(waits, std::size(waits), -1) < 0 && errno == EINTR) continue;
    if (waits[1].revents != 0) std::_Exit(EXIT_SUCCESS);
    const ssize_t got = read(STDIN_FILENO, to, count);
    if (got >= 0) return got > 0 ? static_cast<int>(got) : AVERROR_EOF;
    if (errno == EINTR || errno == EAGAIN) continue;
    refuse(std::string("cannot read: ") + std::strerror(errno) + "; check the file and its disk");
  }
}

/// `Byte` is const from FFmpeg 7 on.
template <class Byte>
int write_piece(void* /*opaque*/, Byte* bytes, int count) {
  const auto move = [](Byte* at, size_t left) { return write(STDIN_FILENO, at, left); };
  if (!move_all(bytes, count, move)) {
    finish({.kind = VideoNote::write_error, .error_number = errno});
  }
  return count;
}

int64_t seek_to(void* /*opaque*/, int64_t offset, int whence) {
  struct stat status {};
  if (whence == AVSEEK_SIZE) return fstat(STDIN_FILENO, &status) == 0 ? status.st_size : -1;
  return lseek(STDIN_FILENO, offset, whence & ~AVSEEK_FORCE);
}

uint8_t* new_buffer() {
  return static_cast<uint8_t*>(allocated(av_malloc(kBufferBytes)));
}

}  // namespace

AVIOContext* open_for_reading() {
  const bool can_seek = lseek(STDIN_FILENO, 0, SEEK_CUR) == 0;
  return allocated(avio_alloc_context(new_buffer(), kBufferBytes, 0, nullptr, read_piece, nullptr,
                                      can_seek ? seek_to : nullptr));
}

AVIOContext* open_for_writing() {
  return allocated(
      avio_alloc_context(new_buffer(), kBufferBytes, 1, nullptr, nullptr, write_piece, seek_to));
}

}  // namespace geoflow
