#include "geoflow/formats/array/array.h"

#include <algorithm>
#include <cstring>
#include <functional>

#include "geoflow/core/large_mat.h"
#include "geoflow/core/limits.h"

namespace geoflow {
namespace {

/// The longest table of matches may have this many columns.
constexpr int64_t kMostColumns = 16;

std::string text_of(const std::vector<int64_t>& shape) {
  std::string text = "(";
  for (const int64_t length : shape) {
    text.append(text.size() > 1 ? ", " : "").append(std::to_string(length));
  }
  return text + (shape.size() == 1 ? ",)" : ")");
}

}  // namespace

cv::Mat Array::as_mat(cv::Size size, int channels) const {
  cv::Mat mat(size, CV_MAKETYPE(numbers.depth(), channels), numbers.data);
  mat.u = numbers.u;  // Shares the ownership, which reshape() cannot do beyond 2^31 numbers.
  mat.addref();
  return mat;
}

std::string Array::shape_text() const {
  return text_of(shape);
}

cv::Size storage_size(const std::vector<int64_t>& shape, const Origin& origin) {
  std::vector<int64_t> lengths = shape;
  lengths.insert(lengths.end(), {1, 1});
  std::ranges::sort(lengths, std::greater());
  if (lengths.back() < 0) origin.refuse_as_damaged("a bad shape");
  if (lengths.back() == 0) return {};
  if (lengths[0] > kMaxMatches) {
    origin.refuse("the shape " + text_of(shape) + " is over the limit of " +
                  std::to_string(kMaxMatches) + " entries along an axis; save a part of it");
  }
  if (lengths[1] > kMostColumns && lengths[0] * lengths[1] > kMaxPixels) {
    origin.refuse_as_too_large("the shape " + text_of(shape), SizeLimit::pixels);
  }
  int64_t channels = 1;
  for (size_t i = 2; i < lengths.size(); ++i) {
    channels *= lengths[i];
    if (channels <= CV_CN_MAX) continue;
    origin.refuse("the shape " + text_of(shape) + " is over the limit of " +
                  std::to_string(CV_CN_MAX) + " channels; save a part of it");
  }
  return {static_cast<int>(lengths[0]), static_cast<int>(lengths[1] * channels)};
}

Array permute_axes(const Array& array, const std::vector<int>& order) {
  const size_t bytes = array.numbers.elemSize1();
  std::vector<size_t> strides(order.size(), bytes);
  for (size_t axis = order.size(); axis > 1; --axis) {
    strides[axis - 2] = strides[axis - 1] * array.shape[axis - 1];
  }
  Array result{{}, large_mat(array.numbers.size(), array.numbers.type())};
  for (const int axis : order) result.shape.push_back(array.shape[axis]);

  std::vector<int64_t> index(order.size());
  size_t offset = 0;
  const size_t count = array.numbers.total();
  for (size_t i = 0; i < count; ++i) {
    std::memcpy(result.numbers.data + i * bytes, array.numbers.data + offset, bytes);
    for (size_t axis = order.size(); axis-- > 0;) {  // Counts up, as an odometer does.
      offset += strides[order[axis]];
      if (++index[axis] < result.shape[axis]) break;
      offset -= strides[order[axis]] * index[axis];
      index[axis] = 0;
    }
  }
  return result;
}

}  // namespace geoflow
