"""Meshes of cubes and squares, and incidences that use only the vertices of edges and faces."""

import itertools
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

import hss

Array = NDArray[Any]
Result = TypeVar("Result")
AIR, RING = 1, 2
CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])
SIX_TETRAHEDRA = [[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6], [0, 7, 4, 6], [0, 4, 5, 6], [0, 5, 1, 6]]


def grid(*counts: int) -> tuple[Array, Array]:
    """The cells and the points of a block of unit cubes or squares."""
    shape, dimension = tuple(n + 1 for n in counts), len(counts)
    corners = np.indices(counts).reshape(dimension, -1).T[:, None] + CUBE[: 2**dimension, :dimension]
    return np.ravel_multi_index(tuple(corners.T), shape).T, np.indices(shape).reshape(dimension, -1).T.astype(float)


def ring_arrays(tetrahedra: bool = False) -> tuple[Array, Array, Array]:
    """A ring of eight cubes round the z direction, in the middle of 5 × 5 × 3."""
    cells, points = grid(5, 5, 3)
    offset = abs(points[cells].mean(1) - [2.5, 2.5, 1.5])
    tags = np.where((offset[:, :2].max(1) == 1) & (offset[:, 2] == 0), RING, AIR)
    return (cells[:, SIX_TETRAHEDRA].reshape(-1, 4), points, tags.repeat(6)) if tetrahedra else (cells, points, tags)


def ring(tetrahedra: bool = False) -> hss.Mesh:
    return hss.Mesh(*ring_arrays(tetrahedra))


def round_the_ring(mesh: hss.Mesh) -> csr_array:
    """A cycle that a current with its moment along +z passes by the right-hand rule."""
    return mesh.cycles([[at(mesh, x, 2, z) for x, z in [(3, 1), (3, 2), (4, 2), (4, 1)]]])


def points(mesh: hss.Mesh) -> Array:
    assert mesh.points is not None
    return mesh.points


def at(mesh: hss.Mesh, *place: float) -> int:
    return int(np.flatnonzero((points(mesh) == place).all(1))[0])


def centres(mesh: hss.Mesh, table: Array) -> Array:
    return np.asarray(points(mesh)[table].mean(1))


def gradient(mesh: hss.Mesh) -> csr_array:
    n = mesh.edge_count
    return csr_array((np.tile([-1, 1], n), mesh.edges.flatten(), 2 * np.arange(n + 1)), (n, mesh.vertex_count))


def curl(mesh: hss.Mesh) -> csr_array:
    edges = {(a, b): (k, 1) for k, (a, b) in enumerate(mesh.edges.tolist())}
    edges |= {(b, a): (k, -1) for (a, b), (k, _) in edges.items()}
    faces = ([v for v in face if v >= 0] for face in mesh.faces.tolist())
    terms = [(f, *edges[step]) for f, face in enumerate(faces) for step in itertools.pairwise([*face, face[0]])]
    rows, columns, signs = np.transpose(terms)
    return csr_array((signs, (rows, columns)), (mesh.face_count, mesh.edge_count))


def areas(mesh: hss.Mesh) -> Array:
    """The area times the normal of each face, if all have one shape."""
    corners = points(mesh)[mesh.faces]
    return np.asarray(np.cross(corners, np.roll(corners, -1, 1)).sum(1) / 2)


def dense(chains: csr_array) -> Any:
    return chains.toarray().tolist()


def heard(job: Callable[[], Result]) -> tuple[Result, list[str]]:
    """The result of a job, and the kinds of its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = job()
    return result, [getattr(warning.message, "kind", "") for warning in caught]
