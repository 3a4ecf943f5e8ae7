"""Bases as physical groups of the model that Gmsh has open."""

import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _cells
from ._arrays import Integers, Shrink
from ._basis import Basis
from ._errors import ArgumentError, UnsupportedError, warn
from ._groups import Group, Groups, listed
from ._mesh import Mesh
from ._tree import Tree

Kind: TypeAlias = Literal["cuts", "thick_cuts", "loops", "tubes", "closed_surfaces"]

DIMENSIONS = {"cuts": 2, "thick_cuts": 1, "loops": 1, "tubes": 2, "closed_surfaces": 2}
# Gmsh's type of element for each number of corners.
ELEMENT_TYPES = {2: 1, 3: 2, 4: 3}
# The whole mesh with its own tags, whatever the user has set.
WRITING = {
    "Mesh.MshFileVersion": 4.1,
    "Mesh.Binary": 1,
    "Mesh.SaveAll": 1,
    "Mesh.ScalingFactor": 1,
    "Mesh.PartitionSplitMeshFiles": 0,
    "General.Verbosity": 2,
}


def _read(gmsh: Any, regions: list[Group], threads: int | None) -> Mesh:
    """Through a file, which brings overlapping groups and periodic links, and lets messages name Gmsh's tags."""
    before = {name: gmsh.option.getNumber(name) for name in WRITING}
    with tempfile.TemporaryDirectory() as folder:
        try:
            for name, value in WRITING.items():
                gmsh.option.setNumber(name, value)
            gmsh.write(str(Path(folder, "model.msh")))
        finally:
            for name, value in before.items():
                gmsh.option.setNumber(name, value)
        return Mesh.read(Path(folder, "model.msh"), regions, threads=threads)


def _add(gmsh: Any, mesh: Mesh, dimension: int, chain: Any, name: str) -> tuple[int, int]:
    """A new entity and group, with c copies of each edge or face that has the coefficient c."""
    assert mesh.node_tags is not None
    groups = gmsh.model.getPhysicalGroups()
    entity = gmsh.model.addDiscreteEntity(dimension)
    table = mesh.edges if dimension == 1 else mesh.faces
    for corners, copies, _ in _cells.pieces(table, (chain.data, chain.indices, chain.indptr)):
        nodes = mesh.node_tags[np.repeat(corners, copies, 0)].ravel()
        gmsh.model.mesh.addElementsByType(entity, ELEMENT_TYPES[corners.shape[1]], [], nodes)
    tag = gmsh.model.addPhysicalGroup(dimension, [entity], max((tag for _, tag in groups), default=0) + 1, name)
    # Gmsh drops a name that it has already.
    if gmsh.model.getPhysicalName(dimension, tag) != name:
        gmsh.model.setPhysicalName(dimension, tag, f"{name} #{tag}")
    return dimension, tag


def _is_group(gmsh: Any, dimension: int, group: Group) -> bool:
    tags = [tag for _, tag in gmsh.model.getPhysicalGroups(dimension)]
    return group in tags or group in [gmsh.model.getPhysicalName(dimension, tag) for tag in tags]


def _cells_of(mesh: Mesh, groups: list[Group]) -> Integers:
    return np.unique(np.concatenate([mesh.group_cells(group) for group in groups]))


def _split_subdomain(
    gmsh: Any, mesh: Mesh, regions: list[Group], given: list[Group]
) -> tuple[list[Group], list[Group]]:
    """The groups of cells in a subdomain, and those of one dimension less. As in Gmsh, a tag means both."""
    solids: list[Group] = []
    walls: list[Group] = []
    for group in given:
        is_solid = _is_group(gmsh, mesh.dimension, group)
        is_wall = _is_group(gmsh, mesh.dimension - 1, group)
        # One of the regions is not meant if its tag has another meaning.
        if is_solid and not (is_wall and group in regions):
            solids.append(group)
            if is_wall:
                warn("Input", f"the subdomain {group!r} means groups of two dimensions; give a name for one")
        if is_wall or not is_solid:
            walls.append(group)
    return solids, walls


def _gamma(mesh: Mesh, regions: list[Group], solids: list[Group], walls: list[Group]) -> dict[str, Any]:
    """The arguments of `Tree` for a subdomain. Its cells count by the sides that the domain has too."""
    if not solids:
        return {"gamma_groups": walls}
    is_flat = mesh.dimension == 2
    sides = (mesh.cell_edges if is_flat else mesh.cell_faces).indices
    domain = _cells_of(mesh, regions) if regions else np.arange(mesh.cell_count)
    subdomain = _cells_of(mesh, solids)

    def shared(table: Integers) -> Integers:
        return np.setdiff1d(np.intersect1d(table[domain], table[subdomain]), [-1])

    gamma = shared(sides)
    named = [(mesh.group_edges if is_flat else mesh.group_faces)(wall).indices for wall in walls]
    corners = (mesh.edges if is_flat else mesh.faces)[np.concatenate([gamma, *named])]
    if not len(gamma) or np.setdiff1d(shared(mesh.cells), corners).size:
        raise UnsupportedError(f"the subdomain {solids} must meet the domain, and only in whole sides of its cells")
    return {"gamma_groups": walls, "gamma_edges" if is_flat else "gamma_faces": gamma}


def _chains(basis: Basis, kind: str, is_flat: bool) -> tuple[int, Any]:
    return (1, basis.cut_paths) if kind == "cuts" and is_flat else (DIMENSIONS[kind], getattr(basis, kind))


def compute_homology(
    kinds: Kind | Iterable[Kind],
    regions: Groups = (),
    *,
    gamma_groups: Groups = (),
    periodic_groups: Groups = (),
    conductors: Groups = (),
    directions: ArrayLike | None = None,
    shrink: Shrink = "local",
    largest_coefficient: int | Literal["least"] | None = None,
    threads: int | None = None,
) -> list[tuple[int, int]]:
    """Adds a physical group to Gmsh's current model for each chain of a basis, and returns their dimensions and tags.

    This replaces `addHomologyRequest` and `computeHomology`. Their domain is `regions` and their subdomain
    `gamma_groups`, by tags or names; it may hold volumes too. Their "Cohomology" of dimension 1 is "thick_cuts", and
    their "Homology" is "loops". Several kinds belong to one basis. The other keywords are those of `Tree` and
    `Tree.basis`.
    """
    import gmsh

    wanted = [kinds] if isinstance(kinds, str) else list(kinds)
    named = listed(conductors)
    gamma_groups = listed(gamma_groups)
    if unknown := set(wanted) - set(DIMENSIONS):
        raise ArgumentError(f"a kind is {unknown.pop()!r}, but must be one of {list(DIMENSIONS)}")
    if not gmsh.isInitialized():
        raise ArgumentError("Gmsh has no model; call this after gmsh.model.mesh.generate, and before gmsh.finalize")
    regions = listed(regions)
    volumes = [region for region in regions if _is_group(gmsh, 3, region)]
    surfaces = [region for region in regions if region not in volumes]
    # Beside volumes, surfaces are insulation. Alone they are a 2D domain.
    to_read = []
    if surfaces and gmsh.model.getDimension() == 3:
        beside = [group for group in gamma_groups if _is_group(gmsh, 3 if volumes else 2, group)]
        to_read = regions + named + beside
    mesh = _read(gmsh, to_read, threads)
    is_flat = mesh.dimension == 2
    bodies = surfaces if is_flat else volumes
    gamma = _gamma(mesh, bodies, *_split_subdomain(gmsh, mesh, bodies, gamma_groups))
    tree = Tree(mesh, bodies, region_groups=() if is_flat else surfaces, periodic_groups=periodic_groups, **gamma)
    basis = tree.basis(conductors=named, directions=directions, shrink=shrink, largest_coefficient=largest_coefficient)
    # Whatever can fail does so before the model changes.
    found = [(kind, *_chains(basis, kind, is_flat)) for kind in wanted]
    added = []
    for kind, dimension, chains in found:
        for row in range(chains.shape[0]):
            label = None if kind in ("tubes", "closed_surfaces") else basis.labels[row]
            name = f"{kind[:-1].replace('_', ' ')} {row + 1}" + ("" if label is None else f" ({label})")
            added.append(_add(gmsh, mesh, dimension, chains[[row]], name))
    return added
