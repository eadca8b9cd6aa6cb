#include "geoflow/formats/image/png_filter.h"

#include <algorithm>
#include <cstring>
#include <vector>

// The compiler's own 16-byte vectors need only SSE2 or NEON, so there is nothing to dispatch.
#ifdef __clang__
#define GEOFLOW_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define GEOFLOW_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, Bytes{__VA_ARGS__})
#endif

namespace geoflow {
namespace {

constexpr int kLanes = 16;
constexpr int kMostPixelBytes = 8;
using Bytes = uint8_t __attribute__((vector_size(kLanes)));

enum Filter { kNone, kSub, kUp, kAverage, kPaeth };

Bytes min(Bytes a, Bytes b) {
  return a < b ? a : b;
}

Bytes max(Bytes a, Bytes b) {
  return a > b ? a : b;
}

/// Moves each lane to the next, and `first` into lane 0.
Bytes shift_in(Bytes lanes, uint8_t first) {
  const Bytes shifted = GEOFLOW_SHUFFLE(Bytes{}, lanes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25,
                                        26, 27, 28, 29, 30);
  return shifted | Bytes{first};
}

/// Transposes 16 x 16 bytes, by four perfect shuffles.
void transpose(const void* from, size_t from_step, void* to, size_t to_step) {
  Bytes rows[kLanes];
  for (int i = 0; i < kLanes; ++i) {
    std::memcpy(&rows[i], static_cast<const uint8_t*>(from) + i * from_step, kLanes);
  }
#pragma GCC unroll 4
  for (int round = 0; round < 4; ++round) {
    Bytes next[kLanes];
    for (int i = 0; i < kLanes / 2; ++i) {
      const Bytes a = rows[i];
      const Bytes b = rows[i + kLanes / 2];
      next[2 * i] = GEOFLOW_SHUFFLE(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
      next[2 * i + 1] =
          GEOFLOW_SHUFFLE(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    }
    for (int i = 0; i < kLanes; ++i) rows[i] = next[i];
  }
  for (int i = 0; i < kLanes; ++i) {
    std::memcpy(static_cast<uint8_t*>(to) + i * to_step, &rows[i], kLanes);
  }
}

/// Each lane's filter, as masks. None, Sub and Up are Paeth with some neighbours at zero.
class Predictor {
 public:
  explicit Predictor(Bytes filters)
      : average_(filters == uint8_t{kAverage}),
        uses_corner_(filters == uint8_t{kPaeth}),
        uses_left_((filters != uint8_t{kNone}) & (filters != uint8_t{kUp})),
        uses_up_(filters >= uint8_t{kUp}) {}

  Bytes operator()(Bytes left, Bytes up, Bytes corner) const {
    const Bytes low = min(left & uses_left_, up & uses_up_);
    const Bytes high = max(left & uses_left_, up & uses_up_);
    // Paeth takes the neighbour nearest to low + high - corner. That is `high` for a corner in
    // the lowest third of the range between them, `low` in the highest, else the corner itself.
    const Bytes middle = min(max(corner & uses_corner_, low), high);
    const Bytes below = middle - low;
    const Bytes above = high - middle;
    const Bytes paeth =
        middle + (above & Bytes(below <= above >> 1)) - (below & Bytes(above <= below >> 1));
    return (paeth & ~average_) | ((low + ((high - low) >> 1)) & average_);
  }

 private:
  Bytes average_;
  Bytes uses_corner_;
  Bytes uses_left_;
  Bytes uses_up_;
};

/// Sixteen rows in place, row i shifted right by i pixels with zeros before it. `row_above` is
/// the finished row before them.
template <int kOutBytes>
void unfilter_band(uint8_t* band, size_t step, int blocks, int pixel_bytes, const int* picks,
                   const uint8_t* row_above, Predictor predict) {
  Bytes left[kOutBytes] = {};
  Bytes corner[kOutBytes] = {};
  Bytes in[kLanes * kMostPixelBytes];
  Bytes out[kLanes * kOutBytes];
  for (int block = 0; block < blocks; ++block) {
    for (int i = 0; i < pixel_bytes; ++i) {
      transpose(band + (block * pixel_bytes + i) * kLanes, step, in + i * kLanes, kLanes);
    }
    for (int x = 0; x < kLanes; ++x) {
      for (int i = 0; i < kOutBytes; ++i) {
        const Bytes up = shift_in(left[i], *row_above++);
        left[i] = in[x * pixel_bytes + picks[i]] + predict(left[i], up, corner[i]);
        corner[i] = up;
        out[x * kOutBytes + i] = left[i];
      }
    }
    for (int i = 0; i < kOutBytes; ++i) {
      transpose(out + i * kLanes, kLanes, band + (block * kOutBytes + i) * kLanes, step);
    }
  }
}

}  // namespace

bool unfilter_png_rows(const uint8_t* filtered, int pixel_bytes, std::span<const int> picks,
                       cv::Mat& out) {
  constexpr decltype(&unfilter_band<1>) kByOutBytes[] = {
      nullptr, unfilter_band<1>, unfilter_band<2>, unfilter_band<3>, unfilter_band<4>,
      nullptr, unfilter_band<6>, nullptr,          unfilter_band<8>};
  const size_t out_bytes = picks.size();
  const size_t row_bytes = static_cast<size_t>(out.cols) * pixel_bytes;
  const int blocks = (out.cols + 2 * (kLanes - 1)) / kLanes;
  const size_t step = static_cast<size_t>(blocks) * kLanes * pixel_bytes;
  std::vector<uint8_t> band(kLanes * step);
  std::vector<uint8_t> row_above(step);

  for (int top = 0; top < out.rows; top += kLanes) {
    const int rows = std::min(kLanes, out.rows - top);
    Bytes filters = {};
    for (int i = 0; i < rows; ++i, filtered += 1 + row_bytes) {
      if (filtered[0] > kPaeth) return false;
      filters[i] = filtered[0];
      std::copy_n(filtered + 1, row_bytes, std::fill_n(&band[i * step], i * pixel_bytes, 0));
    }
    kByOutBytes[out_bytes](band.data(), step, blocks, pixel_bytes, picks.data(), row_above.data(),
                           Predictor(filters));
    for (int i = 0; i < rows; ++i) {
      std::copy_n(&band[i * (step + out_bytes)], out.cols * out_bytes, out.ptr(top + i));
    }
    std::copy_n(out.ptr(top + rows - 1), out.cols * out_bytes, row_above.data());
  }
  return true;
}

}  // namespace geoflow
