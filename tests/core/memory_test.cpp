#include <gtest/gtest.h>
#include <sys/mman.h>

#include <array>
#include <opencv2/core.hpp>

#include "geoflow/core/large_mat.h"
#include "geoflow/core/plane.h"

namespace geoflow {
namespace {

TEST(Arena, MergesFreedBlocksAndHandsThemOutAgain) {
  Arena arena;
  Arena::Block first = arena.allocate(1000);
  Arena::Block second = arena.allocate(1000);
  const Arena::Block third = arena.allocate(1000);
  const std::byte* start = first.get();
  EXPECT_GE(second.get(), start + 1000);
  EXPECT_EQ(reinterpret_cast<uintptr_t>(second.get()) % 64, 0);
  first.reset();
  second.reset();
  EXPECT_EQ(arena.allocate(2000).get(), start);
}

TEST(Arena, KeepsLargeBlocksTogetherInWhatWasReserved) {
  constexpr size_t kBytes = size_t{70} << 20;
  Arena arena;
  arena.reserve(3 * kBytes);
  const std::byte* start = std::array{arena.allocate(kBytes), arena.allocate(kBytes)}[0].get();
  EXPECT_EQ(arena.allocate(2 * kBytes).get(), start);
}

TEST(Arena, GivesBackWhatALargerReserveLeavesIdle) {
  constexpr size_t kBytes = 3 * kHugePageBytes;
  Arena arena;
  Arena::Block block = arena.allocate(kBytes);
  void* start = std::memset(block.get(), 1, kBytes);
  block.reset();
  const auto is_resident = [start] {
    unsigned char state = 0;
    EXPECT_EQ(mincore(start, 1, &state), 0);
    return (state & 1) != 0;
  };
  arena.reserve(kBytes);
  EXPECT_TRUE(is_resident());
  arena.reserve(size_t{100} << 20);
  EXPECT_FALSE(is_resident());
}

TEST(Arena, TrimsOnlyWhatIsFree) {
  constexpr size_t kBytes = 3 * kHugePageBytes;
  Arena arena;
  std::array blocks = {arena.allocate(100), arena.allocate(kBytes), arena.allocate(kBytes)};
  for (const int i : {1, 2}) std::memset(blocks[i].get(), 1, kBytes);
  *blocks[0] = std::byte{1};
  blocks[1].reset();
  arena.trim();
  EXPECT_EQ(*blocks[0], std::byte{1});
  EXPECT_EQ(std::count(blocks[2].get(), blocks[2].get() + kBytes, std::byte{1}), kBytes);
  EXPECT_EQ(arena.allocate(kBytes).get()[kBytes / 2], std::byte{0});
}

TEST(Arena, ReportsAnImpossibleRequestAsOutOfMemory) {
  EXPECT_THROW(Arena().allocate(size_t{1} << 60), std::bad_alloc);
}

TEST(Plane, StartsAsZeroInReusedMemoryAndExtendsRows) {
  Arena arena;
  std::memset(arena.allocate(10000).get(), 1, 10000);
  Plane<int> plane(arena, 3, 2, 1);
  EXPECT_EQ(plane[-1][-kMaxLanes], 0);
  EXPECT_EQ(plane[2][2 * kMaxLanes - 1], 0);
  plane[0][0] = 4;
  plane[0][2] = 6;
  plane.extend_row(0);
  EXPECT_EQ(plane[0][-kMaxLanes], 4);
  EXPECT_EQ(plane[0][2 * kMaxLanes - 1], 6);
  EXPECT_EQ(plane[1][-kMaxLanes], 0);
}

TEST(LargeMat, LivesAsLongAsAnyViewOfIt) {
  cv::Mat mat = large_mat({1000, 700}, CV_32FC2);
  mat.setTo(cv::Scalar(1, 2));
  const cv::Mat last_row = mat.row(699);
  mat.create(2, 2, CV_8U);
  EXPECT_EQ(cv::sum(last_row), cv::Scalar(1000, 2000));
}

TEST(LargeMat, ItsFrontOutlivesIt) {
  for (const cv::Size size : {cv::Size(5, 3), {700, 400}, {2000, 1000}}) {
    cv::Mat block = large_mat({4000, 2000}, CV_8UC1);
    block = 7;
    const cv::Mat front = large_front(block, size, CV_8UC4);
    EXPECT_EQ(front.data == block.data, size.width > 5);
    block.release();
    EXPECT_EQ(cv::sum(front), cv::Scalar::all(7.0 * size.area()));
  }
}

}  // namespace
}  // namespace geoflow
