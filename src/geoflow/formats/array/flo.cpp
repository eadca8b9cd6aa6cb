#include "geoflow/formats/array/flo.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <memory>

#include "geoflow/formats/raster.h"

namespace geoflow {
namespace {

struct Header {
  char magic[4] = {'P', 'I', 'E', 'H'};  // The float 202021.25.
  int32_t width = 0;
  int32_t height = 0;
};

// Middlebury's conventions.
constexpr float kLargestKnown = 1e9F;
constexpr float kUnknown = 1e10F;

/// Copies the parts of vectors, with `mark` for both parts of an unknown one. `to` may be `from`.
void copy_marking_unknown(std::span<const float> from, float* to, float mark) {
  const auto is_known = [](float part) { return std::abs(part) <= kLargestKnown; };
  int known = 1;
  for (size_t i = 0; i < from.size(); ++i) known &= static_cast<int>(is_known(to[i] = from[i]));
  for (size_t i = 0; known == 0 && i < from.size(); i += 2) {
    if (!is_known(to[i]) || !is_known(to[i + 1])) to[i] = to[i + 1] = mark;
  }
}

}  // namespace

bool is_flo(InputFile& file) {
  return file.starts_with({Header().magic, sizeof(Header::magic)});
}

size_t flo_bytes(cv::Size size) {
  return sizeof(Header) + sizeof(cv::Vec2f) * size.area();
}

cv::Mat read_flo(InputFile& file) {
  if (!is_flo(file)) file.refuse("not a .flo file; give Middlebury flow");
  Header header;
  file.read_exactly(&header, sizeof header);
  cv::Mat flow = read_raster(file, file.checked_size(header.width, header.height), CV_32FC2);
  clear_unknown_flow(flow);
  return flow;
}

void clear_unknown_flow(cv::Mat& flow) {
  copy_marking_unknown(numbers_of<float>(flow), flow.ptr<float>(),
                       std::numeric_limits<float>::quiet_NaN());
}

void write_flo(OutputFile& file, const cv::Mat& flow) {
  // The file goes out in pieces of whole pages. Straight from the matrix, the header would put the
  // target a few bytes past the source within a page, where Zen 3 copies four times slower.
  constexpr size_t kPieceParts = size_t{1} << 15, kPageBytes = 4096;
  const size_t row_parts = 2 * static_cast<size_t>(flow.cols);
  size_t room = kPageBytes + sizeof(float) * (kPieceParts + row_parts);
  const auto memory = std::make_unique_for_overwrite<float[]>(room / sizeof(float));
  void* start = memory.get();
  auto* const piece = static_cast<float*>(std::align(kPageBytes, 1, start, room));
  const auto write = [&](size_t parts) {
    file.write({reinterpret_cast<const char*>(piece), sizeof(float) * parts});
  };

  const Header header{.width = flow.cols, .height = flow.rows};
  std::memcpy(piece, &header, sizeof header);
  size_t filled = sizeof header / sizeof(float);
  for (int y = 0; y < flow.rows; ++y) {
    copy_marking_unknown({flow.ptr<float>(y), row_parts}, piece + filled, kUnknown);
    filled += row_parts;
    const size_t whole = filled / kPieceParts * kPieceParts;
    if (whole == 0) continue;
    write(whole);
    std::copy_n(piece + whole, filled -= whole, piece);
  }
  write(filled);
  file.commit();
}

}  // namespace geoflow
