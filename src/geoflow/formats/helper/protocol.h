#pragma once

/// How the library and a helper program talk: over a socket, in messages of a header and the rows
/// of a matrix. A file's bytes travel as one row. The helper starts with an empty message, to show
/// that its libraries have loaded. The functions are inline, since a helper links no geoflow.

#include <sys/socket.h>

#include <cerrno>
#include <cstdint>
#include <opencv2/core/mat.hpp>

namespace geoflow {

/// The helper's end of the socket. Its output streams are /dev/null, since codecs chatter.
constexpr int kHelperSocket = 3;

enum class HelperStatus : int32_t { done, failed, too_large, out_of_memory };

struct HelperHeader {
  HelperStatus status = HelperStatus::failed;
  int32_t rows = 0;
  int32_t cols = 0;
  int32_t type = 0;
};

/// Repeats move(bytes, count), a send() or a recv(), until all have crossed.
template <class Byte, class Move>
bool move_all(Byte* bytes, size_t count, Move move) {
  while (count > 0) {
    const ssize_t moved = move(bytes, count);
    if (moved < 0 && errno == EINTR) continue;
    if (moved <= 0) return false;
    bytes += moved;
    count -= moved;
  }
  return true;
}

// These return false if the other side is gone. None raises SIGPIPE.

inline bool receive_bytes(int socket, void* to, size_t count) {
  return move_all(static_cast<char*>(to), count,
                  [&](char* at, size_t left) { return recv(socket, at, left, 0); });
}

inline bool send_message(int socket, const cv::Mat& matrix,
                         HelperStatus status = HelperStatus::done) {
  const auto send_bytes = [&](const void* bytes, size_t count) {
    return move_all(static_cast<const char*>(bytes), count, [&](const char* at, size_t left) {
      return send(socket, at, left, MSG_NOSIGNAL);
    });
  };
  const HelperHeader header = {status, matrix.rows, matrix.cols, matrix.type()};
  bool sent = send_bytes(&header, sizeof header);
  if (matrix.isContinuous()) {
    return sent && send_bytes(matrix.data, matrix.empty() ? 0 : matrix.total() * matrix.elemSize());
  }
  for (int y = 0; sent && y < matrix.rows; ++y) {
    sent = send_bytes(matrix.ptr(y), matrix.cols * matrix.elemSize());
  }
  return sent;
}

/// For the helper, which trusts the library.
inline bool receive_message(int socket, cv::Mat& matrix) {
  HelperHeader header;
  if (!receive_bytes(socket, &header, sizeof header)) return false;
  matrix = cv::Mat(header.rows, header.cols, header.type);
  return matrix.empty() || receive_bytes(socket, matrix.data, matrix.total() * matrix.elemSize());
}

}  // namespace geoflow
