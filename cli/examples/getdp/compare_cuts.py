"""Solves ring.pro with Gmsh's thick cut and with those of hss, and compares the inductances.

usage: compare_cuts.py [PATH_OF_HSS]
"""

import math
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import gmsh

HERE = Path(__file__).parent
AIR = 1
RADIUS, WIRE = 0.1, 0.02
# Debian's GetDP links Open MPI, which is not needed for one process.
ONE_PROCESS = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_btl": "self"}


def mesh(plain: Path, with_cut: Path) -> None:
    """Saves the mesh as Gmsh does by default, and again in MSH 2.2 with Gmsh's own cut."""
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Verbosity", 2)
    gmsh.open(str(HERE / "ring.geo"))
    gmsh.model.mesh.generate(3)
    gmsh.write(str(plain))
    gmsh.model.mesh.addHomologyRequest("Cohomology", [AIR], [], [1])
    gmsh.model.mesh.computeHomology()
    gmsh.option.setNumber("Mesh.MshFileVersion", 2.2)
    gmsh.write(str(with_cut))
    gmsh.finalize()


def inductance(msh: Path) -> float:
    folder = msh.with_suffix("")
    folder.mkdir()
    shutil.copy(HERE / "ring.pro", folder)
    solve = ["getdp", "ring.pro", "-msh", str(msh), "-solve", "Ring", "-v", "2"]
    subprocess.run(solve, cwd=folder, env=os.environ | ONE_PROCESS, check=True)
    return float((folder / "inductance.txt").read_text().split()[-1])


def compare(hss: str, folder: Path) -> None:
    plain = folder / "ring.msh"
    mesh(plain, folder / "gmsh.msh")
    expected = inductance(folder / "gmsh.msh")
    thin_ring = 4e-7 * math.pi * RADIUS * (math.log(8 * RADIUS / WIRE) - 2)
    print(f"{'thin-ring formula':20} {thin_ring:.2e} H")
    print(f"{'Gmsh':20} {expected:.12e} H")
    if not math.isclose(expected, thin_ring, rel_tol=0.15):
        sys.exit("The model is far from the formula.")
    for level in ("none", "local", "exact"):
        ours = folder / f"{level}.msh"
        cuts = [hss, "cuts", str(plain), "--conductor", "ring", "--kind", "thick-cuts"]
        options = ["--shrink", level, "--msh-version", "2.2", "-o", str(ours)]
        subprocess.run(cuts + options, check=True, stdout=subprocess.DEVNULL)
        found = inductance(ours)
        difference = abs(found / expected - 1)
        print(f"{'hss --shrink ' + level:20} {found:.12e} H, relative difference {difference:.1e}")
        if not difference <= 1e-8:
            sys.exit("The two cuts give different inductances.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        compare(sys.argv[1] if len(sys.argv) > 1 else "hss", Path(scratch))
