#!/usr/bin/env bash
# Runs the MFEM example's adapter, with the hss in the given prefix, on meshes that are unlike the example's own.
source "$(dirname "$0")/common.sh"

mfem=$checkout/target/mfem/mfem/external/ser
lib=$(dirname "$(find "$1" -name libhss.so)")
quietly c++ -std=c++17 $CXXFLAGS -I"$1/include" -I"$checkout/examples-c/mfem" -isystem "$mfem/include" \
    "$checkout/tests/package/mfem.cpp" -L"$lib" -L"$mfem/lib" -Wl,-rpath,"$lib:$mfem/lib" -lhss -lmfem \
    -o "$scratch/meshes"
"$scratch/meshes" "$mfem/data" || fail "hss_mfem.hpp"
