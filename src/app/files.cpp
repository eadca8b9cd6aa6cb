#include "app/files.h"

#include <sys/stat.h>

#include <filesystem>

#include "geoflow/formats/message.h"
#include "geoflow/formats/origin.h"

namespace geoflow {

namespace fs = std::filesystem;

namespace {

/// Goes on from `place`, which holds no link, along `path`.
void walk(fs::path& place, const fs::path& path, int& links_left) {
  for (const fs::path& part : path) {
    if (part.empty() || part == ".") continue;
    place = part == ".." ? place.parent_path() : place / part;
    std::error_code not_a_link;
    const fs::path target = fs::read_symlink(place, not_a_link);
    if (not_a_link || --links_left < 0) continue;
    place = place.parent_path();
    walk(place, target, links_left);
  }
}

/// Empty for what no output could replace, such as a device.
std::string identity_of(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return path.empty() ? path : place_of(path);
  if (!S_ISREG(status.st_mode)) return {};
  return std::to_string(status.st_dev) + ':' + std::to_string(status.st_ino);
}

}  // namespace

std::string place_of(const std::string& path) {
  int links_left = 40;  // As in the kernel.
  std::error_code removed;
  fs::path place = fs::current_path(removed);
  walk(place, path, links_left);
  return place;
}

bool is_stream(const std::string& path) {
  std::error_code absent;
  return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") ||
         path.starts_with("/proc/") || fs::is_other(path, absent);
}

void refuse_to_overwrite(const std::string& output,
                         std::initializer_list<std::string_view> inputs) {
  std::error_code absent;
  if (!fs::is_regular_file(output, absent)) return;
  for (const std::string_view input : inputs) {
    if (fs::equivalent(input, output, absent)) {
      throw Error(printable(output) + ": the output is also an input; name another file");
    }
  }
}

void InputSet::add(const std::string& path) {
  if (std::string identity = identity_of(path); !identity.empty()) {
    identities_.insert(std::move(identity));
  }
}

bool InputSet::holds(const std::string& path) const {
  return identities_.contains(identity_of(path));
}

void make_folder_of(const std::string& path) {
  const fs::path folder = fs::path(path).parent_path();
  std::error_code failure;
  if (!folder.empty()) fs::create_directories(folder, failure);
  if (!failure) return;
  Origin(folder).refuse("cannot make this folder: " + system_reason(failure.value()) +
                        "; choose a place that you can write to");
}

}  // namespace geoflow
