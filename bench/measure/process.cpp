#include "bench/measure/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <string_view>

#include "bench/report/progress.h"
#include "bench/report/table.h"
#include "geoflow/error.h"
#include "geoflow/formats/message.h"

namespace geoflow::bench {
namespace {

constexpr size_t kMostOutputBytes = 1 << 16;
constexpr size_t kMostQuotedBytes = 200;

std::vector<std::string> environment_with(const std::string& variable) {
  const std::string name = variable.substr(0, variable.find('=') + 1);
  std::vector<std::string> entries;
  if (!variable.empty()) entries.push_back(variable);
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (name.empty() || !std::string_view(*entry).starts_with(name)) entries.emplace_back(*entry);
  }
  return entries;
}

std::vector<char*> pointers_to(std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1);
  for (size_t i = 0; i < strings.size(); ++i) pointers[i] = strings[i].data();
  return pointers;
}

void launch(std::vector<std::string> words, std::vector<std::string> environment,
            const Path& report) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, report.c_str(),
                                   O_WRONLY | O_CREAT | O_TRUNC, 0600);
  pid_t launcher = 0;
  const int error = posix_spawn(&launcher, words[0].c_str(), &files, nullptr,
                                pointers_to(words).data(), pointers_to(environment).data());
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw Error(words[0] + ": " + std::strerror(error) + "; build the whole project");
  waitpid(launcher, nullptr, 0);
}

std::string start_of(const Path& path) {
  std::ifstream file(path);
  std::string text(kMostOutputBytes, '\0');
  text.resize(file.read(text.data(), kMostOutputBytes).gcount());
  return text;
}

std::string describe(const std::string& ending, int code, const Command& command,
                     const std::string& output) {
  if (ending == "timeout") return "still running after " + rounded(command.timeout_seconds) + " s";
  if (ending == "unstarted") return std::string("did not start: ") + std::strerror(code);
  if (ending == "signalled") return std::string("crashed: ") + strsignal(code);
  if (code == 0) return "";
  const std::string line = output.substr(0, std::min(output.find('\n'), kMostQuotedBytes));
  return "status " + std::to_string(code) + (line.empty() ? "" : ": " + printable(line));
}

}  // namespace

Path program_folder() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path();
}

ProcessResult run_process(const Command& command, const Path& programs,
                          const ScratchFolder& scratch) {
  const Path log = scratch / "log";
  const Path report = scratch / "launch";
  std::vector<std::string> words = {programs / "geoflow-bench-launch",
                                    std::to_string(command.timeout_seconds), log};
  words.insert(words.end(), command.words.begin(), command.words.end());
  launch(words, environment_with(command.variable), report);
  stop_if_interrupted();

  ProcessResult result;
  std::string ending;
  int code = 0;
  double peak_kib = 0;
  if (!(std::ifstream(report) >> ending >> code >> result.seconds >> peak_kib)) {
    throw Error(words[0] + " gave no measurement; check the free space in TMPDIR");
  }
  result.peak_bytes = peak_kib * 1024;
  result.output = start_of(log);
  result.failure = describe(ending, code, command, result.output);
  return result;
}

}  // namespace geoflow::bench
