#!/usr/bin/env bash
# Installs what is missing for the named parts, and nothing else. Debian's packages go into the
# system, as root or through sudo; everything else goes under target/.
#
#   scripts/setup.sh [compilers] [system] [python] [cbindgen] [mfem] [vtk]
set -euo pipefail
cd "$(dirname "$0")/.."

CBINDGEN_VERSION=0.29.4
MFEM_VERSION=4.10.0.1
VTK_VERSIONS=(9.6.2 9.7.2)

fail() {
    echo "setup: $*" >&2
    exit 1
}

install_debian() {
    if ! command -v dpkg-query >/dev/null; then
        echo "setup: this is not Debian; make sure that you have the equivalents of: $*" >&2
        return
    fi
    local package missing=() root=()
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        command -v sudo >/dev/null || fail "as root, run: apt-get install ${missing[*]}"
        root=(sudo)
    fi
    echo "setup: installing ${missing[*]}"
    "${root[@]}" apt-get update -qq
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
        -o DPkg::Lock::Timeout=300 --no-install-recommends "${missing[@]}" >/dev/null
}

setup_compilers() {
    command -v cargo >/dev/null ||
        fail "cargo was not found. Install Rust from https://rustup.rs (Debian 12's is too old)."
    command -v "${CC:-cc}" >/dev/null || install_debian gcc libc6-dev
}

setup_system() {
    local packages
    mapfile -t packages < <(grep -Ev '^(#|$)' scripts/debian-packages.txt)
    install_debian "${packages[@]}"
    cargo fmt --version &>/dev/null || rustup component add rustfmt
    cargo clippy --version &>/dev/null || rustup component add clippy
}

pip_install() {
    if [[ ! -x target/venv/bin/pip ]]; then
        python3 -c 'import ensurepip' 2>/dev/null || install_debian python3-venv
        python3 -m venv target/venv
    fi
    target/venv/bin/python -m pip install --quiet --disable-pip-version-check --no-compile "$@"
}

setup_python() {
    cmp -s scripts/requirements.txt target/venv/requirements.txt && return
    echo "setup: installing Python packages into target/venv"
    pip_install -r scripts/requirements.txt
    cp scripts/requirements.txt target/venv/
}

# Another version would word the header differently. It runs once, so a quick build beats a fast one.
setup_cbindgen() {
    [[ $(target/tools/bin/cbindgen --version 2>/dev/null) == "cbindgen $CBINDGEN_VERSION" ]] && return
    echo "setup: building cbindgen $CBINDGEN_VERSION into target/tools"
    CARGO_PROFILE_DEV_DEBUG=false PATH="$PATH:$PWD/target/tools/bin" \
        cargo install --quiet --debug --locked --root target/tools "cbindgen@$CBINDGEN_VERSION"
}

# Debian has no MFEM, but its Python wheel holds the C++ library and headers.
setup_mfem() {
    [[ -d target/mfem/mfem-$MFEM_VERSION.dist-info ]] && return
    echo "setup: installing MFEM $MFEM_VERSION into target/mfem"
    pip_install --no-deps --upgrade --target target/mfem "mfem==$MFEM_VERSION"
}

# These two disagree on the corners of a prism.
setup_vtk() {
    local version
    for version in "${VTK_VERSIONS[@]}"; do
        [[ -d target/vtk/$version/vtk-$version.dist-info ]] && continue
        echo "setup: installing VTK $version into target/vtk"
        pip_install --no-deps --upgrade --target "target/vtk/$version" "vtk==$version"
    done
}

for part; do
    declare -F "setup_$part" >/dev/null || fail "there is no part named '$part'"
    "setup_$part"
done
