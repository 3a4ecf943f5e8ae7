"""The periodic pairs that came with a mesh from another package."""

from dataclasses import dataclass

from ._arrays import Array
from ._errors import ArgumentError, warn


@dataclass(frozen=True)
class Periods:
    """Either the pairs and maps that every tree on the mesh applies, or the warning for a tree that applies none."""

    pairs: tuple[Array, Array] | None = None
    warning: str | None = None

    def of_tree(self, pairs: Array, maps: Array) -> tuple[Array, Array]:
        """The pairs and maps of a tree to which the caller gave these."""
        if self.pairs is not None and len(pairs):
            raise ArgumentError("the mesh was made with periodic=True and has its own pairs; give no periodic_pairs")
        if self.warning is not None and not len(pairs):
            warn("Periodic", self.warning)
        return self.pairs or (pairs, maps)
