"""Small models for a real Elmer, made of unit cubes. Body 1 is the air, and the coils follow."""

import functools
import itertools
import os
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

# The corners of a cube, and its centre.
CUBE = np.array([[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0], [0, 0, 2], [2, 0, 2], [2, 2, 2], [0, 2, 2], [1, 1, 1]]) / 2


def lists(text):
    return [[int(digit) for digit in word] for word in text.split()]


# Elmer's family, the cells of a cube, and the edges and faces of a cell in the order of their nodes.
SHAPES = {
    "tetrahedra": (5, "0126 0236 0376 0746 0456 0516", "01 12 20 03 13 23", "012 013 123 203"),
    "pyramids": (6, "01238 76548 04518 15628 26738 37408", "01 12 23 30 04 14 24 34", "0123 014 124 234 304"),
    "prisms": (7, "012456 023467", "01 12 20 34 45 53 03 14 25", "012 345 0143 1254 2035"),
    "hexahedra": (8, "01234567", "01 12 23 30 04 15 26 37 45 56 67 74", "0154 1265 2376 3047 0123 4567"),
}


@dataclass(frozen=True)
class Mesh:
    # The body of each cube, or 0 for none.
    bodies: np.ndarray
    # The number of a face's boundary, from its centre and its body.
    boundary: Callable[..., int] = lambda centre, body: 1
    shape: str = "tetrahedra"
    # "corners", "sides" or "all".
    nodes: str = "corners"
    # Moves the nodes.
    warp: Callable[..., Any] = lambda x: x

    def but(self, **changes):
        return replace(self, **changes)

    def write(self, folder):
        family, *tables = SHAPES[self.shape]
        cells_of_cube, edges, faces = map(lists, tables)
        numbers: dict[Any, int] = {}

        def nodes(corners, edges, faces):
            """The numbers of the corners, and of the nodes between them."""
            between = {"corners": [], "sides": edges, "all": [*edges, *faces, range(len(corners))]}[self.nodes]
            points = [*corners, *(corners[part].mean(axis=0) for part in between)]
            return [numbers.setdefault(tuple(point), len(numbers)) for point in points]

        cells = []
        sides: dict[Any, Any] = {}
        for (cube, body), cell in itertools.product(np.ndenumerate(self.bodies), cells_of_cube):
            if not body:
                continue
            corners = CUBE[cell] + cube
            cells.append(([body], family, nodes(corners, edges, faces)))
            for face in faces:
                rim = [[k, (k + 1) % len(face)] for k in range(len(face))]
                own = nodes(corners[face], rim, [])
                # A face that comes twice is inside.
                if not sides.pop(frozenset(own), None):
                    number = self.boundary(corners[face].mean(axis=0), body)
                    sides[frozenset(own)] = [number, len(cells), 0], len(face), own

        # Shuffled numbers turn the edges every way.
        shuffled = np.random.default_rng(1).permutation(len(numbers)) + 1
        points = self.warp(np.array(list(numbers)))[np.argsort(shuffled)]
        files = {"nodes": [[n, -1, *point] for n, point in enumerate(points, 1)]}
        codes = Counter[int]()
        for name, elements in ("elements", cells), ("boundary", sides.values()):
            files[name] = []
            for n, (start, kind, own) in enumerate(elements, 1):
                files[name].append([n, *start, 100 * kind + len(own), *shuffled[own]])
                codes[100 * kind + len(own)] += 1
        files["header"] = [[len(points), len(cells), len(sides)], [len(codes)], *map(list, codes.items())]
        folder.mkdir()
        for name, rows in files.items():
            (folder / f"mesh.{name}").write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))


def section(name, *lines):
    return "\n".join([name, *lines, "End\n"])


START = """
Header
  Mesh DB "." "mesh"
End
Simulation
  Coordinate System = Cartesian
  Simulation Type = Steady
  Steady State Max Iterations = 1
  Max Output Level = 5
End
Material 1
  Relative Permeability = 1
End
Equation 1
  Active Solvers(3) = 1 2 3
End
Equation 2
  Active Solvers(2) = 2 3
End
Solver 1
  Equation = "Source"
End
Solver 2
  Equation = "AV"
  Procedure = "MagnetoDynamics" "WhitneyAVSolver"
  Fix Input Current Density = False
  Linear System Symmetric = True
  Linear System Solver = Iterative
  Linear System Iterative Method = CG
  Linear System Preconditioning = None
  Linear System Convergence Tolerance = 1e-10
  Linear System Max Iterations = 2000
  Linear System Abort Not Converged = True
End
Solver 3
  Equation = "Fields"
  Procedure = "MagnetoDynamics" "MagnetoDynamicsCalcFields"
  Potential Variable = "AV"
  Calculate Nodal Fields = False
  Calculate Elemental Fields = True
End
Solver 4
  Exec Solver = After All
  Equation = "Output"
  Procedure = "ResultOutputSolve" "ResultOutputSolver"
  Output File Name = "fields"
  Vtu Format = True
  Ascii Output = True
  Discontinuous Galerkin = True
  Average Within Materials = False
  Save Bulk Only = True
  Save Geometry Ids = True
End
"""
# A further solver, which only changes how Elmer numbers the unknowns.
P_ELEMENTS = section("Equation 1", "Active Solvers(4) = 1 2 3 5") + section(
    "Solver 5",
    'Equation = "Other"',
    'Procedure = "CoilSolver" "CoilSolver"',
    "Exec Solver = Never",
    'Element = "p:2"',
    "Calculate Nodal Fields = False",
)


class Run:
    """One run of ElmerSolver. Later sections add to earlier ones of the same name."""

    def __init__(self, mesh, *sections):
        bodies = [section(f"Body {body}", "Equation = 1", "Material = 1") for body in range(1, mesh.bodies.max() + 1)]
        text = "".join([START, *bodies, *sections]).replace("HssSolvers", os.environ["HSS_ELMER_SOLVERS"])
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            mesh.write(folder / "mesh")
            (folder / "case.sif").write_text(text)
            done = subprocess.run(["ElmerSolver", "case.sif"], cwd=folder, capture_output=True, text=True)
            results = sorted(folder.glob("mesh/fields_t*.vtu"))
            self.result = ElementTree.parse(results[-1]) if results else None
        self.log = done.stdout + done.stderr
        self.warnings = "\n".join(re.findall(r"^WARNING:: hss.*", self.log, re.M | re.I))
        self.error = "\n".join(re.findall(r"^ERROR::.*", self.log, re.M))

    def array(self, path):
        assert self.result is not None, self.log[-1000:]
        array = self.result.find(f".//{path}")
        assert array is not None and array.text, f"no {path}"
        return np.array(array.text.split(), float).reshape(-1, int(array.get("NumberOfComponents", 1)))

    def field(self, name, body=None):
        """The values at the nodes of each cell, in one body or in all. "x" gives the nodes' places."""
        values = self.array("Points/DataArray" if name == "x" else f"DataArray[@Name='{name}']")
        bodies = self.array("DataArray[@Name='GeometryIds']").ravel()
        nodes = self.array("DataArray[@Name='connectivity']").astype(int).reshape(len(bodies), -1)
        return values[(nodes[bodies == body] if body else nodes).ravel()]

    def current(self, body=None):
        return self.field("coilcurrent e", body)

    def flux_density(self):
        return self.field("magnetic flux density e")


def distance(found, wanted):
    """Relative, and with signs."""
    return np.linalg.norm(found - wanted) / np.linalg.norm(np.broadcast_to(wanted, found.shape))


def bend(x):
    """Leaves no cell a parallelepiped, and no side straight."""
    return x + 0.12 * np.sin(0.9 * x[:, [1, 2, 0]] + 0.7 * x[:, [2, 0, 1]])


def each(cases):
    """Runs a test for each case: a tuple of its arguments, or the only one."""

    def decorate(test):
        @functools.wraps(test)
        def run_all(self):
            for number, case in enumerate(cases):
                with self.subTest(number):
                    test(self, *(case if isinstance(case, tuple) else [case]))

        return run_all

    return decorate
