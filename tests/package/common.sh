# Shared by the scripts here: a scratch folder outside the checkout, and steps that speak up only
# when they fail.
set -euo pipefail

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

unset MAKEFLAGS MFLAGS MAKELEVEL CARGO_TARGET_DIR
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
export CFLAGS="-Wall -Wextra -Werror" CXXFLAGS="-Wall -Wextra -Werror" FFLAGS="-Wall -Werror"

# Open MPI stays on this machine, and runs in a container as root.
export OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
export OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_plm=isolated OMPI_MCA_oob_tcp_if_include=lo
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

quietly() {
    "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log" >&2; fail "$*"; }
}

# Runs a command that must fail, with the given words in its output.
refused() {
    local words=$1
    shift
    if "$@" >"$scratch/log" 2>&1; then fail "this should have been refused: $*"; fi
    # CMake breaks the lines of its messages.
    [[ $(tr -s ' \n' ' ' <"$scratch/log") == *"$words"* ]] ||
        { cat "$scratch/log" >&2; fail "no '$words' from: $*"; }
}

# Runs a program with each spoilt result that spoilt.txt lists for its name. It must notice them all.
notices_spoilt_results() {
    local here=$checkout/tests/package name function way words tried=0
    [[ -f $scratch/spoil.so ]] ||
        quietly cc $CFLAGS -shared -fPIC -I"$checkout/include" "$here/spoil.c" -o "$scratch/spoil.so"
    while read -r name function way words; do
        [[ $name == "$(basename "$1")" ]] || continue
        refused "$words" env SPOIL="$function $way" LD_PRELOAD="$scratch/spoil.so" "$@" </dev/null
        tried=$((tried + 1))
    done <"$here/spoilt.txt"
    ((tried)) || fail "spoilt.txt has nothing for $1"
    echo "$(basename "$1") fails with each of $tried spoilt results"
}

# build SOURCE BINARY [CMAKE OPTION]...
build() {
    quietly cmake -S "$1" -B "$2" "${@:3}"
    quietly cmake --build "$2"
}

# Builds and runs the programs of host/, which get hss as the CMake options say.
try_host() {
    local binary=$scratch/$1
    shift
    cp -r "$checkout/tests/package/host" "$scratch/"
    cp "$checkout/examples-fortran/first/first.f90" "$scratch/host/"
    build "$scratch/host" "$binary" "$@"
    quietly ctest --test-dir "$binary" --output-on-failure --no-tests=error
    local program
    for program in "$binary"/*_static; do
        [[ $(readelf --dynamic "$program") != *libhss* ]] || fail "$program needs the shared library"
    done
}
