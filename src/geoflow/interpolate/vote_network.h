#pragma once

#include <array>

#include "geoflow/core/tuned.h"

namespace geoflow {

/// What the vote knows of a cell and of another one, the lender, whose model it might take. Most
/// are logarithms.
namespace cue {
enum Cue {
  // Of the cell alone.
  kMisfit,    ///< How unlike frame 2 it is under its own motion, with its neighbours.
  kContrast,  ///< Of the colours around it.
  kJump,      ///< In the motion around it.
  kTrust,     ///< The weight of its sample.
  kStays,     ///< Whether its own motion keeps it in the frame.
  kOfCell,
  // The same of the lender.
  kLenderMisfit = kOfCell,
  kLenderContrast,
  kLenderJump,
  kLenderTrust,
  // Of the two.
  kDistance,
  kColour,   ///< The difference in colour.
  kBarrier,  ///< The edge costs on the straight way.
  // Of the lender's motion at the cell.
  kLands,          ///< Whether it keeps the cell in the frame.
  kTargetColour,   ///< How unlike the cell its target is, in colour
  kTargetTexture,  ///< and in texture.
  kTargetTaken,    ///< How well some cell already explains that target.
  kChange,         ///< From the cell's own motion.
  kBend,           ///< The part of that which the opposite lender does not cancel.
  kParting,        ///< Whether the lender moves away from the cell, or over it.
  kFaster,         ///< Its speed over the cell's.
  kReverseChange,  ///< How wrong the cell's model is at the lender.
  kCount
};
}  // namespace cue

/// One hidden layer of rectified units, from the cues to the logarithm of a lender's vote.
struct VoteNetwork {
  struct Unit {
    float gain;
    float bias;
    std::array<float, cue::kCount> weights;
  };
  static constexpr int kUnits = 12;

  std::array<Unit, kUnits> units;
};

}  // namespace geoflow
