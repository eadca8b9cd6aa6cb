#!/usr/bin/env bash
# Makes the scenes, trains the network and writes the parameters that the library compiles in.
# Arguments go to bench/train/train.py.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh third_party/packages.txt bench/train/packages.txt
cmake -S . -B build-train -G Ninja -DGEOFLOW_NATIVE=ON
cmake --build build-train --target geoflow-train
bench/train/train.py --library build-train/bench/train/geoflow-train.so \
  --scenes build-train/scenes --out src/geoflow/interpolate/parameters.inc "$@"
