"""Names for tags, and the tagged edges and faces that came with a mesh from another package."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from ._arrays import Array, integers
from ._errors import ArgumentError, warn

Group: TypeAlias = int | np.integer[Any] | str
Groups: TypeAlias = Group | Iterable[Group]


def listed(groups: Groups) -> list[Group]:
    return list(groups) if isinstance(groups, Iterable) and not isinstance(groups, str) else [groups]


@dataclass
class Names:
    """Keys start with a dimension. A name may stand for several tags."""

    tags_of: dict[tuple[int, str], list[int]] = field(default_factory=dict)
    # The vertices of the elements with each tag, in rows or blocks. The library holds those of a Gmsh file itself.
    elements: dict[tuple[int, int], list[Any]] = field(default_factory=dict)
    # Why a name cannot be served, and why one is served with a warning.
    refusals: dict[tuple[int, str], str] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)

    def tags(self, dimension: int, groups: Groups) -> Array:
        tags: list[Any] = []
        for group in listed(groups):
            tags += self._named(dimension, group) if isinstance(group, str) else [group]
        return integers("tags", tags, np.int32)

    def tag(self, dimension: int, group: Group) -> int:
        """For a call that takes one tag."""
        tags = self.tags(dimension, [group])
        if len(tags) > 1:
            raise ArgumentError(f"{group!r} has the tags {tags.tolist()}, but here it must have a single one")
        return int(tags[0])

    def vertices(self, dimension: int, groups: Groups) -> list[Any]:
        found = []
        for tag in self.tags(dimension, groups).tolist():
            if (dimension, tag) not in self.elements:
                known = sorted(other for own, other in self.elements if own == dimension)
                raise ArgumentError(f"no group of dimension {dimension} has the tag {tag}; the tags are {known}")
            found += self.elements[dimension, tag]
        return found

    def _named(self, dimension: int, name: str) -> list[int]:
        if (dimension, name) in self.refusals:
            raise ArgumentError(self.refusals[dimension, name])
        if (dimension, name) not in self.tags_of:
            known = sorted(other for own, other in self.tags_of if own == dimension)
            raise ArgumentError(f"no group of dimension {dimension} is named {name!r}; the names are {known}")
        if name in self.doubts:
            warn("Input", self.doubts[name])
        return self.tags_of[dimension, name]
