#pragma once

/// The options that `flow` and `video` share.

#include "app/extra_outputs.h"
#include "cli/command.h"

namespace geoflow::cli {

constexpr Option kEffortOption = {"effort", "NAME", "full (default), fast or fastest"};
constexpr Option kFastOption = {"fast", "", "the same as --effort fast"};

/// Takes those two.
void read_effort(const Call& call, FlowOptions& options);

/// A command's own options, and after them the shared ones. `file` is what it calls an output.
std::vector<Option> with_flow_options(std::vector<Option> own, std::string_view file);

FlowOptions flow_options_of(const Call& call);
ExtraOutputs extra_outputs_of(const Call& call);

}  // namespace geoflow::cli
