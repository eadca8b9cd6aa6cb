#pragma once

#include <libdeflate.h>

#include <cinttypes>
#include <cstdio>
#include <string>
#include <string_view>

namespace geoflow {

/// The length and the CRC-32 of some bytes.
class Checksum {
 public:
  Checksum& add(std::string_view bytes) {
    if (!bytes.empty()) crc_ = libdeflate_crc32(crc_, bytes.data(), bytes.size());
    length_ += bytes.size();
    return *this;
  }

  /// "30732:0a1b2c3d".
  std::string text() const {
    char text[32];
    std::snprintf(text, sizeof text, "%" PRIu64 ":%08" PRIx32, length_, crc_);
    return text;
  }

 private:
  uint64_t length_ = 0;
  uint32_t crc_ = 0;
};

}  // namespace geoflow
