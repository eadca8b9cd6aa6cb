#pragma once

/// The first rounds run on the frames at half their size, where a cell spans 8 pixels. These take
/// the inputs there, and the models back.

#include "geoflow/interpolate/evidence.h"

namespace geoflow {

/// A coarse cell takes that of its four samples which agrees best with its neighbours. The frames
/// are those of halved().
Evidence coarsen(Context& context, const Evidence& fine, const HalfFrame& frame1,
                 const HalfFrame* frame2);

/// Each cell of `grid` gets the model of the coarse cell over it.
Models inherit_models(Context& context, const Models& coarse, cv::Size grid);

}  // namespace geoflow
