#include "app/resume/record.h"

#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <utility>
#include <vector>

#include "app/files.h"
#include "app/resume/contents.h"
#include "geoflow/flow.h"
#include "geoflow/formats/checksum.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/origin.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

std::string recipe_of(const std::string& options, std::span<const std::string> inputs) {
  std::string recipe = std::string(version()) + ' ' + Checksum().add(options).text();
  for (const std::string& input : inputs) {
    if (input.empty()) return {};
    recipe.append(" ").append(input);
  }
  return recipe;
}

bool ResumeRecord::are_done(std::span<const Product> products,
                            bool (*is_whole)(const std::string& path)) {
  std::vector<const Product*> unrecorded;
  const Product* found = nullptr;
  for (const Product& product : products) {
    if (access(product.path.c_str(), F_OK) != 0 || is_stream(product.path)) return false;
    const RecordEntry* entry = find(product.path);
    if (entry == nullptr) {
      if (is_whole == nullptr || !is_whole(product.path)) return false;
      unrecorded.push_back(&product);
    } else if (product.recipe.empty() || entry->recipe != product.recipe ||
               entry->checksum != checksum_of_file(product.path)) {
      return false;
    }
    if (entry == nullptr || entry->state == RecordEntry::found) found = &product;
  }
  if (found != nullptr && !has_noted_found_.exchange(true)) {
    Origin(found->path, warn_)
        .warn(
            "no record tells what this was computed from, as with release 1.1.0; such files count "
            "as done if they are whole, so leave out --resume if inputs or options have changed");
  }
  for (const Product* product : unrecorded) {
    if (product->recipe.empty()) continue;
    // Nothing is lost if this fails, as in a folder that is finished and read-only.
    RecordFile::append(place_of(product->path),
                       {RecordEntry::found, checksum_of_file(product->path), product->recipe});
  }
  return true;
}

void ResumeRecord::begin(const std::string& path) {
  enter(path, {});
}

void ResumeRecord::finish(const Product& product, std::string checksum) {
  if (checksum.empty()) checksum = checksum_of_file(product.path);
  if (checksum.empty() || product.recipe.empty()) return;
  enter(product.path, {RecordEntry::done, checksum, product.recipe});
}

bool ResumeRecord::disown(const std::string& path) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent)) return false;
  begin(path);
  return true;
}

const RecordEntry* ResumeRecord::find(const std::string& path) {
  const std::string place = place_of(path);
  const std::lock_guard lock(mutex_);
  return files_.try_emplace(RecordFile::path_for(place), place).first->second.find(place);
}

void ResumeRecord::enter(const std::string& path, const RecordEntry& entry) {
  if (is_stream(path)) return;
  const std::string place = place_of(path);
  const int error = RecordFile::append(place, entry);
  if (error == 0) return;
  const std::string record = RecordFile::path_for(place);
  if (error == ENOSPC || error == EDQUOT || error == EFBIG) fail_to_write(record, error);
  // Where the output cannot be written either, its own refusal says all.
  if (access(path.c_str(), W_OK) != 0 || has_noted_failure_.exchange(true)) return;
  Origin(record, warn_)
      .warn("cannot write: " + system_reason(error) +
            ", so --resume cannot tell what the outputs here were computed from");
}

}  // namespace geoflow
