#!/usr/bin/env bash
# Installs the missing Debian or Ubuntu packages and configures a Release build in build/.
# Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh third_party/packages.txt
generator=()
[[ -f build/CMakeCache.txt ]] || generator=(-G Ninja)
cmake -S . -B build "${generator[@]}" -DCMAKE_BUILD_TYPE=Release "$@"
