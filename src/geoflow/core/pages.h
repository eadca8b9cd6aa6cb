#pragma once

#include <cstddef>

namespace geoflow {

constexpr size_t kHugePageBytes = size_t{2} << 20;

constexpr size_t round_up(size_t value, size_t step) {
  return (value + step - 1) / step * step;
}

/// Maps zeroed memory, in huge pages where the system grants them: one fault then does the work
/// of 512. Pages that are never touched cost nothing. Throws std::bad_alloc.
std::byte* map_pages(size_t bytes);

/// Returns what map_pages(bytes) gave.
void unmap_pages(std::byte* pages, size_t bytes) noexcept;

/// Frees the huge pages that lie wholly in a range. They stay mapped, and lose their contents.
void discard_pages(std::byte* start, size_t bytes) noexcept;

}  // namespace geoflow
