"""Checks of bases that use only coordinates and the vertices of edges, faces and cells.

If b1 closed chains meet b1 loops in the identity matrix, both are bases over the integers. A thick
cut is summed along a loop. For a cut, the loop is moved into the cells and its crossings counted.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, eye_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

Array = NDArray[Any]
EDGES = np.array([[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]])
FACES = np.array([[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]])


def places(rows: Array, table: Array) -> Array:
    """The place of each row in a table. Both list vertices in ascending order."""
    shape = (int(table.max()) + 1,) * table.shape[1]
    wanted, keys = (np.ravel_multi_index(tuple(x.T), shape) for x in (rows, table))
    order = np.argsort(keys)
    found = order[np.searchsorted(keys[order], wanted)]
    if (keys[found] != wanted).any():
        raise ValueError("the library's list lacks an edge or a face")
    return np.asarray(found)


def matrix(columns: Array, signs: list[int], width: int) -> csr_array:
    """Each row has the same signs, in its own columns."""
    starts = np.arange(0, columns.size + 1, len(signs))
    values = np.resize(signs, columns.size)
    return csr_array((values, columns.flatten(), starts), (len(starts) - 1, width))


def is_identity(square: csr_array, n: int) -> bool:
    return bool(square.shape == (n, n) and (square - eye_array(n)).count_nonzero() == 0)


class Laws:
    """The incidences of a mesh whose boundary is a manifold and whose b1 is known."""

    def __init__(self, xyz: Array, tets: Array, edges: Array, faces: Array, b1: int) -> None:
        tets, self.b1 = np.sort(tets, 1), b1
        self.ends = matrix(edges, [-1, 1], len(xyz))
        face_edges = places(faces[:, [[0, 1], [1, 2], [0, 2]]].reshape(-1, 2), edges)
        self.rims = matrix(face_edges, [1, 1, -1], len(edges))
        # Side 4c + k of cell c lies opposite its corner 4c + k.
        face_of = places(tets[:, FACES].reshape(-1, 3), faces)
        self.outer_faces = np.bincount(face_of) == 1
        self.inner_edges = abs(self.rims).T @ self.outer_faces == 0
        sides = np.argsort(face_of, kind="stable")
        pairs = sides[~self.outer_faces[face_of[sides]]].reshape(-1, 2)
        self.parent, self.entry = self.stars(pairs, tets.size)
        self.face_of = face_of

        a, b, c = (xyz[faces[face_of, k]] for k in range(3))
        heights = np.einsum("ij,ij->i", np.cross(b - a, c - a), xyz[tets.ravel()] - a)
        self.inwards = np.sign(heights).astype(np.int64)
        # For each edge, the two corners at its ends in one of its cells.
        self.corners = np.empty((len(edges), 2), np.int64)
        corners = (4 * np.arange(len(tets))[:, None, None] + EDGES).reshape(-1, 2)
        self.corners[places(tets.ravel()[corners], edges)] = corners

    @staticmethod
    def stars(pairs: Array, n: int) -> tuple[Array, Array]:
        """A tree on the corners at each vertex: each one's parent, and the side that leads to it.

        A root has the parent n.
        """
        near, far = ((s[:, None] // 4 * 4 + FACES[s % 4]).ravel() for s in pairs.T)
        links = csr_array((np.ones(len(near), bool), (near, far)), (n, n))
        roots = np.unique(connected_components(links, directed=False)[1], return_index=True)[1]
        ends = np.r_[near, np.full(len(roots), n)], np.r_[far, roots]
        links = csr_array((np.ones(len(ends[0]), bool), ends), (n + 1, n + 1))
        parent, entry = breadth_first_order(links, n, directed=False)[1], np.zeros(n, np.int64)
        for own, other, sides in ((near, far, pairs[:, 0]), (far, near, pairs[:, 1])):
            is_link = parent[own] == other
            entry[own[is_link]] = np.repeat(sides, 3)[is_link]
        return parent, entry

    def crossings(self, loops: csr_array) -> csr_array:
        """The faces that each loop crosses when its vertices move to the roots of their trees."""
        used = np.unique(loops.indices)
        edge, corner = np.repeat(used, 2), self.corners[used].ravel()
        sign, shape = np.resize([1, -1], len(edge)), (len(self.corners), len(self.outer_faces))
        steps = csr_array(shape, dtype=np.int64)
        while (going := self.parent[corner] < len(self.entry)).any():
            edge, corner, sign = edge[going], corner[going], sign[going]
            side = self.entry[corner]
            steps += csr_array((sign * self.inwards[side], (edge, self.face_of[side])), shape)
            corner = self.parent[corner]
        return loops @ steps

    def hold(self, name: str, basis: csr_array, loops: csr_array) -> bool:
        """True if the loops and the "cuts" or the "cohomology" are dual bases."""
        if (loops @ self.ends).count_nonzero():
            return False
        if name == "cohomology":
            return not (basis @ self.rims.T).count_nonzero() and is_identity(loops @ basis.T, self.b1)
        rims = basis @ self.rims
        if self.inner_edges[rims.nonzero()[1]].any() or self.outer_faces[basis.indices].any():
            return False
        return is_identity(self.crossings(loops) @ basis.T, self.b1)
