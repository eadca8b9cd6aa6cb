#include "geoflow/formats/descriptor.h"

#include <poll.h>
#include <unistd.h>

#include <cerrno>

#include "geoflow/error.h"
#include "geoflow/formats/message.h"

namespace geoflow {
namespace {

/// Whether a call that failed should be made again. If so, waits until that makes sense.
bool wait_to_retry(int descriptor, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd wanted = {descriptor, event, 0};
  return poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

}  // namespace

ssize_t read_waiting(int descriptor, void* to, size_t count) {
  for (;;) {
    const ssize_t got = read(descriptor, to, count);
    if (got >= 0 || !wait_to_retry(descriptor, POLLIN)) return got;
  }
}

bool write_fully(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && !wait_to_retry(descriptor, POLLOUT)) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

void print_output(std::string_view text) {
  if (write_fully(STDOUT_FILENO, text)) return;
  const std::string reason = system_reason(errno);
  throw Error("cannot write to standard output: " + reason + "; check its place");
}

void print_error_line(const std::string& line) {
  write_fully(STDERR_FILENO, line + '\n');
}

}  // namespace geoflow
