"""The mesh, and what can be looked up in it."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from os import PathLike
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from . import _cells, _meshio, _native, _ngsolve, _records
from ._arrays import (
    Array,
    ChainsLike,
    Integers,
    Reals,
    Sparse,
    fields,
    from_chains,
    frozen,
    integers,
    reals,
    rows,
    to_chains,
)
from ._cells import Shape, VertexOrder
from ._errors import ArgumentError
from ._groups import Group, Groups, Names, listed
from ._periods import Periods
from ._records import Defect, Signed, SurfaceReport


def count(name: str, value: int | None) -> int:
    """An optional number that is not negative, with 0 for None."""
    return 0 if value is None else int(integers(name, [value], np.uint32)[0])


class Mesh:
    """A conforming mesh of tetrahedra, pyramids, prisms and hexahedra, or of triangles and quadrilaterals.

    It never changes. In its tables a short row is padded with −1.
    """

    def __init__(
        self,
        cells: Iterable[ArrayLike],
        points: ArrayLike | None = None,
        tags: ArrayLike | None = None,
        *,
        dimension: Literal[2, 3] | None = None,
        shape: Shape | None = None,
        vertex_order: VertexOrder = "gmsh",
        edges: ArrayLike | None = None,
        faces: Iterable[ArrayLike] | None = None,
        threads: int | None = None,
    ) -> None:
        """
        cells: the vertices of each cell, as an array, a list of rows or a list of arrays. Rows of 4, 5, 6 or 8 are
            solids, and rows of 3 are triangles.
        points: two or three coordinates for each vertex.
        tags: an integer for each cell, by which regions and conductors are chosen.
        dimension: 2 makes the rows of 4 quadrilaterals.
        shape: that of all cells, if they are of higher order. Their corners come first.
        vertex_order: whose convention lists the corners. DOLFINx's and deal.II's is "tensor".
        edges, faces: your own lists of them, whose numbers and orientations all results then have.
        threads: the most to use; by default $HSS_NUM_THREADS, else $OMP_NUM_THREADS, else all cores.
        """
        vertices, corners, own_dimension = _cells.corners(cells, shape, dimension)
        xyz = None if points is None else reals("points", points, (None, None))
        if xyz is not None and xyz.shape[1] == 2:
            if own_dimension == 3:
                raise ArgumentError("the cells are solids, but the points lie in a plane; give dimension=2")
            xyz = np.pad(xyz, ((0, 0), (0, 1)))
        own_tags = None if tags is None else frozen(integers("tags", tags, np.int32).copy())
        own_faces = None if faces is None else _cells.padded_faces(faces)
        arrays = {
            "vertex_count": int(vertices.max(initial=0)) + 1 if xyz is None else len(xyz),
            "points": None if xyz is None else reals("points", xyz, (None, 3)),
            "cells": vertices,
            "corners": corners,
            "dimension": own_dimension,
            "tags": own_tags,
            "vertex_order": vertex_order,
            "edges": None if edges is None else integers("edges", edges, np.uint32, (None, 2)),
            "faces": own_faces,
            "face_width": 0 if own_faces is None else own_faces.shape[1],
            "threads": count("threads", threads),
        }
        self._adopt(_native.Mesh(arrays), Names(), own_tags, vertex_order)

    def _adopt(self, native: _native.Mesh, names: Names, tags: Array | None, order: VertexOrder) -> Self:
        self._native = native
        self._names = names
        self._tags = tags
        self._order = order
        self._periods = Periods()
        self._original: Mesh | None = None
        self._is_file = False
        return self

    def _opened(self, native: _native.Mesh) -> "Mesh":
        """The mesh of a tree on this one."""
        if native.counts() == self._native.counts():
            return self
        opened = Mesh.__new__(Mesh)._adopt(native, self._names, self._tags, self._order)
        opened._original = self
        opened._is_file = self._is_file
        return opened

    @classmethod
    def read(cls, path: str | PathLike[str], regions: Groups = (), *, threads: int | None = None) -> Self:
        """Reads a Gmsh file: all its cells, or those of some physical groups. Groups may be named from then on."""
        native = _native.Mesh.read(path, [str(region) for region in listed(regions)], count("threads", threads))
        named = {(dimension, name) for dimension, _, name in native.groups() if name}
        names = Names({key: [native.group_tag(*key)] for key in named})
        mesh = cls.__new__(cls)._adopt(native, names, None, "gmsh")
        mesh._is_file = True
        return mesh

    @classmethod
    def from_meshio(cls, mesh: Any, tags: str | Iterable[str] | None = None, *, threads: int | None = None) -> Self:
        """The blocks of the highest dimension in a `meshio.Mesh`, in their order. The others become groups.

        mesh: a `meshio.Mesh`, or the path of a file for meshio to read. Give the path of an Abaqus or Exodus file,
            since meshio loses some of their sets and names.
        tags: the name of the cell data with the tags, or a list of the sets to make them from. By default they are
            those of the file, or else made from all sets. Names of groups and sets may be used for their tags.
        """
        return cls._from_package(*_meshio.arguments(mesh, tags), threads)

    @classmethod
    def from_ngsolve(cls, mesh: Any, *, periodic: bool = False, threads: int | None = None) -> Self:
        """An `ngsolve.Mesh`, whose materials and boundaries may be named from then on.

        A row of edge values is the vector of `HCurl(mesh, order=0)`. With `periodic`, every tree glues the mesh's
        periodic identifications, and the row is the vector of `Periodic(HCurl(mesh, order=0))`.
        """
        return cls._from_package(*_ngsolve.arguments(mesh, periodic), threads)

    @classmethod
    def _from_package(cls, arguments: dict[str, Any], names: Names, periods: Periods, threads: int | None) -> Self:
        mesh = cls(**arguments, threads=threads)
        mesh._names = names
        mesh._periods = periods
        return mesh

    def to_meshio(
        self,
        *,
        faces: ChainsLike | None = None,
        edges: ChainsLike | None = None,
        cell_data: Mapping[str, ArrayLike] | None = None,
    ) -> Any:
        """A `meshio.Mesh` for pictures: of chains of faces and of edges, or else of the cells.

        Chains get the cell data "chain", their row, and "coefficient", for which each face or edge is turned so that it
        is positive. Cells get "tag", and `cell_data` with a value or a vector for each.
        """
        if self.points is None:
            raise ArgumentError("a picture needs a mesh with points")
        blocks: list[tuple[int, Integers, dict[str, Array]]] = []
        if faces is None and edges is None:
            data = {name: np.asarray(values) for name, values in (cell_data or {}).items()}
            for name, values in data.items():
                if values.shape[:1] != (self.cell_count,):
                    raise ArgumentError(f"{name} has the shape {values.shape}, but there are {self.cell_count} cells")
            data = data if self.tags is None else {"tag": self.tags} | data
            for places, corners in _cells.by_size(self.cells):
                blocks.append((self.dimension, corners, {name: values[places] for name, values in data.items()}))
            return _meshio.build(self.points, blocks, self._order)
        if cell_data:
            raise ArgumentError("chains and cell_data need a picture each")
        for dimension, name, chains in (2, "faces", faces), (1, "edges", edges):
            if chains is not None:
                for corners, own, row in _cells.pieces(getattr(self, name), self._take(dimension, name, chains)):
                    blocks.append((dimension, corners, {"chain": row, "coefficient": own}))
        return _meshio.build(self.points, blocks, "gmsh")

    def __repr__(self) -> str:
        return f"<hss.Mesh in {self.dimension}D of {self.cell_count} cells and {self.vertex_count} vertices>"

    @property
    def dimension(self) -> int:
        """3, or 2 for triangles and quadrilaterals. There face i is cell i."""
        return self._native.dimension()

    @property
    def vertex_count(self) -> int:
        """Unused vertices count too."""
        return self._native.counts()[0]

    @property
    def edge_count(self) -> int:
        return self._native.counts()[1]

    @property
    def face_count(self) -> int:
        return self._native.counts()[2]

    @property
    def cell_count(self) -> int:
        return self._native.counts()[3]

    @cached_property
    def points(self) -> Reals | None:
        """Three coordinates for each vertex, if the mesh has any."""
        points = self._native.points()
        return None if points is None else frozen(points.reshape(-1, 3))

    @cached_property
    def tags(self) -> Integers | None:
        """The tag of each cell. In a file it is that of its first physical group, or 0."""
        if not self._is_file:
            return None if self._tags is None else frozen(self._tags.astype(np.int64))
        tags = np.zeros(self.cell_count, np.int64)
        for dimension, tag, _ in self._native.groups()[::-1]:
            if dimension == self.dimension:
                tags[self._native.group_cells(tag)] = tag
        return frozen(tags)

    @cached_property
    def edges(self) -> Integers:
        """The two vertices of each edge, which runs from the first to the second."""
        return self._table("edges")

    @cached_property
    def faces(self) -> Integers:
        """The vertices of each face, in order round its normal."""
        return self._table("faces")

    @cached_property
    def cells(self) -> Integers:
        """The corners of each cell, as they were listed."""
        return self._table("cells")

    @cached_property
    def cell_edges(self) -> Signed:
        """The edges of each cell, ascending by their two corners, and positive from the earlier to the later."""
        return Signed(*map(frozen, _records.signed(self._table("cell_edges"))))

    @cached_property
    def cell_faces(self) -> Signed:
        """The faces of each cell, positive if they point out of it."""
        return Signed(*map(frozen, _records.signed(self._table("cell_faces"))))

    @cached_property
    def boundary(self) -> csr_array:
        """The faces of each component of the boundary, pointing out."""
        return self._give(2, self._native.boundary())

    @cached_property
    def node_tags(self) -> Array | None:
        """The tag in the Gmsh file of each vertex, but not of the copies that sheets add."""
        return frozen(tags[0]) if (tags := self._native.file_tags()) else None

    @cached_property
    def element_tags(self) -> Array | None:
        """The tag in the Gmsh file of each cell."""
        return frozen(tags[1]) if (tags := self._native.file_tags()) else None

    @property
    def original(self) -> "Mesh":
        """The mesh that this one was opened from along sheets, or else itself."""
        return self._original or self

    def origins(self, dimension: Literal[0, 1, 2]) -> Integers:
        """For each vertex (0), edge (1) or face (2) that opening has appended, its number in the original."""
        if dimension not in (0, 1, 2):
            raise ArgumentError(f"dimension is {dimension!r}, but must be 0, 1 or 2")
        return self._native.origins(dimension).astype(np.int64)

    def find_edges(self, pairs: ArrayLike) -> Signed:
        """The edge between each two vertices, positive if it runs from the first to the second."""
        return self._find(1, [integers("pairs", pairs, np.uint32, (None, 2))])

    def find_faces(self, vertices: Iterable[ArrayLike]) -> Signed:
        """The face that each row of vertices runs round, positive if it has their direction."""
        return self._find(2, vertices)

    def paths(self, vertices: Iterable[ArrayLike]) -> csr_array:
        """The chain of edges along each row of vertices."""
        return self._give(1, self._native.paths(False, *rows("vertices", vertices)))

    def cycles(self, vertices: Iterable[ArrayLike]) -> csr_array:
        """As `paths`, and back from each row's last vertex to its first."""
        return self._give(1, self._native.paths(True, *rows("vertices", vertices)))

    def group_cells(self, group: Group) -> Integers:
        """The cells with a tag or a name, ascending."""
        cells = [self._native.group_cells(tag) for tag in self._names.tags(self.dimension, group)]
        return np.unique(np.concatenate(cells)).astype(np.int64)

    def group_faces(self, group: Group) -> csr_array:
        """A surface that came with the mesh, as a batch of one chain."""
        return self._group_chain(2, group)

    def group_edges(self, group: Group) -> csr_array:
        """A curve that came with the mesh, as a batch of one chain."""
        return self._group_chain(1, group)

    def diagnose(self, tolerance: float | None = None) -> list[Defect]:
        """The coincident vertices and hanging nodes, which show volumes that were never joined.

        `tolerance` is a share of the shortest edge nearby, by default 1e-4.
        """
        return _records.defects(self._native.diagnose(tolerance))

    def report(self, surfaces: ChainsLike) -> list[SurfaceReport]:
        """The size, pieces and genus of each chain of faces."""
        return [SurfaceReport(*row) for row in self._native.report(self._take(2, "surfaces", surfaces))]

    def linking_matrix(self, cycles: ChainsLike) -> Integers:
        """The linking numbers of all pairs of cycles, which must not touch."""
        chains = self._take(1, "cycles", cycles)
        return self._native.linking_matrix(chains).reshape((len(chains[2]) - 1,) * 2)

    def cell_fields(self, circulation: ArrayLike) -> tuple[Reals, Reals]:
        """The value and the curl of an edge field, or of each of several, at the centre of each cell."""
        given = fields("circulation", circulation, self.edge_count)
        values, curls = self._native.cell_fields(given, len(np.atleast_2d(given)))
        shape = (*given.shape[:-1], self.cell_count, 3)
        return values.reshape(shape), curls.reshape(shape)

    def _table(self, which: str) -> Integers:
        entries, width = self._native.table(which)
        return frozen(entries.reshape(-1, width))

    def _find(self, dimension: int, vertices: Iterable[ArrayLike]) -> Signed:
        return _records.signed(self._native.find(dimension, *rows("vertices", vertices)))

    def _group_chain(self, dimension: int, group: Group) -> csr_array:
        if self._is_file:
            sparse = self._native.group_chain(dimension, self._names.tag(dimension, group))
        elif dimension == self.dimension:
            cells = self.group_cells(group)
            sparse = np.ones(len(cells)), cells, np.array([0, len(cells)])
        else:
            found, signs = self.original._find(dimension, self._names.vertices(dimension, group))
            if dimension == 1 and np.isin(found, self.origins(1)).any():
                raise ArgumentError(f"the curve {group!r} runs along a sheet, and does not tell on which side")
            sparse = signs, found, np.array([0, len(found)])
        chain = self._give(dimension, sparse)
        chain.sum_duplicates()
        return chain

    def _members(self, dimension: int, given: Array, groups: Groups) -> tuple[Array, Array]:
        """Edges or faces and groups of them, for the library. It knows only the groups of a file."""
        if self._is_file:
            return given, self._names.tags(dimension, groups)
        found = self.original._find(dimension, self._names.vertices(dimension, groups)).indices
        return np.concatenate([given, found.astype(np.uint32)]), np.empty(0, np.int32)

    def _take(self, dimension: int, name: str, chains: ChainsLike) -> Sparse:
        widths = self._native.counts()[dimension], self.original._native.counts()[dimension]
        return from_chains(name, chains, widths, "edges" if dimension == 1 else "faces")

    def _give(self, dimension: int, sparse: Sparse) -> csr_array:
        return to_chains(sparse, self._native.counts()[dimension])


def linking_matrix(polygons: Iterable[ArrayLike]) -> Integers:
    """The exact linking numbers of all pairs of closed polygons, each given by its points in order."""
    points = [reals(f"polygons[{k}]", polygon, (None, 3)) for k, polygon in enumerate(polygons)]
    return _native.linking_matrix(points).reshape(len(points), len(points))
