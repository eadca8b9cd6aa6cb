#include "geoflow/pipeline/cut.h"

#include "geoflow/frame/prepared_frame.h"
#include "tests/pipeline/fixture.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

TEST(Cut, TheGradientsSettleADoubtUnderAnyRotation) {
  constexpr float kDoubt = 0;
  const cv::Size size(256, 192);
  Context context(1);
  const PreparedFrame second(textured(size)), other(textured(size, translation(0, 0), 2));
  for (const double degrees : {10, 85, -170}) {
    const Motion motion = about_middle(size, rotation_and_scale(degrees, 1));
    const PreparedFrame first(textured(size, motion));
    cv::Mat2f flow(size);
    for (const cv::Point p : points(size)) flow(p) = motion(p.x, p.y);
    EXPECT_TRUE(are_related(first.half(context), second.half(context), flow, kDoubt)) << degrees;
    EXPECT_FALSE(are_related(first.half(context), other.half(context), flow, kDoubt)) << degrees;
  }
}

}  // namespace
}  // namespace geoflow
