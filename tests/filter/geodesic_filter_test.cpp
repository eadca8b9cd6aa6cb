#include "geoflow/filter/geodesic_filter.h"

#include <queue>

#include "tests/support/each_instruction_set.h"
#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

constexpr BranchRule kRules[] = {BranchRule::heavier, BranchRule::average};

cv::Mat filtered(Context& context, const Affinities& affinities, const FilterSpec& spec,
                 const cv::Mat& samples) {
  const int stride = pixel_stride(spec.channels);
  cv::Mat sums(samples.size(), samples.type());
  geodesic_filter(
      context, affinities, spec,
      [&](int y, float* row) {
        for (int x = 0; x < samples.cols; ++x) {
          std::copy_n(samples.ptr<float>(y, x), spec.channels, row + x * stride);
        }
      },
      [&](int y, const float* row) {
        for (int x = 0; x < samples.cols; ++x) {
          std::copy_n(row + x * stride, spec.channels, sums.ptr<float>(y, x));
        }
      });
  return sums;
}

Affinities random_affinities(Context& context, cv::Size size, double least) {
  return {to_plane(context.arena, noise(size, CV_32F, least, 1, 2)),
          to_plane(context.arena, noise(size, CV_32F, least, 1, 3))};
}

/// Adds one quadrant of the recursion in docs/method.md, written out in doubles.
void add_plain_quadrant(const Affinities& affinities, BranchRule rule, const cv::Mat& samples,
                        int dx, int dy, cv::Mat& sums) {
  const auto zeros = [&] {
    return cv::Mat(
               cv::Mat::zeros(samples.rows + 2, (samples.cols + 2) * samples.channels(), CV_64F))
        .reshape(samples.channels());
  };
  cv::Mat rows = zeros();
  cv::Mat columns = zeros();
  cv::Mat quadrants = zeros();
  const auto at = [](cv::Mat& field, int x, int y) { return field.ptr<double>(y + 1, x + 1); };
  for (int y = dy > 0 ? 0 : samples.rows - 1; y >= 0 && y < samples.rows; y += dy) {
    for (int x = dx > 0 ? 0 : samples.cols - 1; x >= 0 && x < samples.cols; x += dx) {
      const double a = affinities.left[y][std::max(x, x - dx)];
      const double b = affinities.up[std::min(std::max(y, y - dy), samples.rows - 1)][x];
      double row_share = 0.5;
      for (int c = 0; c < samples.channels(); ++c) {
        const double row = a * at(rows, x - dx, y)[c];
        const double column = b * at(columns, x, y - dy)[c];
        const double via_row = a * at(quadrants, x - dx, y)[c] + column;
        const double via_column = b * at(quadrants, x, y - dy)[c] + row;
        if (rule == BranchRule::heavier && c == 0) row_share = via_row >= via_column ? 1 : 0;
        const double arriving = row_share * via_row + (1 - row_share) * via_column;
        const double sample = samples.ptr<float>(y, x)[c];
        at(quadrants, x, y)[c] = arriving + sample;
        at(rows, x, y)[c] = row + sample;
        at(columns, x, y)[c] = column + sample;
        sums.ptr<float>(y, x)[c] += static_cast<float>(arriving - (row + column) / 2);
      }
    }
  }
}

cv::Mat1d dijkstra_weights(const Affinities& affinities, cv::Point start) {
  cv::Mat1d weights(affinities.left.height(), affinities.left.width(), 0.0);
  std::priority_queue<std::tuple<double, int, int>> queue;
  queue.emplace(1, start.x, start.y);
  while (!queue.empty()) {
    const auto [weight, x, y] = queue.top();
    queue.pop();
    if (weights(y, x) > 0) continue;
    weights(y, x) = weight;
    if (x > 0) queue.emplace(weight * affinities.left[y][x], x - 1, y);
    if (y > 0) queue.emplace(weight * affinities.up[y][x], x, y - 1);
    if (x + 1 < weights.cols) queue.emplace(weight * affinities.left[y][x + 1], x + 1, y);
    if (y + 1 < weights.rows) queue.emplace(weight * affinities.up[y + 1][x], x, y + 1);
  }
  return weights;
}

cv::Mat1f impulse(cv::Size size, cv::Point at) {
  cv::Mat1f samples(size, 0.0F);
  samples(at) = 1;
  return samples;
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(GeodesicFilter);

TEST_P(GeodesicFilter, DecaysWithCityBlockDistanceOnAUniformImage) {
  const cv::Mat image(23, 37, CV_8UC3, cv::Scalar(90, 20, 200));
  const Affinities affinities = colour_affinities(context, image, 50, 10);
  for (const BranchRule rule : kRules) {
    const cv::Mat1f weights =
        filtered(context, affinities, {.rule = rule}, impulse(image.size(), {11, 7}));
    for (int y = 0; y < image.rows; ++y) {
      for (int x = 0; x < image.cols; ++x) {
        ASSERT_NEAR(weights(y, x) / std::exp(-0.2 * (std::abs(x - 11) + std::abs(y - 7))), 1, 1e-4);
      }
    }
  }
}

TEST_P(GeodesicFilter, NeverExceedsTheWeightOfTheShortestPath) {
  const cv::Size size(33, 26);
  const Affinities affinities = random_affinities(context, size, 0.3);
  const cv::Mat1d exact = dijkstra_weights(affinities, {20, 9});
  for (const BranchRule rule : kRules) {
    const cv::Mat1f weights = filtered(context, affinities, {.rule = rule}, impulse(size, {20, 9}));
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        ASSERT_GT(weights(y, x), 0);
        ASSERT_LE(weights(y, x), exact(y, x) * (1 + 1e-5));
      }
    }
  }
}

TEST_P(GeodesicFilter, EqualsItsPlainTwinForAnyChannelCount) {
  for (const cv::Size size : {cv::Size(1, 1), cv::Size(19, 1), cv::Size(1, 6), cv::Size(21, 13)}) {
    const Affinities affinities = random_affinities(context, size, 0.1);
    for (const int channels : {1, 3, 7, 13, 19}) {
      const cv::Mat samples = noise(size, CV_32FC(channels), 0, 1);
      for (const BranchRule rule : kRules) {
        cv::Mat plain = samples * 0.25;
        for (const int dx : {-1, 1}) {
          for (const int dy : {-1, 1}) add_plain_quadrant(affinities, rule, samples, dx, dy, plain);
        }
        const cv::Mat sums = filtered(context, affinities, {channels, rule, 0.25F}, samples);
        EXPECT_LT(largest(sums.reshape(1) - plain.reshape(1)), 1e-4) << size << " x " << channels;
      }
    }
  }
}

TEST_P(GeodesicFilter, RebasesSumsThatEnterAnotherBlock) {
  // Channels 1 and 2 hold the sample's block, counted from the block of the sum.
  const cv::Size size(2 * kFilterBlock + 9, 3 * kFilterBlock);
  cv::Mat3f samples(size, cv::Vec3f());
  samples(kFilterBlock + 5, kFilterBlock + 20) = {1, 0, 0};
  FilterSpec spec{.channels = 3};
  spec.rebase = [](float* sums, int count, int dx, int dy) {
    for (; count > 0; --count, sums += pixel_stride(3)) {
      sums[1] -= dx * sums[0];
      sums[2] -= dy * sums[0];
    }
  };
  const cv::Mat3f sums = filtered(context, uniform_affinities(context, size, 0.01F), spec, samples);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      ASSERT_EQ(cvRound(sums(y, x)[1] / sums(y, x)[0]), 1 - x / kFilterBlock);
      ASSERT_EQ(cvRound(sums(y, x)[2] / sums(y, x)[0]), 1 - y / kFilterBlock);
    }
  }
}

}  // namespace
}  // namespace geoflow
