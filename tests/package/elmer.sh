#!/usr/bin/env bash
# Compiles the Elmer example against the hss in the given prefix, as its README does, and runs its cases
# and the tests in tests/elmer.
source "$(dirname "$0")/common.sh"

example=$checkout/examples-fortran/elmer
export PKG_CONFIG_PATH=$(dirname "$(find "$1" -name hss.pc)")
cd "$scratch"
quietly elmerf90 "$(pkg-config --variable=fortran_source hss)" "$example/HssSolvers.F90" -o HssSolvers.so \
    $(pkg-config --libs hss) -Wl,-rpath,"$(pkg-config --variable=libdir hss)"
python3 "$example/cases.py" . --only-hss
HSS_ELMER_SOLVERS=$scratch/HssSolvers python3 -B -m unittest discover --start-directory "$checkout/tests/elmer"

# ElmerSolver may exit with 0 without its user solver, and the cases must not.
rm HssSolvers.so
refused "wrong with hss" python3 "$example/cases.py" . Frame --only-hss
