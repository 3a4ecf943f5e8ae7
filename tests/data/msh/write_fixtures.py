"""Has Gmsh write the reader's fixtures into this folder: `python3 write_fixtures.py`.

The model is three unit cubes in a row along x: a hexahedron, two prisms, and
tetrahedra with pyramids. The files hold that mesh in each form that Gmsh saves.
"""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import gmsh

HERE = Path(__file__).parent
Options = dict[str, float]


def inside(dimension: int, low: list[float], high: list[float]) -> list[int]:
    """The tags of the entities in a box."""
    box = [x - 0.01 for x in low] + [x + 0.01 for x in high]
    return [tag for _, tag in gmsh.model.getEntitiesInBoundingBox(*box, dimension)]


def build_cubes() -> None:
    geo = gmsh.model.geo
    corner = geo.addPoint(0, 0, 0)
    side = geo.extrude([(0, corner)], 0, 1, 0, [1])[1]
    swept = geo.extrude([side], 1, 0, 0, [1], recombine=True)
    bottoms = [swept[1], geo.extrude([swept[0]], 1, 0, 0, [1])[1]]
    geo.extrude(bottoms, 0, 0, 1, [1], recombine=True)
    geo.synchronize()
    geo.extrude([(2, inside(2, [2, 0, 0], [2, 1, 1])[0])], 1, 0, 0)
    geo.synchronize()


def name_groups() -> None:
    add = gmsh.model.addPhysicalGroup
    left, middle, right = (inside(3, [x, 0, 0], [x + 1, 1, 1])[0] for x in range(3))
    add(3, [left], 1, "iron core")
    add(3, [middle, right], 2, "air")
    add(3, [left, -middle], 7)
    end = inside(2, [0, 0, 0], [0, 1, 1])[0]
    add(2, [end], 1, "end")
    add(2, [-end], 3, "end reversed")
    add(2, inside(2, [0, 0, 0], [3, 1, 0]), 4, "floor")
    edge = inside(1, [0, 0, 0], [0, 1, 0])[0]
    add(1, [edge], 5, "wire")
    add(1, [-edge], 6, "wire reversed")
    add(0, inside(0, [0, 0, 0], [0, 0, 0]), 8, "origin")


@contextmanager
def cubes(options: Options) -> Iterator[None]:
    gmsh.initialize(readConfigFiles=False)
    try:
        quiet = {"General.Terminal": 0, "Mesh.MeshSizeMin": 2, "Mesh.MeshSizeMax": 2}
        for name, value in (quiet | options).items():
            gmsh.option.setNumber(name, value)
        build_cubes()
        name_groups()
        gmsh.model.mesh.generate(3)
        yield
    finally:
        gmsh.finalize()


def write(name: str, options: Options) -> None:
    path = str(HERE / f"{name}.msh")
    with cubes(options):
        if "Mesh.PartitionCreateGhostCells" in options:
            gmsh.model.mesh.partition(2)
        gmsh.write(path)


def write_views(name: str, options: Options) -> None:
    """Two views in one file, each after a copy of the mesh."""
    with cubes(options):
        nodes = gmsh.model.mesh.getNodes()[0]
        for append in (False, True):
            view = gmsh.view.add("potential")
            values = [[0.5]] * len(nodes)
            gmsh.view.addModelData(view, 0, "", "NodeData", nodes, values)
            gmsh.view.write(view, str(HERE / f"{name}.msh"), append)


def written_types(order: int, incomplete: int) -> set[tuple[int, int, int, int]]:
    """Number, dimension, corners and nodes of the types in a file that Gmsh saves."""
    options: Options = {"Mesh.SecondOrderIncomplete": incomplete}
    with cubes(options), tempfile.TemporaryDirectory() as folder:
        mesh = gmsh.model.mesh

        def elements() -> list[list[int]]:
            gmsh.write(f"{folder}/cubes.msh2")
            text = Path(folder, "cubes.msh2").read_text()
            lines = text.split("$Elements\n")[1].splitlines()[1:-1]
            return [[int(word) for word in line.split()] for line in lines]

        gmsh.model.removePhysicalGroups()
        linear = [mesh.getElementProperties(row[1]) for row in elements()]
        mesh.setOrder(order)
        return {
            (row[1], properties[1], properties[3], len(row) - 3 - row[2])
            for properties, row in zip(linear, elements(), strict=True)
        }


def write_types() -> None:
    orders = [(order, incomplete) for order in range(1, 10) for incomplete in (0, 1)]
    types = sorted(set().union(*(written_types(*order) for order in orders)))
    lines = [" ".join(map(str, row)) + "\n" for row in types]
    (HERE / "types.txt").write_text("type dimension corners nodes\n" + "".join(lines))


def main() -> None:
    ghosts: Options = {"Mesh.PartitionCreateGhostCells": 1}
    for label, version in (("22", 2.2), ("41", 4.1)):
        text: Options = {"Mesh.MshFileVersion": version}
        binary = text | {"Mesh.Binary": 1}
        write(f"{label}-text", text)
        write(f"{label}-binary", binary)
        write(f"{label}-parametric-text", text | {"Mesh.SaveParametric": 1})
        write(f"{label}-parametric-binary", binary | {"Mesh.SaveParametric": 1})
        write(f"{label}-quadratic-binary", binary | {"Mesh.ElementOrder": 2})
        write(f"{label}-partitioned-text", text | ghosts)
        write(f"{label}-partitioned-binary", binary | ghosts)
        write(f"{label}-part", text | ghosts | {"Mesh.PartitionSplitMeshFiles": 1})
        write(f"{label}-all", text | {"Mesh.SaveAll": 1})
        write_views(f"{label}-views-binary", binary)
    unmarked: Options = {"Mesh.SaveAll": 1, "Mesh.PartitionOldStyleMsh2": 0}
    write("22-all-ghosts", ghosts | unmarked | {"Mesh.MshFileVersion": 2.2})
    write_types()


if __name__ == "__main__":
    main()
