"""Meshes of meshio, in and out. Its corners are in Gmsh's order."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._arrays import Array, Integers, Reals, integers
from ._cells import VertexOrder
from ._errors import ArgumentError, UnsupportedError
from ._groups import Names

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
# Where the readers of Gmsh's, Netgen's, Salome's and Medit's files put the tags.
TAG_KEYS = ("gmsh:physical", "netgen:index", "cell_tags", "medit:ref")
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


def _sets(mesh: Any, blocks: list[int]) -> dict[str, Array]:
    """For each cell set that has elements in these blocks, a mask over them."""
    starts = np.cumsum([0, *(len(mesh.cells[k]) for k in blocks)])
    masks = {}
    for name, members in mesh.cell_sets.items():
        # Gmsh's reader keeps other things among the sets, and Abaqus's leaves out the blocks after a set's last.
        if not name.startswith("gmsh:"):
            masks[name] = np.zeros(starts[-1], bool)
            for start, k in zip(starts, blocks, strict=False):
                if k < len(members) and members[k] is not None:
                    masks[name][start + np.asarray(members[k], np.int64)] = True
    return {name: mask for name, mask in masks.items() if mask.any()}


def _tags(mesh: Any, key: str | None, blocks: list[int], dimension: int, names: Names) -> Array | None:
    """The tags of the elements in these blocks. Their names go into `names`."""
    sets = _sets(mesh, blocks)
    if key is not None:
        tags = np.concatenate([integers(key, np.ravel(mesh.cell_data[key][k]), np.int32) for k in blocks])
    elif sets:
        # Elements get one tag if they lie in the same sets.
        tags = np.unique(np.stack(list(sets.values()), 1), axis=0, return_inverse=True)[1].ravel() + 1
    else:
        return None
    if key in TAG_KEYS[:2]:
        for name, entry in mesh.field_data.items():
            if np.shape(entry) == (2,) and entry[1] == dimension:
                names.tags_of[dimension, name] = [int(entry[0])]
    if key == "cell_tags":
        for tag in np.unique(tags).tolist():
            for name in getattr(mesh, "cell_tags", {}).get(tag, []):
                names.tags_of.setdefault((dimension, name), []).append(tag)
    for name, mask in sets.items():
        own = np.unique(tags[mask])
        names.tags_of[dimension, name] = own.tolist() if (np.isin(tags, own) == mask).all() else []
    return tags


def arguments(mesh: Any, key: str | None) -> tuple[dict[str, Any], Names]:
    """The arguments of `Mesh`, and the groups."""
    if key is not None and key not in mesh.cell_data:
        raise ArgumentError(f"the mesh has no cell data named {key!r}; there are {list(mesh.cell_data)}")
    key = key or next((known for known in TAG_KEYS if known in mesh.cell_data), None)
    shapes = {k: _shape(block.type) for k, block in enumerate(mesh.cells) if len(block)}
    top = max((dimension for dimension, _ in shapes.values()), default=0)
    if top < 2:
        raise ArgumentError("the mesh has neither volumes nor surfaces")
    names = Names()
    for dimension in range(1, top + 1):
        blocks = [k for k in shapes if shapes[k][0] == dimension]
        cells = [mesh.cells[k].data[:, : shapes[k][1]] for k in blocks]
        tags = _tags(mesh, key, blocks, dimension, names) if blocks else None
        if dimension < top and tags is not None:
            for block, own in zip(cells, np.split(tags, np.cumsum([len(block) for block in cells])), strict=False):
                for tag in np.unique(own).tolist():
                    names.elements.setdefault((dimension, tag), []).append(block[own == tag])
    return {"cells": cells, "points": mesh.points, "tags": tags, "dimension": top}, names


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
