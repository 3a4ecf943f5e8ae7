"""Meshes of meshio, in and out. Its corners are in Gmsh's order."""

import re
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any

import numpy as np

from . import _formats
from ._arrays import Array, Integers, Reals
from ._cells import VertexOrder
from ._errors import ArgumentError, UnsupportedError
from ._formats import Labels
from ._groups import Names
from ._periods import Periods

# The dimension and the number of corners. A type of higher order has one of these words in its name.
TYPES = {
    "vertex": (0, 1),
    "line": (1, 2),
    "triangle": (2, 3),
    "quad": (2, 4),
    "tetra": (3, 4),
    "pyramid": (3, 5),
    "wedge": (3, 6),
    "hexahedron": (3, 8),
}
# The kind of Netgen's periodic identifications. Others, such as close surfaces, only guide its mesher.
NETGEN_PERIODIC = 2
# For each corner in Gmsh's order, its place in another.
PLACES = {
    ("tensor", "quad"): [0, 1, 3, 2],
    ("tensor", "pyramid"): [0, 1, 3, 2, 4],
    ("tensor", "hexahedron"): [0, 1, 3, 2, 4, 5, 7, 6],
    ("vtk", "wedge"): [0, 2, 1, 3, 5, 4],
    ("dmplex", "tetra"): [0, 2, 1, 3],
    ("dmplex", "pyramid"): [0, 3, 2, 1, 4],
    ("dmplex", "wedge"): [0, 2, 1, 3, 4, 5],
    ("dmplex", "hexahedron"): [0, 3, 2, 1, 4, 5, 6, 7],
}


def _shape(kind: str) -> tuple[int, int]:
    for word, shape in TYPES.items():
        if word in kind.lower().replace("curve", "line"):
            return shape
    raise UnsupportedError(f"the mesh has cells of the type {kind!r}; hss takes {list(TYPES)}, of any order")


def _tags_of_sets(sets: list[Array], count: int) -> Array:
    """Elements get one tag if they lie in the same sets."""
    tags = np.zeros(count, np.int64)
    largest = 0
    for members in sets[::-1]:
        before, place = np.unique(tags[members], return_inverse=True)
        tags[members] = largest + 1 + place
        largest += len(before)
    return np.unique(tags, return_inverse=True)[1] + 1


def _deciding(sets: dict[str, Array], chosen: list[str] | None) -> list[Array]:
    """The sets from which the cells get their tags."""
    if chosen is not None:
        if unknown := [name for name in chosen if name not in sets]:
            raise ArgumentError(f"no set of cells is named {unknown[0]!r}; the names are {sorted(sets)}")
        return [sets[name] for name in chosen]
    # Gmsh adds a set for each entity. Those must not split a physical group, which could then be no conductor.
    groups = {name: members for name, members in sets.items() if not re.fullmatch(r"(Volume|Surface)\d+", name)}
    grouped = np.concatenate([np.empty(0, np.int64), *groups.values()])
    return [members for name, members in sets.items() if name in groups or not np.isin(members[0], grouped)]


def _sets_within(labels: Labels, places: Array) -> dict[str, Array]:
    """The sets that have some of the marked elements, with those counted from zero."""
    number = places.cumsum() - 1
    sets = {name: number[members[places[members]]] for name, members in labels.sets.items()}
    return {name: members for name, members in sets.items() if len(members)}


def _name_cells(names: Names, dimension: int, tags: Array, sets: dict[str, Array]) -> None:
    known, counts = np.unique(tags, return_counts=True)
    for name, members in sets.items():
        own = np.unique(tags[members])
        names.tags_of[dimension, name] = own.tolist()
        if counts[np.searchsorted(known, own)].sum() > len(members):
            names.refusals[dimension, name] = (
                f"the set {name!r} holds only a part of the cells with some tag; list the sets that you need in the "
                "`tags` of Mesh.from_meshio"
            )


def _add_groups(names: Names, dimension: int, blocks: list[Array], tags: Array, sets: dict[str, Array]) -> None:
    """Each tag and each set of edges or faces becomes a group."""
    groups = {tag: np.flatnonzero(tags == tag) for tag in np.unique(tags).tolist()}
    for name, members in sets.items():
        tag = int(tags[members[0]])
        if not np.array_equal(groups[tag], members):
            tag = max(0, *groups) + 1
            groups[tag] = members
        names.tags_of[dimension, name] = [tag]
    starts = np.cumsum([0, *map(len, blocks)])
    for tag, members in groups.items():
        parts = zip(blocks, starts, np.split(members, np.searchsorted(members, starts[1:-1])), strict=False)
        names.elements[dimension, tag] = [block[own - start] for block, start, own in parts if len(own)]


def _periods(mesh: Any) -> Periods:
    kinds = mesh.info.get("netgen:identificationtypes", []) if isinstance(mesh.info, dict) else []
    if not mesh.gmsh_periodic and NETGEN_PERIODIC not in np.ravel(kinds):
        return Periods()
    return Periods(
        warning="the periodic links of the mesh's file are not applied; give periodic_pairs, or read the file with "
        "Mesh.read or Mesh.from_ngsolve"
    )


def arguments(given: Any, choice: str | Iterable[str] | None) -> tuple[dict[str, Any], Names, Periods]:
    """The arguments of `Mesh`, the groups and the periods, from a `meshio.Mesh` or the path of a file."""
    is_path = isinstance(given, str | PathLike)
    mesh = _formats.read(given) if is_path else given
    shapes = [_shape(block.type) if len(block) else (0, 0) for block in mesh.cells]
    top = max((dimension for dimension, _ in shapes), default=0)
    if top < 2:
        raise ArgumentError("the mesh has neither volumes nor surfaces")
    dimensions = np.repeat([dimension for dimension, _ in shapes], [len(block) for block in mesh.cells])
    key = choice if isinstance(choice, str) else None
    labels = _formats.of_file(given, mesh, dimensions, key) if is_path else _formats.of_mesh(mesh, dimensions, key)
    chosen = None if choice is None or isinstance(choice, str) else list(choice)
    names = Names(doubts=labels.doubts)
    names.refusals = {(own, name): reason for name, reason in labels.refusals.items() for own in range(4)}
    for dimension in range(1, top + 1):
        own = zip(mesh.cells, shapes, strict=True)
        blocks = [block.data[:, : shape[1]] for block, shape in own if shape[0] == dimension]
        places = dimensions == dimension
        sets = _sets_within(labels, places)
        tags = None if labels.tags is None else labels.tags[places]
        if dimension == top and (chosen is not None or (tags is None and sets)):
            tags = _tags_of_sets(_deciding(sets, chosen), places.sum())
        elif tags is None and sets:
            tags = _tags_of_sets(list(sets.values()), places.sum())
        if tags is not None and dimension == top:
            _name_cells(names, dimension, tags, sets)
        elif tags is not None:
            _add_groups(names, dimension, blocks, tags, sets)
    return {"cells": blocks, "points": mesh.points, "tags": tags, "dimension": top}, names, _periods(mesh)


def build(points: Reals, blocks: Iterable[tuple[int, Integers, Mapping[str, Array]]], order: VertexOrder) -> Any:
    """A mesh from the dimension, the corners and the cell data of each block."""
    import meshio

    cells, cell_data = [], dict[str, list[Array]]()
    for dimension, corners, data in blocks:
        kind = next(word for word, shape in TYPES.items() if shape == (dimension, corners.shape[1]))
        cells.append((kind, corners[:, PLACES.get((order, kind), slice(None))]))
        for name, values in data.items():
            cell_data.setdefault(name, []).append(values)
    return meshio.Mesh(points.copy(), cells, cell_data=cell_data)
