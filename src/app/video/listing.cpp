#include "app/video/listing.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <filesystem>
#include <numeric>
#include <utility>

#include "app/files.h"
#include "app/video/name_pattern.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/origin.h"

namespace geoflow {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kImages =
    ".bmp .exr .hdr .jp2 .jpeg .jpg .pam .pbm .pgm .png .pnm .ppm .tif .tiff .webp ";
constexpr std::string_view kArrays = ".npy .npz .pfm ";
constexpr const char* kDigits = "0123456789";

std::string lower_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

bool is_one_of(std::string_view extensions, const fs::path& name) {
  const std::string extension = lower_case(name.extension());
  return !extension.empty() && !name.filename().native().starts_with('.') &&
         extensions.find(extension + ' ') != extensions.npos;
}

std::vector<std::string> names_in(const fs::path& folder) {
  std::vector<std::string> names;
  std::error_code failure;
  for (fs::directory_iterator entry(fs::path(".") / folder, failure), end; entry != end;
       entry.increment(failure)) {
    names.push_back(entry->path().filename());
  }
  if (failure) {
    Origin(folder).refuse("cannot list the folder: " + system_reason(failure.value()) +
                          "; check the path");
  }
  return names;
}

/// A text that sorts as the name does naturally: each number has its count of digits before it.
std::string natural_key(const std::string& text) {
  const std::string name = lower_case(text);
  std::string key;
  for (size_t at = 0; at < name.size();) {
    if (std::isdigit(static_cast<unsigned char>(name[at])) == 0) {
      key += name[at++];
      continue;
    }
    const size_t end = std::min(name.find_first_not_of(kDigits, at), name.size());
    at = std::min(name.find_first_not_of('0', at), end);
    key.append({'0', static_cast<char>(end - at)}).append(name, at, end - at);
    at = end;
  }
  return key;
}

/// A pattern, cut at its number. `after` may go on into folders.
struct Numbered {
  fs::path folder;
  std::string before;
  size_t width = 0;
  std::string after;

  std::string name(int64_t number) const { return before + zero_padded(number, width) + after; }

  /// The number in a name that this gives, as seen from the folder.
  std::optional<int64_t> number_in(const std::string& text) const {
    constexpr int64_t kLargest = INT64_MAX / 2;  // Leaves room for steps beyond it.
    if (text.size() <= before.size() + after.size()) return std::nullopt;
    int64_t number = -1;
    std::from_chars(&text[before.size()], &text[text.size() - after.size()], number);
    if (number < 0 || number > kLargest || name(number) != text) return std::nullopt;
    return number;
  }
};

std::optional<Numbered> parse_pattern(std::string_view rest) {
  std::optional<Numbered> found;
  std::string text;
  while (!rest.empty()) {
    const std::optional<size_t> width = take_percent_field(rest);
    if (!width) {
      text += rest[0];
      rest.remove_prefix(rest.starts_with("%%") ? 2 : 1);
      continue;
    }
    if (found) return std::nullopt;
    const fs::path start = std::exchange(text, {});
    found = {start.parent_path(), start.filename(), *width, {}};
  }
  if (found) found->after = text;
  return found;
}

}  // namespace

Listing list_folder(const std::string& folder) {
  const std::vector<std::string> names = names_in(folder);
  const auto is_image = [](const std::string& name) { return is_one_of(kImages, name); };
  const std::string_view kind = std::ranges::any_of(names, is_image) ? kImages : kArrays;
  std::vector<std::pair<std::string, std::string>> sorted;
  for (const std::string& name : names) {
    std::error_code absent;
    const fs::path path = fs::path(folder) / name;
    if (is_one_of(kind, name) && !fs::is_directory(path, absent)) {
      sorted.emplace_back(natural_key(name), path);
    }
  }
  std::ranges::sort(sorted);

  Listing listing;
  for (const auto& [key, path] : sorted) listing.files.push_back({std::ssize(listing.files), path});
  listing.would_list = [kind, home = fs::canonical(folder)](const fs::path& place) {
    return place.parent_path() == home && (is_one_of(kImages, place) || is_one_of(kind, place));
  };
  return listing;
}

std::optional<Listing> list_pattern(const std::string& pattern) {
  const std::optional<Numbered> parsed = parse_pattern(pattern);
  if (!parsed) return std::nullopt;
  const Numbered& numbered = *parsed;
  const std::string inside =
      numbered.after.substr(std::min(numbered.after.find('/'), numbered.after.size()));
  Listing listing;
  for (const std::string& name : names_in(numbered.folder)) {
    if (const std::optional<int64_t> number = numbered.number_in(name + inside)) {
      listing.files.push_back({*number, numbered.folder / (name + inside)});
    }
  }
  std::ranges::sort(listing.files, {}, &Listing::File::number);
  int64_t stride = 0;
  for (const Listing::File& file : listing.files) {
    stride = std::gcd(stride, file.number - listing.files[0].number);
  }
  // It takes three frames to tell a stride from a gap.
  if (listing.files.size() > 2 && stride <= INT32_MAX) listing.stride = static_cast<int>(stride);
  listing.would_list = [numbered, home = place_of(numbered.folder)](const fs::path& place) {
    return numbered.number_in(place.lexically_relative(home)).has_value();
  };
  return listing;
}

}  // namespace geoflow
