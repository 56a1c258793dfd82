# shellcheck shell=bash
# What the scripts share: installing packages, and building. Both write to standard error only.

checkout=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

build_packages=(g++ cmake ninja-build catch2 libcli11-dev libfmt-dev libpugixml-dev
  librapidcheck-dev libspdlog-dev libtomlplusplus-dev nlohmann-json3-dev)
# shellcheck disable=SC2034  # for the scripts that read this file
clang_packages=(clang-19 libclang-rt-19-dev llvm-19)

# Ends the script with the status for "the job could not be done".
give_up() {
  echo "lockstep: $1" >&2
  exit 3
}

# install_packages PACKAGE…
# On a system without dpkg it does nothing, and CMake names whatever is missing.
install_packages() {
  command -v dpkg-query >/dev/null || return 0
  local installed package missing=() as_root=()
  installed=$(dpkg-query --show --showformat='<${db:Status-Status} ${Package}>' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $installed == *"<installed $package>"* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "lockstep: installing ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  # One stale source need not stop the installation.
  "${apt[@]}" update </dev/null >&2 || true
  "${apt[@]}" install --no-install-recommends "${missing[@]}" </dev/null >/dev/null ||
    give_up "could not install them; as root, run: apt-get install ${missing[*]}"
}

# build PRESET TARGET…
# Silent when there is nothing to do. Several at once wait for one another.
build() (
  local preset=$1 folder=build/$1 log
  shift
  if ! { cd "$checkout" && mkdir -p "$folder" && exec 9>"$folder/.lock" && flock 9; }; then
    give_up "cannot write to $checkout/$folder"
  fi
  install_packages "${build_packages[@]}"
  if [[ ! -f $folder/build.ninja ]]; then
    echo "lockstep: building in $folder; the first time takes a few minutes" >&2
    log=$(cmake --preset "$preset" -DLOCKSTEP_WERROR="${LOCKSTEP_WERROR:-OFF}" 2>&1 </dev/null) ||
      give_up "CMake failed:"$'\n'"$log"
    cmake --build "$folder" --parallel "$(nproc)" --target "$@" </dev/null >&2 || give_up "the build failed"
  elif ! log=$(cmake --build "$folder" --parallel "$(nproc)" --target "$@" 2>&1 </dev/null); then
    give_up "the build failed:"$'\n'"$log"
  fi
)
