#!/usr/bin/env bash
# Runs the demo on its own mesh, with spoilt results, on bad arguments, and on public meshes if their folder is there.
source "$(dirname "$0")/common.sh"

demo=$1 meshes=$2

# expect BETTI [ARGUMENT]...
expect() {
    "$demo" "${@:2}" | tee "$scratch/output"
    grep -q "Betti numbers $1\b" "$scratch/output" || fail "the Betti numbers should be $1"
}

expect "1, 1, 1"

# A plate of 5 x 5 x 2 cubes with a hole is enough to spoil.
awk 'BEGIN {
    print "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n108"
    for (v = 0; v < 108; v++) print v + 1, v % 6, int(v / 6) % 6, int(v / 36)
    print "$EndNodes\n$Elements\n48"
    for (v = 1; v <= 72; v++)
        if (v % 6 && (v - 1) % 36 < 30 && v % 36 != 15)
            print v, 5, 2, 1, 1, v, v + 1, v + 7, v + 6, v + 36, v + 37, v + 43, v + 42
    print "$EndElements"
}' >"$scratch/plate.msh"
expect "1, 1, 0" -o "$scratch/plate.vtk" "$scratch/plate.msh" >/dev/null
python3 - "$scratch/plate.vtk" <<'END' || fail "the picture has not the plate's cut, loop and walls"
import sys, meshio, numpy
parts = numpy.concatenate(meshio.read(sys.argv[1]).cell_data["part"]).ravel()
cut, loop, walls = numpy.bincount(parts)[1:]
sys.exit(not (cut == 4 and loop >= 4 and walls == 96))
END
notices_spoilt_results "$demo" "$scratch/plate.msh"

refused absent.msh "$demo" "$scratch/absent.msh"
if [[ -d $meshes ]]; then
    expect "1, 2, 1" "$meshes/sparselizard_inductionheating.msh" 3
    expect "1, 1, 1" "$meshes/topoprocessor_furch.msh" 2
else
    echo "skipped: the demo on public meshes, since $meshes is absent"
fi
