// What ordinary footage has and benchmarks lack: stillness, noise, fades, captions and cuts.

#include "geoflow/core/both.h"
#include "tests/pipeline/fixture.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

const cv::Size kShot(256, 192);
const Motion kPan = translation(3, 1);

cv::Mat with_grain(const cv::Mat& frame, double sigma, int seed) {
  cv::Mat1f sum(frame.size());
  cv::RNG(seed).fill(sum, cv::RNG::NORMAL, 0, sigma);
  return cv::Mat1b(sum + cv::Mat1f(frame));
}

/// Asserts that the frames count as related.
cv::Mat1f errors_of(const cv::Mat& frame1, const cv::Mat& frame2, const Motion& motion,
                    const FlowOptions& options = {}) {
  const FlowResult result = Estimator(options).pair(frame1, frame2);
  EXPECT_TRUE(result.related);
  return errors(result.flow, motion);
}

void expect_cut(const cv::Mat& frame1, const cv::Mat& frame2) {
  const FlowResult result =
      Estimator().pair(frame1, frame2, {.backward = true, .confidence = true});
  EXPECT_FALSE(result.related);
  EXPECT_EQ(largest(result.flow) + largest(result.backward) + largest(result.confidence), 0);
}

TEST(Footage, ALoneObjectOnAPlainGroundMoves) {
  for (const int side : {24, 50}) {
    const cv::Rect object(70, 60, side, side);
    cv::Mat1b frame1(kShot, 40), frame2(kShot, 40);
    frame1(object) = 200;
    frame2(object + cv::Point(3, 1)) = 200;
    EXPECT_LT(cv::mean(errors_of(frame1, frame2, kPan)(object))[0], 12.0 / side);
    EXPECT_LT(cv::mean(errors_of(frame1, frame2, translation(0, 0)).colRange(170, 256))[0], 0.2);
  }
}

TEST(Footage, AStillPatternStaysAtEveryEffort) {
  for (const cv::Size brick : {cv::Size(22, 9), cv::Size(12, 14)}) {
    cv::Mat1b wall(kShot);
    for (const auto [x, y] : points(kShot)) {
      const int along = x + y / brick.height % 2 * brick.width / 2;
      wall(y, x) = y % brick.height < 2 || along % brick.width < 2 ? 190 : 90;
    }
    for (const Effort effort : {Effort::full, Effort::fast, Effort::fastest}) {
      EXPECT_LT(cv::mean(errors_of(with_grain(wall, 2, 1), with_grain(wall, 2, 2),
                                   translation(0, 0), {.effort = effort}))[0],
                0.1)
          << brick << static_cast<int>(effort);
    }
  }
}

TEST(Footage, ANoisyFlatSkyStays) {
  cv::Mat scene = textured(kShot);
  scene.rowRange(0, 110) = 180;
  EXPECT_LT(
      cv::mean(errors_of(with_grain(scene, 3, 1), with_grain(scene, 3, 2), translation(0, 0)))[0],
      0.2);
}

TEST(Footage, ANoisyFlatSkyFollowsAMovingCamera) {
  const Motion pan = translation(12, 0);
  Both<cv::Mat> frames = {textured(kShot, pan), textured(kShot)};
  for (cv::Mat& frame : frames) frame.rowRange(0, 110) = 180;
  EXPECT_LT(cv::mean(errors_of(with_grain(frames[0], 3, 1), with_grain(frames[1], 3, 5), pan))[0],
            2.5);
}

TEST(Footage, AStillCaptionStaysOverASlowOrAFastPan) {
  cv::Mat1b letters(kShot, 0);
  for (int x = 40; x < 210; x += 14) {
    letters(cv::Rect(x, 150, 3, 18)) = 255;
    letters(cv::Rect(x, 150 + x % 4 * 5, 10, 3)) = 255;
  }
  for (const Motion& pan : {translation(7, 2), translation(49, 5)}) {
    const cv::Mat frame1 = textured(kShot, pan) * 0.7 | letters,
                  frame2 = textured(kShot) * 0.7 | letters;
    EXPECT_LT(cv::mean(errors_of(frame1, frame2, translation(0, 0)), letters)[0], 0.7);
  }
}

TEST(Footage, AStepOfExposureMatchesLikeAnyOther) {
  for (const double gain : {0.25, 0.15}) {
    EXPECT_LT(cv::mean(errors_of(textured(kShot, kPan) * gain, textured(kShot), kPan))[0], 0.1)
        << gain;
    EXPECT_LT(cv::mean(errors_of(textured(kShot, kPan), textured(kShot) * gain, kPan))[0], 0.1)
        << gain;
  }
}

TEST(Footage, APanShowsThroughNoiseThatIsFixedToTheSensor) {
  EXPECT_LT(cv::mean(errors_of(with_grain(textured(kShot, kPan), 5, 1),
                               with_grain(textured(kShot), 5, 1), kPan))[0],
            0.3);
}

TEST(Footage, AVeryNoisyPanIsFound) {
  EXPECT_LT(cv::mean(errors_of(with_grain(textured(kShot, kPan), 40, 1),
                               with_grain(textured(kShot), 40, 2), kPan))[0],
            1);
}

TEST(Footage, ATinyNoisyFrameIsRegistered) {
  const Motion shift = translation(2, 1);
  for (int seed = 1; seed <= 4; ++seed) {
    EXPECT_LT(cv::mean(errors_of(with_grain(textured({40, 30}, shift, seed), 12, seed),
                                 textured({40, 30}, translation(0, 0), seed), shift))[0],
              0.5)
        << seed;
  }
}

TEST(Footage, ACutIsOneBetweenBarsToo) {
  for (const int seed : {2, 3}) {
    Both<cv::Mat> frames = {textured(kShot), textured(kShot, translation(0, 0), seed)};
    for (cv::Mat& frame : frames) frame.rowRange(0, 30) = frame.rowRange(162, 192) = 0;
    expect_cut(frames[0], frames[1]);
  }
}

TEST(Footage, IndependentNoiseHasNothingToMatch) {
  expect_cut(noise({512, 218}, CV_8U, 0, 256, 7919), noise({512, 218}, CV_8U, 0, 256, 31));
  expect_cut(with_grain(cv::Mat1b(kShot, 100), 3, 7919), with_grain(cv::Mat1b(kShot, 100), 3, 31));
}

TEST(Footage, BothDirectionsHaveFlowUnderAStrongZoom) {
  const cv::Size size(400, 300);
  const Motion in = about_middle(size, rotation_and_scale(0, 4)),
               out = about_middle(size, rotation_and_scale(0, 0.25));
  const BothWays flows =
      estimate_both_ways(textured(size), textured(size, out), {.matching = {.max_zoom = 4}});
  EXPECT_LT(visible_error(flows.forward, in), 2);
  EXPECT_LT(visible_error(flows.backward, out), 2);
}

TEST(Match, FindsACropInEitherOrder) {
  const cv::Mat whole = textured({640, 400}), crop = whole({300, 120, 128, 128});
  for (const int sign : {1, -1}) {
    const ScoredMatches found = sign > 0 ? match(crop, whole) : match(whole, crop);
    const auto right = std::ranges::count_if(found.matches, [&](const cv::Vec4f& m) {
      return std::hypot(m[2] - m[0] - 300 * sign, m[3] - m[1] - 120 * sign) < 1;
    });
    EXPECT_GT(right, 700) << sign;
  }
}

TEST(Match, EndsForALargeImageAndATinyOne) {
  const cv::Mat large = textured({960, 540});
  for (const cv::Mat& tiny : {cv::Mat(cv::Mat1b(3, 3, 9)), noise({64, 64}, CV_8U, 0, 256)}) {
    EXPECT_LT(match(large, tiny).matches.size(), 300U);
    EXPECT_LT(match(tiny, large).matches.size(), 300U);
  }
}

TEST(UnknownPixels, AreMarkedByNaNAndByHugeValues) {
  for (const float mark : {NAN, -FLT_MAX, 9.97e36F, INFINITY}) {
    Both<cv::Mat1f> frames = {textured(kShot, kPan), textured(kShot)};
    for (const int i : {0, 1}) {
      frames[i] = frames[i] * 0.01 + 280;
      frames[i].setTo(mark, noise(kShot, CV_32F, 0, 1, i + 1) < 0.03);
      frames[i](cv::Rect(100, 60 + 10 * i, 40, 40)) = mark;
    }
    EXPECT_LT(cv::mean(errors_of(frames[0], frames[1], kPan))[0], 0.1) << mark;
  }
}

TEST(UnknownPixels, ThatAreIgnoredTakeTheFlowOfTheirSurroundings) {
  const cv::Rect logo(150, 20, 70, 60);
  Both<cv::Mat> frames = {textured(kShot, kPan), textured(kShot)};
  for (cv::Mat& frame : frames) textured(logo.size(), translation(0, 0), 5).copyTo(frame(logo));
  FlowOptions options = {.ignore = cv::Mat::zeros(kShot, CV_16U)};
  options.ignore(logo) = 256;
  EXPECT_GT(cv::mean(errors_of(frames[0], frames[1], kPan)(logo))[0], 2);
  EXPECT_LT(cv::mean(errors_of(frames[0], frames[1], kPan, options)(logo))[0], 0.2);

  Estimator estimator(options);
  estimator.push(frames[0]);
  EXPECT_TRUE(same_bits(estimator.push(frames[1]).value_or(FlowResult()).flow,
                        estimate_flow(frames[0], frames[1], options)));
  options.ignore = 1;
  EXPECT_EQ(largest(estimate_flow(frames[0], frames[1], options)), 0);
  EXPECT_THROW(estimate_flow(frames[0], frames[1], {.ignore = cv::Mat::zeros(9, 9, CV_8U)}), Error);
}

TEST(Footage, AShapeThatExistsOnlyInAlphaIsSeen) {
  const cv::Rect shape(70, 60, 50, 40);
  cv::Mat4b frame1(kShot, cv::Vec4b()), frame2(kShot, cv::Vec4b());
  frame1(shape) = cv::Vec4b(0, 0, 0, 255);
  frame2(shape + cv::Point(3, 1)) = cv::Vec4b(0, 0, 0, 255);
  EXPECT_LT(cv::mean(errors_of(frame1, frame2, kPan)(shape))[0], 0.2);
}

TEST(Confidence, IsHighWhereTheFlowIsRightAndDoesNotChangeIt) {
  // On the right, stripes slide along each other and out of the frame.
  const Motion motion = [](float x, float y) {
    return x < 150 ? kPan(x, y) : cv::Vec2f(static_cast<int>(y) / 6 % 5 * 9.0F + 10, 0);
  };
  const cv::Mat frame1 = textured(kShot, motion), frame2 = textured(kShot);
  const FlowResult result = Estimator().pair(frame1, frame2, {.confidence = true});
  EXPECT_TRUE(same_bits(result.flow, estimate_flow(frame1, frame2)));
  EXPECT_TRUE(cv::checkRange(result.confidence, true, nullptr, 0, 1.00001));
  EXPECT_GT(cv::mean(result.confidence.colRange(0, 110))[0], 0.9);
  EXPECT_LT(cv::mean(result.confidence, errors(result.flow, motion) > 1)[0], 0.5);
  EXPECT_THROW(Estimator(with_method(Method::paper)).pair(frame1, frame2, {.confidence = true}),
               Error);
}

}  // namespace
}  // namespace geoflow
