#!/usr/bin/env bash
# Runs the given program on three ranks of this machine.
source "$(dirname "$0")/../package/common.sh"

timeout 300 mpirun --oversubscribe --mca mpi_yield_when_idle 1 -n 3 "$1" </dev/null || fail "$1 on 3 ranks"
