#pragma once

/// The network's operations, in integers.

#include <span>
#include <vector>

#include "geoflow/core/context.h"
#include "geoflow/interpolate/tensor.h"

namespace geoflow {

constexpr int kActivationShift = 5;  ///< An activation of 1 is 2^5, so the largest is nearly 4.
constexpr int kWeightShift = 6;      ///< A weight of 1 is 2^6. Sums have the product of both units.

struct LayerShape {
  constexpr int weight_count() const { return side * side * inputs * outputs; }
  /// With the biases.
  constexpr int parameter_count() const { return outputs + weight_count(); }

  int side;     ///< 1 or 3.
  int inputs;   ///< A multiple of 4.
  int outputs;  ///< A multiple of 8.
};

/// A convolution with zeros beyond the border. Its sums saturate at 16 bits: after each pair of
/// inputs, or with VNNI at the end.
class Convolution {
 public:
  /// `parameters` are the biases, and then the weights, from -127 to 127, by output, row, column
  /// and input.
  Convolution(InstructionSet set, LayerShape shape, const int16_t* parameters);

  /// With a side of 1: one row, from the channels of all `inputs`, clipped to activations.
  void apply(std::initializer_list<TensorRow> inputs, int width, TensorRow out) const;
  /// The same, but writes each output's sums into a row of `out`.
  void apply(TensorRow input, Plane<int16_t>& out) const;
  /// With a side of 3: every row. `input` must come from a function of this file.
  Tensor apply(Context& context, Tensor& input) const;

  int outputs() const { return shape_.outputs; }

 private:
  InstructionSet set_;
  LayerShape shape_;
  const int16_t* biases_;
  /// By tap and output. Each holds the weights of two inputs, twice, or with VNNI of four.
  std::vector<int32_t> weights_;
};

/// The means of 2 x 2 cells. An odd last row or column counts twice.
Tensor average_pool(Context& context, Tensor& fine);

/// Replaces each value of `fine` by its mean with that of the `coarse` cell over it.
void merge_upsampled(Context& context, Tensor& coarse, Tensor& fine);

}  // namespace geoflow
