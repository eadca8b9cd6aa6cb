#include "geoflow/formats/input_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "geoflow/formats/descriptor.h"
#include "geoflow/formats/message.h"

namespace geoflow {
namespace {

/// One page holds any usual header. The bulk of a file goes straight to its destination.
constexpr size_t kLookAheadBytes = 4096;

/// UTF-8 has no byte above 127 on its own; Windows' code pages write an accented letter so.
bool seems_in_code_page(const std::string& name) {
  const auto is_high = [&](size_t i) { return i < name.size() && (name[i] & 0x80) != 0; };
  for (size_t i = 0; i < name.size(); ++i) {
    if (is_high(i) && !is_high(i - 1) && !is_high(i + 1)) return true;
  }
  return false;
}

}  // namespace

InputFile::InputFile(const std::string& path, Warn warn) : Origin(path, std::move(warn)) {
  // Standard input may be a socket, which cannot be opened by name.
  descriptor_ = path == "/dev/stdin" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                     : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor_ < 0) {
    const std::string reason = system_reason(errno);
    refuse("cannot open: " + reason +
           (seems_in_code_page(path)
                ? "; the name is not UTF-8, so save the list or the script as that"
                : "; check the path"));
  }
  struct stat status {};
  fstat(descriptor_, &status);
  if (S_ISDIR(status.st_mode)) {
    close(descriptor_);
    refuse("is a folder; name a file");
  }
  if (S_ISREG(status.st_mode) && status.st_size > 0) {
    unread_ =
        status.st_size - std::clamp<off_t>(lseek(descriptor_, 0, SEEK_CUR), 0, status.st_size);
  }
}

InputFile::InputFile(std::string name, std::string_view bytes, Warn warn)
    : Origin(std::move(name), std::move(warn)), unread_(0), ahead_(bytes) {}

InputFile::~InputFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

size_t InputFile::read_some(char* to, size_t count) {
  if (descriptor_ < 0) return 0;
  const ssize_t got = read_waiting(descriptor_, to, count);
  if (got < 0) refuse("cannot read: " + system_reason(errno) + "; check the file and its disk");
  if (got == 0) close(std::exchange(descriptor_, -1));
  if (unread_) *unread_ -= std::min<uint64_t>(*unread_, got);
  return got;
}

std::string_view InputFile::peek(size_t count) {
  if (ahead_.size() >= count || descriptor_ < 0) return ahead_;
  std::vector<char> buffer(std::max(count, kLookAheadBytes));
  size_t filled = ahead_.copy(buffer.data(), ahead_.size());
  while (filled < count && descriptor_ >= 0) {
    filled += read_some(buffer.data() + filled, buffer.size() - filled);
  }
  buffer_ = std::move(buffer);
  ahead_ = {buffer_.data(), filled};
  return ahead_;
}

size_t InputFile::read(void* to, size_t count) {
  char* bytes = static_cast<char*>(to);
  size_t filled = ahead_.copy(bytes, count);
  skip(filled);
  while (filled < count && descriptor_ >= 0) filled += read_some(bytes + filled, count - filled);
  return filled;
}

void InputFile::read_exactly(void* to, size_t count) {
  if (read(to, count) < count) refuse_as_cut_short();
}

std::string InputFile::read_all(uint64_t most) {
  std::string bytes;
  while (!peek(1).empty()) {
    const size_t start = bytes.size();
    const uint64_t room = most - start;
    const uint64_t more =
        std::max<uint64_t>(remaining().value_or(std::min<uint64_t>(start, room)), ahead_.size());
    if (more > room) refuse_as_too_long(most);
    bytes.resize(start + more);
    bytes.resize(start + read(&bytes[start], more));
  }
  return bytes;
}

std::optional<uint64_t> InputFile::remaining() const {
  if (!unread_) return std::nullopt;
  return *unread_ + ahead_.size();
}

void InputFile::require(uint64_t count) const {
  if (remaining().value_or(count) < count) refuse_as_cut_short();
}

}  // namespace geoflow
