#!/usr/bin/env bash
# Builds the fuzz targets into $OUT with $CXX, $CXXFLAGS and $LIB_FUZZING_ENGINE, as ClusterFuzzLite asks.
set -euo pipefail

checkout=$(readlink -f "$(dirname "$(readlink -f "$0")")/../..")
: "${OUT:?must name the folder for the fuzz targets}"
CXX=${CXX:-$("$checkout/ci/find-clang")} || { echo "no clang with libFuzzer was found; set CXX" >&2 && exit 1; }
export CXX
flags=${CXXFLAGS:--O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all}
folder=${WORK:-$checkout/build}/fuzz-out

# The system's fmt, spdlog and RapidCheck are built for libstdc++. They go with the targets, which run elsewhere.
cmake --fresh -S "$checkout" -B "$folder" -G Ninja -DLOCKSTEP_TESTS=OFF -DCMAKE_UNITY_BUILD=ON \
  -DCMAKE_CXX_FLAGS="${flags//-stdlib=libc++/-stdlib=libstdc++}" \
  -DLOCKSTEP_FUZZING_ENGINE="${LIB_FUZZING_ENGINE:--fsanitize=fuzzer}" \
  -DCMAKE_BUILD_RPATH="\$ORIGIN/lib" "$@"
cmake --build "$folder" --parallel "$(nproc)" --target lockstep-fuzzer

fuzzer=$folder/fuzzers/lockstep-fuzzer
mkdir -p "$OUT/lib"
ldd "$fuzzer" | awk '$1 ~ /^lib(fmt|spdlog|tomlplusplus|pugixml|rapidcheck)/ { print $3 }' |
  xargs --no-run-if-empty cp --target-directory="$OUT/lib"
OUT=$(realpath "$OUT")
for target in $("$fuzzer" --list-targets); do
  # A copy: a link would not be taken for a target.
  cp "$fuzzer" "$OUT/lockstep-fuzz-$target"
  (cd "$checkout/corpus" && cmake -E tar cf "$OUT/lockstep-fuzz-${target}_seed_corpus.zip" --format=zip -- *)
done
