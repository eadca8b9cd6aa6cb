#include "app/video/array_stack.h"

#include <algorithm>
#include <cstring>

#include "geoflow/formats/array/npz.h"
#include "geoflow/formats/raster.h"
#include "geoflow/inputs/maps.h"

namespace geoflow {
namespace {

constexpr int64_t kMostChannels = 4;

}  // namespace

ArrayStack::ArrayStack(InputFile& file) : file_(file) {
  if (!is_npy(file)) {
    whole_ = read_array(file);
    slice_.shape = whole_.shape;
  } else if (slice_ = read_npy_header(file); slice_.fortran_order) {
    whole_ = read_npy_numbers(file, slice_);
  }
  std::vector<int64_t>& shape = slice_.shape;
  // Three axes of which the last is short are one colour image.
  if (!(shape.size() == 3 && shape[2] > kMostChannels) &&
      !(shape.size() == 4 && std::min(shape[1], shape[3]) <= kMostChannels)) {
    file.refuse("the array has the shape " + Array{shape, {}}.shape_text() +
                "; give (frames, height, width), perhaps with up to 4 channels last");
  }
  frames_ = shape[0];
  shape.erase(shape.begin());
  if (storage_size(shape, file).empty()) frames_ = 0;
}

Array ArrayStack::next_slice() {
  const cv::Size size = storage_size(slice_.shape, file_);
  const size_t numbers = static_cast<size_t>(size.width) * size.height;
  if (whole_.numbers.empty()) {
    if (file_.remaining() < numbers * slice_.number_bytes) return {};
    return read_npy_numbers(file_, slice_);
  }
  const cv::Mat frame = large_mat(size, whole_.numbers.type());
  const size_t bytes = numbers * frame.elemSize();
  std::memcpy(frame.data, whole_.numbers.data + next_ * bytes, bytes);
  return {slice_.shape, frame};
}

cv::Mat ArrayStack::next() {
  if (next_ == frames_) return {};
  const Array slice = next_slice();
  if (slice.numbers.empty()) return {};
  ++next_;
  return swap_red_and_blue(as_map(slice, file_));
}

}  // namespace geoflow
