#include "geoflow/report/map_picture.h"

#include <gtest/gtest.h>

#include "geoflow/error.h"

namespace geoflow {
namespace {

bool is_red(cv::Vec3b colour) {
  return colour[2] > 2 * colour[0];
}
bool is_blue(cv::Vec3b colour) {
  return colour[0] > 2 * colour[2];
}

TEST(MapPicture, HighValuesAndNearDistancesAreRedAndUnknownIsBlack) {
  const cv::Mat1f map({1, 5}, {1, 10, 100, NAN, 0});
  const cv::Mat3b values = map_picture(map);
  EXPECT_TRUE(is_blue(values(4)) && is_red(values(2)));
  EXPECT_EQ(values(3), cv::Vec3b());
  const cv::Mat3b distances = map_picture(map, true);
  EXPECT_TRUE(is_red(distances(0)) && is_blue(distances(2)));
  EXPECT_EQ(distances(1), map_picture(cv::Mat1f(1, 1, 7)).at<cv::Vec3b>(0));
  EXPECT_EQ(distances(4), cv::Vec3b());
}

TEST(MapPicture, AWildValueDoesNotBleachIt) {
  cv::Mat1f map(20, 20, 1);
  map.rowRange(10, 20) = 2;
  map(19, 19) = 1e30F;
  EXPECT_TRUE(is_red(map_picture(map).at<cv::Vec3b>(15, 0)));
  EXPECT_THROW(map_picture(cv::Mat2f(2, 2)), Error);
}

}  // namespace
}  // namespace geoflow
