#include "tests/support/samples.h"

#include <zlib.h>

namespace geoflow::test {
namespace {

std::string word(uint32_t number, int bytes = 4, bool big_endian = true) {
  std::string text;
  for (int i = 0; i < bytes; ++i) {
    text += static_cast<char>(number >> 8 * (big_endian ? bytes - 1 - i : i));
  }
  return text;
}

const Bytef* as_bytes(std::string_view text) {
  return reinterpret_cast<const Bytef*>(text.data());
}

}  // namespace

std::string bytes_of(const cv::Mat& mat) {
  return {mat.ptr<char>(), mat.total() * mat.elemSize()};
}

std::string npy_file(const std::string& descr, const std::string& shape, const std::string& data,
                     bool fortran_order) {
  std::string header = "{'descr': '" + descr +
                       "', 'fortran_order': " + (fortran_order ? "True" : "False") +
                       ", 'shape': (" + shape + "), }";
  header.resize(117, ' ');
  return "\x93NUMPY" + word(1, 2, false) + word(118, 2, false) + header + "\n" + data;
}

std::string npz_file(const std::vector<std::pair<std::string, std::string>>& arrays,
                     bool deflated) {
  const auto little = [](uint64_t number, int bytes) {
    return std::string(reinterpret_cast<const char*>(&number), bytes);
  };
  std::string members;
  std::string directory;
  for (const auto& [stem, bytes] : arrays) {
    const std::string name = stem + ".npy";
    const auto* start = reinterpret_cast<const Bytef*>(bytes.data());
    std::string stored = bytes;
    if (deflated) {  // zlib's stream, without its header and checksum.
      uLongf length = compressBound(bytes.size());
      stored.resize(length);
      compress(reinterpret_cast<Bytef*>(stored.data()), &length, start, bytes.size());
      stored = stored.substr(2, length - 6);
    }
    const std::string common = little(20, 4) + little(deflated ? 8 : 0, 6) +
                               little(crc32(0, start, bytes.size()), 4) + little(stored.size(), 4) +
                               little(bytes.size(), 4) + little(name.size(), 4);
    directory.append("PK\1\2").append(little(20, 2)).append(common).append(10, '\0');
    directory.append(little(members.size(), 4)).append(name);
    members.append("PK\3\4").append(common).append(name).append(stored);
  }
  return members + directory + "PK\5\6" + little(0, 4) + little(arrays.size() * 0x10001, 4) +
         little(directory.size(), 4) + little(members.size(), 6);
}

std::string exif_block(int orientation, bool big_endian) {
  std::string block = big_endian ? "MM" : "II";
  // Numbers and their bytes: the version, the directory's place and count, two entries, the end.
  const std::pair<int, int> fields[] = {{42, 2},          {8, 4}, {2, 2},   {256, 2}, {4, 2},
                                        {1, 4},           {5, 4}, {274, 2}, {3, 2},   {1, 4},
                                        {orientation, 2}, {0, 2}, {0, 4}};
  for (const auto& [number, bytes] : fields) {
    for (int i = 0; i < bytes; ++i) {
      block += static_cast<char>(number >> 8 * (big_endian ? bytes - 1 - i : i));
    }
  }
  return block;
}

std::string flo_file(int32_t width, int32_t height, const std::string& data) {
  return bytes_of(cv::Mat_<float>(1, 1, 202021.25F)) + word(width, 4, false) +
         word(height, 4, false) + data;
}

std::string widen(std::string_view text, int unit_bytes, bool big_endian, bool with_mark) {
  std::string wide = with_mark ? word(0xFEFF, unit_bytes, big_endian) : "";
  for (const unsigned char c : text) wide += word(c, unit_bytes, big_endian);
  return wide;
}

std::string png_chunk(std::string_view type, std::string_view data) {
  const std::string body = std::string(type).append(data);
  return word(data.size()) + body + word(crc32(0, as_bytes(body), body.size()));
}

std::string png_start(uint32_t width, uint32_t height, int bits, int colour_type, bool interlaced) {
  return "\x89PNG\r\n\x1A\n" + png_chunk("IHDR", word(width) + word(height) + word(bits, 1) +
                                                     word(colour_type, 1) + word(interlaced, 3));
}

std::string png_end(std::string_view filtered_rows) {
  uLongf length = compressBound(filtered_rows.size());
  std::string deflated(length, ' ');
  compress2(reinterpret_cast<Bytef*>(deflated.data()), &length, as_bytes(filtered_rows),
            filtered_rows.size(), Z_BEST_SPEED);
  return png_chunk("IDAT", deflated.substr(0, length)) + png_chunk("IEND", "");
}

}  // namespace geoflow::test
