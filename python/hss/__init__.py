"""Cuts, thick cuts, Seifert surfaces, source fields and vector potentials on finite-element meshes.

Make a `Mesh`, and a `Tree` on some of its regions. Every service is a method of the tree:

    tree = hss.Tree(hss.Mesh(cells, points=xyz, tags=tags), regions=[1])
    basis = tree.basis(conductors=[2, 3])
    tree.betti, basis.cuts, basis.thick_cuts, basis.loops

Indices count from zero. A batch of chains is a SciPy sparse array, with a row for each chain and a column for each edge
or face.
"""

from . import _help
from ._basis import Basis
from ._errors import (
    ArgumentError,
    Error,
    FileError,
    MeshError,
    NotABoundaryError,
    NotACycleError,
    NotInternalError,
    NotSolenoidalError,
    UnsupportedError,
)
from ._errors import Warning as Warning  # Not in __all__, where it would hide the built-in.
from ._gmsh import compute_homology
from ._mesh import Mesh, linking_matrix
from ._native import __version__
from ._records import Coil, Port
from ._tree import Tree

__all__ = [
    "ArgumentError",
    "Basis",
    "Coil",
    "Error",
    "FileError",
    "Mesh",
    "MeshError",
    "NotABoundaryError",
    "NotACycleError",
    "NotInternalError",
    "NotSolenoidalError",
    "Port",
    "Tree",
    "UnsupportedError",
    "__version__",
    "compute_homology",
    "linking_matrix",
]

for _name in {*__all__, "Warning"} - {"__version__"}:
    _help.present(globals()[_name], __name__)
