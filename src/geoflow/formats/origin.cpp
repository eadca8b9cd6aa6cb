#include "geoflow/formats/origin.h"

#include <utility>

#include "geoflow/core/limits.h"
#include "geoflow/formats/message.h"

namespace geoflow {

Origin::Origin(std::string name, Warn warn) : name_(std::move(name)), warn_(std::move(warn)) {}

std::string Origin::message(const std::string& text) const {
  return printable((name_.empty() ? "\"\"" : name_) + ": " + text);
}

void Origin::warn(const std::string& text) const {
  if (warn_) warn_(message(text));
}

void Origin::refuse(const std::string& cause_and_remedy) const {
  throw Error(message(cause_and_remedy));
}

void Origin::refuse_as_cut_short() const {
  refuse("the file is truncated; copy or write it again");
}

void Origin::refuse_as_damaged(const std::string& detail) const {
  refuse("the file is damaged (" + detail + "); copy or write it again");
}

void Origin::refuse_as_too_long(uint64_t limit_bytes) const {
  constexpr uint64_t kGibibyte = uint64_t{1} << 30;
  refuse("over the limit of " + std::to_string((limit_bytes + 1) / kGibibyte) +
         " GiB for this format; save it as .npy, or cut it into parts");
}

void Origin::refuse_as_too_large(const std::string& size, SizeLimit limit) const {
  std::string limits;
  if (limit != SizeLimit::side) limits = std::to_string(kMaxPixels) + " pixels";
  if (limit == SizeLimit::unknown) limits += " or ";
  if (limit != SizeLimit::pixels) limits += std::to_string(kMaxSide) + " pixels a side";
  refuse(size + " is over the limit of " + limits + "; scale it down or cut it into tiles");
}

void Origin::report(Severity severity, const std::string& cause_and_remedy) const {
  if (severity == Severity::refusal) refuse(cause_and_remedy);
  warn(cause_and_remedy);
}

cv::Size Origin::checked_size(int64_t width, int64_t height) const {
  const auto size = [&] {
    return std::to_string(width) + " x " + std::to_string(height) + " pixels";
  };
  if (width < 1 || height < 1) refuse_as_damaged("its header says " + size());
  if (width > kMaxSide || height > kMaxSide) refuse_as_too_large(size(), SizeLimit::side);
  if (width * height > kMaxPixels) refuse_as_too_large(size(), SizeLimit::pixels);
  return {static_cast<int>(width), static_cast<int>(height)};
}

}  // namespace geoflow
