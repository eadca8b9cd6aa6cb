#include "bench/tune/network.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/core.hpp>

namespace geoflow::bench {
namespace {

/// The power of the trained weights. The median does a little better for it.
constexpr float kPower = 1.2F;

/// False if the unit could overflow with so many `steps` for 1.
bool round_unit(const FloatNetwork::Unit& unit, const CueScales& scaled, float steps,
                VoteNetwork::Unit& out) {
  float bias = unit.bias * steps, lowest = 0, highest = 0;
  for (int c = 0; c < kCues; ++c) {
    const float weight = std::round(unit.weights[c] * scaled.scales[c] * steps);
    if (std::abs(weight) > VoteNetwork::kLargestWeight) return false;
    out.weights[c] = static_cast<int8_t>(weight);
    bias -= weight * scaled.means[c];
    (weight < 0 ? lowest : highest) += 255 * weight;
  }
  out.bias = cv::saturate_cast<int16_t>(bias);
  out.gain = cv::saturate_cast<int16_t>(unit.gain * kPower * std::numbers::log2e_v<float> *
                                        VoteNetwork::kOctave * 0x1p15F / steps);
  return bias + lowest > INT16_MIN && bias + highest < INT16_MAX;
}

}  // namespace

CueScales::CueScales(const std::vector<Lesson>& lessons) {
  for (int c = 0; c < kCues; ++c) {
    double count = 1e-9, sum = 0, squares = 0;
    for (const Lesson& lesson : lessons) {
      for (const Offer& offer : lesson.offers) {
        ++count, sum += offer.cues[c], squares += offer.cues[c] * offer.cues[c];
      }
    }
    means[c] = static_cast<float>(sum / count);
    scales[c] = static_cast<float>(1 / std::sqrt(squares / count - sum / count * sum / count + 1));
  }
}

VoteNetwork in_integers(const FloatNetwork& network, const CueScales& scaled) {
  VoteNetwork result{};
  for (int i = 0; i < VoteNetwork::kUnits; ++i) {
    float steps = 0x1p15F;
    while (!round_unit(network.units[i], scaled, steps, result.units[i])) steps *= 0.98F;
  }
  return result;
}

std::string weights_header(const VoteNetwork& network) {
  std::string text =
      "#pragma once\n\n#include \"geoflow/interpolate/vote_network.h\"\n\n"
      "namespace geoflow::tuning {\n\n/// Written by `geoflow-tune train`.\n// clang-format off\n"
      "GEOFLOW_TUNED VoteNetwork kVoteNetwork{{{\n";
  for (const VoteNetwork::Unit& unit : network.units) {
    text += cv::format("  {%d, %d, {", unit.gain, unit.bias);
    for (int c = 0; c < kCues; ++c) {
      text += cv::format("%s%3d,", c % 12 == 0 ? "\n    " : " ", unit.weights[c]);
    }
    text += "}},\n";
  }
  return text + "}}};\n// clang-format on\n\n}  // namespace geoflow::tuning\n";
}

}  // namespace geoflow::bench
