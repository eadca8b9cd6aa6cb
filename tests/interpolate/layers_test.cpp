#include "geoflow/interpolate/layers.h"

#include "geoflow/interpolate/network.h"
#include "tests/interpolate/fixture.h"

namespace geoflow {
namespace {

/// With zeros beyond the ends of its rows, as a layer leaves them.
Tensor random_tensor(Context& context, cv::Size size, int channels, int seed) {
  Tensor tensor(context.arena, size, channels);
  cv::RNG random(seed);
  for (const auto [pair, y] : points({channels / 2, size.height})) {
    uint16_t* row = tensor[y][pair];
    std::generate_n(row, size.width, [&] { return random.next() & 0x7F7F; });
    row[-1] = row[size.width] = 0;
  }
  return tensor;
}

std::vector<int16_t> random_parameters(LayerShape shape, int largest) {
  std::vector<int16_t> parameters(shape.parameter_count());
  cv::RNG random(3);
  for (int16_t& parameter : parameters) parameter = random.uniform(-largest, largest + 1);
  for (int i = 0; i < shape.outputs; ++i) parameters[i] *= 30;
  return parameters;
}

int plain_sum(LayerShape shape, const std::vector<int16_t>& parameters, Tensor& input,
              cv::Point cell, int output) {
  int sum = parameters[output];
  const int16_t* weight =
      &parameters[shape.outputs + output * shape.weight_count() / shape.outputs];
  for (const cv::Point tap : points({shape.side, shape.side})) {
    const cv::Point p = cell + tap - cv::Point(shape.side / 2, shape.side / 2);
    for (int c = 0; c < shape.inputs; c += 2, weight += 2) {
      if (!cv::Rect({}, input.size()).contains(p)) continue;
      sum += weight[0] * channel_at(input[p.y], p.x, c) +
             weight[1] * channel_at(input[p.y], p.x, c + 1);
    }
  }
  return std::clamp(sum, INT16_MIN, INT16_MAX);
}

int plain_activation(int sum) {
  return std::clamp(sum >> kWeightShift, 0, 127);
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(Layers);

TEST_P(Layers, AConvolutionEqualsItsPlainTwin) {
  const LayerShape shape{3, 12, 16};
  for (const cv::Size size : {cv::Size(67, 17), cv::Size(1, 1), cv::Size(32, 2)}) {
    const std::vector<int16_t> parameters = random_parameters(shape, 12);
    Tensor input = random_tensor(context, size, shape.inputs, 1);
    Tensor out = Convolution(GetParam(), shape, parameters.data()).apply(context, input);
    for (const cv::Point p : points(size)) {
      for (int o = 0; o < shape.outputs; ++o) {
        ASSERT_EQ(channel_at(out[p.y], p.x, o),
                  plain_activation(plain_sum(shape, parameters, input, p, o)))
            << p;
      }
    }
    EXPECT_EQ(out[0][3][-1] + out[0][3][size.width], 0);
  }
}

TEST_P(Layers, SumsSaturate) {
  const LayerShape shape{1, 32, 8};
  for (const int16_t weight : {-127, 127}) {
    const std::vector<int16_t> parameters(shape.parameter_count(), weight);
    Tensor input = random_tensor(context, {40, 1}, shape.inputs, 1);
    Plane<int16_t> sums(context.arena, 40, shape.outputs);
    Convolution(GetParam(), shape, parameters.data()).apply(input[0], sums);
    EXPECT_EQ(std::count(sums[3], sums[3] + 40, weight > 0 ? INT16_MAX : INT16_MIN), 40);
  }
}

TEST_P(Layers, APointwiseOneEqualsItsPlainTwin) {
  const LayerShape shape{1, 12, 8};
  const cv::Size size(37, 1);
  const std::vector<int16_t> parameters = random_parameters(shape, 40);
  const Convolution layer(GetParam(), shape, parameters.data());
  Tensor input = random_tensor(context, size, shape.inputs, 1);
  Tensor out(context.arena, size, shape.outputs);
  const TensorRow row = input[0];
  layer.apply({{row[0], row.stride, 2}, {row[1], row.stride, 10}}, size.width, out[0]);
  Plane<int16_t> sums(context.arena, size.width, shape.outputs);
  layer.apply(row, sums);
  for (const auto [x, o] : points({size.width, shape.outputs})) {
    const int sum = plain_sum(shape, parameters, input, {x, 0}, o);
    ASSERT_EQ(sums[o][x], sum);
    ASSERT_EQ(channel_at(out[0], x, o), plain_activation(sum));
  }
}

TEST_P(Layers, PoolingAndMergingEqualTheirPlainTwins) {
  const cv::Size size(37, 19);
  Tensor fine = random_tensor(context, size, 4, 1), merged = random_tensor(context, size, 4, 1);
  Tensor coarse = average_pool(context, fine);
  merge_upsampled(context, coarse, merged);
  for (const cv::Point p : points(size)) {
    for (int c = 0; c < 4; ++c) {
      const auto column = [&](int x) {
        x = std::min(x, size.width - 1);
        return (channel_at(fine[p.y & ~1], x, c) +
                channel_at(fine[std::min(p.y | 1, size.height - 1)], x, c) + 1) /
               2;
      };
      const int mean = (column(p.x & ~1) + column(p.x | 1)) / 2;
      ASSERT_EQ(channel_at(coarse[p.y / 2], p.x / 2, c), mean);
      ASSERT_EQ(channel_at(merged[p.y], p.x, c), (channel_at(fine[p.y], p.x, c) + mean + 1) / 2);
    }
  }
}

TEST(TrainedParameters, FitTheLayersOfBothScales) {
  Parameters rest = trained_parameters();
  for (int scale = 0; scale < 2; ++scale) {
    for (const LayerShape& shape : layer::kShapes) {
      ASSERT_GE(std::ssize(rest), shape.parameter_count());
      const auto [least, most] =
          std::ranges::minmax(rest.subspan(shape.outputs, shape.weight_count()));
      EXPECT_TRUE(least >= -127 && least < 0 && most > 0 && most <= 127);
      rest = rest.subspan(shape.parameter_count());
    }
  }
  EXPECT_TRUE(rest.empty());
}

}  // namespace
}  // namespace geoflow
