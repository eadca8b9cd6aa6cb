// geoflow-bench-launch TIMEOUT LOG PROGRAM [ARGUMENT...]
//
// Runs one program with its output in LOG, and prints "ENDING CODE SECONDS PEAK_KIB", where ENDING
// is exited, signalled, timeout or unstarted.
//
// Linux counts the memory of the parent at the time of the spawn into a child's peak. The harness
// is larger than what it measures, so it starts its children through this small program.

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "geoflow/core/stopwatch.h"

namespace {

/// Starts a process group of its own, so that a script can be ended with all that it started.
int spawn(pid_t& child, const char* log, char** command) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log, O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
  const int error = posix_spawn(&child, command[0], &files, &attributes, command, environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

/// The signal that came, or -1 at the timeout.
int await(const sigset_t& signals, double seconds) {
  const auto whole = static_cast<time_t>(seconds);
  const timespec timeout = {whole, static_cast<long>((seconds - whole) * 1e9)};
  int signal = 0;
  do {
    signal = sigtimedwait(&signals, nullptr, &timeout);
  } while (signal < 0 && errno == EINTR);
  return signal;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 4) {
    std::fputs("geoflow-bench runs this program; see geoflow-bench --help\n", stderr);
    return 1;
  }
  const rlimit no_core = {0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGCHLD, SIGHUP, SIGINT, SIGTERM}) {
    // A signal that the user ignores, as nohup does, must not end the child.
    const bool ignored = std::signal(signal, SIG_DFL) == SIG_IGN && signal != SIGCHLD;
    if (ignored) std::signal(signal, SIG_IGN);
    if (!ignored) sigaddset(&signals, signal);
  }
  struct sigaction only_ends = {};  // A child that is paused has not ended.
  only_ends.sa_flags = SA_NOCLDSTOP;
  sigaction(SIGCHLD, &only_ends, nullptr);
  sigprocmask(SIG_BLOCK, &signals, nullptr);

  geoflow::Stopwatch watch;
  pid_t child = 0;
  if (const int error = spawn(child, argv[2], argv + 3)) {
    std::printf("unstarted %d 0 0\n", error);
    return 0;
  }
  const int signal = await(signals, std::strtod(argv[1], nullptr));
  const double seconds = watch.lap();
  kill(-child, SIGKILL);
  int status = 0;
  rusage usage = {};
  wait4(child, &status, 0, &usage);

  const bool exited = WIFEXITED(status);
  const char* ending = exited ? "exited" : "signalled";
  std::printf("%s %d %.9f %ld\n", signal < 0 ? "timeout" : ending,
              exited ? WEXITSTATUS(status) : WTERMSIG(status), seconds, usage.ru_maxrss);
  return 0;
}
