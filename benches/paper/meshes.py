#!/usr/bin/env python3
"""Builds meshes and cycles of the kind and size of the paper's five benchmarks, with Gmsh.

usage: meshes.py OUT_DIR [NAME ...]

NAME.msh holds the tetrahedra, and NAME.cycle one line of two node tags per edge of the cycle.
A benchmark that is already in OUT_DIR is kept.
"""

import sys
from collections.abc import Callable
from itertools import permutations, product
from math import cos, dist, pi, sin, tau
from pathlib import Path

import gmsh

occ = gmsh.model.occ
Point = tuple[float, float, float]
# Gmsh's curves, each with the sign that it has in the cycle.
Cycle = list[tuple[int, int]]


def toy() -> Cycle:
    """Eight voxels of six tetrahedra each, and the ring round the middle."""
    volume, ring = gmsh.model.addDiscreteEntity(3), gmsh.model.addDiscreteEntity(1)
    gmsh.model.mesh.addNodes(3, volume, range(1, 28), [x for point in product(range(3), repeat=3) for x in point])
    corners = [1 + 9 * i + 3 * j + k for i, j, k in product(range(2), repeat=3)]
    tets = [c + sum(steps[:n]) for c in corners for steps in permutations((9, 3, 1)) for n in range(4)]
    gmsh.model.mesh.addElementsByType(volume, 4, [], tets)
    path = [2, 11, 20, 23, 26, 17, 8, 5]
    gmsh.model.mesh.addElementsByType(ring, 1, [], [path[(i + end) % 8] for i in range(8) for end in (0, 1)])
    return [(ring, 1)]


def saddle() -> Cycle:
    """Eight of a cube's twelve edges, which bound a saddle."""
    occ.addBox(0, 0, 0, 1, 1, 1)
    generate(0.0204)
    path = [(0, 0, 0), (1, 0, 0), (1, 0, 1), (1, 1, 1), (1, 1, 0), (0, 1, 0), (0, 1, 1), (0, 0, 1)]
    lines = {}
    for _, line in gmsh.model.getEntities(1):
        ends = (gmsh.model.getValue(1, line, t) for t in gmsh.model.getParametrizationBounds(1, line))
        start, end = (tuple(round(x) for x in point) for point in ends)
        lines[start, end], lines[end, start] = (line, 1), (line, -1)
    return [lines[path[i - 1], path[i]] for i in range(8)]


def knot() -> Cycle:
    """The closure of the braid s1^3 s2 s1^-2 s2^2, wound round the z axis."""
    word, steps = (1, 1, 1, 2, -1, -1, 2, 2), 7
    points, strand = [], 0
    for _ in range(3):
        for place, letter in enumerate(word):
            shift = (strand + 1 == abs(letter)) - (strand == abs(letter))
            for part in (step / steps for step in range(steps)):
                angle = tau * (place + part) / len(word)
                radius = 1.4 + 0.6 * (strand + shift * (1 - cos(pi * part)) / 2)
                height = 0.3 * shift * (1 if letter > 0 else -1) * sin(pi * part)
                points.append((radius * cos(angle), radius * sin(angle), height))
            strand += shift
    return in_box([points], half=3.4, size=0.256)


def hopf() -> Cycle:
    """Two linked rings."""
    angles = [tau * i / 118 for i in range(118)]
    flat = [(cos(t) - 0.5, sin(t), 0.0) for t in angles]
    upright = [(0.5 - cos(t), 0.0, sin(t)) for t in angles]
    return in_box([flat, upright], half=2, size=0.0762)


def shell() -> Cycle:
    """The space between two tori, and a meridian of each, run in opposite ways."""
    occ.cut([(3, occ.addTorus(0, 0, 0, 3, 1))], [(3, occ.addTorus(0, 0, 0, 3, 0.6))])
    generate(0.0441)
    cycle = []
    for _, seam in gmsh.model.getEntities(1):
        if abs(gmsh.model.getValue(1, seam, [1.0])[1]) < 1e-9:
            x, _, z = gmsh.model.getValue(1, seam, [1.0])
            dx, _, dz = gmsh.model.getDerivative(1, seam, [1.0])
            outer, forwards = dist((x, z), (3, 0)) > 0.8, (x - 3) * dz - z * dx > 0
            cycle.append((seam, 1 if outer == forwards else -1))
    return cycle


def in_box(polygons: list[list[Point]], half: float, size: float) -> Cycle:
    """Meshes a box so that each side of the polygons is one edge."""
    box = occ.addBox(-half, -half, -half, 2 * half, 2 * half, 2 * half)
    lines = []
    for polygon in polygons:
        points = [occ.addPoint(*point) for point in polygon]
        lines += [occ.addLine(points[i - 1], points[i]) for i in range(len(points))]
    occ.synchronize()
    gmsh.model.mesh.embed(1, lines, 3, box)
    for line in lines:
        gmsh.model.mesh.setTransfiniteCurve(line, 2)
    generate(size)
    return [(line, 1) for line in lines]


def generate(size: float) -> None:
    occ.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    gmsh.option.setNumber("Mesh.Algorithm3D", 10)  # HXT, the quickest
    gmsh.model.mesh.generate(3)


BENCHMARKS: dict[str, Callable[[], Cycle]] = {"toy": toy, "saddle": saddle, "knot": knot, "hopf": hopf, "shell": shell}


def build(name: str, folder: Path) -> None:
    gmsh.initialize()
    gmsh.option.setNumber("General.Verbosity", 1)
    gmsh.option.setNumber("Mesh.Binary", 1)
    edges = []
    for curve, sign in BENCHMARKS[name]():
        nodes = gmsh.model.mesh.getElementsByType(1, curve)[1]
        edges += [edge[::sign] for edge in zip(nodes[::2], nodes[1::2], strict=True)]
    gmsh.model.addPhysicalGroup(3, [tag for _, tag in gmsh.model.getEntities(3)], 1, "domain")
    gmsh.write(str(folder / f"{name}.msh"))
    (folder / f"{name}.cycle").write_text("".join(f"{start} {end}\n" for start, end in edges))
    print(f"{name}: {len(gmsh.model.mesh.getElementsByType(4)[0])} tetrahedra, {len(edges)} edges", flush=True)
    gmsh.finalize()


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    out = Path(sys.argv[1])
    out.mkdir(parents=True, exist_ok=True)
    for wanted in sys.argv[2:] or BENCHMARKS:
        if not (out / f"{wanted}.cycle").exists():
            build(wanted, out)
