"""The meshes of the cases. In each, body 1 is the air, body 2 the coil if there is one, and boundary 1 the outside.

Boundaries 2 and 3 are the terminals.
"""

from collections.abc import Callable
from math import hypot
from pathlib import Path

import gmsh
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
occ = gmsh.model.occ

# The ring's radii and height, and the radius of the air.
INNER, OUTER, HEIGHT, FAR = 1.0, 2.0, 1.0, 12.0


def grade(size: Callable[[float, float, float], float]) -> None:
    gmsh.model.mesh.setSizeCallback(lambda _dimension, _tag, x, y, z, other: min(other, size(x, y, z)))
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)


def ring(angle: float = 2 * np.pi) -> list[int]:
    outer, inner = (occ.addCylinder(0, 0, -HEIGHT / 2, 0, 0, HEIGHT, radius, angle=angle) for radius in (OUTER, INNER))
    coil = occ.cut([(3, outer)], [(3, inner)])[0]
    parts = occ.fragment(coil, [(3, occ.addSphere(0, 0, 0, FAR, angle3=angle)), (0, occ.addPoint(0, 0, 0))])[1]
    occ.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 32)
    grade(lambda x, y, z: 0.2 + 0.4 * hypot(x, y, z))
    return [parts[0][0][1]]


def half_ring() -> list[int]:
    return ring(np.pi)


def ring_of_hexahedra() -> list[int]:
    """Layers of unstructured quadrilaterals, so that no cell is a parallelepiped."""
    discs = [(2, occ.addDisk(0, 0, -FAR, radius, radius)) for radius in (INNER, OUTER, FAR)]
    parts = occ.fragment(discs, [(0, occ.addPoint(0, 0, -FAR))])[1]
    faces, coil = parts[2], []
    place = faces.index(next(face for face in parts[1] if face not in parts[0]))
    levels = [-FAR, -7, -4, -2.5, -1.6, -1, -HEIGHT / 2, -0.2, 0]
    for low, high in zip(heights := levels + [-z for z in levels[-2::-1]], heights[1:], strict=False):
        made = occ.extrude(faces, 0, 0, high - low, [1], recombine=True)
        solids = [k for k, (dimension, _) in enumerate(made) if dimension == 3]
        faces = [made[k - 1] for k in solids]
        if abs(low + high) < HEIGHT:
            coil.append(made[solids[place]][1])
    occ.synchronize()
    grade(lambda x, y, _: 0.28 + 0.4 * max(0, hypot(x, y) - OUTER))
    gmsh.option.setNumber("Mesh.RecombineAll", 1)
    gmsh.option.setNumber("Mesh.RecombinationAlgorithm", 3)
    return coil


def knot(t: Array) -> Array:
    """The trefoil's centre line, which runs twice round the z axis."""
    return np.stack([(2 + np.cos(3 * t)) * np.cos(2 * t), (2 + np.cos(3 * t)) * np.sin(2 * t), np.sin(3 * t)], axis=1)


def trefoil() -> list[int]:
    """A tube of triangles round the knot, in a ball."""
    occ.remove([(3, occ.addSphere(0, 0, 0, FAR))])
    occ.synchronize()
    centre = knot(np.linspace(0, 2 * np.pi, 120, endpoint=False))
    ahead = np.roll(centre, -1, 0) - np.roll(centre, 1, 0)
    side = np.cross(ahead, [0, 0, 1])
    u, v = ((w / np.linalg.norm(w, axis=1, keepdims=True))[:, None] for w in (side, np.cross(ahead, side)))
    angle = np.linspace(0, 2 * np.pi, 8, endpoint=False)[:, None]
    a = np.arange(1, 120 * 8 + 1).reshape(120, 8)
    b, c, d = np.roll(a, -1, 0), np.roll(a, (-1, -1), (0, 1)), np.roll(a, -1, 1)
    tube, geo = gmsh.model.addDiscreteEntity(2), gmsh.model.geo
    gmsh.model.mesh.addNodes(
        2, tube, a.ravel(), (centre[:, None] + 0.3 * (np.cos(angle) * u + np.sin(angle) * v)).ravel()
    )
    gmsh.model.mesh.addElementsByType(tube, 2, [], np.stack([a, b, c, a, c, d], -1).ravel())
    shells = [geo.addSurfaceLoop([surface]) for surface in (1, tube)]
    coil, air, origin = geo.addVolume(shells[1:]), geo.addVolume(shells), geo.addPoint(0, 0, 0)
    geo.synchronize()
    gmsh.model.mesh.embed(0, [origin], 3, air)
    grade(lambda x, y, z: 0.5 + 0.5 * max(0, hypot(x, y, z) - 3))
    return [coil]


def torus() -> list[int]:
    occ.addTorus(0, 0, 0, 1, 0.4)
    occ.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeMax", 0.15)
    return []


def frame_of_hexahedra() -> list[int]:
    """A square frame of cubes."""
    occ.fragment([(3, occ.addBox(x, y, 0, 1, 1, 1)) for x in range(3) for y in range(3) if (x, y) != (1, 1)], [])
    occ.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeMax", 0.25)
    gmsh.model.mesh.setTransfiniteAutomatic()
    return []


def write(geometry: Callable[[], list[int]], path: Path) -> None:
    """`geometry` adds the model, and returns the volumes of its coil."""
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Verbosity", 0)
    coil, volumes = geometry(), gmsh.model.getEntities(3)
    gmsh.model.addPhysicalGroup(3, [tag for _, tag in volumes if tag not in coil], 1)
    if coil:
        gmsh.model.addPhysicalGroup(3, coil, 2)
    outside = [tag for _, tag in gmsh.model.getBoundary(volumes, oriented=False)]
    ends = [tag for tag in outside if gmsh.model.getAdjacencies(2, tag)[0][0] in coil]
    gmsh.model.addPhysicalGroup(2, [tag for tag in outside if tag not in ends], 1)
    for number, tag in enumerate(sorted(ends, key=lambda tag: -occ.getCenterOfMass(2, tag)[0]), 2):
        gmsh.model.addPhysicalGroup(2, [tag], number)
    gmsh.model.mesh.generate(3)
    gmsh.option.setNumber("Mesh.MshFileVersion", 2.2)
    gmsh.write(str(path))
    gmsh.finalize()
