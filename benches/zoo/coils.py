"""Builds the unstructured meshes of the coils' benchmark beside those of the zoo: `coils.py coil-NAME ...`.

In each the coil is the physical volume 2.
"""

import sys
from collections.abc import Callable

import gmsh
from make import FOLDER, air_round, torus_knot

occ = gmsh.model.occ


def ring() -> float:
    """Radii 1 and 2, height 1."""
    occ.cut([(3, occ.addCylinder(0, 0, 0, 0, 0, 1, 2))], [(3, occ.addCylinder(0, 0, 0, 0, 0, 1, 1))])
    return 0.075


def torus() -> float:
    occ.addTorus(0, 0, 0, 1, 0.3)
    return 0.043


def racetrack() -> float:
    """The coil of TEAM problem 7, in millimetres."""
    outer, inner = (occ.addRectangle(-50 - r, -50 - r, 0, 100 + 2 * r, 100 + 2 * r, -1, r) for r in (50, 25))
    occ.extrude(occ.cut([(2, outer)], [(2, inner)])[0], 0, 0, 100)
    return 4.1


def trefoil() -> float:
    """The zoo's trefoil-air, with its tube filled."""
    size = air_round([torus_knot(2, 3)], 0.3, 0.08)
    tube = max(tag for _, tag in gmsh.model.getEntities(2))
    gmsh.model.geo.addVolume([gmsh.model.geo.addSurfaceLoop([tube])])
    gmsh.model.geo.synchronize()
    return size


def build(geometry: Callable[[], float]) -> None:
    path = FOLDER / f"coil-{geometry.__name__}.msh"
    if path.exists():
        return
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Verbosity", 1)
    gmsh.option.setNumber("Mesh.MeshSizeMax", geometry())
    occ.synchronize()
    *air, coil = (tag for _, tag in gmsh.model.getEntities(3))
    gmsh.model.addPhysicalGroup(3, [coil], 2, "coil")
    if air:
        gmsh.model.addPhysicalGroup(3, air, 1, "air")
    gmsh.option.setNumber("Mesh.Binary", 1)
    gmsh.model.mesh.generate(3)
    # An interrupted run must not leave half a file behind.
    partial = path.with_suffix(".partial.msh")
    gmsh.write(str(partial))
    partial.replace(path)
    gmsh.finalize()


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    models = {f"coil-{model.__name__}": model for model in (ring, torus, racetrack, trefoil)}
    for name in sys.argv[1:] or models:
        build(models[name])
