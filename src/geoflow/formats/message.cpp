#include "geoflow/formats/message.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <system_error>

namespace geoflow {

std::string printable(std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  return line;
}

std::string excerpt(std::string_view text) {
  constexpr size_t kMostCharacters = 48;
  std::string start(text.substr(0, kMostCharacters));
  std::ranges::replace(start, '\t', ' ');
  std::ranges::replace_if(
      start, [](unsigned char c) { return c > 0x7F; }, '?');
  return '"' + printable(start) + (text.size() > kMostCharacters ? "...\"" : "\"");
}

std::string to_text(cv::Size size) {
  return std::to_string(size.width) + " x " + std::to_string(size.height);
}

std::string to_text(cv::Point pixel) {
  return std::string("(") + std::to_string(pixel.x) + ", " + std::to_string(pixel.y) + ")";
}

std::string to_text(float number) {
  char text[32];
  return {text, std::to_chars(text, std::end(text), number, std::chars_format::general, 6).ptr};
}

std::string system_reason(int error_number) {
  std::string reason = std::generic_category().message(error_number);
  reason[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(reason[0])));
  return reason;
}

}  // namespace geoflow
