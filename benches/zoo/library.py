"""The calls of the C library that the comparison needs. A batch of chains is a matrix of rows."""

import ctypes
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

LEVELS = {"none": 1, "local": 2, "exact": 3}
PATH = Path(__file__).resolve().parents[2] / "target/release/libhss.so"


class Domain:
    """A mesh of tetrahedra and its tree, for a `with` statement."""

    def __init__(self, xyz: NDArray[np.float64], tets: NDArray[np.int32]) -> None:
        self.library = ctypes.CDLL(str(PATH))
        self.library.hss_last_error.restype = ctypes.c_char_p
        self.mesh, self.tree = ctypes.c_void_p(), ctypes.c_void_p()
        points, cells = np.ascontiguousarray(xyz, np.float64), np.ascontiguousarray(tets, np.int32)
        arrays = ctypes.c_int64(len(points)), points, ctypes.c_int64(len(cells)), cells
        self.call("mesh_create", *arrays, None, ctypes.byref(self.mesh))
        self.call("tree_build", self.mesh, None, ctypes.byref(self.tree))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.library.hss_tree_destroy(self.tree)
        self.library.hss_mesh_destroy(self.mesh)

    def call(self, name: str, *arguments: Any) -> None:
        plain = (a.ctypes if isinstance(a, np.ndarray) else a for a in arguments)
        if getattr(self.library, f"hss_{name}")(*plain):
            raise RuntimeError(f"hss_{name}: {self.library.hss_last_error().decode()}")

    def count(self, dimension: int) -> int:
        n = ctypes.c_int64()
        self.call("mesh_count", self.mesh, dimension, ctypes.byref(n))
        return n.value

    def lists(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """The vertices of the edges and of the faces."""
        edges, faces = (np.empty((self.count(d), d + 1), np.int32) for d in (1, 2))
        self.call("mesh_edges", self.mesh, edges)
        self.call("mesh_faces", self.mesh, 3, faces)
        return edges, faces

    def basis(self, name: str, level: str) -> csr_array:
        """The result of hss_cuts, hss_cohomology or hss_loops."""
        chains, n, terms = ctypes.c_void_p(), ctypes.c_int64(), ctypes.c_int64()
        self.call(name, self.tree, np.array([8, LEVELS[level]], np.int32), ctypes.byref(chains))
        self.call("chains_size", chains, ctypes.byref(n), ctypes.byref(terms))
        offsets = np.empty(n.value + 1, np.int64)
        indices, values = np.empty((2, terms.value), np.int32)
        self.call("chains_copy", chains, offsets, indices, values)
        self.library.hss_chains_destroy(chains)
        shape = n.value, self.count(2 if name == "cuts" else 1)
        return csr_array((values.astype(np.int64), indices, offsets), shape)
