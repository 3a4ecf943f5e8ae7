"""Runs each case through hss and through Elmer's own route, and fails if a result with hss is wrong."""

import argparse
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import geometries
import meshio
import numpy as np
from geometries import (
    HEIGHT,
    INNER,
    OUTER,
    Array,
    frame_of_hexahedra,
    half_ring,
    ring,
    ring_of_hexahedra,
    torus,
    trefoil,
)

HERE = Path(__file__).resolve().parent
AMPERES, WALL_FIELD, TOLERANCE = 1000.0, np.array([1.0, 0.5, 0.25]), 1e-9
MU0 = 4e-7 * np.pi


def field(grid: meshio.Mesh, name: str) -> Array:
    """Each cell has its own copy of its nodes."""
    return np.array(grid.point_data[name], dtype=float)


def centre_field(grid: meshio.Mesh) -> float:
    """Against the closed form for a thick solenoid."""
    logarithm = np.arcsinh(2 * OUTER / HEIGHT) - np.arcsinh(2 * INNER / HEIGHT)
    at_centre = field(grid, "magnetic flux density e")[np.linalg.norm(grid.points, axis=1) < 1e-6]
    return float(at_centre[:, 2].mean() / (MU0 * AMPERES / (OUTER - INNER) / 2 * logarithm) - 1)


def whole_current(grid: meshio.Mesh, turns: int) -> float:
    """The integral of J . grad(angle round z) is 2 pi times the current, for each time that the coil goes round."""
    cells, density = grid.cells_dict["tetra"], field(grid, "coilcurrent e")
    corners = grid.points[cells]
    plane, sides = corners[..., 0] + 1j * corners[..., 1], corners[:, 1:] - corners[:, :1]
    gradient = np.linalg.solve(sides, np.angle(plane[:, 1:] * plane[:, :1].conj())[..., None])[..., 0]
    integral = np.einsum("ck,ck,c", density[cells].mean(axis=1), gradient, abs(np.linalg.det(sides)) / 6)
    return float(integral / (2 * np.pi * turns * AMPERES) - 1)


def ring_current(grid: meshio.Mesh) -> float:
    return whole_current(grid, 1)


def knot_current(grid: meshio.Mesh) -> float:
    return whole_current(grid, 2)


def uniform_field(grid: meshio.Mesh) -> float:
    """The largest error anywhere."""
    errors = np.linalg.norm(field(grid, "magnetic flux density e") - WALL_FIELD, axis=1)
    return float(errors.max() / np.linalg.norm(WALL_FIELD))


@dataclass
class Case:
    name: str
    geometry: Callable[[], list[int]]
    sif: str
    error: Callable[[meshio.Mesh], float]
    limit: float
    # What is added to both .sif files, and to that of Elmer's own route.
    both: str = ""
    own: str = ""
    # Whether ElmerGrid adds mid-side nodes.
    mid_side: bool = False


QUADRATIC = "Solver 2\n  Quadratic Approximation = Logical True\nEnd\n"
TERMINALS = "include terminals.sif\n"
# CoilSolver has two ways to a uniform density. The first is best if it is told the section's area.
NORMALIZED = "Component 1\n  Normalize Coil Current = Logical True\n  Coil Cross Section = Real 1.0\nEnd\n"
EVENED = "Solver 1\n  Coil Conductivity Fix = Logical True\nEnd\n"
ONE_CUT = "Solver 1\n  Single Coil Cut = Logical True\nEnd\n"
# The divergence is removed in CoilSolver, so that the saved current is the one that drives the field.
EARLY_FIX = "Solver 1\n  Fix Input Current Density = True\nEnd\nSolver 2\n  Fix Input Current Density = False\nEnd\n"

CASES = [
    Case("Ring, second order: B at the centre", ring, "coil", centre_field, 0.01, QUADRATIC, NORMALIZED, True),
    Case(
        "Half ring, second order: B at the centre",
        half_ring,
        "coil",
        centre_field,
        0.01,
        TERMINALS + QUADRATIC,
        NORMALIZED,
        True,
    ),
    Case("Ring, first order: B at the centre", ring, "coil", centre_field, 0.05, own=NORMALIZED),
    Case(
        "Ring of hexahedra, first order: B at the centre", ring_of_hexahedra, "coil", centre_field, 0.05, own=NORMALIZED
    ),
    Case(
        "Ring: the current, with `Normalize Coil Current`", ring, "coil", ring_current, 1e-9, own=NORMALIZED + EARLY_FIX
    ),
    Case("Ring: the current, with `Coil Conductivity Fix`", ring, "coil", ring_current, 1e-9, own=EVENED + EARLY_FIX),
    Case("Trefoil: the current", trefoil, "coil", knot_current, 1e-9, own=EARLY_FIX),
    Case("Trefoil: the current, with `Single Coil Cut`", trefoil, "coil", knot_current, 1e-9, own=ONE_CUT + EARLY_FIX),
    Case("Torus: B everywhere", torus, "wall", uniform_field, 1e-6),
    Case("Frame of hexahedra: B everywhere", frame_of_hexahedra, "wall", uniform_field, 1e-6),
]


def solve(case: Case, route: str, folder: Path) -> tuple[str, bool]:
    """What the run gave, and whether that is right. ElmerSolver's exit code does not say, so its output is read."""
    result = folder / "mesh/fields_t0001.vtu"
    result.unlink(missing_ok=True)
    done = subprocess.run(["ElmerSolver", f"{case.sif}-{route}.sif"], cwd=folder, capture_output=True, text=True)
    (folder / f"{route}.log").write_text(log := done.stdout + done.stderr)
    steps = re.findall(r"^ *(\d+) +(\d\.\d+E[-+]\d+) *$", log, re.M)
    if steps and float(steps[-1][1]) > TOLERANCE:
        return f"no convergence: residual {float(steps[-1][1]):.0e} after {steps[-1][0]} iterations", False
    if not (steps and result.exists()):
        print(log[-2000:], file=sys.stderr)
        return "no result", False
    error = case.error(meshio.read(result))
    size = f"{100 * error:+.2f} %" if abs(error) > 1e-4 else f"{abs(error):.0e}"
    return f"{size}, {steps[-1][0]} iterations", abs(error) <= case.limit


def main(work: Path, word: str, only_hss: bool) -> None:
    print("| Case | Cells | Elmer's own route | With hss | Limit |\n|---|--:|---|---|--:|")
    wrong = []
    for number, case in enumerate(CASES):
        repeats = number > 0 and replace(CASES[number - 1], name=case.name, own=case.own) == case
        if word not in case.name or (only_hss and repeats):
            continue
        (folder := work / f"case{number}").mkdir(exist_ok=True)
        for sif in HERE.glob("*.sif"):
            text = sif.read_text().replace('"HssSolvers"', '"../HssSolvers"')
            added = {f"{case.sif}-hss.sif": case.both, f"{case.sif}-elmer.sif": case.both + case.own}
            (folder / sif.name).write_text(text + added.get(sif.name, ""))
        geometries.write(case.geometry, folder / "mesh.msh")
        increase = ["-increase"] if case.mid_side else []
        subprocess.run(["ElmerGrid", "14", "2", "mesh.msh", *increase], cwd=folder, capture_output=True, check=True)
        cells = int((folder / "mesh/mesh.header").read_text().split()[1])
        own = "not run" if only_hss else solve(case, "elmer", folder)[0]
        ours, right = solve(case, "hss", folder)
        print(f"| {case.name} | {cells:,} | {own} | {ours} | {case.limit:g} |", flush=True)
        wrong += [] if right else [case.name]
    if wrong:
        sys.exit(f"wrong with hss: {'; '.join(wrong)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds HssSolvers.so, and gets the runs")
    parser.add_argument("word", nargs="?", default="", help="chooses the cases that have it in their names")
    parser.add_argument("--only-hss", action="store_true", help="leaves out Elmer's own route")
    arguments = parser.parse_args()
    main(arguments.folder, arguments.word, arguments.only_hss)
