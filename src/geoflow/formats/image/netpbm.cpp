#include "geoflow/formats/image/netpbm.h"

#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <string>

#include "geoflow/formats/message.h"

namespace geoflow {
namespace {

constexpr size_t kLongestNumber = 64;

bool is_space(int c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

int take_byte(InputFile& file) {
  unsigned char byte = 0;
  return !file.peek(1).empty() && file.read(&byte, 1) == 1 ? byte : EOF;
}

/// A comment reads as the line end that closes it.
int take_character(InputFile& file) {
  int c = take_byte(file);
  if (c != '#') return c;
  while (c != '\n' && c != '\r' && c != EOF) c = take_byte(file);
  return c;
}

/// Takes the next word and the white space character that ends it, which `last` receives.
std::string take_word(InputFile& file, int* last = nullptr) {
  int c = take_character(file);
  while (is_space(c)) c = take_character(file);
  if (c == EOF) file.refuse_as_cut_short();
  std::string word;
  for (; c != EOF && !is_space(c) && word.size() <= kLongestNumber; c = take_character(file)) {
    word += static_cast<char>(c);
  }
  if (last != nullptr) *last = c;
  return word;
}

int64_t read_side(InputFile& file) {
  const double side = read_netpbm_number(file);
  if (side != std::floor(side) || std::abs(side) > 1e18) file.refuse_as_damaged("a bad size");
  return static_cast<int64_t>(side);
}

/// Lines of a name and a value. The depth says all that the tuple type does.
NetpbmHeader read_pam_header(InputFile& file) {
  int64_t width = 0, height = 0, depth = 0;
  double scale = 0;
  int last = 0;
  for (std::string name; (name = take_word(file, &last)) != "ENDHDR";) {
    if (name == "WIDTH") {
      width = read_side(file);
    } else if (name == "HEIGHT") {
      height = read_side(file);
    } else if (name == "DEPTH") {
      depth = read_side(file);
    } else if (name == "MAXVAL") {
      scale = read_netpbm_number(file);
    } else if (name == "TUPLTYPE") {
      while (last != '\n' && last != EOF) last = take_byte(file);
    } else {
      file.refuse_as_damaged("an unknown field " + excerpt(name));
    }
  }
  while (last != '\n' && last != EOF) last = take_byte(file);
  if (depth < 1 || depth > 4) {
    file.refuse("a PAM image has 1 to 4 channels, not " + std::to_string(depth) + "; write .npy");
  }
  return {'7', file.checked_size(width, height), scale, static_cast<int>(depth)};
}

}  // namespace

bool has_netpbm_magic(InputFile& file, std::string_view kinds) {
  const std::string_view start = file.peek(3);
  return start.size() >= 3 && start[0] == 'P' && kinds.find(start[1]) != kinds.npos &&
         (is_space(start[2]) || start[2] == '#');
}

double read_netpbm_number(InputFile& file, int* last) {
  std::string word = take_word(file, last);
  if (word.starts_with('+')) word.erase(0, 1);
  double number = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, number);
  if (error != std::errc() || stop != end || word.size() > kLongestNumber ||
      !std::isfinite(number)) {
    file.refuse_as_damaged(excerpt(word) + " is not a number");
  }
  return number;
}

NetpbmHeader read_netpbm_header(InputFile& file) {
  char magic[2];
  file.read_exactly(magic, sizeof magic);
  if (magic[1] == '7') return read_pam_header(file);
  const int channels = magic[1] == '3' || magic[1] == '6' || magic[1] == 'F' ? 3 : 1;
  const bool windows_lines = file.starts_with("\r\n");
  const int64_t width = read_side(file);
  const cv::Size size = file.checked_size(width, read_side(file));
  int last = 0;
  const double scale = read_netpbm_number(file, &last);
  // One character ends the header. A line feed after another blank is the first sample's,
  // unless the other lines end so too or the samples would leave a byte over.
  if (last != '\n' && file.starts_with("\n")) {
    const bool floats = magic[1] == 'f' || magic[1] == 'F';
    const uint64_t sample_bytes = floats ? sizeof(float) : scale > UINT8_MAX ? 2 : 1;
    const uint64_t bytes = sample_bytes * size.area() * channels;
    if (file.remaining() != bytes &&
        ((windows_lines && last == '\r') || file.remaining() == bytes + 1))
      file.skip(1);
  }
  return {magic[1], size, scale, channels};
}

}  // namespace geoflow
