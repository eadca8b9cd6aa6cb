#include "app/resume/record_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <utility>
#include <vector>

#include "geoflow/formats/descriptor.h"
#include "geoflow/formats/origin.h"

namespace geoflow {
namespace {

constexpr std::string_view kTitle = "geoflow-resume ";
constexpr std::string_view kFirstLine = "geoflow-resume 1\n";
constexpr std::string_view kStates[] = {"begun", "done", "found"};

/// An open file that no other run writes meanwhile, as far as the file system has locks.
class LockedFile {
 public:
  LockedFile(const std::string& path, int flags, int lock)
      : descriptor(open(path.c_str(), flags | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, DEFFILEMODE)) {
    while (descriptor >= 0 && flock(descriptor, lock) != 0 && errno == EINTR) {
    }
  }
  LockedFile(const LockedFile&) = delete;
  LockedFile& operator=(const LockedFile&) = delete;
  ~LockedFile() {
    if (descriptor < 0) return;
    flock(descriptor, LOCK_UN);  // A helper that is being started may hold the descriptor too.
    close(descriptor);
  }

  off_t size() const { return std::max<off_t>(lseek(descriptor, 0, SEEK_END), 0); }

  std::string read(off_t start, size_t count) const {
    std::string bytes(count, '\0');
    bytes.resize(std::max<ssize_t>(pread(descriptor, bytes.data(), count, start), 0));
    return bytes;
  }

  const int descriptor;
};

void check_version(const std::string& path, std::string_view start) {
  if (start.size() < kFirstLine.size() || !start.starts_with(kTitle)) return;
  start.remove_prefix(kTitle.size());
  const std::string_view version = start.substr(0, start.find_first_not_of("0123456789"));
  if (version.empty() || version == "1") return;
  Origin(path).refuse("this record is of a later release; use that release, or another folder");
}

std::string spelt_name(const std::string& place) {
  std::string name;
  for (const char c : std::string_view(place).substr(place.rfind('/') + 1)) {
    if (c == '\\' || c == '\t' || c == '\n') name += '\\';
    name += c == '\t' ? 't' : c == '\n' ? 'n' : c;
  }
  return name;
}

}  // namespace

std::string RecordFile::path_for(const std::string& place) {
  return std::filesystem::path(place).replace_filename(".geoflow.resume");
}

RecordFile::RecordFile(const std::string& place) {
  const std::string path = path_for(place);
  const LockedFile file(path, O_RDONLY, LOCK_SH);
  if (file.descriptor < 0) {
    is_damaged_ = errno != ENOENT;
    return;
  }
  const off_t size = file.size();
  const std::string text = file.read(0, std::min<uint64_t>(size, kMaxWholeFileBytes));
  if (size == 0) return;
  check_version(path, text);
  is_damaged_ = std::ssize(text) < size || !text.starts_with(kFirstLine) || !text.ends_with('\n');
  for (size_t start = 0, end = 0; (end = text.find('\n', start)) != text.npos; start = end + 1) {
    if (start > 0) take(std::string_view(text).substr(start, end - start));
  }
}

void RecordFile::take(std::string_view line) {
  std::vector<std::string> fields(1);
  for (const char c : line) {
    if (c == '\t') {
      fields.emplace_back();
    } else {
      fields.back() += c;
    }
  }
  const auto state = std::ranges::find(kStates, fields[0]) - std::begin(kStates);
  if (state == std::ssize(kStates) || fields.size() != (state == RecordEntry::begun ? 2 : 4)) {
    is_damaged_ = true;
    return;
  }
  RecordEntry& entry = entries_[fields[1]];
  if (state != RecordEntry::begun) {
    entry = {static_cast<RecordEntry::State>(state), fields[2], fields[3]};
  } else if (entry.state != RecordEntry::done) {  // That stays true while its checksum fits.
    entry = {};
  }
}

const RecordEntry* RecordFile::find(const std::string& place) const {
  static const RecordEntry unknown;
  const auto entry = entries_.find(spelt_name(place));
  if (entry != entries_.end()) return &entry->second;
  return is_damaged_ ? &unknown : nullptr;
}

int RecordFile::append(const std::string& place, const RecordEntry& entry) {
  const std::string path = path_for(place);
  const LockedFile file(path, O_RDWR | O_CREAT | O_APPEND, LOCK_EX);
  if (file.descriptor < 0) return errno;
  std::string text;
  if (const off_t size = file.size(); size == 0) {
    text = kFirstLine;
  } else {
    check_version(path, file.read(0, kFirstLine.size()));
    if (file.read(size - 1, 1) != "\n") text = "\ndamaged\n";
  }
  text.append(kStates[entry.state]).append("\t").append(spelt_name(place));
  if (entry.state != RecordEntry::begun) {
    text.append("\t").append(entry.checksum).append("\t").append(entry.recipe);
  }
  return write_fully(file.descriptor, text += '\n') ? 0 : errno;
}

}  // namespace geoflow
