"""Runs the command that $HSS names, makes small meshes, and reads files back with Gmsh."""

import json
import os
import subprocess
import tempfile
import unittest
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import gmsh

ROOT = Path(__file__).resolve().parents[2]
HSS = str(Path(os.environ.get("HSS", ROOT / "target/debug/hss")).resolve())
FIXTURES = ROOT / "tests/data/msh"

Nodes = tuple[int, ...]
Point = tuple[float, ...]
Chain = dict[Nodes, int]

HEXAHEDRON = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
# By the number of corners.
FACES = {
    4: ["012", "013", "023", "123"],
    8: ["0123", "4567", "0154", "1265", "2376", "3047"],
}


def chain(terms: Iterable[tuple[Nodes, int]]) -> Chain:
    """Sums edges or faces, each written in one fixed way."""
    total: Counter[Nodes] = Counter()
    for nodes, coefficient in terms:
        first = nodes.index(min(nodes))
        turned = nodes[first:] + nodes[:first]
        backward = first == 1 if len(nodes) == 2 else turned[1] > turned[-1]
        key = (turned[0], *turned[:0:-1]) if backward else turned
        total[key] += -coefficient if backward else coefficient
    return {nodes: value for nodes, value in total.items() if value}


def cycle(nodes: Sequence[int]) -> Chain:
    return chain(((node, nodes[(k + 1) % len(nodes)]), 1) for k, node in enumerate(nodes))


def rim(surface: Chain) -> Chain:
    return chain((e, k * sign) for face, k in surface.items() for e, sign in cycle(face).items())


def dot(a: Chain, b: Chain) -> int:
    return sum(value * b.get(key, 0) for key, value in a.items())


def faces_of(cells: Iterable[Nodes]) -> Counter[Nodes]:
    """How many of the cells have each face."""
    faces = (tuple(cell[int(k)] for k in face) for cell in cells for face in FACES[len(cell)])
    return Counter(key for face in faces for key in chain([(face, 1)]))


@dataclass
class Model:
    """A mesh of hexahedra to be saved in MSH 2.2. Its node tags are far from their places."""

    tags: dict[Point, int] = field(default_factory=dict)
    elements: list[tuple[int, int, Nodes]] = field(default_factory=list)
    names: dict[tuple[int, int], str] = field(default_factory=dict)

    def nodes(self, points: Iterable[Sequence[float]]) -> Nodes:
        return tuple(self.tags.setdefault(tuple(p), 9000 - 7 * len(self.tags)) for p in points)

    def add(self, physical: int, points: Iterable[Sequence[float]]) -> None:
        nodes = self.nodes(points)
        self.elements.append(({2: 1, 4: 3, 8: 5}[len(nodes)], physical, nodes))

    def voxels(self, size: Nodes, physical: Callable[[int, int, int], int]) -> "Model":
        for x, y, z in product(*map(range, size)):
            if physical(x, y, z):
                self.add(physical(x, y, z), [(x + i, y + j, z + k) for i, j, k in HEXAHEDRON])
        return self

    def in_tetrahedra(self) -> "Model":
        """Splits each hexahedron in six, and drops all other elements."""
        parts = ["0126", "0236", "0376", "0746", "0456", "0516"]
        cells = [(physical, nodes) for kind, physical, nodes in self.elements if kind == 5]
        self.elements = [(4, p, tuple(nodes[int(k)] for k in part)) for p, nodes in cells for part in parts]
        return self

    def curve(self, physical: int, points: Sequence[Point]) -> None:
        for k, point in enumerate(points):
            self.add(physical, [point, points[(k + 1) % len(points)]])

    def save(self, path: Path) -> Path:
        names = [f'{d} {tag} "{name}"' for (d, tag), name in self.names.items()]
        nodes = [" ".join(map(str, (tag, *point[:3]))) for point, tag in self.tags.items()]
        elements = [
            " ".join(map(str, (500 + 3 * k, kind, 2, physical, physical, *corners)))
            for k, (kind, physical, corners) in enumerate(self.elements)
        ]
        text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
        for name, lines in (("PhysicalNames", names), ("Nodes", nodes), ("Elements", elements)):
            if lines:
                text += "\n".join([f"${name}", str(len(lines)), *lines, f"$End{name}\n"])
        path.write_text(text, encoding="utf-8")
        return path


def square(x: int, y: int, z: int) -> list[Point]:
    """Runs round the voxel (x, y) at the height z."""
    return [(x, y, z), (x + 1, y, z), (x + 1, y + 1, z), (x, y + 1, z)]


def two_bars() -> Model:
    """Two bars from the floor to the lid of a box of air, a lump, and curves round them."""
    solids = {(1, 1): 2, (3, 1): 3}
    model = Model().voxels((7, 3, 3), lambda x, y, z: solids.get((x, y), 1 + 3 * (x == 6)))
    model.curve(11, square(1, 1, 1))
    model.curve(12, square(3, 1, 2)[::-1])
    model.curve(13, square(0, 0, 1))
    for x, y in product(range(7), range(3)):
        model.add(21, square(x, y, 0))
        model.add(22, square(x, y, 3))
    model.names = {(3, 1): "air", (3, 2): "left", (3, 3): "right", (3, 4): "lump"}
    model.names |= {(1, 11): "round left", (1, 12): "round right", (1, 13): "idle"}
    model.names |= {(2, 21): "floor", (2, 22): "lid"}
    return model


@contextmanager
def gmsh_session() -> Iterator[None]:
    gmsh.initialize(readConfigFiles=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        yield
    finally:
        gmsh.finalize()


@dataclass
class ReadBack:
    """What Gmsh finds in a file."""

    nodes: dict[int, Point]
    elements: dict[int, tuple[int, Nodes]]
    names: dict[tuple[int, int], str]
    groups: dict[tuple[int, int], list[Nodes]]
    periodic: dict[tuple[int, int], Any]
    views: int

    def chain(self, dimension: int, tag: int) -> Chain:
        return chain((nodes, 1) for nodes in self.groups[dimension, tag])


def elements_of(dimension: int, entity: int) -> Iterator[tuple[int, int, Nodes]]:
    for kind, tags, nodes in zip(*gmsh.model.mesh.getElements(dimension, entity), strict=True):
        for tag, row in zip(tags.tolist(), nodes.reshape(len(tags), -1).tolist(), strict=True):
            yield tag, int(kind), tuple(row)


def read_back(path: Path) -> ReadBack:
    with gmsh_session():
        gmsh.option.setNumber("Mesh.IgnorePeriodicity", 0)
        gmsh.option.setNumber("Mesh.PartitionCreateTopology", 0)
        gmsh.open(str(path))
        model = gmsh.model
        tags, xyz, _ = model.mesh.getNodes()
        groups = {
            (d, tag): [
                nodes
                for entity in model.getEntitiesForPhysicalGroup(d, tag)
                for _, _, nodes in elements_of(d, abs(entity))
            ]
            for d, tag in model.getPhysicalGroups()
        }
        # The tag 0 stands for no group.
        groups = {key: group for key, group in groups.items() if group and key[1]}
        periodic = {}
        for entity in model.getEntities():
            master, nodes, masters, affine = model.mesh.getPeriodicNodes(*entity)
            if len(nodes):
                periodic[entity] = (master, sorted(zip(nodes, masters, strict=True)), list(affine))
        return ReadBack(
            nodes=dict(zip(tags.tolist(), map(tuple, xyz.reshape(-1, 3).tolist()), strict=True)),
            elements={tag: (kind, nodes) for tag, kind, nodes in elements_of(-1, -1)},
            names={key: model.getPhysicalName(*key) for key in groups},
            groups=groups,
            periodic=periodic,
            views=len(gmsh.view.getTags()),
        )


def reported(result: Any) -> Chain:
    """The chain of one result of `--json --terms`."""
    return chain(zip(map(tuple, result["nodes"]), result["coefficients"], strict=True))


class CommandTest(unittest.TestCase):
    """Each test has an empty folder, in which the command runs."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.bars = two_bars().save(self.folder / "bars.msh")

    def public_meshes(self) -> Path:
        folder = ROOT.parent / "shared/meshes"
        if not folder.is_dir():
            print("skipped: the command on public meshes, since ../shared/meshes is absent", flush=True)
            self.skipTest(f"{folder} is absent")
        return folder

    def hss(self, *arguments: object, code: int = 0) -> subprocess.CompletedProcess[str]:
        command = [HSS, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, code, done.stderr)
        return done

    def json(self, *arguments: object) -> Any:
        return json.loads(self.hss(*arguments, "--json").stdout)

    def fails(self, code: int, message: str, *arguments: object) -> None:
        done = self.hss(*arguments, code=code)
        self.assertIn(message, done.stderr)
        self.assertEqual(done.stdout, "")
