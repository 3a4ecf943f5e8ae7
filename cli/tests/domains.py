"""Small models with sheets, insulation, periodic faces, or in 2D."""

from collections.abc import Sequence
from itertools import pairwise, product
from pathlib import Path

import gmsh
from harness import Model, gmsh_session, square


def save(path: Path, dimension: int, size: float, **options: float) -> Path:
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    for option, value in options.items():
        gmsh.option.setNumber(f"Mesh.{option}", value)
    gmsh.model.mesh.generate(dimension)
    gmsh.write(str(path))
    return path


def name(dimension: int, **groups: Sequence[int]) -> None:
    for label, entities in groups.items():
        gmsh.model.addPhysicalGroup(dimension, entities, name=label)


def at_height(z: float, dimension: int = 2) -> list[int]:
    box = gmsh.model.getEntitiesInBoundingBox(-9, -9, z - 0.01, 9, 9, z + 0.01, dimension)
    return [tag for _, tag in box]


def washer(path: Path, **options: float) -> Path:
    """A film with a hole, in a box of air."""
    with gmsh_session():
        occ = gmsh.model.occ
        film, _ = occ.cut([(2, occ.addDisk(0, 0, 0, 1.3, 1.3))], [(2, occ.addDisk(0, 0, 0, 0.4, 0.4))])
        occ.fragment([(3, occ.addBox(-2, -2, -1, 4, 4, 2))], film)
        occ.synchronize()
        name(3, air=[1])
        name(2, film=at_height(0))
        gmsh.model.mesh.setSize([(0, tag) for tag in at_height(0, 0)], 0.3)
        return save(path, 3, 1.5, **options)


def cable(path: Path, layers: int, **options: float) -> Path:
    """A wire and a tape along z, in layers of prisms between periodic faces."""
    with gmsh_session():
        occ = gmsh.model.occ
        ends = [occ.addPoint(0.5, y, 0) for y in (-2, -1, 1, 2)]
        parts = [(2, occ.addDisk(-1, 0, 0, 0.4, 0.4)), *((1, occ.addLine(a, b)) for a, b in pairwise(ends))]
        occ.fragment([(2, occ.addRectangle(-2, -2, 0, 4, 4))], parts)
        occ.extrude(occ.getEntities(2), 0, 0, 1, [layers], recombine=True)
        occ.synchronize()
        name(2, tape=[tag for _, tag in gmsh.model.getEntitiesInBoundingBox(0.4, -1.1, -1, 0.6, 1.1, 2, 2)])
        wire, *air = sorted((tag for _, tag in gmsh.model.getEntities(3)), key=lambda tag: occ.getMass(3, tag))
        bottom, top = (sorted(at_height(z), key=lambda tag: occ.getMass(2, tag)) for z in (0, 1))
        gmsh.model.mesh.setPeriodic(2, top, bottom, [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1])
        name(3, air=air, wire=[wire])
        name(2, bottom=bottom, top=top)
        return save(path, 3, 0.5, **options)


def wires(path: Path, count: int, **options: float) -> Path:
    """A 2D section of wires. The air has the tag 1, its far corner 20, and its left and right sides are periodic."""
    with gmsh_session():
        occ = gmsh.model.occ
        discs = [(2, occ.addDisk(2 * k, 0, 0, 0.5, 0.5)) for k in range(count)]
        _, parts = occ.fragment([(2, occ.addRectangle(-2, -2, 0, 2 * count + 2, 4))], discs)
        occ.synchronize()
        own = [part[0][1] for part in parts[1:]]
        name(2, air=[tag for _, tag in parts[0] if tag not in own], **{f"w{k + 1}": [t] for k, t in enumerate(own)})
        left, right = (
            gmsh.model.getEntitiesInBoundingBox(x - 0.1, -3, -1, x + 0.1, 3, 1, 1)[0][1] for x in (-2, 2 * count)
        )
        gmsh.model.mesh.setPeriodic(1, [right], [left], [1, 0, 0, 2 * count + 2, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1])
        name(1, left=[left], right=[right])
        gmsh.model.addPhysicalGroup(0, [gmsh.model.getBoundary([(1, left)], oriented=False)[0][1]], 20)
        return save(path, 2, 0.4, **options)


def vessel(path: Path, ports: int) -> Path:
    """The wall of a torus with holes in it. The model keeps its volume, which is not saved."""
    with gmsh_session():
        occ = gmsh.model.occ
        torus = [(3, occ.addTorus(0, 0, 0, 3, 1))]
        if ports:
            occ.cut(torus, [(3, occ.addSphere(0, y, 1, 0.5)) for y in (3, -3)[:ports]])
        occ.synchronize()
        name(2, wall=[max((tag for _, tag in gmsh.model.getEntities(2)), key=lambda tag: occ.getMass(2, tag))])
        return save(path, 2, 0.5)


def add_ground(model: Model, point: Sequence[float]) -> None:
    model.elements.append((15, 20, model.nodes([point])))


def two_turns() -> Model:
    """A coil whose two turns touch, with insulation between them and leads to the wall."""

    def physical(x: int, y: int, z: int) -> int:
        return 1 + (z in (1, 2) and (max(abs(x - 3), abs(y - 3)) == 1 or (x < 2 and y == 2 * z)))

    model = Model().voxels((6, 6, 4), physical)
    for x, y in product(range(2, 5), repeat=2):
        if (x, y) not in ((3, 3), (2, 3)):
            model.add(3, square(x, y, 2))
    for y, z in (3, 1), (4, 2):
        model.add(3, [(2, y, z), (3, y, z), (3, y, z + 1), (2, y, z + 1)])
    add_ground(model, (6, 6, 1))
    model.names = {(3, 1): "air", (3, 2): "coil", (2, 3): "insulation"}
    return model


def helix(path: Path, periods: int) -> Path:
    """A wire that winds round once in eight layers. Its top (4) is a periodic copy of its bottom (3)."""
    ring = [(1, 1), (2, 1), (3, 1), (3, 2), (3, 3), (2, 3), (1, 3), (1, 2)]
    height = 8 * periods
    model = Model().voxels((5, 5, height), lambda x, y, z: 1 + ((x, y) in (ring[z % 8], ring[(z + 1) % 8])))
    for (x, y), (physical, z) in product(product(range(5), repeat=2), ((3, 0), (4, height))):
        model.add(physical, square(x, y, z))
    add_ground(model, (0, 0, 1))
    model.names = {(3, 1): "air", (3, 2): "wire", (2, 3): "bottom", (2, 4): "top"}
    pairs = [model.nodes([(x, y, height), (x, y, 0)]) for x, y in product(range(6), repeat=2)]
    links = ["$Periodic", "1", "2 4 3", str(len(pairs)), *(f"{a} {b}" for a, b in pairs), "$EndPeriodic\n"]
    path.write_text(model.save(path).read_text() + "\n".join(links))
    return path


def gmsh_generators(path: Path, kind: str, domain: list[int], dimension: int, out: Path | None = None) -> int:
    """How many generators Gmsh's homology solver finds. `out` gets the mesh with them."""
    with gmsh_session():
        gmsh.open(str(path))
        gmsh.model.mesh.addHomologyRequest(kind, domain, [], [dimension])
        found = gmsh.model.mesh.computeHomology()
        if out:
            gmsh.option.setNumber("Mesh.MshFileVersion", 2.2)
            gmsh.write(str(out))
        return len(found)
