#pragma once

/// Which outputs a resumed run may keep: those that the same recipe gave, and that are unchanged.
///
/// A file is entered as begun before it is written, and as done after. So a kill at any moment
/// leaves no file of ours without an entry, and a file without one is from a release that kept no
/// record.

#include <atomic>
#include <map>
#include <mutex>
#include <span>
#include <string>

#include "app/resume/record_file.h"
#include "geoflow/options.h"

namespace geoflow {

/// All that decides an output's bytes: the release, `options` in any one spelling, and the
/// checksums of the inputs. Empty if one of those is.
std::string recipe_of(const std::string& options, std::span<const std::string> inputs);

struct Product {
  std::string path;
  std::string recipe;
};

/// Safe from any thread. Streams have no record, and are never done.
class ResumeRecord {
 public:
  /// `warn` must be safe from any thread.
  explicit ResumeRecord(Warn warn) : warn_(std::move(warn)) {}

  /// Whether all can be kept. A file without an entry can if `is_whole`, which may be null, says
  /// so; it is then entered as found.
  bool are_done(std::span<const Product> products, bool (*is_whole)(const std::string& path));

  /// These two throw Error if the disk is full. A record that is out of reach is a warning.
  void begin(const std::string& path);
  /// Without a `checksum`, it reads the file.
  void finish(const Product& product, std::string checksum = {});

  /// begin() if there is a file, and returns whether so. A run that does not resume calls this for
  /// all its outputs at once, so that none of an earlier run passes for its own after a kill.
  bool disown(const std::string& path);

 private:
  const RecordEntry* find(const std::string& path);
  void enter(const std::string& path, const RecordEntry& entry);

  const Warn warn_;
  std::mutex mutex_;
  std::map<std::string, RecordFile> files_;  ///< By path, as they were when first asked.
  std::atomic<bool> has_noted_found_ = false;
  std::atomic<bool> has_noted_failure_ = false;
};

}  // namespace geoflow
