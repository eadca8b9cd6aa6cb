#!/usr/bin/env bash
# Fuzzes the project's parsers with libFuzzer under AddressSanitizer and UBSan.
#
#   tests/formats/fuzz/run.sh [SECONDS [PARSER...]]     default: 600 seconds for each parser
#
# Needs clang and libclang-rt-dev. Corpora, logs and findings go to build-fuzz/.
set -euo pipefail
root=$(cd "$(dirname "$0")/../../.." && pwd)
seconds=${1:-600}
parsers=("${@:2}")
((${#parsers[@]} > 0)) || parsers=(table text_map list png exif npy npz netpbm floats)

mkdir -p "$root/build-fuzz"
cd "$root/build-fuzz"
read -ra opencv < <(pkg-config --cflags opencv4)
sources=("$root"/src/geoflow/{formats,formats/{array,image,text},inputs}/*.cpp
  "$root"/src/geoflow/{formats/helper/helper,options,core/{checks,large_mat,pages}}.cpp
  "$root"/{src/cli/{batch_list,list_cells},compat/arguments}.cpp
  "$root"/tests/{formats/{parsers,fuzz/fuzz_parser},support/samples}.cpp)
clang++ -std=c++20 -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS \
  -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
  -I"$root" -I"$root/src" "${opencv[@]/#-I/-isystem}" \
  "${sources[@]}" -lopencv_core -lboost_program_options -ldeflate -ljpeg -lz -o fuzz_parser

export GEOFLOW_HELPERS=. # OpenCV's decoders are not ours to fuzz.
for parser in "${parsers[@]}"; do
  if ! GEOFLOW_FUZZ_PARSER=$parser ./fuzz_parser "$parser" -max_total_time="$seconds" \
    -max_len=4096 -timeout=60 -artifact_prefix="$parser-" 2>"$parser.log"; then
    tail -n 40 "$parser.log" >&2
    exit 1
  fi
  echo "$parser: $(tail -n 1 "$parser.log")"
done
