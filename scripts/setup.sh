#!/usr/bin/env bash
# Installs the missing Debian or Ubuntu packages and builds everything into build/bin/.
# Arguments go to CMake, for example -DGEOFLOW_WERROR=ON.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/configure.sh "$@"
cmake --build build --parallel "$(nproc)"
