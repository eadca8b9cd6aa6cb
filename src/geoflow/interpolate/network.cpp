#include "geoflow/interpolate/network.h"

#include <utility>

namespace geoflow {
namespace {

constexpr int16_t kTrained[] = {
#include "geoflow/interpolate/parameters.inc"
};

}  // namespace

Parameters trained_parameters() {
  return kTrained;
}

void Network::enter_scale(cv::Size grid) {
  layers_.clear();
  for (const LayerShape& shape : layer::kShapes) {
    layers_.emplace_back(context_.instruction_set, shape, unused_.data());
    unused_ = unused_.subspan(shape.parameter_count());
  }
  Tensor coarse = std::exchange(state_, Tensor(context_.arena, grid, layer::kState));
  for_each_row(context_, grid.height, [&](int y) {
    for (int i = 0; i < layer::kState / 2; ++i) {
      uint16_t* to = state_[y][i];
      if (coarse.channels() == 0) {
        std::fill_n(to, grid.width, 0);
        continue;
      }
      const uint16_t* from = coarse[y / 2][i];
      for (int x = 0, width = coarse.size().width; x < width; ++x)
        to[2 * x] = to[2 * x + 1] = from[x];
    }
  });
}

Tensor Network::descend(Tensor input, int level) {
  Tensor fine = layers_[layer::kDown + level].apply(context_, input);
  input = {};
  if (layer::kDown + level + 1 < layer::kBottom) {
    Tensor coarse = descend(average_pool(context_, fine), level + 1);
    merge_upsampled(context_, coarse, fine);
  }
  return layers_[layer::kHead - 1 - level].apply(context_, fine);
}

void Network::predict(int round, Tensor& fixed_features, const Source& source, const Sink& sink) {
  const cv::Size grid = fixed_features.size();
  if (round == 0 || round == kCoarseRounds) enter_scale(grid);
  Tensor local(context_.arena, grid, layers_[layer::kStem].outputs());
  Tensor squeezed(context_.arena, grid, layers_[layer::kSqueeze].outputs());
  context_.pool.share_rows(grid.height, [&](const RowShare& share) {
    Tensor features(context_.arena, {grid.width, 1}, kRoundFeatures);
    for (const int y : share) {
      source(y, features[0]);
      layers_[layer::kStem].apply({fixed_features[y], features[0], state_[y]}, grid.width,
                                  local[y]);
      layers_[layer::kSqueeze].apply({local[y]}, grid.width, squeezed[y]);
    }
  });
  Tensor wide = descend(std::move(squeezed), 0);
  context_.pool.share_rows(grid.height, [&](const RowShare& share) {
    Plane<int16_t> outputs(context_.arena, grid.width, output::kCount);
    for (const int y : share) {
      layers_[layer::kHead].apply({local[y], wide[y]}, grid.width, state_[y]);
      layers_[layer::kOutput].apply(state_[y], outputs);
      sink(y, outputs);
    }
  });
}

}  // namespace geoflow
