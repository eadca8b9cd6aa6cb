#include "geoflow/interpolate/upsample.h"

#include "tests/interpolate/fixture.h"

namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(Upsampling);

const AffineMotion kReference{7, -2, 0.1F, 0.2F, -0.3F, 0.4F};
constexpr ExposureTransfer kExposure{0.8F, 20};

double luminance_at(const cv::Mat3b& image, cv::Vec2d point) {
  return cv::Vec3d(clamped(image, cvRound(point[0]), cvRound(point[1]))).dot({1, 2, 1}) / 4;
}

/// `frame2` may be empty.
cv::Vec2f plain_blend(const cv::Mat3b& frame1, const cv::Mat3b& frame2, const Models& models,
                      float x, float y) {
  const cv::Point first(cvFloor((x - 1.5) / 4), cvFloor((y - 1.5) / 4));
  const auto inside = [&](cv::Point cell) {
    return cv::Point(std::clamp(cell.x, 0, models.u.width() - 1),
                     std::clamp(cell.y, 0, models.u.height() - 1));
  };
  const auto motion = [&](cv::Point cell, float row) {
    const auto [i, j] = inside(cell);
    return model_at(models, i, j, x - cell_centre(i), row - cell_centre(j)) +
           cv::Vec2d(kReference.at(x, row));
  };
  const float top = cell_centre(first.y) + 0.5F;
  const bool differ = std::ranges::any_of(points({2, 2}), [&](cv::Point step) {
    return cv::norm(motion(first + step, top) - motion(first, top), cv::NORM_L1) >
           tuning::kUpsamplingBoundaryPx;
  });
  const cv::Vec2d pixel(x, y);
  cv::Vec2d sum;
  double total = 0;
  for (const cv::Point step : points({2, 2})) {
    const cv::Point cell = first + step;
    double weight =
        (4 - std::abs(x - cell_centre(cell.x))) * (4 - std::abs(y - cell_centre(cell.y)));
    if (differ) {
      const cv::Vec3d unlike = cv::Vec3d(frame1(cvRound(y), cvRound(x))) -
                               block_mean(frame1, inside(cell).x, inside(cell).y, 4);
      weight /= std::pow(1 + std::pow(cv::norm(unlike) / tuning::kUpsamplingColour, 2), 2);
    }
    if (differ && !frame2.empty()) {
      const double error = kExposure.gain * luminance_at(frame2, pixel + motion(cell, y)) +
                           kExposure.offset - luminance_at(frame1, pixel);
      weight /= 1 + std::pow(error / tuning::kUpsamplingMismatch, 2);
    }
    sum += weight * motion(cell, y);
    total += weight;
  }
  return sum / total;
}

TEST_P(Upsampling, EqualsItsPlainTwin) {
  const PreparedFrame frame1(noise(kOddSize, CV_8UC3, 100, 160));
  const PreparedFrame frame2(noise(kOddSize, CV_8UC3, 100, 160, 2));
  Models models = random_models(context, cell_grid(kOddSize), 5);
  for (int y = 0; y < models.u.height() / 2; ++y) {  // The upper half has no boundary.
    for (Plane<float>* plane :
         {&models.u, &models.v, &models.ux, &models.uy, &models.vx, &models.vy}) {
      for (float& value : std::span((*plane)[y], plane->width())) value /= 50;
    }
  }
  for (const PreparedFrame* second : {&frame2, static_cast<const PreparedFrame*>(nullptr)}) {
    const cv::Mat flow = upsample(context, frame1, second, kExposure, models, kReference);
    const Motion plain = [&](float x, float y) {
      return plain_blend(frame1.image(), second != nullptr ? second->image() : cv::Mat(), models, x,
                         y);
    };
    EXPECT_LT(largest(errors(flow, plain)), 1e-4);
  }
}

}  // namespace
}  // namespace geoflow
