"""Bases as physical groups of the model that Gmsh has open."""

import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _cells
from ._arrays import Shrink
from ._basis import Basis
from ._errors import ArgumentError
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
    groups, entity = gmsh.model.getPhysicalGroups(), gmsh.model.addDiscreteEntity(dimension)
    table = mesh.edges if dimension == 1 else mesh.faces
    for corners, copies, _ in _cells.pieces(table, (chain.data, chain.indices, chain.indptr)):
        nodes = mesh.node_tags[np.repeat(corners, copies, 0)].ravel()
        gmsh.model.mesh.addElementsByType(entity, ELEMENT_TYPES[corners.shape[1]], [], nodes)
    tag = gmsh.model.addPhysicalGroup(dimension, [entity], max((tag for _, tag in groups), default=0) + 1, name)
    # Gmsh drops a name that it has already.
    if gmsh.model.getPhysicalName(dimension, tag) != name:
        gmsh.model.setPhysicalName(dimension, tag, f"{name} #{tag}")
    return dimension, tag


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
    `gamma_groups`, by tags or names. Their "Cohomology" of dimension 1 is "thick_cuts", and their "Homology" is
    "loops". Several kinds belong to one basis. The other keywords are those of `Tree` and `Tree.basis`.
    """
    import gmsh

    wanted, named = [kinds] if isinstance(kinds, str) else list(kinds), listed(conductors)
    if unknown := set(wanted) - set(DIMENSIONS):
        raise ArgumentError(f"a kind is {unknown.pop()!r}, but must be one of {list(DIMENSIONS)}")
    if not gmsh.isInitialized():
        raise ArgumentError("Gmsh has no model; call this after gmsh.model.mesh.generate, and before gmsh.finalize")
    known = {key for _, tag in gmsh.model.getPhysicalGroups(3) for key in (tag, gmsh.model.getPhysicalName(3, tag))}
    regions = listed(regions)
    volumes = [region for region in regions if region in known]
    surfaces = [region for region in regions if region not in known]
    # Beside volumes, surfaces are insulation. Alone they are a 2D domain.
    mesh = _read(gmsh, regions + named if surfaces and gmsh.model.getDimension() == 3 else [], threads)
    is_flat = mesh.dimension == 2
    tree = Tree(
        mesh,
        surfaces if is_flat else volumes,
        region_groups=() if is_flat else surfaces,
        gamma_groups=gamma_groups,
        periodic_groups=periodic_groups,
    )
    basis = tree.basis(conductors=named, directions=directions, shrink=shrink, largest_coefficient=largest_coefficient)
    # Whatever can fail does so before the model changes.
    found, added = [(kind, *_chains(basis, kind, is_flat)) for kind in wanted], []
    for kind, dimension, chains in found:
        for row in range(chains.shape[0]):
            label = None if kind in ("tubes", "closed_surfaces") else basis.labels[row]
            name = f"{kind[:-1].replace('_', ' ')} {row + 1}" + ("" if label is None else f" ({label})")
            added.append(_add(gmsh, mesh, dimension, chains[[row]], name))
    return added
