"""The tags and the named sets of a `meshio.Mesh`, in one form, wherever the reader of its format has put them.

Elements are counted through all blocks, whatever their dimension.
"""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from . import _abaqus
from ._arrays import Array, integers
from ._errors import ArgumentError, FileError

TAG_KEYS = (
    "gmsh:physical",
    "netgen:index",
    "cell_tags",
    "medit:ref",
    "nastran:ref",
    "avsucd:material",
    "su2:tag",
    "ugrid:ref",
    "tetgen:ref",
    # Gmsh's own VTK files.
    "CellEntityIds",
)


@dataclass
class Labels:
    """What a file says of its elements."""

    tags: Array | None = None
    sets: dict[str, Array] = field(default_factory=dict)
    # Why a name is refused, and why one is served with a warning.
    refusals: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)


def _cell_data(mesh: Any, key: str) -> Array:
    if key not in mesh.cell_data:
        raise ArgumentError(f"the mesh has no cell data named {key!r}; there are {list(mesh.cell_data)}")
    tags = [integers(key, np.ravel(values), np.int32) for values in mesh.cell_data[key]]
    if [len(own) for own in tags] != [len(block) for block in mesh.cells]:
        raise ArgumentError(f"the cell data {key!r} must have one integer for each element")
    return np.concatenate(tags)


def of_mesh(mesh: Any, dimensions: Array, key: str | None) -> Labels:
    """`dimensions` has that of each element, and `key` names the cell data with the tags if the caller chose one."""
    labels = Labels()
    key = key or next((known for known in TAG_KEYS if known in mesh.cell_data), None)
    if key is not None:
        labels.tags = tags = _cell_data(mesh, key)
        if key in TAG_KEYS[:2]:
            _add_names(labels, mesh, tags, dimensions, is_netgen=key == "netgen:index")
        # Salome gives a tag to each combination of groups.
        families = getattr(mesh, "cell_tags", {}) if key == "cell_tags" else {}
        for name in dict.fromkeys(name for names in families.values() for name in names):
            labels.sets[name] = np.flatnonzero(np.isin(tags, [tag for tag in families if name in families[tag]]))
    elif isinstance(mesh.info, list):
        # Only the reader of Exodus leaves a list there. It keeps the blocks apart, but drops their numbers and names.
        labels.tags = _by_block(mesh, np.arange(len(mesh.cells)) + 1)
    _add_sets(labels, mesh)
    return labels


def read(path: str | PathLike[str]) -> Any:
    import meshio

    if Path(path).suffix == ".msh":
        raise ArgumentError("read a Gmsh file with hss.Mesh.read, and give any other .msh file as a meshio.Mesh")
    try:
        return meshio.read(path)
    except MemoryError:
        raise
    # meshio ends the program if its reader refuses a file.
    except (Exception, SystemExit) as error:
        raise FileError(f"{path}: meshio cannot read the file: {error!r}") from error


def of_file(path: str | PathLike[str], mesh: Any, dimensions: Array, key: str | None) -> Labels:
    """As `of_mesh`, with what meshio drops taken from the file itself."""
    if key is None and Path(path).suffix.lower() == ".inp":
        return Labels(sets=_abaqus.read_sets(Path(path), mesh))
    if key is None and isinstance(mesh.info, list):
        return _exodus_blocks(path, mesh)
    return of_mesh(mesh, dimensions, key)


def _by_block(mesh: Any, values: Array) -> Array:
    return np.repeat(values, [len(block) for block in mesh.cells])


def _exodus_blocks(path: str | PathLike[str], mesh: Any) -> Labels:
    import netCDF4

    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        places = [int(key.removeprefix("connect")) - 1 for key in file.variables if key.startswith("connect")]
        numbers = file["eb_prop1"][:]
        names = [row.tobytes() for row in file["eb_names"][:]] if "eb_names" in file.variables else []
    # meshio's own writer counts the blocks from zero, and some programs leave their numbers out.
    is_numbered = len(set(numbers.tolist())) == len(numbers) and numbers.min() >= 0
    block = _by_block(mesh, np.array(places))
    names = [name.partition(b"\0")[0].decode(errors="replace").strip() for name in names]
    sets = {name: np.flatnonzero((np.array(names) == name)[block]) for name in names if name}
    return Labels(numbers[block] if is_numbered else block + 1, sets)


def _add_names(labels: Labels, mesh: Any, tags: Array, dimensions: Array, is_netgen: bool) -> None:
    """meshio keeps only the last tag of each name, so an earlier tag without a name may have had the same."""
    named = {name: (int(at[0]), int(at[1])) for name, at in mesh.field_data.items() if np.shape(at) == (2,)}
    nameless = [
        [tag for tag in np.unique(tags[dimensions == own]).tolist() if tag > 0 and (tag, own) not in named.values()]
        for own in range(4)
    ]
    for dimension in range(4):
        names = [name for name in named if named[name][1] == dimension]
        for place, name in enumerate(names, 1):
            last = named[name][0]
            labels.sets[name] = np.flatnonzero((tags == last) & (dimensions == dimension))
            # Names stand in the order of their first tags, unless an earlier section of the file had them too.
            earlier = nameless[dimension + 1 :] if is_netgen else nameless[:dimension]
            first = 1 if any(earlier) else place
            if others := [tag for tag in nameless[dimension] if first <= tag < last]:
                loss = f"meshio keeps only the tag {last} of {name!r}, but the tags {others} may have that name too"
                if is_netgen:
                    labels.refusals[name] = f"{loss}; give tags, or use Mesh.from_ngsolve(ngsolve.Mesh(path))"
                else:
                    labels.doubts[name] = f"{loss}; give tags, or use Mesh.read(path)"


def _add_sets(labels: Labels, mesh: Any) -> None:
    starts = np.cumsum([0, *map(len, mesh.cells)])
    for name, entries in _abaqus.mend_sets(mesh).items():
        # Gmsh's reader keeps other things among the sets.
        if name.startswith("gmsh:"):
            continue
        # FLAC3D's reader counts through all blocks.
        runs_through = "cell_ids" in mesh.cell_data and name.startswith(("zone:", "face:"))
        members = [np.empty(0, np.int64)]
        is_sound = entries is not None
        for start, end, entry in zip(starts, starts[1:], entries or [], strict=False):
            members.append(np.asarray([] if entry is None else entry, np.int64) + (0 if runs_through else start))
            is_sound &= bool(((start <= members[-1]) & (members[-1] < end)).all())
        if is_sound:
            labels.sets[name] = np.unique(np.concatenate(members))
        else:
            labels.refusals[name] = (
                f"the set {name!r} does not fit the blocks of the mesh; meshio misreads such sets of Abaqus, so give "
                "Mesh.from_meshio the path of the file"
            )
