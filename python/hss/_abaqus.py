"""The element sets of an Abaqus file, which meshio's reader misplaces or cuts short in several ways."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ._arrays import Array
from ._errors import FileError


def _cards(path: Path) -> Iterator[tuple[str, dict[str, str], list[str]]]:
    """Each keyword with its parameters and the words of its data lines. Included files stand in their place."""
    lines = [line.strip() for line in path.read_text(errors="replace").splitlines()]
    text = "".join(f"\n{line}" for line in lines if not line.startswith("**"))
    for card in text.split("\n*")[1:]:
        head, _, data = card.partition("\n")
        keyword, *settings = head.split(",")
        parts = (setting.partition("=") for setting in settings)
        parameters = {key.strip().upper(): value.strip().strip('"') for key, _, value in parts}
        if keyword.strip().upper() == "INCLUDE":
            yield from _cards(path.parent / parameters["INPUT"])
        else:
            words = (word.strip().strip('"') for word in data.replace("\n", ",").split(","))
            yield keyword.strip().upper(), parameters, [word for word in words if word]


def read_sets(path: Path, mesh: Any) -> dict[str, Array]:
    """The members of each set, as places among all elements of the mesh that meshio has read from the file."""
    blocks = iter(mesh.cells)
    numbers: list[Array] = []
    # As in Abaqus, the case of a name does not matter, and a set that is listed again grows.
    spellings: dict[str, str] = {}
    members: dict[str, list[Array]] = {}
    node_lists = 0
    for keyword, parameters, words in _cards(path):
        node_lists += keyword == "NODE"
        if node_lists > 1 or (keyword == "INSTANCE" and words):
            raise FileError(f"{path}: meshio reads only a single *NODE list, and moves no instance; merge the parts")
        if keyword == "ELEMENT":
            if (block := next(blocks, None)) is None:
                raise FileError(f"{path}: meshio has not read all its *ELEMENT lists; put them into one file")
            numbers.append(np.array(words[:: 1 + block.data.shape[1]], np.int64))
            listed = numbers[-1:]
        elif keyword == "ELSET" and "GENERATE" in parameters:
            first, last, step = map(int, [*words, "1"][:3])
            listed = [np.arange(first, last + 1, step)]
        elif keyword == "ELSET":
            listed = [np.array([word for word in words if word.isdigit()], np.int64)]
            for other in (word for word in words if not word.isdigit()):
                if other.upper() not in members:
                    raise FileError(f"{path}: the set {parameters['ELSET']!r} lists {other!r}, which is no earlier set")
                listed += members[other.upper()]
        else:
            continue
        if name := parameters.get("ELSET"):
            spellings[name] = name.upper()
            members.setdefault(name.upper(), []).extend(listed)
    every = np.concatenate(numbers or [np.empty(0, np.int64)])
    return {name: np.flatnonzero(np.isin(every, np.concatenate(members[key]))) for name, key in spellings.items()}


def mend_sets(mesh: Any) -> dict[str, list[Any] | None]:
    """The members of each of the mesh's sets in each block, or None where the reader is seen to have lost them.

    Its traces are arrays of 32 bits that stand in several places, or that have the length of another block.
    """
    sizes = [len(block) for block in mesh.cells]

    def counts_up(entry: Any) -> bool:
        return getattr(entry, "dtype", None) == np.int32 and len(entry) > 0 and (entry == np.arange(len(entry))).all()

    last_holder = {id(entry): name for name, entries in mesh.cell_sets.items() for entry in entries}
    sets: dict[str, list[Any] | None] = {}
    for name, entries in mesh.cell_sets.items():
        sets[name] = own = list(entries)
        # A set of sets has an entry for some of those sets, not one for each block.
        if any(
            (isinstance(entry, list) and entry and np.ndim(entry[0]))
            or (counts_up(entry) and last_holder[id(entry)] != name)
            for entry in entries
        ):
            sets[name] = None
            continue
        for k, (entry, size) in enumerate(zip(entries, sizes, strict=False)):
            if not counts_up(entry):
                continue
            if sum(other is entry for other in entries) > 1:
                # Blocks that name the same set all get the members of the last.
                own[k] = np.arange(size)
            elif len(entry) != size and len(entry) in sizes[k + 1 :]:
                # A block that names no set shifts the sets of all later blocks.
                return dict.fromkeys(mesh.cell_sets)
    return sets
