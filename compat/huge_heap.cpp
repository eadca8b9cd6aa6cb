#include "compat/huge_heap.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#include "geoflow/core/pages.h"

namespace geoflow::compat {

void start_heap_in_huge_page() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr int kPage = kHugePageBytes;
  if (mallopt(M_ARENA_MAX, 1) == 0) return;  // Another allocator is in charge.
  mallopt(M_MMAP_THRESHOLD, kPage);
  mallopt(M_TOP_PAD, 2 * kPage);
  mallopt(M_TRIM_THRESHOLD, 4 * kPage);

  // A block that is never touched or freed takes up the heap as far as the next huge page.
  char* end = static_cast<char*>(sbrk(0));
  const auto address = reinterpret_cast<uintptr_t>(end);
  const size_t gap = round_up(address, kHugePageBytes) - address;
  [[maybe_unused]] static void* volatile const filler = std::malloc(gap);
  if (static_cast<char*>(sbrk(0)) >= end + gap + kPage) madvise(end + gap, kPage, MADV_HUGEPAGE);
#endif
}

}  // namespace geoflow::compat
