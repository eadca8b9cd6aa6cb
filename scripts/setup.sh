#!/usr/bin/env bash
# Installs the missing Debian or Ubuntu packages and builds Release into build/bin/.
# Arguments go to CMake, for example -DGEOFLOW_WERROR=ON.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh third_party/packages.txt
generator=()
[[ -f build/CMakeCache.txt ]] || generator=(-G Ninja)
cmake -S . -B build "${generator[@]}" -DCMAKE_BUILD_TYPE=Release "$@"
cmake --build build --parallel "$(nproc)"
