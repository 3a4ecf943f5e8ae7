"""The small records that calls take and return."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Array, Integers, Reals
from ._errors import variant
from ._groups import Groups

JUMP = np.dtype([(field, np.int64) for field in ("cell", "corner", "vertex", "value")])


class Port(NamedTuple):
    """A point in a conductor and a direction: "this current passes here, this way".

    It stands for the section in the plane through the point and across the direction, or for the terminal on which the
    point lies.
    """

    point: ArrayLike
    direction: ArrayLike


@dataclass(frozen=True)
class Coil:
    """A conductor and its currents.

    tag: the tag or name of its cells, or a list of several.
    ampere_turns: the current through each piece, which has one loop or two terminals; or with `ports`, one for each.
    massive: it has the current of least loss. By default it is stranded, and as uniform as its section allows.
    closed: it has no terminals, even where it reaches the boundary.
    direction: a positive current has its magnetic moment, or its way between the terminals, on the side of this
        vector. By default the largest component is positive.
    ports: where the currents pass. What they leave free is settled by least loss.
    conductivity: one for all its tags, or one for each by tag or name. The default is 1.
    """

    tag: Groups
    ampere_turns: ArrayLike
    _: KW_ONLY
    massive: bool = False
    closed: bool = False
    direction: ArrayLike = (0, 0, 0)
    ports: Sequence[Port] = ()
    conductivity: float | Mapping[Any, float] | None = None


class Direction(NamedTuple):
    """The way in which a conductor's positive current runs.

    `kind` is "moment", "terminals", "normal" or "port" if the sign is fixed. Otherwise it is "tie", "vanishing",
    "several_loops", "no_loop" or "no_coordinates", and `advice` says what would fix it.
    """

    kind: str
    vector: Reals
    advice: str | None


class _CoilFields(NamedTuple):
    circulation: Reals
    flux: Reals
    directions: list[Direction]


class CoilSource(_CoilFields):
    """The source field T on the edges, the current through each face, and the direction of each coil.

    Beside these three, `resistances` has for each coil the matrix R between its ports, or without ports its one
    resistance as a 1 × 1 matrix. Currents I have the loss I @ R @ I. A stranded coil counts as a single turn.
    """

    resistances: Sequence[Reals] = ()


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
