#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>

namespace geoflow {

/// The most threads to use when the caller names no count: the least of the CPUs that the process
/// may run on, its cgroups' quotas and OMP_NUM_THREADS.
int default_thread_count();

/// The most threads that are worth starting for a frame of this size. Starting them takes time in
/// proportion to their number and the work in inverse proportion, so it grows with the square root.
int useful_thread_count(size_t pixels);

/// `asked` or, where that is 0, the lesser of the two counts above.
int threads_for(int asked, size_t pixels);

/// The tightest CPU quota, rounded up, of this process's cgroups and their ancestors, in version
/// 1 or 2. `root` holds the `proc` and `sys` folders.
std::optional<int> cgroup_cpu_limit(const std::filesystem::path& root = "/");

}  // namespace geoflow
