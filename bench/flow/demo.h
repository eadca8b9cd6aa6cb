#pragma once

#include "bench/data/folders.h"
#include "bench/scene/scene.h"

namespace geoflow::bench {

/// Writes a generated scene into `out`, runs the `geoflow` of `programs` on its two frames, and
/// prints the time and the error. Leaves flow.flo, its colour picture flow.png, and overview.jpg:
/// frame 1, our matcher's matches, the result and the truth.
void run_demo(const Path& programs, const SceneOptions& scene, const Path& out);

}  // namespace geoflow::bench
