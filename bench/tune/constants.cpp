#include "bench/tune/constants.h"

#include <charconv>
#include <opencv2/core.hpp>
#include <regex>

#include "geoflow/error.h"
#include "geoflow/estimate/tuning.h"
#include "geoflow/interpolate/tuning.h"
#include "geoflow/match/tuning.h"
#include "geoflow/refine/tuning.h"

namespace geoflow::bench {
namespace {

void add(Constants& all, const std::string& name, float& value) {
  all[name] = &value;
}

void add(Constants& all, const std::string& name, Kernel& kernel) {
  all.insert({{name + ".edge", &kernel.edge},
              {name + ".jump", &kernel.jump},
              {name + ".spread", &kernel.spread}});
}

void add(Constants& all, const std::string& name, Odds& odds) {
  all.insert({{name + ".bias", &odds.bias},
              {name + ".agreement", &odds.agreement},
              {name + ".residual", &odds.residual},
              {name + ".support", &odds.support},
              {name + ".company", &odds.company}});
}

Constants all_constants() {
  Constants all;
#define ADD(name) add(all, #name, tuning::name);
#include "tuned_constants.inc"
#undef ADD
  return all;
}

}  // namespace

Constants tuned_constants(const std::string& pattern) {
  const std::regex wanted(pattern);
  Constants constants = all_constants();
  std::erase_if(constants, [&](const auto& constant) {
    return *constant.second == 0 || !std::regex_search(constant.first, wanted);
  });
  return constants;
}

void assign_constant(const std::string& assignment) {
  const size_t sign = assignment.find('=');
  const Constants all = all_constants();
  const auto constant = all.find(assignment.substr(0, sign));
  if (sign != std::string::npos && constant != all.end()) {
    const char* end = assignment.data() + assignment.size();
    const auto read = std::from_chars(assignment.data() + sign + 1, end, *constant->second);
    if (read.ec == std::errc() && read.ptr == end) return;
  }
  throw Error("'" + assignment + "' is not NAME=VALUE with the name of a tuned constant");
}

std::string listing_of(const Constants& constants) {
  std::string text;
  for (const auto& [name, value] : constants) text += cv::format("%s=%.2g\n", name.c_str(), *value);
  return text;
}

}  // namespace geoflow::bench
