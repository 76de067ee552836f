# Sourced by the run scripts.

# Installs the named Debian packages that are missing. On other systems it lists them, and leaves it to
# the build to say if one is really absent.
need_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "Not a Debian system: if the build fails, install the equivalents of: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}"
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

build_packages=(g++ cmake ninja-build libboost-dev libeigen3-dev)
test_packages=("${build_packages[@]}" python3 libgsl-dev)
mpi_packages=(libboost-mpi-dev libboost-serialization-dev libopenmpi-dev openmpi-bin)
benchmark_packages=(libbenchmark-dev libopenblas-dev libsundials-dev pkg-config)
cores=$(getconf _NPROCESSORS_ONLN)
