#!/usr/bin/env bash
# Builds the commands, computes flow from the two frames of a generated scene, prints the time and
# the error, and leaves the scene and colour pictures of the flow in build/demo/. Arguments go to
# CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/configure.sh -DGEOFLOW_BUILD_BENCH=ON "$@"
cmake --build build --parallel "$(nproc)" --target geoflow-demo
echo
build/bin/geoflow-demo build/demo
