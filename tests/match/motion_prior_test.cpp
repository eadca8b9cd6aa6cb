#include "geoflow/match/motion_prior.h"

#include "tests/support/each_instruction_set.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(Warping);

TEST_P(Warping, ByTheMotionGivesFrame1) {
  const cv::Size size(91, 70);
  const Motion motion = about_middle(size, turn_and_zoom(30, 0.6), {2, -1});
  const auto prepare = [&](const cv::Mat& frame) {
    return prepare_frame(context, context.arena, frame, size, false);
  };
  const Pyramid frame1 = prepare(textured(size, motion)), frame2 = prepare(textured(size));
  const Luminance warped = warp_level(context, frame1, frame2, {context.arena, size, motion}, 0);
  const cv::Mat1d off = scaled(warped, kLuminanceUnit) - scaled(frame1.levels[0], kLuminanceUnit);
  EXPECT_LT(largest(off), 1.01);
}

}  // namespace
}  // namespace geoflow
