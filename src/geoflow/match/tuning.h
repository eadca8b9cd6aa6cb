#pragma once

/// The matcher's constants. Lengths are in pixels of the level at hand, and luminance in 0-255
/// levels.

#include "geoflow/core/tuned.h"

namespace geoflow::tuning {

GEOFLOW_TUNED float kTap0 = 1;
GEOFLOW_TUNED float kTap1 = 1;
GEOFLOW_TUNED float kTap2 = 1;
GEOFLOW_TUNED float kTap3 = 0;
GEOFLOW_TUNED float kFinest = 0;
GEOFLOW_TUNED float kChannelBlur = 0.4F;
GEOFLOW_TUNED float kContrastBlur = 0.75F;
GEOFLOW_TUNED float kFaintGradient = 1.5F;
GEOFLOW_TUNED float kCoarseSweeps = 4;
GEOFLOW_TUNED float kSweeps1 = 3;
GEOFLOW_TUNED float kSweeps0 = 3;
GEOFLOW_TUNED float kCoarseRadius = 32;
GEOFLOW_TUNED float kRadius1 = 2;
GEOFLOW_TUNED float kRadius0 = 0;
GEOFLOW_TUNED float kReturnPx = 1.5F;
GEOFLOW_TUNED float kSeed = 0;
GEOFLOW_TUNED float kSubPixel = 1;

GEOFLOW_TUNED float kReturnPx1 = 1;
GEOFLOW_TUNED float kLeastScore = 0;
GEOFLOW_TUNED float kSureScore = 0.3;
GEOFLOW_TUNED float kTurnLevels = 2;
GEOFLOW_TUNED float kTurnGain = 1.5;
GEOFLOW_TUNED float kFewSure = 0.13;
GEOFLOW_TUNED float kUnrelated = 0.06;
GEOFLOW_TUNED float kRematch = 1;
GEOFLOW_TUNED float kGuideSpread = 0.1;
GEOFLOW_TUNED float kGap = 2;
GEOFLOW_TUNED float kStretch = 0.1;
GEOFLOW_TUNED float kStretchShare = 0.02;
GEOFLOW_TUNED float kRematchLevel = 1;
GEOFLOW_TUNED float kAddGap = 1;
GEOFLOW_TUNED float kAddStretch = 0.05;
GEOFLOW_TUNED float kAddScore = 0;
GEOFLOW_TUNED float kHoleGap = 4;
GEOFLOW_TUNED float kHoleShare = 0.15;
GEOFLOW_TUNED float kHoleFast = 0;
GEOFLOW_TUNED float kHoleGuide = 0.03;
GEOFLOW_TUNED float kHoleRematch = 0;
GEOFLOW_TUNED float kFillGap = 1;
}  // namespace geoflow::tuning
