# A sample: copy this folder to .clusterfuzzlite/. The build needs CMake 3.25 and the libraries of C++20.
FROM gcr.io/oss-fuzz-base/base-builder:ubuntu-24-04
RUN apt-get update && apt-get install -y --no-install-recommends g++ ninja-build libcli11-dev libfmt-dev \
    libpugixml-dev librapidcheck-dev libspdlog-dev libtomlplusplus-dev nlohmann-json3-dev
COPY . $SRC/lockstep
WORKDIR $SRC/lockstep
RUN echo 'exec "$SRC/lockstep/fuzz/targets/build.sh"' > $SRC/build.sh
