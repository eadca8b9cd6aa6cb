#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <vector>

namespace geoflow {

/// Working memory. A freed block is handed out again, so later stages and later pairs run in
/// pages that are already mapped, and often still cached.
class Arena {
 public:
  struct Release {
    Arena* arena;
    size_t bytes;
    void operator()(std::byte* block) const noexcept { arena->release(block, bytes); }
  };
  /// Must not outlive its arena.
  using Block = std::unique_ptr<std::byte, Release>;

  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena();

  /// Uninitialised bytes, aligned to 64. Safe from any thread. Throws std::bad_alloc.
  Block allocate(size_t bytes);

  /// Makes sure of one stretch of addresses of that size, in which freed blocks of any size merge.
  /// It takes no memory yet. If it is new, the smaller stretches give their free pages back.
  void reserve(size_t bytes);

  /// Gives the free pages back to the system.
  void trim();

  /// The most bytes that were out at once. So many have their pages, unless trimmed.
  size_t peak_bytes();

 private:
  struct Range {
    std::byte* start;
    size_t bytes;
  };

  void release(std::byte* block, size_t bytes) noexcept;
  void grow(size_t bytes);

  std::mutex mutex_;
  std::vector<Range> chunks_;
  std::vector<Range> free_;  ///< Sorted by address; neighbours are merged.
  size_t live_blocks_ = 0;
  size_t live_bytes_ = 0, peak_bytes_ = 0;
};

}  // namespace geoflow
