#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace geoflow {

/// No deflate stream grows by more than this.
constexpr int kBestDeflateRatio = 1032;

enum class Wrapper { none, zlib };

/// Decompresses a deflate stream, and returns its length. Nothing if it is damaged or longer than
/// `room`.
std::optional<size_t> inflate(std::string_view deflated, Wrapper wrapper, void* to, size_t room);

}  // namespace geoflow
