#!/usr/bin/env bash
# Builds the programs here against the hss in the given prefix, and runs them on ranks of this machine.
source "$(dirname "$0")/../package/common.sh"

[[ $(readelf --dynamic "$(find "$1" -name libhss.so)") != *mpi* ]] || fail "libhss links MPI"

# on_ranks N PROGRAM runs a program of the folder $binary with the command in $launcher.
on_ranks() {
    timeout 300 "${launcher[@]}" -n "$1" "$binary/$2" </dev/null || fail "$binary/$2 on $1 ranks"
}

echo "mpi: Open MPI"
launcher=(mpirun --oversubscribe --mca mpi_yield_when_idle 1)
binary=$scratch/open_mpi
build "$checkout/tests/mpi" "$binary" -DCMAKE_PREFIX_PATH="$1" -DCMAKE_BUILD_TYPE=Release
for ranks in 1 2 3 8; do on_ranks $ranks laws; done
on_ranks 3 failures
on_ranks 3 module

# project NAME LANGUAGES [CMAKE OPTION]...
project() {
    binary=$scratch/$1
    build "$checkout/tests/mpi/project" "$binary" -DCMAKE_PREFIX_PATH="$prefix" -DLANGUAGES="$2" "${@:3}"
}
prefix=$1

echo "mpi: a project in C++ with old policies, with C and without"
project both "C;CXX" -DASKED=COMPONENTS
on_ranks 2 shared
CC=/absent project alone CXX -DASKED=OPTIONAL_COMPONENTS
on_ranks 2 shared
on_ranks 2 static

echo "mpi: an optional component may be missing, and a required one says why it is"
project no_mpi CXX -DASKED=OPTIONAL_COMPONENTS -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON
[[ ! -e $binary/shared ]] || fail "hss_mpi_FOUND is set without an MPI"
refused "CMake finds none for CXX" cmake "$binary" -DASKED=COMPONENTS
project no_c Fortran -DASKED=OPTIONAL_COMPONENTS
refused "add C or CXX" cmake "$binary" -DASKED=COMPONENTS

# MPICH's ranks spin while they wait, so they get few and short runs. They talk through shared memory alone.
echo "mpi: MPICH"
export UCX_TLS=self,sm
launcher=(mpiexec.mpich -launcher fork -localhost 127.0.0.1)
binary=$scratch/mpich
build "$checkout/tests/mpi" "$binary" -DCMAKE_PREFIX_PATH="$1" -DCMAKE_BUILD_TYPE=Release -DMPI_EXECUTABLE_SUFFIX=.mpich
[[ $(readelf --dynamic "$binary/laws") == *libmpich* ]] || fail "CMake did not take MPICH"
on_ranks 1 laws
project mpich_cxx CXX -DASKED=COMPONENTS -DMPI_EXECUTABLE_SUFFIX=.mpich
on_ranks 2 shared
