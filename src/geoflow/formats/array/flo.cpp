#include "geoflow/formats/array/flo.h"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "geoflow/core/checks.h"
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

bool all_known(const float* parts, int count) {
  return all_within(parts, count, -kLargestKnown, kLargestKnown);
}

void replace_unknown(std::span<float> parts, float mark) {
  for (size_t i = 0; i < parts.size(); i += 2) {
    if (!all_known(&parts[i], 2)) parts[i] = parts[i + 1] = mark;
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
  replace_unknown(numbers_of<float>(flow), std::numeric_limits<float>::quiet_NaN());
}

void write_flo(OutputFile& file, const cv::Mat& flow) {
  const Header header{.width = flow.cols, .height = flow.rows};
  file.write({reinterpret_cast<const char*>(&header), sizeof header});
  const int parts = 2 * flow.cols;
  int known_rows = 0;
  while (known_rows < flow.rows && all_known(flow.ptr<float>(known_rows), parts)) ++known_rows;
  if (known_rows == flow.rows) {
    file.write(flow);
  } else {
    cv::Mat marked = large_mat(flow.size(), CV_32FC2);
    for (int y = 0; y < flow.rows; ++y) {
      std::copy_n(flow.ptr<float>(y), parts, marked.ptr<float>(y));
    }
    replace_unknown(numbers_of<float>(marked), kUnknown);
    file.write(marked);
  }
  file.commit();
}

}  // namespace geoflow
