#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace geoflow {

/// What the vote knows of a cell and of another one, the lender, whose model it might take. Each is
/// a byte, and most are logarithms.
enum class Cue {
  // The traits of the cell.
  misfit,   ///< How unlike frame 2 it is under its own motion, with its neighbours.
  jump,     ///< In the motion around it.
  trust,    ///< The weight of its sample.
  support,  ///< The weight of the samples behind its model.
  // More of the cell alone.
  stays,  ///< Whether its own motion keeps it in the frame.
  speed,
  contrast,   ///< Of the colours around it.
  most_bend,  ///< Among its lenders.
  // The traits of the lender.
  lender_misfit,
  lender_jump,
  lender_trust,
  lender_support,
  // Of the two.
  distance,
  colour,          ///< The difference in colour.
  barrier,         ///< The edge costs on the straight way.
  reverse_change,  ///< How wrong the cell's model is at the lender.
  // Of the lender's motion at the cell.
  change,   ///< From the cell's own motion.
  bend,     ///< The part of that which the opposite lender does not cancel.
  parting,  ///< Whether the lender moves away from the cell, or over it.
  lender_speed,
  // Of the target of that motion.
  lands,           ///< Whether it lies in the frame.
  target_taken,    ///< How well some cell already explains it.
  target_colour,   ///< How unlike the cell it is, in colour
  target_texture,  ///< and in texture.
  count
};
constexpr int kCues = static_cast<int>(Cue::count);
constexpr int kCellCues = static_cast<int>(Cue::lender_misfit);
using Cues = std::array<uint8_t, kCues>;

/// One hidden layer of rectified units, from the cues to the logarithm of a lender's weight.
struct VoteNetwork {
  /// For any cues, bias + weights * cues fits 16 bits.
  struct Unit {
    int16_t gain;  ///< In steps of 2^-15.
    int16_t bias;
    std::array<int8_t, kCues> weights;
  };
  static constexpr int kUnits = 12;
  /// So that two products with a cue fit 16 bits.
  static constexpr int kLargestWeight = 64;
  /// Steps of the score that double the weight.
  static constexpr int kOctave = 128;

  int score(const Cues& cues) const {
    int total = 0;
    for (const Unit& unit : units) {
      int sum = unit.bias;
      for (int c = 0; c < kCues; ++c) sum += unit.weights[c] * cues[c];
      total = std::clamp(total + ((std::max(sum, 0) * unit.gain + (1 << 14)) >> 15), -32768, 32767);
    }
    return total;
  }

  std::array<Unit, kUnits> units;
};

}  // namespace geoflow
