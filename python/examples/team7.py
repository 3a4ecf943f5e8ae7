"""TEAM problem 7 in NGSolve: the eddy currents in a plate with a hole, under a coil.

usage: team7.py [PICTURE.png]

The magnetic field is H = T + E + grad φ + I z. The coil's source field T and the plate's thick cut z come from hss.
E is an edge field inside the plate, and I the current round the hole. Without z, that current would be zero.

The problem is the TEAM workshop's "Asymmetrical conductor with a hole". The measurements are Fujiwara and Nakata's
(COMPEL, 1990), as given in TEAM7_A1B1.csv of ElmerCSC/elmer-elmag.
"""

import sys
from typing import Any

import matplotlib.pyplot as plt
import ngsolve as ng
import numpy as np
from netgen import meshing, occ

import hss

MM = 1e-3
MU, SIGMA, OMEGA, AMPERE_TURNS = 4e-7 * np.pi, 3.526e7, 2 * np.pi * 50, 2742
# Bz in 1e-4 T at ωt = 0, along y = 72 and z = 34 mm.
X = np.arange(0, 289, 18)
MEASURED = np.array([
    -4.90, -17.88, -22.13, -20.19, -15.67, 0.36, 43.64, 78.11, 71.55,
    60.44, 53.91, 52.62, 53.81, 56.91, 59.24, 52.78, 27.61,
])  # fmt: skip


def make_mesh() -> Any:
    def box(low: tuple[int, int, int], high: tuple[int, int, int]) -> Any:
        return occ.Box(tuple(MM * x for x in low), tuple(MM * x for x in high))

    def rounded(half: int, radius: int) -> Any:
        square = box((194 - half, 100 - half, 49), (194 + half, 100 + half, 149))
        upright = [edge for edge in square.edges if abs(edge.center.z - 99 * MM) < MM]
        return square.MakeFillet(upright, radius * MM)

    plate = box((0, 0, 0), (294, 294, 19)) - box((18, 18, -1), (126, 126, 20))
    coil = rounded(100, 50) - rounded(75, 25)
    plate.faces.name, plate.faces.maxh, coil.faces.maxh = "skin", 30 * MM, 35 * MM
    air = box((-500, -500, -600), (800, 800, 700)) - plate - coil
    plate.solids.name, coil.solids.name, air.solids.name = "plate", "coil", "air"
    # The mesh is fine along the line of the measurements.
    sizes = meshing.MeshingParameters(maxh=0.4, grading=0.6, curvaturesafety=1.5)
    for x in range(0, 289, 6):
        sizes.RestrictH(x * MM, 72 * MM, 34 * MM, 8 * MM)
    return ng.Mesh(occ.OCCGeometry(occ.Glue([plate, coil, air])).GenerateMesh(sizes))


def topology(ng_mesh: Any) -> list[Any]:
    """T and z, as edge functions of the lowest order."""
    mesh = hss.Mesh.from_ngsolve(ng_mesh)
    source = hss.Tree(mesh).source_from_coils([hss.Coil("coil", AMPERE_TURNS, direction=(0, 0, 1))])
    basis = hss.Tree(mesh, regions=["air", "coil"]).basis(conductors=["plate"])

    fields = [ng.GridFunction(ng.HCurl(ng_mesh, order=0)) for _ in range(2)]
    fields[0].vec.FV().NumPy()[:] = source.circulation
    fields[1].vec.FV().NumPy()[:] = basis.thick_cuts.toarray()[0]
    return fields


def solve(mesh: Any, source: Any, cut: Any) -> dict[str, Any]:
    """H with and without the cut, from ∫ curl H · curl H' / σ + iωμ H · H' = 0 for all H'."""
    edges = ng.HCurl(mesh, order=2, type1=True, definedon="plate", dirichlet="skin", complex=True)
    nodes = ng.H1(mesh, order=2, complex=True)
    space = edges * nodes
    # Inside the plate E holds the gradients, and one value of φ is fixed.
    outside = nodes.GetDofs(mesh.Materials("air|coil"))
    outside[next(k for k in range(nodes.ndof) if outside[k])] = False
    free = space.FreeDofs()
    for k in range(nodes.ndof):
        free[edges.ndof + k] = outside[k]

    def form(field: Any, curl: Any, other: Any, other_curl: Any) -> Any:
        return curl * other_curl / SIGMA * ng.dx("plate") + 1j * OMEGA * MU * field * other * ng.dx

    (e, phi), (e_test, phi_test) = space.TnT()
    test = e_test + ng.grad(phi_test), ng.curl(e_test)
    matrix = ng.BilinearForm(form(e + ng.grad(phi), ng.curl(e), *test), symmetric=True).Assemble().mat
    inverse = matrix.Inverse(free, inverse="sparsecholesky")

    def completed(given: Any) -> tuple[Any, Any]:
        """A given field with the E and φ that it causes, and their curl."""
        found = ng.GridFunction(space)
        found.vec.data = -inverse * ng.LinearForm(form(given, ng.curl(given), *test)).Assemble().vec
        e, phi = found.components
        return given + e + ng.grad(phi), ng.curl(given) + ng.curl(e)

    # Testing with z is Faraday's law round the hole, which gives I.
    driven, unit = completed(source), completed(cut)
    voltage, impedance = (ng.Integrate(form(*field, cut, ng.curl(cut)), mesh) for field in (driven, unit))
    return {"with the cut": driven[0] - voltage / impedance * unit[0], "without the cut": driven[0]}


def main() -> None:
    mesh = make_mesh()
    print(f"{mesh.ne} cells")
    solutions = solve(mesh, *topology(mesh))
    plt.plot(X, MEASURED, "ko", label="measured")
    for name, field in solutions.items():
        bz = 1e4 * MU * field(mesh(X * MM, 72 * MM, 34 * MM))[:, 2].real
        print(f"{name}: {100 * np.sqrt(np.mean((bz - MEASURED) ** 2)) / MEASURED.max():.1f} % of the peak (rms)")
        plt.plot(X, bz, label=name)
    plt.gca().set(title="TEAM problem 7, line A1–B1, 50 Hz", xlabel="x (mm)", ylabel="Bz at ωt = 0 (0.1 mT)")
    plt.legend()
    plt.savefig(sys.argv[1] if len(sys.argv) > 1 else "team7.png")


if __name__ == "__main__":
    main()
