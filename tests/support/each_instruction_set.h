#pragma once

#include <gtest/gtest.h>

#include <string>

#include "geoflow/core/context.h"

namespace geoflow {

/// A fixture whose tests run once for each instruction set that the machine has.
class OnEachInstructionSet : public testing::TestWithParam<InstructionSet> {
 protected:
  Context context{3, GetParam()};
};

#define GEOFLOW_ON_EACH_INSTRUCTION_SET(Suite)                                       \
  using Suite = OnEachInstructionSet; /* NOLINT(bugprone-macro-parentheses) */       \
  INSTANTIATE_TEST_SUITE_P(, Suite, testing::ValuesIn(supported_instruction_sets()), \
                           [](const auto& set) { return std::string(name_of(set.param)); })

}  // namespace geoflow
