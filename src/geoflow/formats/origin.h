#pragma once

#include <cstdint>
#include <opencv2/core/types.hpp>
#include <string>

#include "geoflow/options.h"

namespace geoflow {

/// The longest file that is held in memory as a whole, such as an archive.
constexpr uint64_t kMaxWholeFileBytes = uint64_t{1} << 32;

/// What becomes of input that is likely wrong, but can be used.
enum class Severity { warning, refusal };

/// The limit that an image crosses: kMaxSide or kMaxPixels.
enum class SizeLimit { unknown, side, pixels };

/// Where some input came from, a file or a function's argument, and who hears of doubts about it.
/// Every refusal and warning is one line that starts with the name.
class Origin {
 public:
  explicit Origin(std::string name, Warn warn = {});

  const std::string& name() const { return name_; }

  /// "name: text", on one line.
  std::string message(const std::string& text) const;

  /// Whether a warning would be heard. If not, a search for doubts is wasted.
  bool is_heard() const { return static_cast<bool>(warn_); }
  void warn(const std::string& text) const;

  /// Throws Error(message(cause_and_remedy)).
  [[noreturn]] void refuse(const std::string& cause_and_remedy) const;
  [[noreturn]] void refuse_as_cut_short() const;
  [[noreturn]] void refuse_as_damaged(const std::string& detail) const;
  [[noreturn]] void refuse_as_too_long(uint64_t limit_bytes = kMaxWholeFileBytes) const;
  /// `size` says how large the image is, as far as that is known.
  [[noreturn]] void refuse_as_too_large(const std::string& size,
                                        SizeLimit limit = SizeLimit::unknown) const;

  /// Warns or refuses.
  void report(Severity severity, const std::string& cause_and_remedy) const;

  /// The size that a header claims, or a refusal if it is empty or beyond the limits.
  cv::Size checked_size(int64_t width, int64_t height) const;

 private:
  std::string name_;
  Warn warn_;
};

}  // namespace geoflow
