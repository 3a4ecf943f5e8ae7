"""The small records that calls take and return."""

from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Array, Integers, Reals
from ._errors import variant

JUMP = np.dtype([(field, np.int64) for field in ("cell", "corner", "vertex", "value")])


@dataclass(frozen=True)
class Coil:
    """A conductor with one loop or two terminals, and the current through its section.

    `tag` is the tag or name of its cells. A `massive` coil has the current of least loss; by default it is stranded,
    with a density as uniform as its section allows. A `closed` coil has no terminals, even where it reaches the
    boundary. A positive current has its magnetic moment, or its way between the terminals, on the side of `direction`;
    by default the largest component of that vector is positive.
    """

    tag: int | str
    ampere_turns: float
    _: KW_ONLY
    massive: bool = False
    closed: bool = False
    direction: ArrayLike = (0, 0, 0)


class Direction(NamedTuple):
    """The way in which a conductor's positive current runs.

    `kind` is "moment", "terminals" or "normal" if the sign is fixed. Otherwise it is "tie", "vanishing",
    "several_loops", "no_loop" or "no_coordinates", and `advice` says what would fix it.
    """

    kind: str
    vector: Reals
    advice: str | None


class CoilSource(NamedTuple):
    """The source field T on the edges, the current through each face, and the direction of each coil."""

    circulation: Reals
    flux: Reals
    directions: list[Direction]


class DensitySource(NamedTuple):
    """The source field T on the edges, the current through each face, and the relative change that removed sources."""

    circulation: Reals
    flux: Reals
    change: float


class Signed(NamedTuple):
    """Edges or faces, and 1 or −1 for each. Padding has the index −1 and the sign 0."""

    indices: Integers
    signs: Integers


class Defect(NamedTuple):
    """A vertex that is "coincident" with the vertex `other`, hangs "on_edge" or "on_face" `other`, or has an edge
    that "crosses" the edge `other`."""

    vertex: int
    kind: str
    other: int | None


class SurfaceReport(NamedTuple):
    """A chain of faces in figures. `area` is None without coordinates, and `genus` if the surface meets itself."""

    faces: int
    area: float | None
    largest_coefficient: int
    pieces: int
    self_intersecting: bool
    genus: int | None


def directions(found: list[tuple[str, list[float], str | None]]) -> list[Direction]:
    return [Direction(variant(kind)[0], np.array(vector), advice) for kind, vector, advice in found]


def defects(found: list[tuple[int, str]]) -> list[Defect]:
    return [Defect(vertex, *variant(defect)) for vertex, defect in found]


def jumps(found: list[Array]) -> list[NDArray[np.void]]:
    return [flat.view(JUMP) for flat in found]


def signed(packed: Integers) -> Signed:
    """From twice the index, plus one if negative."""
    return Signed(packed >> 1, np.where(packed < 0, 0, 1 - 2 * (packed & 1)))
