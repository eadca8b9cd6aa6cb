#!/usr/bin/env bash
# Cross-compiles the library and the commands for 64-bit ARM, and runs the tests of the kernels and
# of whole calls on NEON under qemu-user. It needs Debian, and says nothing about speed.
#
#   scripts/test-arm.sh [FOLDER [MIRROR]]
#
# FOLDER, by default build-arm, keeps the arm64 packages and the build.
set -euo pipefail
checkout=$(realpath "$(dirname "$0")/..")
folder=$(realpath --canonicalize-missing "${1:-$checkout/build-arm}")
cd "$checkout"

scripts/install-packages.sh <(echo cmake ninja-build g++-aarch64-linux-gnu mmdebstrap qemu-user)
if [[ ! -d $folder/root ]]; then
  mkdir -p "$folder"
  rm -rf "$folder/unpacking"
  mmdebstrap --variant=extract --architectures=arm64 \
    --include="$(grep '^lib' third_party/packages.txt | xargs) libc6-dev" \
    "$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)" "$folder/unpacking" "${@:2}"
  mv "$folder/unpacking" "$folder/root"
fi

cmake -S . -B "$folder/build" -G Ninja --toolchain "$checkout/cmake/aarch64.cmake" \
  -DCMAKE_SYSROOT="$folder/root" -DGEOFLOW_WERROR=ON -DGEOFLOW_BUILD_BENCH=OFF \
  -DGEOFLOW_BUILD_CODECS=OFF -DGEOFLOW_BUILD_PYTHON=OFF -DGEOFLOW_TEST_DATA=none
cmake --build "$folder/build" --parallel "$(nproc)" --target commands threads_tests pipeline_test
# The large images take minutes there, and qemu-user aborts where a forked child starts a thread.
ctest --test-dir "$folder/build" --parallel "$(nproc)" --output-on-failure --no-tests=error \
  --label-regex '^(threads|pipeline_test)$' --exclude-regex 'LargeImage|^Fork'
