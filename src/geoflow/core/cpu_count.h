#pragma once

#include <filesystem>
#include <optional>

namespace geoflow {

/// The threads to use when the caller names no count: the least of the CPUs that the process may
/// run on, its cgroups' quotas and OMP_NUM_THREADS.
int default_thread_count();

/// The tightest CPU quota, rounded up, of this process's cgroups and their ancestors, in version
/// 1 or 2. `root` holds the `proc` and `sys` folders.
std::optional<int> cgroup_cpu_limit(const std::filesystem::path& root = "/");

}  // namespace geoflow
