#pragma once

#include <functional>
#include <span>

#include "geoflow/interpolate/tuning.h"
#include "geoflow/interpolate/vote_network.h"
#include "geoflow/interpolate/voters.h"

namespace geoflow {

/// The lenders of a cell: sixteen others, and itself.
constexpr int kLenders = 17;

/// Gives each cell the weighted median of its lenders' models, extended to it. A small network
/// sets the weights. That moves motion boundaries onto the objects' outlines, wins back background
/// that a matcher gave to the object before it, and clears patches that a few wrong matches own.
/// A cell whose lenders all agree, or differ only by a common slope, keeps its model.
void vote(Context& context, Voters& voters, const VoteReach& reach, const AffineMotion& reference,
          Models& models);

}  // namespace geoflow
