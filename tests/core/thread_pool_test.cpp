#include "geoflow/core/thread_pool.h"

#include <gtest/gtest.h>

#include <limits>

namespace geoflow {
namespace {

TEST(ThreadPool, RunsEveryTaskOnceInEveryLoop) {
  ThreadPool pool(4);
  std::vector<int> runs(7);
  for (int loop = 0; loop < 700; ++loop) pool.run(loop % 7 + 1, [&](int task) { ++runs[task]; });
  EXPECT_EQ(runs, (std::vector{700, 600, 500, 400, 300, 200, 100}));
}

TEST(ThreadPool, CoversEveryRowOnceWithBands) {
  ThreadPool pool(5);
  for (const int rows : {1, 7, 16, 101}) {
    std::vector<int> runs(rows);
    pool.run_bands(rows, [&](int begin, int end) {
      for (int y = begin; y < end; ++y) ++runs[y];
    });
    EXPECT_EQ(runs, std::vector(rows, 1));
  }
}

TEST(ThreadPool, SharesEachRowOnceThoughOneThreadIsHeldUp) {
  for (const int threads : {1, 2, 5}) {
    ThreadPool pool(threads);
    for (const int rows : {0, 1, 17, 1000}) {
      std::vector<int> runs(rows);
      std::atomic<int> done = 0;
      pool.share_rows(rows, [&](const RowShare& share) {
        for (const int y : share) {
          // The others must steal all of the first band but the row after this one.
          while (y == 0 && rows == 1000 && pool.size() > 1 && done < rows - 2) {
            std::this_thread::yield();
          }
          ++runs[y];
          ++done;
        }
      });
      EXPECT_EQ(runs, std::vector(rows, 1));
    }
  }
}

TEST(ThreadPool, RethrowsTheLowestTasksExceptionAndGoesOn) {
  ThreadPool pool(3);
  try {
    pool.run(9, [](int task) {
      if (task >= 4) throw std::runtime_error(std::to_string(task));
    });
    FAIL() << "nothing was thrown";
  } catch (const std::runtime_error& error) {
    EXPECT_STREQ(error.what(), "4");
  }
  EXPECT_NO_THROW(pool.run(9, [](int /*task*/) {}));
}

TEST(ThreadPool, FlushesDenormalsInTasksOnly) {
  volatile float smallest = std::numeric_limits<float>::min();
  volatile float in_task = 1;
  ThreadPool(1).run(1, [&](int /*task*/) { in_task = smallest / 4; });
  EXPECT_EQ(in_task + 0, 0);
  EXPECT_GT(smallest / 4, 0);
}

}  // namespace
}  // namespace geoflow
