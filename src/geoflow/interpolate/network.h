#pragma once

/// The network that turns the cells' features into the fit's weights and costs: a U-Net
/// (Ronneberger, Fischer and Brox, 2015) of four levels, between layers that see one cell each.
/// Its last hidden layer is an input of the next round. bench/train/ trains it.

#include <array>
#include <functional>

#include "geoflow/interpolate/candidates.h"
#include "geoflow/interpolate/features.h"
#include "geoflow/interpolate/layers.h"

namespace geoflow {

namespace output {
/// Logits; metric.h has their meanings. The first are those of the candidates' weights. kVisible,
/// whether frame 2 shows the cell, only guides the training.
enum Channel {
  kLeftCost = candidate::kCount,
  kUpCost,
  kRidge,
  kConfidence,
  kVisible,
  kRelated,
  kSalience,
  kCount = 16
};
/// The logit of a sum of 1.
constexpr float kUnit = 1.0F / (1 << (kActivationShift + kWeightShift));
}  // namespace output

namespace layer {
enum Index { kStem, kSqueeze, kDown, kBottom = kDown + 4, kUp, kHead = kUp + 3, kOutput, kCount };
constexpr int kState = 24;
constexpr std::array<LayerShape, kCount> kShapes = {
    {{1, kFixedFeatures + kRoundFeatures + kState, 32},
     {1, 32, 16},
     {3, 16, 16},
     {3, 16, 24},
     {3, 24, 32},
     {3, 32, 32},
     {3, 32, 32},
     {3, 32, 24},
     {3, 24, 16},
     {3, 16, 16},
     {1, 32 + 16, kState},
     {1, kState, output::kCount}}};
}  // namespace layer

/// Every layer's parameters in turn, as Convolution takes them: for the coarse rounds, and then
/// for the fine ones.
using Parameters = std::span<const int16_t>;

/// Those that are compiled in.
Parameters trained_parameters();

class Network {
 public:
  /// Writes the kRoundFeatures of row y.
  using Source = std::function<void(int y, TensorRow features)>;
  /// Receives row y's outputs, one in each row of the plane.
  using Sink = std::function<void(int y, const Plane<int16_t>& outputs)>;

  Network(Context& context, Parameters parameters) : context_(context), unused_(parameters) {}

  /// One round, on the grid of the one before or on one that is twice as fine. Its own features and
  /// its outputs exist only a row at a time, in any thread.
  void predict(int round, Tensor& fixed_features, const Source& source, const Sink& sink);

 private:
  /// From `level` down and up again. The result has the size of `input`.
  Tensor descend(Tensor input, int level);

  /// Takes the next parameters. The state is zero at first, and then repeated for each finer cell.
  void enter_scale(cv::Size grid);

  Context& context_;
  Parameters unused_;
  std::vector<Convolution> layers_;
  Tensor state_;
};

}  // namespace geoflow
