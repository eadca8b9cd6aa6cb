#include "geoflow/interpolate/vote.h"

#include "geoflow/interpolate/step_costs.h"
#include "tests/interpolate/fixture.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

/// A bright object on a dark background, and models that are right but for `wrong`.
struct Election {
  static constexpr int kOutline = 21;  ///< The first column of cells in the object.

  Election(Context& context, const cv::Rect& wrong) : models(context, cell_grid(size)) {
    cv::Mat frames[] = {textured(size) * 0.4, textured(size) * 0.4};
    const cv::Mat object = textured(size, translation(0, 0), 2) * 0.4 + 140;
    for (const int i : {0, 1}) {
      const int left = kCellSize * kOutline + 12 * i;
      object.colRange(0, size.width - left).copyTo(frames[i].colRange(left, size.width));
    }
    const HalfFrame halves[] = {halve(context, frames[0]), halve(context, frames[1])};
    Plane<float> weights = cell_plane(context, cell_grid(size));
    view(weights) = 0.5F;
    view(weights)(wrong) = 0;
    Plane<float> support = cell_plane(context, cell_grid(size));
    view(support) = 5;
    view(models.u).colRange(kOutline, models.u.width()) = 12;
    view(models.u)(wrong) = 12;
    Voters voters(context, appearance_of(context, halves[0]), appearance_of(context, halves[1]),
                  edge_costs(context, halves[0], {}, 1), weights, support);
    for (const VoteReach& reach : tuning::kVotes) vote(context, voters, reach, {}, models);
  }

  const cv::Size size{187, 133};
  Models models;
};

GEOFLOW_ON_EACH_INSTRUCTION_SET(Voting);

TEST_P(Voting, AppearanceEqualsItsPlainTwin) {
  const cv::Mat3b image = noise(kOddSize, CV_8UC3, 0, 256);
  const HalfFrame half = halve(context, image);
  const cv::Mat1d luminance = scaled(half.luminance, HalfFrame::kUnit);
  const Appearance appearance = appearance_of(context, half);
  for (const auto [x, y] : points(kOddSize / 2 - cv::Size(1, 1))) {
    const cv::Scalar colour = cv::mean(image({2 * x, 2 * y, 4, 4}));
    for (int c = 0; c < 3; ++c) {
      ASSERT_NEAR(appearance[y][x].colour >> (16 - 8 * c) & 255, colour[c], 0.5);
    }
    const cv::Vec4i ends[] = {{2, -1, -1, 2}, {-1, -1, 2, 2}, {1, 0, 0, 1}, {0, 0, 1, 1}};
    for (int i = 0; i < 4; ++i) {
      const double change = clamped(luminance, x + ends[i][0], y + ends[i][1]) -
                            clamped(luminance, x + ends[i][2], y + ends[i][3]);
      ASSERT_NEAR(appearance[y][x].texture >> (8 * i) & 255,
                  128 + 7.9 * change / std::sqrt(std::abs(change) + 0.5), 0.8);
    }
  }
}

TEST_P(Voting, WinsBackTheBackgroundBesideAnObject) {
  const Election election(context, {Election::kOutline - 3, 0, 3, 34});
  const cv::Mat1f u = view(election.models.u);
  // The last column's patches overlap the object, so it may go either way.
  EXPECT_LT(cv::mean(cv::abs(u.colRange(0, Election::kOutline - 1)))[0], 0.15);
  EXPECT_NEAR(cv::mean(u.colRange(Election::kOutline, u.cols))[0], 12, 0.1);
}

TEST_P(Voting, ClearsAPatchThatWrongMatchesOwn) {
  const cv::Rect patch(6, 12, 5, 5);
  EXPECT_LT(largest(view(Election(context, patch).models.u)(patch)), 1);  // From 12.
}

TEST_P(Voting, EqualsTheVoteOfTheFirstInstructionSet) {
  Context first(1, supported_instruction_sets().front());
  const cv::Rect wrong(15, 3, 9, 17);
  const Election here(context, wrong), there(first, wrong);
  EXPECT_LT(cv::mean(cv::abs(view(here.models.u) - view(there.models.u)))[0], 0.005);
}

}  // namespace
}  // namespace geoflow
