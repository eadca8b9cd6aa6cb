#pragma once

namespace geoflow::tuning {
constexpr float kSigmaScale = 0.7F;
constexpr float kSigmaPower = 1;
constexpr float kAlphaScale = 1;
constexpr float kGradientStop = 0.02F;
constexpr float kGradientStopAlone = 0.04F;
constexpr float kEdgeStop = 3;
constexpr float kFlatImage = 0.01F;
constexpr float kDataKnee = 0.05F;
constexpr float kFlowKnee = 0.003F;
constexpr float kBreak = 0.5F;
constexpr float kOverRelaxation = 1.9F;
constexpr float kSweeps = 10;
constexpr float kExtraWarps = 0;
constexpr float kLongestUpdatePx = 4;
constexpr float kWarpedShare = 0.5F;
constexpr float kCubic = 0.5F;
constexpr float kDeltaScale = 1;
constexpr float kCurve = 0;
}  // namespace geoflow::tuning
