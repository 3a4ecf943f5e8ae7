"""A rotor with bars and an end ring in NGSolve: one pole as an antiperiodic sector, and then all four.

usage: machine.py [PICTURE.png]

The magnetic field is H = T - grad φ. The source field T comes from hss, with a port at the foot of each bar. The plane
z = 0 is the middle of the machine.
"""

import itertools
import sys
from typing import Any

import matplotlib.pyplot as plt
import ngsolve as ng
import numpy as np
from netgen import meshing

import hss

POLES, MU = 4, 4e-7 * np.pi
# The cubes of one pole along r, φ and z, and their sizes.
COUNTS = 8, 14, 8
BORE, STEP, ANGLE = 0.03, 0.005, 2 * np.pi / POLES / COUNTS[1]
# The first of the two columns of each bar, and its current.
BARS = {2: 400.0, 6: 900.0, 10: 700.0}
MATERIALS = ["air", "iron", "cage"]
CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])
SIX_TETRAHEDRA = [[0, 2, 1, 6], [0, 3, 2, 6], [0, 7, 3, 6], [0, 4, 7, 6], [0, 5, 4, 6], [0, 1, 5, 6]]


def place(i: float, j: float, k: float) -> tuple[float, float, float]:
    return (BORE + STEP * i) * np.cos(ANGLE * j), (BORE + STEP * i) * np.sin(ANGLE * j), STEP * k


def material(i: int, j: int, k: int) -> str:
    in_bar = any(j % COUNTS[1] - first in (0, 1) for first in BARS)
    if i in (3, 4) and (k in (4, 5) or (k < 4 and in_bar)):
        return "cage"
    return "iron" if k < 3 and i != 5 else "air"


def make_mesh(poles: int) -> Any:
    mesh = meshing.Mesh(dim=3)
    columns = poles * COUNTS[1]
    corners = itertools.product(range(COUNTS[0] + 1), range(columns + (poles < POLES)), range(COUNTS[2] + 1))
    points = {at: mesh.Add(meshing.MeshPoint(meshing.Pnt(*place(*at)))) for at in corners}
    regions = {name: mesh.AddRegion(name, dim=3) for name in MATERIALS}
    for cube in itertools.product(range(COUNTS[0]), range(columns), range(COUNTS[2])):
        own = [points[i, j % (POLES * COUNTS[1]), k] for i, j, k in (CUBE + cube).tolist()]
        for tetrahedron in SIX_TETRAHEDRA:
            mesh.Add(meshing.Element3D(regions[material(*cube)], [own[k] for k in tetrahedron]))
    for i, j, k in points:
        if j == columns:
            mesh.AddPointIdentification(points[i, 0, k], points[i, j, k], identnr=1, type=2)
    return ng.Mesh(mesh)


def tied(space: Any, poles: int) -> Any:
    return ng.Periodic(space, phase=[-1]) if poles < POLES else space


def source_field(ng_mesh: Any, poles: int) -> Any:
    mesh = hss.Mesh.from_ngsolve(ng_mesh, periodic=poles < POLES)
    feet = [(pole * COUNTS[1] + first + 1, (-1) ** pole * BARS[first]) for pole in range(poles) for first in BARS]
    # In the whole machine the last bar takes the rest.
    feet = feet[:-1] if poles == POLES else feet
    ports = [hss.Port(place(4, column, 0), (0, 0, 1)) for column, _ in feet]
    cage = hss.Coil("cage", [current for _, current in feet], ports=ports, massive=True)
    if poles < POLES:
        source = hss.Tree(mesh, periodic_signs=[-1]).source_from_coils(cage)
    else:
        # No current passes through the bore.
        numbers = np.arange(mesh.vertex_count).reshape(COUNTS[0] + 1, -1, COUNTS[2] + 1)
        source = hss.Tree(mesh).source_from_coils(cage, loops=mesh.cycles([numbers[0, :, 0]]), circulations=[0])
    field = ng.GridFunction(tied(ng.HCurl(ng_mesh, order=0), poles))
    field.vec.FV().NumPy()[:] = source.circulation
    return field


def energy(mesh: Any, source: Any, poles: int) -> float:
    """That of the whole machine, from ∫ μ H · grad φ' = 0 for all φ'."""
    space = tied(ng.H1(mesh, order=1), poles)
    free = space.FreeDofs()
    # An antiperiodic potential has no free constant.
    free[0] = poles < POLES
    mu = mesh.MaterialCF({"iron": 200 * MU}, default=MU)
    phi, test = space.TnT()
    matrix = ng.BilinearForm(mu * ng.grad(phi) * ng.grad(test) * ng.dx).Assemble().mat
    found = ng.GridFunction(space)
    found.vec.data = matrix.Inverse(free) * ng.LinearForm(mu * source * ng.grad(test) * ng.dx).Assemble().vec
    field = source - ng.grad(found)
    return float(ng.Integrate(mu * field * field, mesh)) * POLES / poles


def draw(axes: Any, mesh: Any, source: Any, poles: int) -> None:
    """The current density in the end ring."""
    x, y, z = np.transpose([place(3.7, j + 0.4, 5.2) for j in range(poles * COUNTS[1])])
    density = ng.curl(source)(mesh(x, y, z))
    for radius in BORE, BORE + STEP * COUNTS[0]:
        angles = np.linspace(0, 2 * np.pi * poles / POLES, 200)
        axes.plot(radius * np.cos(angles), radius * np.sin(angles), "k", linewidth=0.5)
    axes.quiver(x, y, density[:, 0], density[:, 1], np.linalg.norm(density, axis=1), pivot="mid", scale=1.3e8)
    axes.set(aspect="equal", xlim=(-0.075, 0.075), ylim=(-0.075, 0.075), xticks=[], yticks=[])


def main() -> None:
    figure, both = plt.subplots(1, 2, figsize=(8, 4.4), layout="constrained")
    energies = []
    for axes, (name, poles) in zip(both, {"one antiperiodic pole": 1, "the whole machine": POLES}.items(), strict=True):
        mesh = make_mesh(poles)
        source = source_field(mesh, poles)
        energies.append(energy(mesh, source, poles))
        print(f"{name}: {mesh.ne} cells, {energies[-1]:.7f} J")
        draw(axes, mesh, source, poles)
        axes.set_title(f"J in the end ring: {name}")
    print(f"difference: {abs(energies[0] / energies[1] - 1):.1e}")
    figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "machine.png", dpi=90)


if __name__ == "__main__":
    main()
