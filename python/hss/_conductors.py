"""From conductors as a caller describes them to the lists that the library takes, for a basis and for coils alike."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ._arrays import Array, integers, reals
from ._errors import ArgumentError
from ._groups import Group, Groups, listed
from ._records import Coil, Port

_Port = tuple[list[float], list[float], int | None, float]


class Description:
    """The library knows a conductor by one tag, and takes its others as pairs with that one."""

    def __init__(self, conductors: Sequence[Groups], tags_of: Callable[[Group], list[int]]) -> None:
        self._tags_of = tags_of
        self._all = [[tag for group in listed(groups) for tag in tags_of(group)] for groups in conductors]
        if [] in self._all:
            raise ArgumentError(f"conductor {self._all.index([])} of the list has no tags")
        self.tags = [tags[0] for tags in self._all]
        further = {tags[0]: set(tags) for tags in self._all}
        for tags in self._all:
            if set(tags) != further[tags[0]]:
                raise ArgumentError(f"two different conductors start with the tag {tags[0]}; list another one first")

    def joined(self) -> Array:
        pairs = sorted({(tag, tags[0]) for tags in self._all for tag in tags if tag != tags[0]})
        return integers("tags", [tag for pair in pairs for tag in pair], np.int32)

    def conductivities(self, coils: Sequence[Coil]) -> list[tuple[int, float]]:
        found: list[tuple[int, float]] = []
        for tags, coil in zip(self._all, coils, strict=True):
            given = coil.conductivity
            if isinstance(given, Mapping):
                own = [(tag, value) for group, value in given.items() for tag in self._tags_of(group)]
                if strays := [tag for tag, _ in own if tag not in tags]:
                    raise ArgumentError(f"the coil {coil.tag!r} has a conductivity for the tag {strays[0]} of another")
            else:
                own = [] if given is None else [(tag, given) for tag in tags]
            found += [(tag, reals("conductivity", value, ()).item()) for tag, value in own]
        return found


def port(given: Port, conductor: int | None = None, current: float = 1.0) -> _Port:
    point, direction = reals("a port's point and direction", [_in_space(part) for part in given], (2, 3)).tolist()
    return point, direction, conductor, current


def _in_space(vector: Any) -> Any:
    """A point of a 2D mesh may lack its z."""
    return [*vector, 0.0] if np.shape(vector) == (2,) else vector


def ports_of(given: Port | Iterable[Port]) -> list[Port]:
    return [given] if isinstance(given, Port) else list(given)


def currents(coil: Coil, tag: int) -> tuple[float, list[_Port]]:
    """The library scales the currents of a coil's ports by its ampere-turns."""
    ports = ports_of(coil.ports)
    if not ports:
        return reals("ampere_turns", coil.ampere_turns, ()).item(), []
    each = reals("ampere_turns, one for each port,", np.atleast_1d(coil.ampere_turns), (len(ports),))
    return 1.0, [port(own, tag, current) for own, current in zip(ports, each.tolist(), strict=True)]
