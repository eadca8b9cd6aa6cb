#include "geoflow/core/cpu_count.h"

#include <sched.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <string>
#include <thread>

namespace geoflow {
namespace {

namespace fs = std::filesystem;

/// A square frame earns a thread for each this many pixels of its side.
constexpr double kSidePerThreadPx = 64;

int affinity_count() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return static_cast<int>(std::thread::hardware_concurrency());
}

/// The quota of one cgroup in CPUs, or INT_MAX. "max" and -1 both mean none.
int quota_of(const fs::path& folder, bool version2) {
  double quota = 0;
  double period = 0;
  if (version2) {
    std::ifstream(folder / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return INT_MAX;
  return static_cast<int>(std::min<double>(std::ceil(quota / period), INT_MAX));
}

}  // namespace

std::optional<int> cgroup_cpu_limit(const fs::path& root) {
  int limit = INT_MAX;
  std::ifstream groups(root / "proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string group;
  while (std::getline(groups, id, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, group)) {
    const bool version2 = controllers.empty();
    if (!version2 && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    fs::path folder = root / (version2 ? "sys/fs/cgroup" : "sys/fs/cgroup/cpu");
    limit = std::min(limit, quota_of(folder, version2));
    for (const fs::path& part : fs::path(group).relative_path()) {
      folder /= part;
      limit = std::min(limit, quota_of(folder, version2));
    }
  }
  return limit == INT_MAX ? std::nullopt : std::optional(limit);
}

int default_thread_count() {
  long count = affinity_count();
  if (const char* openmp = std::getenv("OMP_NUM_THREADS")) {
    const long wanted = std::strtol(openmp, nullptr, 10);  // Of a list, the outer level.
    if (wanted > 0) count = std::min(count, wanted);
  }
  if (count > 1) count = std::min<long>(count, cgroup_cpu_limit().value_or(INT_MAX));
  return static_cast<int>(std::max(count, 1L));
}

int useful_thread_count(size_t pixels) {
  return std::max(static_cast<int>(std::sqrt(static_cast<double>(pixels)) / kSidePerThreadPx), 1);
}

int threads_for(int asked, size_t pixels) {
  if (asked > 0) return asked;
  const int useful = useful_thread_count(pixels);
  return useful == 1 ? 1 : std::min(useful, default_thread_count());
}

}  // namespace geoflow
