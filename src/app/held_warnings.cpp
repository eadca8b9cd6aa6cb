#include "app/held_warnings.h"

#include <algorithm>

#include "geoflow/formats/image/image.h"

namespace geoflow {

Warn HeldWarnings::new_sink() {
  return [&list = lists_.emplace_back()](const std::string& message) { list.push_back(message); };
}

void HeldWarnings::run(const std::function<void()>& work, const Warn& warn) {
  try {
    work();
  } catch (const Error& error) {
    for (const std::vector<std::string>& list : lists_) {
      const auto found = std::ranges::find_if(list, is_orientation_warning);
      if (found != list.end()) throw Error(error.what() + (". Note that " + *found));
    }
    throw;
  }
  for (const std::vector<std::string>& list : lists_) {
    if (warn) std::ranges::for_each(list, warn);
  }
}

}  // namespace geoflow
