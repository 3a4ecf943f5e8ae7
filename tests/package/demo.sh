#!/usr/bin/env bash
# Runs the demo on its own mesh, on bad arguments, and on public meshes if their folder is there.
source "$(dirname "$0")/common.sh"

demo=$1 meshes=$2

# expect BETTI [ARGUMENT]...
expect() {
    "$demo" "${@:2}" | tee "$scratch/output"
    grep -q "Betti numbers $1\b" "$scratch/output" || fail "the Betti numbers should be $1"
}

expect "1, 1, 1"
refused absent.msh "$demo" "$scratch/absent.msh"
if [[ -d $meshes ]]; then
    expect "1, 2, 1" "$meshes/sparselizard_inductionheating.msh" 3
    expect "1, 1, 1" "$meshes/topoprocessor_furch.msh" 2
else
    echo "skipped: the demo on public meshes, since $meshes is absent"
fi
