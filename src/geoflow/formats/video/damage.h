#pragma once

#include <cstdint>

namespace geoflow {

/// What geoflow-video reports between frames, as the one number of a `failed` message.
enum class VideoDamage : int32_t {
  lost,       ///< The next frame could not be decoded, and is left out.
  concealed,  ///< The decoder met damage about here, and made do.
};

}  // namespace geoflow
