#include "geoflow/core/pages.h"

#include <sys/mman.h>

#include <cstdint>
#include <new>

namespace geoflow {

std::byte* map_pages(size_t bytes) {
  // A huge page must be aligned to its size, so map one more and trim both ends.
  const size_t size = round_up(bytes, kHugePageBytes);
  void* mapped = mmap(nullptr, size + kHugePageBytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  const auto address = reinterpret_cast<uintptr_t>(mapped);
  const size_t head = round_up(address, kHugePageBytes) - address;
  std::byte* pages = static_cast<std::byte*>(mapped) + head;
  if (head > 0) munmap(mapped, head);
  munmap(pages + size, kHugePageBytes - head);
#ifdef MADV_HUGEPAGE
  madvise(pages, size, MADV_HUGEPAGE);
#endif
  return pages;
}

void discard_pages(std::byte* start, size_t bytes) noexcept {
  const auto address = reinterpret_cast<uintptr_t>(start);
  const size_t head = round_up(address, kHugePageBytes) - address;
  if (bytes < head + kHugePageBytes) return;
  madvise(start + head, (bytes - head) / kHugePageBytes * kHugePageBytes, MADV_DONTNEED);
}

void unmap_pages(std::byte* pages, size_t bytes) noexcept {
  munmap(pages, round_up(bytes, kHugePageBytes));
}

}  // namespace geoflow
