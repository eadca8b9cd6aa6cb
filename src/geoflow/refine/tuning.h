#pragma once

namespace geoflow::tuning {
constexpr float kSigmaScale = 0.65F;
constexpr float kSigmaPower = 0.5F;
constexpr float kAlphaScale = 1.3F;
constexpr float kGradientStop = 0.02F;
constexpr float kGradientStopAlone = 0.04F;
constexpr float kEdgeStop = 2;
constexpr float kFlatImage = 0.01F;
constexpr float kDataKnee = 0.05F;
constexpr float kFlowKnee = 0.005F;
constexpr float kDamping = 0.001F;
constexpr float kDampShare = 0.001F;
constexpr float kOverRelaxation = 1.9F;
constexpr float kSweeps = 10;
constexpr float kExtraWarps = 0;
constexpr float kLongestUpdatePx = 1;
constexpr float kWarpedShare = 0.5F;
constexpr float kCubic = 0.5F;
constexpr float kDeltaScale = 1;
constexpr float kCurve = 0.5F;
}  // namespace geoflow::tuning
