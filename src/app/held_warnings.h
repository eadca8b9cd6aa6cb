#pragma once

#include <list>
#include <string>
#include <vector>

#include "geoflow/options.h"

namespace geoflow {

/// Keeps a job's warnings until it has succeeded, so that a refusal is always a line on its own.
class HeldWarnings {
 public:
  /// A place for more, after those before it. Sinks may be called from a thread each.
  Warn new_sink();

  /// Calls work(), then passes the warnings on. If work() throws Error, they are dropped, except
  /// that an ignored Exif orientation, the likely cause, joins its message.
  void run(const std::function<void()>& work, const Warn& warn);

 private:
  std::list<std::vector<std::string>> lists_;
};

}  // namespace geoflow
