#include "geoflow/formats/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "geoflow/error.h"
#include "geoflow/formats/checksum.h"
#include "geoflow/formats/descriptor.h"
#include "geoflow/formats/input_file.h"
#include "geoflow/formats/message.h"

namespace geoflow {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;  // The umask takes its share.
constexpr int kMostLinks = 40;         // As in the kernel.
constexpr const char* kOwnDescriptors = "/proc/self/fd/";

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

/// Calls create(name) on hidden names beside `target` until one is not taken.
/// Returns that name, or an empty one with errno set.
template <class Create>
std::string create_temporary(const std::string& target, Create create) {
  for (;;) {
    const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
    std::string name =
        folder_of(target) / (".geoflow-" + std::to_string(getpid()) + "-" + std::to_string(now));
    if (create(name.c_str())) return name;
    if (errno != EEXIST) return {};
  }
}

const char* remedy_for(int error_number) {
  switch (error_number) {
    case ENOENT:
      return "create its folder first";
    case EISDIR:
      return "name a file, not a folder";
    case ENOSPC:
    case EDQUOT:
      return "the disk is full, so free some space";
    case EFBIG:
      return "raise the limit on file size";
    case EPIPE:
      return "let the reader take all of it";
    default:
      return "choose a place that you can write to";
  }
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : path_(path), target_(path) {
  if (path.empty()) throw Error("the output's name is empty; name a file");
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) fail(errno);
  if (exists ? S_ISDIR(status.st_mode) : path.ends_with('/')) fail(EISDIR);

  follow_links();
  if (descriptor_ >= 0) return;
  if (exists && access(path.c_str(), W_OK) != 0) fail(errno);
  if (exists && !S_ISREG(status.st_mode)) {
    target_.clear();  // Opened late, since opening a named pipe waits for its reader.
    return;
  }
  const fs::path folder = folder_of(target_);
  if (access(folder.c_str(), W_OK | X_OK) != 0) {
    if (!exists) fail(errno);
    target_.clear();  // In place, and opened late too, since that empties the file.
    return;
  }
  // A file without a name vanishes with the process, however that ends. Naming it needs /proc.
  if (access(kOwnDescriptors, X_OK) != 0) return;
  descriptor_ = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode);
  if (descriptor_ < 0 && (errno == ENOSPC || errno == EDQUOT)) fail(errno);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::follow_links() {
  for (int links = 0; links < kMostLinks; ++links) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(target_, not_a_link);
    if (not_a_link) return;
    if (fs::equivalent(folder_of(target_), kOwnDescriptors, not_a_link)) {
      // /dev/stdout and its kin: the caller holds this very file, perhaps to append to it.
      descriptor_ = fcntl(std::stoi(fs::path(target_).filename()), F_DUPFD_CLOEXEC, 0);
      if (descriptor_ < 0) fail(errno);
      target_.clear();
      return;
    }
    target_ = folder_of(target_) / next;
  }
  fail(ELOOP);
}

void OutputFile::open_if_needed() {
  if (descriptor_ >= 0) return;
  if (target_.empty()) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC);
  } else {
    temporary_ = create_temporary(target_, [&](const char* name) {
      descriptor_ = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kNewFileMode);
      return descriptor_ >= 0;
    });
  }
  if (descriptor_ < 0) fail(errno);
}

std::string OutputFile::extension() const {
  const size_t dot = path_.find_last_of("./");
  std::string ending = dot != path_.npos && path_[dot] == '.' ? path_.substr(dot) : "";
  for (char& c : ending) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return ending;
}

bool OutputFile::is_named_as_a_format() const {
  constexpr std::string_view kExtensions =
      ".avi .avif .bmp .csv .eps .exr .flo .flo5 .gif .gz .h5 .hdf5 .hdr .heic .j2k .jp2 .jpeg "
      ".jpg "
      ".json .jxl .mat .mkv .mov .mp4 .npy .npz .pam .pbm .pdf .pfm .pgm .pkl .ply .png .pnm .ppm "
      ".pt .pth .svg .tga .tif .tiff .tsv .txt .webm .webp .xml .yaml .yml .zip ";
  const std::string ending = extension();
  return !ending.empty() && kExtensions.find(ending + ' ') != kExtensions.npos;
}

void OutputFile::reserve(size_t bytes) {
  if (descriptor_ < 0 || target_.empty()) return;
  if (fallocate(descriptor_, FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(bytes)) == 0) return;
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) fail(errno);
}

void OutputFile::write(std::string_view bytes) {
  open_if_needed();
  if (!write_fully(descriptor_, bytes)) fail(errno);
  if (checksum_ != nullptr) checksum_->add(bytes);
}

void OutputFile::write(const cv::Mat& mat) {
  const size_t row_bytes = mat.cols * mat.elemSize();
  if (mat.isContinuous()) return write({mat.ptr<char>(), row_bytes * mat.rows});
  for (int y = 0; y < mat.rows; ++y) write({mat.ptr<char>(y), row_bytes});
}

void OutputFile::link_unnamed_file() {
  const std::string self = kOwnDescriptors + std::to_string(descriptor_);
  const auto link_as = [&](const char* name) {
    return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
  };
  if (link_as(target_.c_str())) return;
  if (errno != EEXIST) fail(errno);
  temporary_ = create_temporary(target_, link_as);  // A link cannot replace a file; a rename can.
  if (temporary_.empty()) fail(errno);
}

void OutputFile::commit() {
  open_if_needed();
  if (!target_.empty()) {
    struct stat older {};
    if (stat(target_.c_str(), &older) == 0) fchmod(descriptor_, older.st_mode & ACCESSPERMS);
    if (temporary_.empty()) link_unnamed_file();
  }
  // Network file systems report a failed write only here.
  if (close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail(errno);
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    // A mount point is busy, and another user's file in a sticky folder may not be removed.
    if (errno != EBUSY && errno != EPERM && errno != EACCES && errno != EXDEV) fail(errno);
    return copy_in_place();
  }
  temporary_.clear();
}

void OutputFile::copy_in_place() {
  constexpr size_t kPieceBytes = size_t{1} << 20;
  chmod(temporary_.c_str(), S_IRUSR);  // It has the older file's mode, which may forbid reading.
  InputFile finished(temporary_);
  unlink(std::exchange(temporary_, {}).c_str());
  target_.clear();
  checksum_ = nullptr;
  for (std::string_view piece; !(piece = finished.peek(kPieceBytes)).empty();) {
    write(piece);
    finished.skip(piece.size());
  }
  commit();
}

void fail_to_write(const std::string& path, int error_number) {
  throw Error(printable(path) + ": cannot write: " + system_reason(error_number) + "; " +
              remedy_for(error_number));
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace geoflow
