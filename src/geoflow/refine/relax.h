#pragma once

#include "geoflow/core/instruction_set.h"
#include "geoflow/refine/equations.h"

namespace geoflow {

/// One step of successive over-relaxation for the pixels of one parity in a row of equations.
void relax_row(InstructionSet set, int width, int parity, EquationRow above, EquationRow row,
               EquationRow below);

/// Adds a row's update, limited in length, to `flow`, which holds u and v in turns. Returns the
/// length of its mean.
float apply_update(InstructionSet set, int width, EquationRow row, float* flow);

}  // namespace geoflow
