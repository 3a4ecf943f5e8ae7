"""The shapes of cells, and the arrays from which the compiled module makes a mesh."""

from collections.abc import Iterable, Iterator
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Integers, Sparse, sized_rows
from ._errors import ArgumentError

Shape: TypeAlias = Literal["triangle", "quadrilateral", "tetrahedron", "pyramid", "prism", "hexahedron"]
VertexOrder: TypeAlias = Literal["gmsh", "vtk", "tensor", "dmplex"]

# The dimension and the number of corners.
SHAPES = {
    "triangle": (2, 3),
    "quadrilateral": (2, 4),
    "tetrahedron": (3, 4),
    "pyramid": (3, 5),
    "prism": (3, 6),
    "hexahedron": (3, 8),
}


def corners(cells: Iterable[ArrayLike], shape: Shape | None, dimension: int | None) -> tuple[Array, Array, int]:
    """The corners of all cells in one array, their number in all cells or in each, and the dimension."""
    vertices, sizes = sized_rows("cells", cells)
    if dimension not in (None, 2, 3):
        raise ArgumentError(f"dimension is {dimension!r}, but must be 2 or 3")
    if shape is not None:
        if shape not in SHAPES or dimension not in (None, SHAPES[shape][0]):
            fitting = [name for name in SHAPES if dimension in (None, SHAPES[name][0])]
            raise ArgumentError(f"shape is {shape!r}, but must be one of {fitting}")
        dimension, count = SHAPES[shape]
        if (short := np.flatnonzero(sizes < count)).size:
            raise ArgumentError(f"cell {short[0]} has {sizes[short[0]]} vertices, but a {shape} has {count} corners")
        if (sizes > count).any():
            vertices = vertices[(sizes.cumsum() - sizes)[:, None] + np.arange(count)]
        return vertices, np.array([count], np.uint8), dimension
    if sizes.size and sizes.min() == sizes.max():
        sizes = sizes[:1]
    dimension = dimension or (2 if sizes[:2].tolist() == [3] else 3)
    allowed = [count for own, count in SHAPES.values() if own == dimension]
    if (odd := np.flatnonzero(~np.isin(sizes, allowed))).size:
        raise ArgumentError(
            f"cell {odd[0]} has {sizes[odd[0]]} vertices, but one in {dimension}D has one of {allowed}; give "
            "dimension=2 for triangles and quadrilaterals, or the shape for cells of higher order"
        )
    return vertices, sizes.astype(np.uint8), dimension


def padded_faces(faces: Iterable[ArrayLike]) -> Array:
    """A host's list of faces, as wide as its longest."""
    vertices, sizes = sized_rows("faces", faces)
    if (odd := np.flatnonzero((sizes < 3) | (sizes > 4))).size:
        raise ArgumentError(f"face {odd[0]} has {sizes[odd[0]]} vertices, but must have 3 or 4")
    table = np.full((len(sizes), sizes.max(initial=3)), np.iinfo(np.uint32).max, np.uint32)
    table[np.arange(table.shape[1]) < sizes[:, None]] = vertices
    return table


def by_size(table: Integers) -> Iterator[tuple[Integers, Integers]]:
    """For each length of the rows in a padded table: their places, and the rows without padding."""
    sizes = (table >= 0).sum(1)
    for size in np.unique(sizes):
        places = np.flatnonzero(sizes == size)
        yield places, table[places, :size]


def pieces(table: Integers, chains: Sparse) -> Iterator[tuple[Integers, Integers, Integers]]:
    """The terms of chains, in blocks of one shape: their vertices, turned so that the coefficient is positive, that
    coefficient, and the row of their chain."""
    coefficients, columns, starts = chains
    used = coefficients != 0
    row, coefficients = np.repeat(np.arange(len(starts) - 1), np.diff(starts))[used], coefficients[used]
    for places, vertices in by_size(table[columns[used]]):
        own = coefficients[places].astype(np.int64)
        yield np.where(own[:, None] < 0, vertices[:, ::-1], vertices), abs(own), row[places]
