#!/usr/bin/env bash
# Builds the programs here against the hss in the given prefix, and runs them on ranks of this machine.
source "$(dirname "$0")/../package/common.sh"

[[ $(readelf --dynamic "$(find "$1" -name libhss.so)") != *mpi* ]] || fail "libhss links MPI"
build "$checkout/tests/mpi" "$scratch" -DCMAKE_PREFIX_PATH="$1" -DCMAKE_BUILD_TYPE=Release

on_ranks() {
    timeout 300 mpirun --oversubscribe --mca mpi_yield_when_idle 1 -n "$1" "$scratch/$2" </dev/null ||
        fail "$2 on $1 ranks"
}

for ranks in 1 2 3 8; do on_ranks $ranks laws; done
on_ranks 3 failures
on_ranks 3 module
