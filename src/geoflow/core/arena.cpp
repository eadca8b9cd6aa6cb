#include "geoflow/core/arena.h"

#include <algorithm>
#include <functional>

#include "geoflow/core/pages.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, bytes) static_cast<void>(0)
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes) static_cast<void>(0)
#endif

namespace geoflow {
namespace {

constexpr size_t kChunkBytes = size_t{64} << 20;

/// The spare cache line is AddressSanitizer's red zone. It also keeps planes of one size from
/// sharing their cache sets.
size_t footprint(size_t bytes) {
  return round_up(bytes, 64) + 64;
}

}  // namespace

Arena::~Arena() {
  for (const Range& chunk : chunks_) {
    ASAN_UNPOISON_MEMORY_REGION(chunk.start, chunk.bytes);
    unmap_pages(chunk.start, chunk.bytes);
  }
}

Arena::Block Arena::allocate(size_t bytes) {
  const size_t needed = footprint(bytes);
  const auto fits = [&](const Range& range) { return range.bytes >= needed; };
  const std::lock_guard lock(mutex_);
  // Room for every block's return, so that release() never allocates.
  free_.reserve(free_.size() + live_blocks_ + 2);
  if (std::none_of(free_.begin(), free_.end(), fits)) grow(needed);
  const auto range = std::find_if(free_.begin(), free_.end(), fits);
  std::byte* block = range->start;
  *range = {block + needed, range->bytes - needed};
  if (range->bytes == 0) free_.erase(range);
  ++live_blocks_;
  peak_bytes_ = std::max(peak_bytes_, live_bytes_ += bytes);
  ASAN_UNPOISON_MEMORY_REGION(block, bytes);
  return {block, Release{this, bytes}};
}

void Arena::reserve(size_t bytes) {
  const std::lock_guard lock(mutex_);
  if (std::ranges::any_of(chunks_, [=](const Range& chunk) { return chunk.bytes >= bytes; }))
    return;
  for (const Range& range : free_) discard_pages(range.start, range.bytes);
  free_.reserve(free_.size() + live_blocks_ + 2);
  grow(bytes);
}

void Arena::trim() {
  const std::lock_guard lock(mutex_);
  for (const Range& range : free_) discard_pages(range.start, range.bytes);
}

size_t Arena::peak_bytes() {
  const std::lock_guard lock(mutex_);
  return peak_bytes_;
}

void Arena::grow(size_t bytes) {
  const size_t size = round_up(std::max(bytes, kChunkBytes), kHugePageBytes);
  chunks_.reserve(chunks_.size() + 1);
  const Range chunk{map_pages(size), size};
  chunks_.push_back(chunk);
  ASAN_POISON_MEMORY_REGION(chunk.start, chunk.bytes);
  free_.insert(std::ranges::lower_bound(free_, chunk.start, std::less{}, &Range::start), chunk);
}

void Arena::release(std::byte* block, size_t bytes) noexcept {
  ASAN_POISON_MEMORY_REGION(block, bytes);
  const std::lock_guard lock(mutex_);
  --live_blocks_;
  live_bytes_ -= bytes;
  auto range = std::ranges::lower_bound(free_, block, std::less{}, &Range::start);
  range = free_.insert(range, Range{block, footprint(bytes)});
  const auto merge_with_next = [&](auto first) {
    const auto next = first + 1;
    if (next == free_.end() || first->start + first->bytes != next->start) return;
    first->bytes += next->bytes;
    free_.erase(next);
  };
  merge_with_next(range);
  if (range != free_.begin()) merge_with_next(range - 1);
}

}  // namespace geoflow
