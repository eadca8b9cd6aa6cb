#include "geoflow/formats/text/text.h"

#include <algorithm>
#include <cstdint>

namespace geoflow {
namespace {

/// Small enough to stay in the first cache and to touch few pages.
constexpr size_t kBlockBytes = 16384;

struct Typography {
  char32_t code;
  std::string_view bytes;
  char ascii;
};

constexpr Typography kTypography[] = {
    {0xFEFF, "\xEF\xBB\xBF", ' '},  // A byte-order mark, also where files were joined.
    {0x00A0, "\xC2\xA0", ' '},      // No-break space.
    {0x00A0, "\xA0", ' '},         {0x2212, "\xE2\x88\x92", '-'},
    {0x001A, "\x1A", ' '},  // The end-of-file mark of DOS.
};

char to_ascii(char32_t code) {
  if (code < 0x80) return static_cast<char>(code);
  const Typography* known = std::ranges::find(kTypography, code, &Typography::code);
  return known != std::end(kTypography) ? known->ascii : '?';
}

char32_t code_of(std::string_view unit, std::endian order) {
  char32_t code = 0;
  for (size_t i = 0; i < unit.size(); ++i) {
    code =
        code << 8 | static_cast<uint8_t>(unit[order == std::endian::big ? i : unit.size() - 1 - i]);
  }
  return code;
}

}  // namespace

TextLines::TextLines(InputFile& file) : file_(file) {
  // A wide encoding starts with its mark or, lacking one, with an ASCII character.
  const std::string_view start = file.peek(4);
  for (const size_t bytes : {4, 2}) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      const char32_t first = start.size() >= bytes ? code_of(start.substr(0, bytes), order) : 0;
      if (first == 0xFEFF || (first > 0 && first < 0x80)) {
        unit_bytes_ = bytes;
        order_ = order;
        return;
      }
    }
  }
}

std::string_view TextLines::next_block() {
  text_.erase(0, handed_out_);
  for (;;) {
    const size_t start = text_.size();
    if (!append_more()) {
      if (!text_.empty()) text_ += '\n';
      handed_out_ = text_.size();
      return text_;
    }
    const size_t first_end = std::min(text_.find('\n', start), text_.size());
    if (first_end < text_.size() || first_end > kMaxLineLength) {
      handed_out_ = first_end > kMaxLineLength ? first_end : text_.rfind('\n') + 1;
      return {text_.data(), handed_out_};
    }
  }
}

bool TextLines::append_more() {
  const size_t start = text_.size();
  text_.resize(start + kBlockBytes);
  const size_t count = file_.read(&text_[start], kBlockBytes);
  text_.resize(start + count);
  if (unit_bytes_ > 1) narrow_from(start);
  if (after_return_ || text_.find('\r', start) != text_.npos) unify_line_ends_from(start);
  return count > 0;
}

void TextLines::narrow_from(size_t start) {
  size_t end = start;
  for (size_t i = start; i + unit_bytes_ <= text_.size(); i += unit_bytes_) {
    text_[end++] = to_ascii(code_of({&text_[i], unit_bytes_}, order_));
  }
  text_.resize(end);
}

void TextLines::unify_line_ends_from(size_t start) {
  size_t end = start;
  for (const char c : std::string_view(text_).substr(start)) {
    if (c != '\n' || !after_return_) text_[end++] = c == '\r' ? '\n' : c;
    after_return_ = c == '\r';
  }
  text_.resize(end);
}

void replace_typography(std::string& line) {
  size_t end = 0;
  for (std::string_view rest = line; !rest.empty();) {
    const Typography* known = std::ranges::find_if(
        kTypography, [&](const Typography& sign) { return rest.starts_with(sign.bytes); });
    const bool found = known != std::end(kTypography);
    line[end++] = found ? known->ascii : rest[0];
    rest.remove_prefix(found ? known->bytes.size() : 1);
  }
  line.resize(end);
}

}  // namespace geoflow
