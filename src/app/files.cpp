#include "app/files.h"

#include <filesystem>

#include "geoflow/formats/array/flo.h"
#include "geoflow/formats/message.h"

namespace geoflow {

namespace fs = std::filesystem;

std::string place_of(const std::string& path) {
  std::error_code failure;
  const fs::path place = fs::weakly_canonical(fs::path(".") / path, failure);
  return failure ? path : place.string();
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

void make_folder_of(const std::string& path) {
  const fs::path folder = fs::path(path).parent_path();
  std::error_code failure;
  if (!folder.empty()) fs::create_directories(folder, failure);
  if (!failure) return;
  Origin(folder).refuse("cannot make this folder: " + system_reason(failure.value()) +
                        "; choose a place that you can write to");
}

bool holds_whole_flo(const std::string& path) {
  std::error_code failure;
  const uintmax_t bytes = fs::file_size(path, failure);
  if (failure) return false;  // Also for a pipe or a device.
  try {
    InputFile file(path);
    struct {
      float tag;
      int32_t width;
      int32_t height;
    } header = {};
    if (!is_flo(file)) return false;
    file.read_exactly(&header, sizeof(header));
    return bytes == flo_bytes(file.checked_size(header.width, header.height));
  } catch (const Error&) {
    return false;
  }
}

}  // namespace geoflow
