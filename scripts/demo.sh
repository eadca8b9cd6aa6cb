#!/usr/bin/env bash
# Builds the project, runs epicflow on a generated scene, prints the time and the error, and
# leaves the scene and colour pictures of the flow in build/demo/. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh -DGEOFLOW_BUILD_BENCH=ON "$@"
echo
build/bin/geoflow-bench demo --out build/demo
