#include "geoflow/formats/array/npz.h"

#include <libdeflate.h>

#include <algorithm>
#include <memory>

#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/inflate.h"
#include "geoflow/formats/message.h"

namespace geoflow {
namespace {

// The records of a ZIP file. The offsets below are those of PKWARE's APPNOTE, section 4.3.
constexpr std::string_view kLocalHeader = "PK\3\4";
constexpr std::string_view kDirectoryEntry = "PK\1\2";
constexpr std::string_view kDirectoryEnd = "PK\5\6";
constexpr std::string_view kZip64Locator = "PK\6\7";
constexpr uint64_t kLocalHeaderBytes = 30;
constexpr uint64_t kEntryBytes = 46;
constexpr uint64_t kLocatorBytes = 20;
constexpr uint64_t kEndBytes = 22;

/// A field of this value has its true one in the extra field of ZIP64.
constexpr uint64_t kSeeZip64 = 0xFFFFFFFF;
constexpr uint64_t kZip64Field = 1;

constexpr uint64_t kStored = 0;
constexpr uint64_t kDeflated = 8;

constexpr std::string_view kExtension = ".npy";

}  // namespace

bool is_npz(InputFile& file) {
  return file.starts_with(kLocalHeader) || file.starts_with(kDirectoryEnd);
}

Npz::Npz(InputFile& file) : origin_(file), archive_(file.read_all()) {
  uint64_t entry = find_directory();
  while (slice(entry, kDirectoryEntry.size()) == kDirectoryEntry) entry = take_member(entry);
}

std::string_view Npz::slice(uint64_t start, uint64_t count) const {
  if (start > archive_.size() || count > archive_.size() - start) {
    origin_.refuse_as_damaged("an entry lies outside the archive");
  }
  return std::string_view(archive_).substr(start, count);
}

uint64_t Npz::number_at(uint64_t start, int bytes) const {
  return to_unsigned(slice(start, bytes), std::endian::little);
}

uint64_t Npz::find_directory() const {
  const size_t end = archive_.size() < kEndBytes
                         ? std::string::npos
                         : archive_.rfind(kDirectoryEnd, archive_.size() - kEndBytes);
  if (end == std::string::npos) origin_.refuse_as_cut_short();
  if (end >= kLocatorBytes && slice(end - kLocatorBytes, 4) == kZip64Locator) {
    return number_at(number_at(end - kLocatorBytes + 8, 8) + 48, 8);
  }
  return number_at(end + 16, 4);
}

/// Returns where the next entry starts.
uint64_t Npz::take_member(uint64_t entry) {
  const std::string_view name = slice(entry + kEntryBytes, number_at(entry + 28, 2));
  Member member{.name = std::string(name),
                .method = number_at(entry + 10, 2),
                .checksum = number_at(entry + 16, 4),
                .stored_bytes = number_at(entry + 20, 4),
                .bytes = number_at(entry + 24, 4),
                .start = number_at(entry + 42, 4)};
  const uint64_t extras = entry + kEntryBytes + name.size();
  const uint64_t extras_end = extras + number_at(entry + 30, 2);
  for (uint64_t field = extras; field + 4 <= extras_end; field += 4 + number_at(field + 2, 2)) {
    if (number_at(field, 2) != kZip64Field) continue;
    uint64_t next = field + 4;
    for (uint64_t* value : {&member.bytes, &member.stored_bytes, &member.start}) {
      if (*value != kSeeZip64) continue;
      *value = number_at(next, 8);
      next += 8;
    }
  }
  if (name.ends_with(kExtension)) {
    member.name.resize(name.size() - kExtension.size());
    members_.push_back(std::move(member));
  }
  return extras_end + number_at(entry + 32, 2);
}

bool Npz::has(std::string_view name) const {
  return std::ranges::find(members_, name, &Member::name) != members_.end();
}

std::string Npz::names() const {
  std::string text;
  for (const Member& member : members_) text.append(text.empty() ? "" : ", ").append(member.name);
  return excerpt(text);
}

Array Npz::read(std::string_view name, std::string_view* dtype) const {
  const Member& member = *std::ranges::find(members_, name, &Member::name);
  if (slice(member.start, 4) != kLocalHeader) origin_.refuse_as_damaged("a lost array");
  std::string_view bytes =
      slice(member.start + kLocalHeaderBytes + number_at(member.start + 26, 2) +
                number_at(member.start + 28, 2),
            member.stored_bytes);
  std::unique_ptr<char[]> inflated;
  if (member.method == kDeflated) {
    if (member.bytes > kMaxWholeFileBytes) origin_.refuse_as_too_long();
    if (member.bytes / kBestDeflateRatio > bytes.size())
      origin_.refuse_as_damaged("a wrong length");
    inflated = std::make_unique_for_overwrite<char[]>(member.bytes);
    if (inflate(bytes, Wrapper::none, inflated.get(), member.bytes) != member.bytes) {
      origin_.refuse_as_damaged("an array does not decompress");
    }
    bytes = {inflated.get(), member.bytes};
  } else if (member.method != kStored) {
    origin_.refuse("an unknown compression; save it with numpy.savez or numpy.savez_compressed");
  }
  if (libdeflate_crc32(0, bytes.data(), bytes.size()) != member.checksum) {
    origin_.refuse_as_damaged("a wrong checksum");
  }
  InputFile file(origin_.name(), bytes);
  return read_npy(file, dtype);
}

Array Npz::read_only_array(std::string_view* dtype) const {
  if (members_.empty()) origin_.refuse("an archive without arrays; save one with numpy.savez");
  if (size() > 1) {
    origin_.refuse(std::to_string(size()) + " arrays, " + names() + "; save the one that is meant");
  }
  return read(members_[0].name, dtype);
}

bool is_array(InputFile& file) {
  return is_npy(file) || is_npz(file);
}

Array read_array(InputFile& file, std::string_view* dtype) {
  return is_npz(file) ? Npz(file).read_only_array(dtype) : read_npy(file, dtype);
}

}  // namespace geoflow
