"""Failures as exceptions: a class for each kind that a program may want to tell from the others."""

import re
from typing import NamedTuple


class Culprit(NamedTuple):
    """Something that a message names, such as ("vertex", 7), ("conductor", 2) or ("gamma", None)."""

    kind: str
    number: int | None


class Error(Exception):
    """A failure of hss. `culprits` holds what the message names, in its order."""

    culprits: tuple[Culprit, ...] = ()


class ArgumentError(Error, ValueError):
    """An index is out of range, lengths disagree, or an option makes no sense."""


class MeshError(Error, ValueError):
    """The cells form no mesh."""


class NotACycleError(Error, ValueError):
    """A chain that must be closed has a boundary."""


class NotABoundaryError(Error, ValueError):
    """A cycle bounds no surface in the domain."""


class NotInternalError(Error, ValueError):
    """A cycle has no surface without boundary faces."""


class NotSolenoidalError(Error, ValueError):
    """A field of fluxes has a source."""


class UnsupportedError(Error):
    """The result has no meaning on this mesh."""


class FileError(Error, OSError):
    """A file is missing, damaged or of another format."""


_CLASSES = {kind.__name__.removesuffix("Error"): kind for kind in Error.__subclasses__()} | {"Io": FileError}


def class_of(kind: str) -> type[Error]:
    """The class for a variant of Rust's `ErrorKind`."""
    return _CLASSES.get(kind, Error)


def variant(spelt: str) -> tuple[str, int | None]:
    """The name and the number in a variant as Rust spells it: "OnEdge(Edge(3))" gives ("on_edge", 3)."""
    name, _, rest = spelt.partition("(")
    number = re.search(r"-?\d+", rest)
    return re.sub(r"\B(?=[A-Z])", "_", name).lower(), int(number[0]) if number else None


def exception(kind: str, message: str, culprits: list[str]) -> Exception:
    """What the compiled module raises for an error of the library."""
    if kind == "Memory":
        return MemoryError(message)
    error = class_of(kind)(message)
    error.culprits = tuple(Culprit(*variant(culprit)) for culprit in culprits)
    return error
