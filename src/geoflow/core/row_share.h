#pragma once

#include <atomic>
#include <cstdint>
#include <iterator>
#include <span>

namespace geoflow {

/// The rows of a parallel loop that one thread takes, for a range-based for. It starts with a band
/// of its own, which is in its cache from the loop before. After that it steals the later half of
/// the longest band that is left, so no thread waits for one that is slow or asleep.
class RowShare {
 public:
  /// The rows that nobody has taken yet. Each band has a cache line to itself.
  struct alignas(64) Band {
    struct alignas(8) Range {
      int32_t begin, end;
    };
    std::atomic<Range> rows;
  };

  RowShare(std::span<Band> bands, int own) : bands_(bands), own_(bands[own]) {}

  // It is its own iterator.
  RowShare begin() const { return ++RowShare(*this); }
  static std::default_sentinel_t end() { return {}; }
  bool operator==(std::default_sentinel_t /*end*/) const { return row_ < 0; }
  int operator*() const { return row_; }
  RowShare& operator++();

 private:
  bool steal();

  std::span<Band> bands_;
  Band& own_;
  int row_ = -1;
};

}  // namespace geoflow
