#include "geoflow/match/motion_prior.h"

#include "geoflow/frame/prepared_frame.h"
#include "tests/support/each_instruction_set.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(Warping);

TEST_P(Warping, ByTheMotionGivesFrame1) {
  const cv::Size size(91, 70);
  const Motion motion = about_middle(size, rotation_and_scale(30, 0.6), {2, -1});
  const PreparedFrame first(textured(size, motion)), second(textured(size));
  const int top = top_level(size, size);
  const Pyramid &frame1 = first.pyramid(context, top), &frame2 = second.pyramid(context, top);
  const Luminance warped = warp_level(context, frame1, frame2, {context.arena, size, motion}, 0);
  const cv::Mat1d off = scaled(warped, kLuminanceUnit) - scaled(frame1.levels[0], kLuminanceUnit);
  EXPECT_LT(largest(off), 1.01);
}

}  // namespace
}  // namespace geoflow
