#include "geoflow/formats/inflate.h"

#include <libdeflate.h>

#include <memory>
#include <new>

namespace geoflow {

std::optional<size_t> inflate(std::string_view deflated, Wrapper wrapper, void* to, size_t room) {
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  const auto decompress =
      wrapper == Wrapper::zlib ? libdeflate_zlib_decompress : libdeflate_deflate_decompress;
  size_t length = 0;
  const libdeflate_result result =
      decompress(inflater.get(), deflated.data(), deflated.size(), to, room, &length);
  return result == LIBDEFLATE_SUCCESS ? std::optional(length) : std::nullopt;
}

}  // namespace geoflow
