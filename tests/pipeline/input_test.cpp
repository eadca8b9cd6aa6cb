#include "tests/pipeline/fixture.h"

namespace geoflow {
namespace {

using Change = std::function<void(FlowOptions&)>;

void expect_refusal(const MatchedPair& pair, const std::string& cause,
                    const FlowOptions& options = {}) {
  try {
    pair.flow(options);
    ADD_FAILURE() << "accepted: " << cause;
  } catch (const Error& error) {
    EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
  }
}

TEST(FlowInput, IsRefusedWithItsCause) {
  const auto spoilt = [](const std::function<void(MatchedPair&)>& spoil) {
    MatchedPair pair({20, 10});
    spoil(pair);
    return pair;
  };
  expect_refusal(spoilt([](auto& p) { p.frame1 = cv::Mat(); }), "frame 1 is empty");
  expect_refusal(spoilt([](auto& p) { p.frame2 = cv::Mat(); }), "frame 2 is empty");
  expect_refusal(spoilt([](auto& p) { p.frame1 = cv::Mat(10, 20, CV_8UC(5)); }), "channels");
  expect_refusal(spoilt([](auto& p) {
                   p.frame2 = waves({10, 20});
                 }),
                 "10 x 20 but frame 1 is 20 x 10");
  expect_refusal(spoilt([](auto& p) { p.edges.row(3).col(4) = NAN; }), "at pixel (4, 3)");
  expect_refusal(spoilt([](auto& p) { p.matches.clear(); }), "no matches");
  expect_refusal(spoilt([](auto& p) { p.matches[2][3] = 2e7; }), "row 2");
  FlowOptions options;
  options.refinement.alpha = -1;
  expect_refusal(MatchedPair({20, 10}), "alpha", options);
  EXPECT_THROW(apply_preset("spring", options), Error);
}

TEST(FlowInput, OfAnySizeGivesFiniteFlow) {
  for (const cv::Size size : {cv::Size(1, 1), cv::Size(2, 3), cv::Size(97, 1), cv::Size(1, 97),
                              cv::Size(64, 64), cv::Size(257, 5)}) {
    for (const Method method : {Method::robust, Method::paper}) {
      const cv::Mat flow = MatchedPair(size).flow(with_method(method));
      EXPECT_EQ(flow.size(), size);
      EXPECT_LT(largest(flow), 200) << size;
    }
  }
}

TEST(FlowInput, WithExtremeNumbersGivesFiniteFlow) {
  MatchedPair pair({83, 61});
  for (size_t i = 0; i < pair.matches.size(); i += 7) {
    pair.matches[i][2 + i % 2] = i % 3 == 0 ? 1e7F : -1e6F;
  }
  const Change changes[] = {
      [](auto& /*options*/) {},
      [](auto& o) { o.interpolation = {.outlier_reach = 0, .fit_reach = 1e6, .edge_firmness = 0}; },
      [](auto& o) {
        o.interpolation = {.outlier_reach = 1e-30F, .fit_reach = 1e-6F, .edge_firmness = 1e6};
      },
      [](auto& o) {
        o.interpolation = {.method = Method::paper, .sigma_r = 1e-6F, .sigma_s = 1e6};
      },
      [](auto& o) { o.refinement = {.alpha = 0, .gamma = 1e6, .delta = 1e6, .sigma = 0}; },
      [](auto& o) { o.refinement = {.alpha = 1e6, .gamma = 0, .sigma = 100}; },
      [](auto& o) { o.refinement = {.alpha = 0, .gamma = 0}; },
  };
  for (const float edge : {0.0F, 1.0F, 255.0F}) {
    pair.edges = edge;
    for (const Change& change : changes) {
      FlowOptions options;
      change(options);
      EXPECT_LT(largest(pair.flow(options)), 3e7) << &change - changes;
    }
  }
}

TEST(FlowInput, GivesTheSameBitsInAnyLayout) {
  MatchedPair pair({70, 50});
  const cv::Mat expected = pair.flow();
  EXPECT_TRUE(same_bits(refine(pair.frame1, pair.frame2, pair.edges,
                               interpolate(pair.frame1, pair.frame2, pair.edges, pair.matches)),
                        expected));
  for (cv::Mat* matrix : {&pair.frame1, &pair.frame2, &pair.edges}) {
    std::vector<cv::Mat> channels;
    cv::split(*matrix, channels);
    std::reverse(channels.begin(), channels.end());
    cv::Mat swapped;
    cv::merge(channels, swapped);
    cv::Mat larger;
    cv::copyMakeBorder(swapped, larger, 1, 1, 3, 3, cv::BORDER_CONSTANT);
    *matrix = larger({3, 1, 70, 50});
  }
  EXPECT_TRUE(same_bits(pair.flow(), expected));
}

TEST(FlowOptionsTest, EachOneChangesTheResult) {
  const MatchedPair pair({70, 50});
  const Change changes[] = {
      [](auto& o) { o.interpolation.affine = false; },
      [](auto& o) { o.interpolation.outlier_reach = 5; },
      [](auto& o) { o.interpolation.fit_reach = 10; },
      [](auto& o) { o.interpolation.edge_firmness = 2; },
      [](auto& o) { o.refinement.iterations = 4; },
      [](auto& o) { o.refinement.alpha = 2; },
      [](auto& o) { o.refinement.gamma = 2; },
      [](auto& o) { o.refinement.delta = 2; },
      [](auto& o) { o.refinement.sigma = 2; },
  };
  const cv::Mat usual = pair.flow();
  for (const Change& change : changes) {
    FlowOptions options;
    change(options);
    EXPECT_GT(largest(pair.flow(options) - usual), 1e-4) << &change - changes;
  }
}

}  // namespace
}  // namespace geoflow
