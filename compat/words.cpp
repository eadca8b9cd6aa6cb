#include "compat/words.h"

#include <charconv>

#include "geoflow/error.h"
#include "geoflow/formats/message.h"

namespace geoflow::compat {

const std::string& Words::next() {
  const std::string& word = peek();
  left_ = left_.subspan(1);
  return word;
}

std::string Words::next_option() {
  const std::string& word = next();
  return word.substr(word.starts_with("--") ? 1 : 0);
}

const std::string& Words::value_of(const std::string& option) {
  if (done() || peek().empty()) throw Error(option + " lacks a value; add it");
  return next();
}

float Words::number_of(const std::string& option, float lowest, float highest) {
  const std::string& text = value_of(option);
  const char* end = text.data() + text.size();
  float number = 0;
  const auto [stop, error] = std::from_chars(&text[text[0] == '+' ? 1 : 0], end, number);
  if (error == std::errc() && stop == end && number >= lowest && number <= highest) return number;
  std::string message = option + " " + printable(text) + ": give a number";
  if (highest < std::numeric_limits<float>::max()) {
    message += " from " + to_text(lowest) + " to " + to_text(highest);
  }
  throw Error(message);
}

int Words::integer_of(const std::string& option, int lowest, int highest) {
  return static_cast<int>(number_of(option, lowest, highest));
}

}  // namespace geoflow::compat
