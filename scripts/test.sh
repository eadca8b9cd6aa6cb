#!/usr/bin/env bash
# Builds the project and runs all tests. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh "$@"
ctest --test-dir build --parallel "$(nproc)" --output-on-failure --no-tests=error
