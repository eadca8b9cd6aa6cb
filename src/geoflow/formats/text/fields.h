#pragma once

/// The fields of one line of a table, and the numbers in them.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace geoflow {

/// As a separator, stands for any run of spaces and tabs.
constexpr char kBlanks = ' ';

/// In the order of trial. The comma is last, since it may also mark decimals.
constexpr char kSeparators[] = {kBlanks, ';', '|', '\t', ','};

/// Splits a line, outside quotes, and strips blanks and quotes from each field. A comment and
/// empty fields at the end are left out. Returns the number of fields, counting those.
size_t split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields);

/// Splits a line of text cells as a spreadsheet saves it: a quote within quotes is doubled, and
/// there are no comments. Spaces around a cell are left out.
std::vector<std::string> split_cells(std::string_view line, char separator);

/// Whether `field` is a word that R, pandas, spreadsheets or databases write for a missing value.
bool is_missing_value(std::string_view field);

/// The number that is the whole of `field`. A comma between two digits is a decimal point.
std::optional<float> parse_number(std::string_view field);

/// The fast twin of parse_number(), for plain decimals such as -12.5 in text that ends in a
/// newline. Returns where the number ends, or null if it is not of that kind.
inline const char* parse_plain_number(const char* text, float& number) {
  // Up to here, the digits and the power of ten are exact doubles, so the quotient is rounded once.
  constexpr int kMostDigits = 15;
  static constexpr double kPowers[kMostDigits + 1] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                      1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const bool negative = *text == '-';
  if (negative) ++text;
  unsigned long long digits = 0;
  const auto take_digits = [&] {
    const char* start = text;
    for (; static_cast<unsigned>(*text - '0') < 10; ++text) digits = 10 * digits + (*text - '0');
    return text - start;
  };
  const auto whole = take_digits();
  const auto decimals = *text == '.' ? (++text, take_digits()) : 0;
  if (whole == 0 || whole + decimals > kMostDigits) return nullptr;
  const auto exact = static_cast<double>(static_cast<long long>(digits));
  number = static_cast<float>(decimals > 0 ? exact / kPowers[decimals] : exact);
  if (negative) number = -number;
  return text;
}

}  // namespace geoflow
