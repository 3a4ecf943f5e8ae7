"""A basis, with its parts as sparse arrays."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from . import _native, _records
from ._arrays import ChainsLike, Integers, to_chains
from ._groups import Group
from ._mesh import Mesh
from ._records import Direction


class Basis:
    """Cuts, thick cuts and loops that belong together, b₁ of each. `Tree.basis` makes one.

    Loop i crosses cut i once along its normal, and thick cut i sums to 1 round it. For the other cuts both are 0.
    """

    def __init__(self, native: _native.Basis, tree: _native.Tree, mesh: Mesh, conductors: list[Group]) -> None:
        self._native, self._tree, self._mesh, self._conductors = native, tree, mesh, conductors

    def __repr__(self) -> str:
        return f"<hss.Basis of {len(self.labels)} loops>"

    @property
    def mesh(self) -> Mesh:
        """The tree's mesh."""
        return self._mesh

    @cached_property
    def cuts(self) -> csr_array:
        """Surfaces of faces with their rims on the boundary, across which a scalar potential jumps."""
        return self._chains(2, "cuts")

    @cached_property
    def cut_paths(self) -> csr_array:
        """The cuts of a 2D domain: paths of edges, which loop i crosses from right to left."""
        return self._chains(1, "cut_paths")

    @cached_property
    def rims(self) -> csr_array:
        """The cycles of edges that bound the cuts."""
        return self._chains(1, "rims")

    @cached_property
    def thick_cuts(self) -> csr_array:
        """Fields on the edges without curl: H for a unit current through each loop, up to a gradient."""
        return self._chains(1, "thick_cuts")

    @cached_property
    def fields(self) -> csr_array:
        """Thick cuts with real values, which every domain has. With antiperiodic faces an end ring needs halves."""
        chains, scales = self._native.fields()
        fields = self._mesh._give(1, chains)
        values = fields.data * np.repeat(scales, np.diff(fields.indptr))
        return csr_array((values, fields.indices, fields.indptr), fields.shape)

    @cached_property
    def loops(self) -> csr_array:
        """Cycles of edges, or paths that end on Γ."""
        return self._chains(1, "loops")

    @cached_property
    def tubes(self) -> csr_array:
        """b₂ fields on the faces without sources, each of which carries a unit flux out of a cavity."""
        return self._chains(2, "tubes")

    @cached_property
    def closed_surfaces(self) -> csr_array:
        """b₂ surfaces that are closed or end on Γ. The flux of tube i through surface i is 1, and else 0."""
        return self._chains(2, "closed_surfaces")

    @cached_property
    def jumps(self) -> list[NDArray[np.void]]:
        """For each thick cut, what a nodal solver adds to the potential per unit of current: a structured array with
        the fields "cell", "corner", "vertex" and "value"."""
        return _records.jumps(self._native.jumps())

    @cached_property
    def labels(self) -> list[Group | None]:
        """For each loop, the conductor that it encircles, as you named it, or None."""
        return [None if place is None else self._conductors[place] for place in self._native.labels()]

    @cached_property
    def directions(self) -> list[Direction]:
        """For each conductor, the way in which a positive current through its loop runs."""
        return _records.directions(self._native.directions())

    def classes(self, cycles: ChainsLike) -> csr_array:
        """Each cycle as multiples of the loops. The columns from b₁ on are for the groups of `Tree.torsion`."""
        found = self._native.classes(self._mesh._take(1, "cycles", cycles))
        betti, torsion = self._tree.homology()
        return to_chains(found, betti[1] + len(torsion))

    def cut_bottlenecks(self) -> tuple[Integers, csr_array]:
        """For each cut, the least largest coefficient that its class allows, and the faces crossed by a loop of cells
        that proves it. A finer mesh helps along that loop."""
        least, loops = self._native.bottlenecks(False)
        return least.astype(np.int64), self._mesh._give(2, loops)

    def thick_cut_bottlenecks(self) -> tuple[Integers, csr_array]:
        """As `cut_bottlenecks`, for the thick cuts and with loops of edges."""
        least, loops = self._native.bottlenecks(True)
        return least.astype(np.int64), self._mesh._give(1, loops)

    def _chains(self, dimension: int, which: str) -> csr_array:
        return self._mesh._give(dimension, self._native.chains(which))
