#include "geoflow/formats/text/text.h"

#include <algorithm>
#include <cstdint>

namespace geoflow {
namespace {

/// Small enough to stay in the first cache and to touch few pages.
constexpr size_t kBlockBytes = 16384;

struct Typography {
  std::string_view bytes;
  char ascii;
};

constexpr Typography kTypography[] = {
    {"\xEF\xBB\xBF", ' '},  // A byte-order mark, also where files were joined.
    {"\xC2\xA0", ' '},      // No-break space.
    {"\xA0", ' '},         {"\xE2\x88\x92", '-'}, {"\x1A", ' '},  // The end-of-file mark of DOS.
};

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  if (code > 0x10FFFF) return text.push_back('?');
  const int more = 1 + (code >= 0x800) + (code >= 0x10000);
  text += static_cast<char>(0xFF80 >> more | code >> 6 * more);
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

std::string start_as_text(InputFile& file) {
  constexpr size_t kLookAheadBytes = 4096;
  InputFile start("", file.peek(kLookAheadBytes).substr(0, kLookAheadBytes));
  TextLines lines(start);
  std::string text;
  for (std::string_view block; !(block = lines.next_block()).empty();) text += block;
  return text;
}

bool has_control_characters(std::string_view text) {
  constexpr char kDosEnd = 0x1A;
  return std::ranges::any_of(
      text, [](unsigned char c) { return c < '\t' || (c > '\r' && c < ' ' && c != kDosEnd); });
}

}  // namespace

TextLines::TextLines(InputFile& file, CarriageReturn carriage_return)
    : file_(file), carriage_return_(carriage_return) {
  // A wide encoding starts with its mark or, lacking one, with an ASCII character.
  const std::string_view start = file.peek(4);
  for (const size_t bytes : {4, 2}) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      const char32_t first = start.size() >= bytes ? to_unsigned(start.substr(0, bytes), order) : 0;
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
  if (unit_bytes_ > 1) recode_from(start);
  if (carriage_return_ == CarriageReturn::line_end &&
      (after_return_ || text_.find('\r', start) != text_.npos)) {
    unify_line_ends_from(start);
  }
  return count > 0;
}

void TextLines::recode_from(size_t start) {
  const std::string wide = text_.substr(start);
  text_.resize(start);
  for (size_t i = 0; i + unit_bytes_ <= wide.size(); i += unit_bytes_) {
    const auto code = static_cast<char32_t>(to_unsigned({&wide[i], unit_bytes_}, order_));
    if (code >> 10 == 0xD800 >> 10) {
      high_surrogate_ = code & 0x3FF;
    } else if (code >> 10 == 0xDC00 >> 10) {
      append_utf8(text_, 0x10000 + (high_surrogate_ << 10 | (code & 0x3FF)));
    } else {
      append_utf8(text_, code);
    }
  }
}

void TextLines::unify_line_ends_from(size_t start) {
  size_t end = start;
  for (const char c : std::string_view(text_).substr(start)) {
    if (c != '\n' || !after_return_) text_[end++] = c == '\r' ? '\n' : c;
    after_return_ = c == '\r';
  }
  text_.resize(end);
}

bool is_text(InputFile& file) {
  return !has_control_characters(start_as_text(file));
}

bool is_numeric_text(InputFile& file) {
  constexpr std::string_view kNumeric = "0123456789 \t\n.,;|+-eE\"nNaA";
  // A constant binary map may be printable by chance: the float 0.7 reads "333?".
  constexpr double kLeastNumericShare = 0.8;
  const std::string text = start_as_text(file);
  if (has_control_characters(text)) return false;
  // The latter half is judged, since titles come first.
  const std::string_view tail = std::string_view(text).substr(text.size() / 2);
  const auto numeric =
      std::ranges::count_if(tail, [&](char c) { return kNumeric.find(c) != kNumeric.npos; });
  return text.find_first_of("0123456789nN") != text.npos &&
         static_cast<double>(numeric) >= kLeastNumericShare * static_cast<double>(tail.size());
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
