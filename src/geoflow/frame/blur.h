#pragma once

#include "geoflow/frame/luminance.h"

namespace geoflow {

/// `image` under a Gaussian of `sigma` pixels.
Luminance gaussian_blur(Context& context, const Luminance& image, float sigma);

}  // namespace geoflow
