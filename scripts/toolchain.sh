# shellcheck shell=bash
# Sourced by the other scripts: finds or installs a toolchain, and builds with it.
#
# SALVO_TOOLCHAIN  conda or system. Default: conda where micromamba, mamba or conda is found.
# SALVO_CACHE      where the environments of conda and Python are kept. Default: ~/.cache/salvo.
# SALVO_CMAKE_ARGS further arguments for CMake.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${SALVO_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/salvo}
cmake_args=()
toolchain_kind=

debian_packages=(g++ cmake ninja-build ccache libhwy-dev libcli11-dev libfmt-dev
  nlohmann-json3-dev libtomlplusplus-dev zlib1g-dev libssl-dev libzip-dev libuchardet-dev
  libutf8proc-dev libboost-context-dev libgtest-dev)

say() { echo "salvo: $*" >&2; }

die() {
  say "$@"
  exit 2
}

conda_tool() {
  local tool
  for tool in micromamba mamba conda "${MAMBA_EXE:-}" "${CONDA_EXE:-}"; do
    if [[ -n $tool ]] && command -v "$tool"; then return; fi
  done
  return 1
}

# Prints the folder of the environment that a file describes, creating it on first use.
conda_environment() {
  local file=$1 prefix tool
  prefix=$cache/$(basename "$file" .yml)-$(sha256sum <"$file" | cut -c1-12)
  if [[ ! -e $prefix/.complete ]]; then
    tool=$(conda_tool) || die "$file needs micromamba, mamba or conda"
    mkdir -p "$cache"
    (
      flock 9 || true # Some network file systems have no locks.
      [[ -e $prefix/.complete ]] && exit
      say "installing $(basename "$file") from conda-forge into $prefix"
      rm -rf "$prefix"
      CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true \
        "$tool" env create --quiet --prefix "$prefix" --file "$file" </dev/null >&2 &&
        touch "$prefix/.complete"
    ) 9>"$cache/lock" || die "$tool failed; SALVO_TOOLCHAIN=system uses the system's compiler"
  fi
  echo "$prefix"
}

# Prints the folder of an environment with one package of conda-forge, such as python=3.12.
conda_package() {
  local file=$cache/${1//=/-}.yml draft
  mkdir -p "$cache"
  draft=$(mktemp "$file.XXXXXX")
  printf 'channels: [conda-forge, nodefaults]\ndependencies: [%s]\n' "$1" >"$draft"
  mv "$draft" "$file"
  conda_environment "$file"
}

use_conda() {
  local prefix
  prefix=$(conda_environment "$root/environment.yml") || exit
  # The environment is not activated, and another's flags must not leak into it.
  unset CFLAGS CXXFLAGS CPPFLAGS LDFLAGS NVCC_PREPEND_FLAGS CUDAHOSTCXX CUDACXX
  PATH=$prefix/bin:$PATH
  # These compilers are pinned, so any warning is ours.
  cmake_args=(-DSALVO_WERROR=ON "-DCMAKE_CXX_COMPILER=$prefix/bin/x86_64-conda-linux-gnu-g++"
    "-DCMAKE_PREFIX_PATH=$prefix" "-DCUDAToolkit_ROOT=$prefix")
}

# Installs those of these Debian packages that are missing. Without the right to, it names them.
install_packages() {
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    as_root=(sudo -n)
    sudo -n true 2>/dev/null || { say "run: sudo apt-get install ${missing[*]}" && return 1; }
  fi
  say "installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq </dev/null >&2 || return
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

use_system() {
  if command -v dpkg-query >/dev/null; then
    install_packages "${debian_packages[@]}" || die "or install micromamba, which needs no root"
  elif ! command -v cmake >/dev/null || ! command -v ninja >/dev/null; then
    die "install micromamba, or this system's equivalents of: ${debian_packages[*]}"
  fi
}

use_toolchain() {
  local choice=${SALVO_TOOLCHAIN:-} extra
  if [[ -z $choice ]]; then
    choice=system
    # A node without conda still finds an environment that another node made.
    if [[ $(uname -m) == x86_64 ]] &&
      { conda_tool || compgen -G "$cache/environment-*/.complete"; } >/dev/null; then
      choice=conda
    fi
  fi
  case $choice in
    conda) use_conda ;;
    system) use_system ;;
    *) die "SALVO_TOOLCHAIN must be conda or system, not $choice" ;;
  esac
  toolchain_kind=$choice
  read -ra extra <<<"${SALVO_CMAKE_ARGS:-}"
  cmake_args+=("${extra[@]}")
}

# Each generation of GPU compiles all kernels again, so a build that stays here takes only this
# machine's. A cluster's nodes may differ, and so get all. Call it after use_toolchain.
use_local_gpus() {
  local scheduler capabilities=9.0
  for scheduler in sbatch qsub bsub; do
    if command -v "$scheduler" >/dev/null; then return; fi
  done
  if command -v nvidia-smi >/dev/null; then
    capabilities=$(nvidia-smi --query-gpu=compute_cap --format=csv,noheader 2>/dev/null) || return 0
  fi
  # What SALVO_CMAKE_ARGS says comes later, and so wins.
  if ! grep -qvE '^(9|[1-9][0-9])\.' <<<"$capabilities"; then
    cmake_args=(-DCMAKE_CUDA_ARCHITECTURES=90 "${cmake_args[@]}")
  elif ! grep -qv '^8\.' <<<"$capabilities"; then
    cmake_args=(-DCMAKE_CUDA_ARCHITECTURES=80 "${cmake_args[@]}")
  fi
}

# Prints the interpreter of an environment with python/requirements.txt, creating it on first use.
# Call it after use_toolchain.
python_environment() {
  local requirements=$root/python/requirements.txt python=python3 prefix
  prefix=$cache/venv-$toolchain_kind-$(sha256sum <"$requirements" | cut -c1-12)
  if [[ ! -e $prefix/.complete ]]; then
    if [[ $toolchain_kind == conda ]]; then
      python=$(conda_package python=3.12)/bin/python || exit
    elif command -v dpkg-query >/dev/null; then
      install_packages python3-dev python3-venv || die "the Python package needs these"
    fi
    mkdir -p "$cache"
    (
      flock 9 || true
      [[ -e $prefix/.complete ]] && exit
      say "installing python/requirements.txt into $prefix"
      "$python" -m venv --clear "$prefix" &&
        "$prefix/bin/python" -m pip install --quiet --no-compile --requirement "$requirements" &&
        touch "$prefix/.complete"
    ) 9>"$cache/lock" </dev/null >&2 || die "cannot install $requirements"
  fi
  echo "$prefix/bin/python"
}

# Each compiler may need a gigabyte, and login nodes have many cores but little to spare.
compilers_at_a_time() {
  local cores
  cores=$(nproc)
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((cores < 8 ? cores : 8))}"
}

# What pip builds with.
use_wheel_toolchain() {
  local patchelf
  use_toolchain
  use_local_gpus
  CMAKE_BUILD_PARALLEL_LEVEL=$(compilers_at_a_time)
  export CMAKE_BUILD_PARALLEL_LEVEL
  # The compiler that Python was built with would otherwise be named.
  export CXX=${CXX:-c++}
  [[ $toolchain_kind == conda ]] || return 0
  patchelf=$(conda_package patchelf=0.19)/bin/patchelf || exit
  cmake_args+=("-DSALVO_PATCHELF=$patchelf")
}

# build FOLDER TARGET [CMAKE ARGUMENT]...  Says nothing if there is nothing to do.
build() {
  local folder=$1 target=$2
  shift 2
  local arguments=(-S "$root" -B "$folder" -G Ninja "${cmake_args[@]}" "$@")
  mkdir -p "$folder"
  (
    flock 9 || true
    if [[ $(cat "$folder/arguments" 2>/dev/null) != "${arguments[*]}" ]]; then
      say "building in $folder; the first build takes some minutes"
      cmake --fresh --log-level=NOTICE --no-warn-unused-cli "${arguments[@]}" || exit
      echo "${arguments[*]}" >"$folder/arguments"
    fi
    ninja -C "$folder" -j "$(compilers_at_a_time)" "$target" |
      sed -uE '/^ninja: (Entering|no work)|Re-checking globbed|Noting the commit/d'
  ) 9>"$folder/lock" </dev/null >&2 || die "the build failed"
}
