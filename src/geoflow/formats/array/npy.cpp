#include "geoflow/formats/array/npy.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "geoflow/error.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"

namespace geoflow {
namespace {

constexpr std::string_view kMagic = "\x93NUMPY";
constexpr size_t kLongestHeader = 65535;
constexpr size_t kMostAxes = 32;
constexpr size_t kDataAlignment = 64;

template <class Integer>
cv::Mat integers_to_doubles(const cv::Mat& stored) {
  return map_numbers<Integer>(stored, [](Integer number) { return static_cast<double>(number); });
}

struct Dtype {
  std::string_view code;
  int depth;  ///< An OpenCV depth of the same width.
  cv::Mat (*convert)(const cv::Mat&) = nullptr;
};

/// The first entry of each depth is the one that is written.
constexpr Dtype kDtypes[] = {{"u1", CV_8U},
                             {"i1", CV_8S},
                             {"u2", CV_16U},
                             {"i2", CV_16S},
                             {"i4", CV_32S},
                             {"f4", CV_32F},
                             {"f8", CV_64F},
                             {"b1", CV_8U},
                             {"f2", CV_16F, to_floats},
                             {"u4", CV_32S, integers_to_doubles<uint32_t>},
                             {"i8", CV_64F, integers_to_doubles<int64_t>},
                             {"u8", CV_64F, integers_to_doubles<uint64_t>}};

const Dtype* find_dtype(std::string_view code) {
  return std::ranges::find(kDtypes, code, &Dtype::code);
}

/// A Python dictionary, such as {'descr': '<f4', 'fortran_order': False, 'shape': (436, 1024), }.
/// Returns it without blanks and quotes.
std::string read_header(InputFile& file) {
  char start[kMagic.size() + 2];
  file.read_exactly(start, sizeof start);
  uint32_t length = 0;
  file.read_exactly(&length, start[kMagic.size()] == 1 ? 2 : 4);
  if (length > kLongestHeader) file.refuse_as_damaged("an overlong header");
  std::string header(length, ' ');
  file.read_exactly(header.data(), length);
  std::erase_if(header, [](char c) { return c == ' ' || c == '\'' || c == '"'; });
  return header;
}

std::string_view between(InputFile& file, std::string_view header, std::string_view key,
                         std::string_view closers) {
  const size_t start = header.find(key);
  const size_t end = header.find_first_of(closers, start);
  if (end == header.npos) file.refuse_as_damaged("its header lacks " + excerpt(key));
  return header.substr(start + key.size(), end - start - key.size());
}

std::vector<int64_t> parse_shape(InputFile& file, std::string_view text) {
  std::vector<int64_t> shape;
  while (!text.empty()) {
    const char* end = text.data() + text.size();
    if (shape.size() == kMostAxes ||
        std::from_chars(text.data(), end, shape.emplace_back()).ec != std::errc()) {
      file.refuse_as_damaged("a bad shape");
    }
    text.remove_prefix(std::min(text.find(','), text.size() - 1) + 1);
  }
  return shape;
}

Array from_fortran_order(Array stored) {
  std::ranges::reverse(stored.shape);
  std::vector<int> order(stored.shape.size());
  std::iota(order.rbegin(), order.rend(), 0);
  return permute_axes(stored, order);
}

}  // namespace

bool is_npy(InputFile& file) {
  return file.starts_with(kMagic);
}

NpyHeader read_npy_header(InputFile& file) {
  if (!is_npy(file)) file.refuse("not a NumPy array; save it with numpy.save");
  const std::string header = read_header(file);
  const std::string_view descr = between(file, header, "descr:", ",}");
  const Dtype* stored = find_dtype(descr.substr(descr.empty() ? 0 : 1));
  if (stored == std::end(kDtypes)) {
    file.refuse("the dtype " + excerpt(descr) + " is no plain number; save the array as float32");
  }
  return {parse_shape(file, between(file, header, "shape:(", ")")), stored->code,
          static_cast<size_t>(CV_ELEM_SIZE1(stored->depth)),
          descr[0] == '>' ? std::endian::big : std::endian::little,
          between(file, header, "fortran_order:", ",}") == "True"};
}

Array read_npy_numbers(InputFile& file, const NpyHeader& header, std::string_view* dtype) {
  const Dtype& stored = *find_dtype(header.dtype);
  Array array{header.shape, {}};
  const cv::Size size = storage_size(array.shape, file);
  if (size.empty()) return array;

  array.numbers = read_raster(file, size, stored.depth, header.endian);
  if (header.fortran_order) array = from_fortran_order(array);
  if (dtype != nullptr) {
    *dtype = stored.code;
  } else if (stored.convert != nullptr) {
    array.numbers = stored.convert(array.numbers);
  }
  return array;
}

Array read_npy(InputFile& file, std::string_view* dtype) {
  return read_npy_numbers(file, read_npy_header(file), dtype);
}

void write_npy(OutputFile& file, const cv::Mat& array, std::string_view dtype) {
  if (array.dims != 2 || array.cols < 1) throw Error(printable(file.path()) + ": nothing to write");
  std::string header = array.elemSize1() == 1 ? "{'descr': '|" : "{'descr': '<";
  header += dtype.empty() ? std::ranges::find(kDtypes, array.depth(), &Dtype::depth)->code : dtype;
  header += "', 'fortran_order': False, 'shape': (" + std::to_string(array.rows) + ", " +
            std::to_string(array.cols);
  if (array.channels() > 1) header += ", " + std::to_string(array.channels());
  header += "), }";

  std::string start(kMagic);
  const size_t before_header = kMagic.size() + 4;
  while ((before_header + header.size() + 1) % kDataAlignment != 0) header += ' ';
  header += '\n';
  start += {1, 0, static_cast<char>(header.size()), 0};  // Version 1.0, and a length under 128.
  file.write(start + header);
  file.write(array);
  file.commit();
}

}  // namespace geoflow
