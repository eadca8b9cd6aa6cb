#pragma once

/// The options that `flow` and `video` share.

#include "app/extra_outputs.h"
#include "cli/command.h"

namespace geoflow::cli {

constexpr Option kFastOption = {"fast", "", "match at half size, and refine less"};

/// A command's own options, and after them the shared ones. `file` is what it calls an output.
std::vector<Option> with_flow_options(std::vector<Option> own, std::string_view file);

FlowOptions flow_options_of(const Call& call);
ExtraOutputs extra_outputs_of(const Call& call);

}  // namespace geoflow::cli
