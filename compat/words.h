#pragma once

#include <limits>
#include <span>
#include <string>

namespace geoflow::compat {

/// The words of a command line, from left to right. In DeepMatching's and DeepFlow's, an option has
/// up to two values, which may be absent or start with a dash. Parser libraries do not expect that.
class Words {
 public:
  explicit Words(std::span<const std::string> words) : left_(words) {}

  bool done() const { return left_.empty(); }
  const std::string& peek() const { return left_.front(); }
  const std::string& next();

  bool at_option() const { return !done() && peek().size() > 1 && peek()[0] == '-'; }
  /// With one dash, even if it has two.
  std::string next_option();

  // These take the next word, and throw Error, which names `option`, if it does not serve.

  const std::string& value_of(const std::string& option);
  float number_of(const std::string& option, float lowest = std::numeric_limits<float>::lowest(),
                  float highest = std::numeric_limits<float>::max());
  /// A fraction is cut off.
  int integer_of(const std::string& option, int lowest, int highest);

 private:
  std::span<const std::string> left_;
};

}  // namespace geoflow::compat
