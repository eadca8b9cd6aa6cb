#include "app/video/array_stack.h"

#include <algorithm>
#include <charconv>
#include <cstring>

#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/array/npz.h"
#include "geoflow/formats/raster.h"
#include "geoflow/inputs/maps.h"

namespace geoflow {
namespace {

constexpr int64_t kMostChannels = 4;

}  // namespace

ArrayStack::ArrayStack(InputFile& file) : file_(file) {
  std::vector<int64_t> shape = take_header();
  if (shape.empty()) {
    whole_ = read_array(file);
    shape = whole_.shape;
  }
  // Three axes of which the last is short are one colour image.
  if (!(shape.size() == 3 && shape[2] > kMostChannels) &&
      !(shape.size() == 4 && std::min(shape[1], shape[3]) <= kMostChannels)) {
    file.refuse("the array has the shape " + Array{shape, {}}.shape_text() +
                "; give (frames, height, width), perhaps with up to 4 channels last");
  }
  frames_ = shape[0];
  frame_shape_.assign(shape.begin() + 1, shape.end());
  if (storage_size(frame_shape_, file).empty()) frames_ = 0;
}

std::vector<int64_t> ArrayStack::take_header() {
  constexpr size_t kVersionAt = 6, kLengthAt = 8, kLongestHeader = 65535;
  const std::string start(file_.peek(kLengthAt + 4).substr(0, kLengthAt + 4));
  if (!is_npy(file_) || start.size() < kLengthAt + 4) return {};
  const size_t length_bytes = start[kVersionAt] == 1 ? 2 : 4;
  const size_t text_bytes = to_unsigned(start.substr(kLengthAt, length_bytes), std::endian::little);
  const size_t bytes = kLengthAt + length_bytes + std::min(text_bytes, kLongestHeader);
  std::string header(file_.peek(bytes).substr(0, bytes));
  const size_t first = header.find_first_not_of("( ", header.find('(', header.find("shape")));
  const size_t width = header.find_first_of("123456789", header.find("descr"));
  if (header.size() < bytes || header.find("False") == header.npos || first == header.npos ||
      width == header.npos) {
    return {};
  }

  std::vector<int64_t> shape;
  for (const char* at = &header[first]; true; at += std::strspn(at, "L, ")) {
    int64_t length = 0;
    const auto [stop, failure] = std::from_chars(at, header.data() + header.size(), length);
    if (failure != std::errc() || length < 0) break;
    shape.push_back(length);
    at = stop;
  }
  if (shape.empty()) return {};
  const size_t digits = std::strspn(&header[first], "0123456789");
  std::fill_n(&header[first], digits, ' ');
  header[first] = '1';
  slice_ = header;
  number_bytes_ = header[width] - '0';
  file_.skip(bytes);
  return shape;
}

Array ArrayStack::next_slice() {
  const cv::Size size = storage_size(frame_shape_, file_);
  const size_t numbers = static_cast<size_t>(size.width) * size.height;
  if (slice_.empty()) {
    const cv::Mat frame = large_mat(size, whole_.numbers.type());
    const size_t bytes = numbers * frame.elemSize();
    std::memcpy(frame.data, whole_.numbers.data + next_ * bytes, bytes);
    return {frame_shape_, frame};
  }
  const size_t bytes = numbers * number_bytes_;
  if (file_.remaining() < bytes) return {};
  if (next_ == 0) slice_.resize(slice_.size() + bytes);
  file_.read_exactly(&slice_[slice_.size() - bytes], bytes);
  InputFile one_frame(file_.name(), slice_);
  return {frame_shape_, read_npy(one_frame).numbers};
}

cv::Mat ArrayStack::next() {
  if (next_ == frames_) return {};
  const Array slice = next_slice();
  if (slice.numbers.empty()) return {};
  ++next_;
  return swap_red_and_blue(as_map(slice, file_));
}

}  // namespace geoflow
