"""Failures as exceptions, with a class for each kind that a program may want to tell from the others; and warnings."""

import re
import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType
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
    """The result cannot be had here.

    `reason` is "undefined" if it does not exist on this kind of domain; "pinch", "bound" or "cells" if it does not on
    this mesh; and "not_built" if hss cannot find it yet.
    """

    reason: str = "not_built"


class FileError(Error, OSError):
    """A file is missing, damaged or of another format."""


class Warning(UserWarning):
    """A doubt about a result that is returned all the same.

    `kind` is "unjoined", "sign", "periodic", "circulation" or, for another package's mesh, "input". `culprits` holds
    what the message names.
    """

    kind: str = ""
    culprits: tuple[Culprit, ...] = ()


_NAMES: ContextVar[Mapping[int, str] | None] = ContextVar("names", default=None)

_CLASSES = {kind.__name__.removesuffix("Error"): kind for kind in Error.__subclasses__()} | {"Io": FileError}


def class_of(kind: str) -> type[Error]:
    """The class for a variant of Rust's `ErrorKind`."""
    return _CLASSES.get(kind, Error)


def variant(spelt: str) -> tuple[str, int | None]:
    """The name and the number in a variant as Rust spells it: "OnEdge(Edge(3))" gives ("on_edge", 3)."""
    name, _, rest = spelt.partition("(")
    number = re.search(r"-?\d+", rest)
    return re.sub(r"\B(?=[A-Z])", "_", name).lower(), int(number[0]) if number else None


@contextmanager
def naming(tags: Sequence[int], groups: Sequence[object]) -> Iterator[None]:
    """Lets messages use the names by which the caller gave the conductors with these tags."""
    token = _NAMES.set({tag: group for tag, group in zip(tags, groups, strict=True) if isinstance(group, str)})
    try:
        yield
    finally:
        _NAMES.reset(token)


def _with_names(message: str) -> str:
    names = _NAMES.get() or {}

    def named(found: re.Match[str]) -> str:
        return f'{found[0]} "{names[int(found[1])]}"' if int(found[1]) in names else found[0]

    # A conductor of a file has its name already.
    return re.sub(r'\bconductor (-?\d+)\b(?! ")', named, message)


def exception(kind: str, message: str, culprits: list[str], reason: str | None) -> Exception:
    """What the compiled module raises for an error of the library."""
    if kind == "Memory":
        return MemoryError(message)
    error = class_of(kind)(_with_names(message))
    error.culprits = tuple(Culprit(*variant(culprit)) for culprit in culprits)
    if isinstance(error, UnsupportedError) and reason:
        error.reason = variant(reason)[0]
    return error


def warn(kind: str, message: str, culprits: Sequence[str] = ()) -> None:
    """Gives a warning of a kind of Rust's `WarningKind`, at the caller's line outside this package."""
    warning = Warning(_with_names(message))
    warning.kind = variant(kind)[0]
    warning.culprits = tuple(Culprit(*variant(culprit)) for culprit in culprits)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(warning, stacklevel=level)
