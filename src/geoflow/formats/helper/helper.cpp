#include "geoflow/formats/helper/helper.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cinttypes>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <new>

#include "geoflow/core/large_mat.h"
#include "geoflow/core/limits.h"
#include "geoflow/formats/input_file.h"
#include "geoflow/formats/message.h"
#include "geoflow/io.h"

namespace geoflow {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (size_t start = 0; start < text.size(); start += parts.back().size() + 1) {
    parts.emplace_back(text.substr(start, text.find(separator, start) - start));
  }
  return parts;
}

/// The program or module that holds this function, or nothing. dladdr() fails in a static program.
fs::path own_file() {
  constexpr const char* kMappings = "/proc/self/maps";
  if (access(kMappings, R_OK) != 0) return {};
  const auto here = reinterpret_cast<uintptr_t>(&own_file);
  for (const std::string& line : split(InputFile(kMappings).read_all(), '\n')) {
    uintptr_t start = 0;
    uintptr_t end = 0;
    const size_t path = line.find('/');
    if (std::sscanf(line.c_str(), "%" SCNxPTR "-%" SCNxPTR, &start, &end) == 2 && start <= here &&
        here < end && path != line.npos) {
      return line.substr(path);
    }
  }
  return {};
}

std::vector<fs::path> helper_folders() {
  if (const char* chosen = std::getenv("GEOFLOW_HELPERS")) return {chosen};
  const fs::path prefix = fs::path(detail::included_from).parent_path() / "../..";
  std::vector<fs::path> folders = {own_file().parent_path(), prefix / "bin"};
  const char* path = std::getenv("PATH");
  for (const std::string& folder : split(path != nullptr ? path : "", ':')) {
    folders.emplace_back(folder);
  }
  std::erase_if(folders, [](const fs::path& folder) { return !folder.is_absolute(); });
  return folders;
}

std::vector<char*> pointers_to(const std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size());
  std::ranges::transform(texts, pointers.begin(),
                         [](const std::string& text) { return const_cast<char*>(text.c_str()); });
  return pointers;
}

}  // namespace

std::string find_helper(const std::string& program) {
  for (const fs::path& folder : helper_folders()) {
    std::string path = folder / program;
    if (access(path.c_str(), X_OK) == 0) return path;
  }
  return {};
}

Helper::Helper(const std::string& program, std::vector<std::string> arguments,
               std::vector<std::string> settings, const Origin& origin, int file)
    : program_(program), origin_(origin) {
  const std::string path = find_helper(program);
  if (path.empty()) {
    origin.refuse("this format needs the program " + program +
                  ", which was not found; put it beside this program or on PATH, name its folder "
                  "in GEOFLOW_HELPERS, or use PNG");
  }
  arguments.insert(arguments.begin(), path);
  // OpenCV loads OpenBLAS, whose idle threads never give up under a limit on memory.
  settings.emplace_back("OPENBLAS_NUM_THREADS=1");
  const int error = start(arguments, settings, file);
  HelperHeader greeting;
  if (error == 0 && receive_bytes(socket_, &greeting, sizeof greeting)) return;
  stop();
  origin.refuse("this format needs " + path + ", which does not start" +
                (error != 0 ? ": " + system_reason(error) : "") +
                "; check that its libraries are installed and have memory, or use PNG");
}

/// Returns an errno value, or 0.
int Helper::start(const std::vector<std::string>& words, const std::vector<std::string>& settings,
                  int file) {
  std::vector<char*> arguments = pointers_to(words);
  arguments.push_back(nullptr);
  std::vector<char*> environment = pointers_to(settings);  // Of two alike, the first counts.
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    environment.push_back(*entry);
  }
  environment.push_back(nullptr);

  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return errno;
  socket_ = ends[0];
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  // The file comes first, since it may have the number that the socket is to get.
  if (file >= 0) posix_spawn_file_actions_adddup2(&actions, file, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], kHelperSocket);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (stream == STDIN_FILENO && file >= 0) continue;
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
  }
  const int error =
      posix_spawn(&process_, arguments[0], &actions, nullptr, arguments.data(), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (error != 0) process_ = -1;
  return error;
}

void Helper::stop() {
  if (socket_ < 0) return;
  shutdown(socket_, SHUT_RDWR);  // A fork of this process may hold the socket too.
  close(socket_);
  while (process_ > 0 && waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

/// A crash may be the file's fault, which the caller can best put into words. A kill is not.
HelperReply Helper::gone() const {
  shutdown(socket_, SHUT_RDWR);
  siginfo_t end = {};
  while (waitid(P_PID, process_, &end, WEXITED | WNOWAIT) < 0 && errno == EINTR) {
  }
  constexpr int kCrashes[] = {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV};
  if ((end.si_code == CLD_KILLED || end.si_code == CLD_DUMPED) &&
      std::ranges::count(kCrashes, end.si_status) == 0) {
    origin_.refuse(program_ + " was killed by signal " + std::to_string(end.si_status) + " (" +
                   strsignal(end.si_status) + "); check the limits on memory and time");
  }
  return {HelperStatus::failed, {}};
}

HelperReply Helper::receive() const {
  HelperHeader header;
  if (!receive_bytes(socket_, &header, sizeof header)) return gone();
  if (header.status == HelperStatus::out_of_memory) throw std::bad_alloc();
  if (header.rows < 1 || header.cols < 1) return {header.status, {}};
  if (header.rows > 1 && (std::max(header.rows, header.cols) > kMaxSide ||
                          int64_t{header.rows} * header.cols > kMaxPixels)) {
    return {HelperStatus::too_large, {}};
  }
  const cv::Mat matrix = large_mat({header.cols, header.rows}, CV_MAT_TYPE(header.type));
  if (!receive_bytes(socket_, matrix.data, matrix.total() * matrix.elemSize())) return gone();
  return {header.status, matrix};
}

}  // namespace geoflow
