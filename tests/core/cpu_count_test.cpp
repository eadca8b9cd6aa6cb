#include "geoflow/core/cpu_count.h"

#include <gtest/gtest.h>
#include <sched.h>
#include <unistd.h>

#include <fstream>
#include <thread>

#include "geoflow/core/instruction_set.h"
#include "geoflow/error.h"

namespace geoflow {
namespace {

namespace fs = std::filesystem;

class Cgroups : public testing::Test {
 protected:
  ~Cgroups() override { fs::remove_all(root); }

  void write(const fs::path& name, const std::string& text) const {
    fs::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  }

  fs::path root = fs::temp_directory_path() / ("geoflow-cgroups-" + std::to_string(getpid()));
};

TEST_F(Cgroups, TheTightestAncestorRulesInVersion2) {
  write("proc/self/cgroup", "0::/jobs/one\n");
  write("sys/fs/cgroup/jobs/one/cpu.max", "max 100000\n");
  EXPECT_EQ(cgroup_cpu_limit(root), std::nullopt);
  write("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
  EXPECT_EQ(cgroup_cpu_limit(root), 3);
}

TEST_F(Cgroups, TheCpuControllerRulesInVersion1) {
  write("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/job\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "50000\n");
  write("sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cgroup_cpu_limit(root), 1);
}

TEST(DefaultThreadCount, FollowsOmpNumThreads) {
  unsetenv("OMP_NUM_THREADS");
  const int unlimited = default_thread_count();
  setenv("OMP_NUM_THREADS", "1,4", 1);
  EXPECT_EQ(default_thread_count(), 1);
  setenv("OMP_NUM_THREADS", "many", 1);
  EXPECT_EQ(default_thread_count(), unlimited);
  unsetenv("OMP_NUM_THREADS");
}

TEST(DefaultThreadCount, FollowsAffinity) {
  std::thread([] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
    EXPECT_EQ(default_thread_count(), 1);
  }).join();
}

TEST(ThreadsFor, GrowWithTheWork) {
  EXPECT_EQ(useful_thread_count(0), 1);
  EXPECT_EQ(useful_thread_count(100 * 100), 1);
  EXPECT_EQ(useful_thread_count(1024 * 436), 10);
  EXPECT_EQ(useful_thread_count(3840 * 2160), 45);
}

TEST(ThreadsFor, CapOnlyTheDefault) {
  EXPECT_EQ(threads_for(7, 1), 7);
  EXPECT_EQ(threads_for(0, 100 * 100), 1);
  EXPECT_EQ(threads_for(0, 1024 * 436), std::min(default_thread_count(), 10));
}

TEST(DefaultInstructionSet, IsCappedByItsVariable) {
  setenv("GEOFLOW_SIMD", "baseline", 1);
  EXPECT_EQ(default_instruction_set(), InstructionSet::baseline);
  setenv("GEOFLOW_SIMD", "mmx", 1);
  EXPECT_THROW(default_instruction_set(), Error);
  unsetenv("GEOFLOW_SIMD");
  EXPECT_EQ(default_instruction_set(), supported_instruction_sets().back());
}

}  // namespace
}  // namespace geoflow
