"""The tree: a domain in a mesh, and the services on it."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

from . import _native, _records
from ._arrays import (
    Array,
    ChainsLike,
    Integers,
    Reals,
    Shrink,
    Weights,
    fields,
    frozen,
    indices,
    integers,
    reals,
    weighing,
)
from ._basis import Basis
from ._conductors import Description, currents, port, ports_of
from ._errors import ArgumentError, Error, class_of, naming
from ._groups import Group, Groups, listed
from ._mesh import Mesh, count
from ._records import Coil, CoilSource, Defect, DensitySource, Port


def _sheets(mesh: Mesh, faces: Array, tags: Array, groups: Groups) -> tuple[Array, Array, Array, dict[Group, int]]:
    """The faces, tags and groups of sheets for the library, and the tag as a conductor of each that has a name."""
    if mesh._is_file:
        named = {group: -mesh._names.tag(2, group) for group in listed(groups) if isinstance(group, str)}
        return faces, tags, mesh._names.tags(2, groups), dict(named.items())
    conductors: dict[Group, int] = {}
    for group in listed(groups):
        own = mesh._members(2, faces[:0], group)[0]
        # The least tag stands for none.
        tags = tags if len(tags) else np.full(len(faces), np.iinfo(np.int32).min, np.int32)
        of_cells = set() if mesh.tags is None else set(np.unique(mesh.tags).tolist())
        taken = of_cells | set(np.unique(tags).tolist())
        tag = max(taken | {0}) + 1 if isinstance(group, str) or group in taken else int(group)
        # As in a file, minus its tag names a sheet too.
        keys: Iterable[Group] = [group] if isinstance(group, str) else {int(group), -int(group)} - of_cells
        conductors |= dict.fromkeys(keys, tag)
        faces, tags = np.concatenate([faces, own]), np.concatenate([tags, np.full(len(own), tag, np.int32)])
    return faces, tags, np.empty(0, np.int32), conductors


class Tree:
    """A domain, and the services on it. Any number of threads may use one at the same time."""

    def __init__(
        self,
        mesh: Mesh,
        regions: Groups = (),
        *,
        region_faces: ChainsLike = (),
        region_groups: Groups = (),
        gamma_faces: ChainsLike = (),
        gamma_edges: ChainsLike = (),
        gamma_groups: Groups = (),
        sheet_faces: ChainsLike = (),
        sheet_tags: ArrayLike = (),
        sheet_groups: Groups = (),
        periodic_pairs: ArrayLike = (),
        periodic_maps: ArrayLike = (),
        periodic_groups: Groups = (),
        periodic_signs: ArrayLike = (),
        threads: int | None = None,
    ) -> None:
        """Faces and edges are lists of indices, or sparse chains. Groups are tags or names that came with the mesh.

        regions: the cells to build on; by default all. Indices stay those of the whole mesh.
        region_faces, region_groups: faces that belong to the domain without their cells, such as insulation.
        gamma_faces, gamma_edges, gamma_groups: the set Γ, where the tangential field vanishes. In 2D it has edges.
        sheet_faces, sheet_groups: conducting sheets, along which the domain is opened; see `mesh`.
        sheet_tags: a tag for all of `sheet_faces` or one for each, by which a sheet is named as a conductor.
        periodic_pairs: each vertex of a periodic side, and its partner on the other.
        periodic_maps: with several periodic directions, a number for the direction of each pair.
        periodic_groups: the groups of a Gmsh file whose periodic links are glued.
        periodic_signs: 1 or -1 for each direction of the pairs, by ascending number, and then for each group. With -1
            the faces are antiperiodic.
        threads: the most to use; by default the mesh's.
        """
        if not isinstance(mesh, Mesh):
            raise TypeError("a tree needs an hss.Mesh; see Mesh.read, Mesh.from_meshio and Mesh.from_ngsolve")
        pairs, maps = mesh._periods.of_tree(
            integers("periodic_pairs", periodic_pairs, np.uint32, (None, 2)),
            integers("periodic_maps", periodic_maps, np.int32),
        )
        domain: dict[str, object] = {
            "regions": mesh._names.tags(mesh.dimension, regions),
            "gamma_faces": indices("gamma_faces", gamma_faces),
            "gamma_edges": indices("gamma_edges", gamma_edges),
            "periodic_pairs": pairs,
            "periodic_maps": maps,
            "periodic_groups": mesh._names.tags(mesh.dimension - 1, periodic_groups),
            "periodic_signs": integers("periodic_signs", periodic_signs, np.int32),
            "threads": count("threads", threads),
        }
        faces = indices("region_faces", region_faces)
        domain["region_faces"], domain["region_groups"] = mesh._members(2, faces, region_groups)
        key, given = ("gamma_faces", gamma_faces) if mesh.dimension == 3 else ("gamma_edges", gamma_edges)
        domain[key], domain["gamma_groups"] = mesh._members(mesh.dimension - 1, indices(key, given), gamma_groups)
        faces = indices("sheet_faces", sheet_faces)
        tags = integers("sheet_tags", sheet_tags if np.ndim(sheet_tags) else np.full(len(faces), sheet_tags), np.int32)
        *sheets, self._sheets = _sheets(mesh, faces, tags, sheet_groups)
        domain["sheet_faces"], domain["sheet_tags"], domain["sheet_groups"] = sheets
        self._native = _native.Tree(mesh._native, domain)
        self._mesh = mesh._opened(self._native.mesh())

    def __repr__(self) -> str:
        return f"<hss.Tree on {self._mesh!r}>"

    @property
    def mesh(self) -> Mesh:
        """The mesh whose numbers all inputs and results have. With sheets it is yours opened: the same cells, and
        further vertices, edges and faces for the other sides."""
        return self._mesh

    @property
    def betti(self) -> tuple[int, int, int]:
        """The numbers of pieces, loops and cavities, relative to Γ."""
        pieces, loops, cavities = self._native.homology()[0]
        return pieces, loops, cavities

    @property
    def torsion(self) -> tuple[int, ...]:
        """The orders of the cycles that bound only when taken several times. Without Γ, a domain in space has none."""
        return tuple(self._native.homology()[1])

    @cached_property
    def boundary(self) -> csr_array:
        """The faces of each component of the domain's boundary, pointing out."""
        return self._mesh._give(2, self._native.boundary())

    @cached_property
    def gauge_edges(self) -> Integers:
        """The edges of the spanning forest on which vector potentials vanish, ascending."""
        return frozen(self._native.gauge(False).astype(np.int64))

    @cached_property
    def full_gauge(self) -> Integers:
        """`gauge_edges` and b₁ further edges, ascending. Without them and Γ's, a curl-curl matrix is regular."""
        return frozen(self._native.gauge(True).astype(np.int64))

    def diagnose(self, tolerance: float | None = None) -> list[Defect]:
        """As `Mesh.diagnose`, but a crack that is named as a sheet is no defect, nor is a periodic seam."""
        return _records.defects(self._native.diagnose(tolerance))

    def basis(
        self,
        *,
        conductors: Group | Iterable[Groups] = (),
        directions: ArrayLike | None = None,
        ports: Port | Iterable[Port] = (),
        loops: ChainsLike | None = None,
        shrink: Shrink = "local",
        weights: Weights = "unit",
        largest_coefficient: int | Literal["least"] | None = None,
        unpaired: bool = False,
        parts: Iterable[Literal["cuts", "thick_cuts", "loops"]] = ("cuts", "thick_cuts", "loops"),
    ) -> Basis:
        """Cuts, thick cuts and loops that belong together.

        conductors: regions beside the domain, or its sheets; a list among them is one conductor of several. After your
            own loops and the ports come the loops round each in turn.
        directions: for each conductor, a vector for its current's direction to follow, or zero.
        ports: each gets a thick cut that carries 1 through it, and 0 through the others.
        loops: your own first loops. Fewer than b₁ are completed.
        shrink: how hard to make the basis small.
        weights: what a face of a cut weighs: 1, its area, or a figure of yours.
        largest_coefficient: a bound on those of cuts and thick cuts, or the least that each class allows.
        unpaired: any basis of cuts, without regard to loops. Only at pinches can there be no other.
        parts: those to find now, side by side. Any others are found when they are first read.
        """
        is_list = isinstance(conductors, Iterable) and not isinstance(conductors, str)
        named: list[Any] = list(cast(Iterable[Groups], conductors)) if is_list else [conductors]
        least = isinstance(largest_coefficient, str)
        if least and largest_coefficient != "least":
            raise ArgumentError(f'largest_coefficient is {largest_coefficient!r}, but must be a number or "least"')
        at_most = None if isinstance(largest_coefficient, str) else largest_coefficient
        description = Description(named, self._conductor)
        tags = description.tags
        wishes = {
            "conductors": integers("conductors", tags, np.int32),
            "joined": description.joined(),
            "ports": [port(own) for own in ports_of(ports)],
            "directions": None if directions is None else reals("directions", directions, (len(named), 3)),
            "loops": None if loops is None else self._mesh._take(1, "loops", loops),
            "shrink": shrink,
            "weights": weighing(weights),
            "largest_coefficient": (None if at_most is None else count("largest_coefficient", at_most), least),
            "unpaired": unpaired,
            "parts": [parts] if isinstance(parts, str) else list(parts),
        }
        with naming(tags, named):
            return Basis(_native.Basis(self._native, wishes), self._native, self._mesh, named)

    def surfaces(
        self, cycles: ChainsLike, *, shrink: Shrink = "none", weights: Weights = "unit", internal: bool = False
    ) -> csr_array:
        """A surface of faces for each cycle of edges. With Γ, a cycle may end on it.

        `shrink` and `weights` are as for `basis`, and `internal` asks for surfaces without boundary faces.
        """
        chains = self._mesh._take(1, "cycles", cycles)
        return self._mesh._give(2, self._native.surfaces(chains, shrink, weighing(weights), internal, True)[0])

    def surfaces_or_failures(
        self, cycles: ChainsLike, *, shrink: Shrink = "none", weights: Weights = "unit", internal: bool = False
    ) -> tuple[csr_array, dict[int, type[Error]]]:
        """As `surfaces`, but a cycle that fails gets an empty row, and the class of its exception in a dictionary."""
        chains = self._mesh._take(1, "cycles", cycles)
        surfaces, failures = self._native.surfaces(chains, shrink, weighing(weights), internal, False)
        return self._mesh._give(2, surfaces), {row: class_of(kind) for row, kind in failures}

    def thicken(self, cuts: ChainsLike) -> csr_array:
        """The thick cut of each of your own cuts: it sums to 1 round a loop that crosses the cut along its normal."""
        return self._mesh._give(1, self._native.thicken(self._mesh._take(2, "cuts", cuts)))

    def jumps(self, cuts: ChainsLike) -> list[NDArray[np.void]]:
        """As `Basis.jumps`, for your own cuts."""
        return _records.jumps(self._native.jumps(self._mesh._take(2, "cuts", cuts)))

    def source_from_coils(
        self,
        coils: Coil | Iterable[Coil] | Mapping[int, float] | Mapping[str, float],
        *,
        separate: bool = False,
        terminal_faces: ChainsLike = (),
        terminal_groups: Groups = (),
        circulations: ArrayLike | None = None,
        loops: ChainsLike | None = None,
    ) -> CoilSource:
        """The source field T of coils in the domain, whose curl is their current.

        coils: `Coil`s, or the ampere-turns of stranded coils by their tags or names.
        separate: a row for each coil, instead of their sum.
        terminal_faces, terminal_groups: where current enters and leaves; by default a coil's faces on the boundary.
        circulations, loops: the sums of T round loops of the domain. By default no current flows outside it.
        """
        if isinstance(coils, Mapping):
            coils = [Coil(tag, ampere_turns) for tag, ampere_turns in coils.items()]
        mesh = self._mesh
        coils = [coils] if isinstance(coils, Coil) else list(coils)
        description = Description([coil.tag for coil in coils], self._conductor)
        plain = []
        ports = []
        for coil, tag in zip(coils, description.tags, strict=True):
            current, own = currents(coil, tag)
            plain.append((tag, current, coil.massive, coil.closed, reals("direction", coil.direction, (3,)).tolist()))
            ports += own
        parts = description.joined(), ports, description.conductivities(coils)
        terminals = mesh._members(2, indices("terminal_faces", terminal_faces), terminal_groups)
        wanted = self._circulations(circulations, loops, (len(plain),) if separate else ())
        with naming(description.tags, [coil.tag for coil in coils]):
            t, flux, (found, matrices) = _native.source_from_coils(
                self._native, plain, parts, terminals, len(plain) if separate else 1, wanted
            )
        if separate:
            t, flux = t.reshape(-1, mesh.edge_count), flux.reshape(-1, mesh.face_count)
        source = CoilSource(t, flux, _records.directions(found))
        source.resistances = [np.reshape(matrix, (math.isqrt(len(matrix)), -1)) for matrix in matrices]
        return source

    def source_from_density(
        self,
        density: ArrayLike | Callable[[int, tuple[float, float, float]], ArrayLike],
        *,
        cells: ArrayLike = (),
        regions: Groups = (),
        largest_change: float = 0.5,
        circulations: ArrayLike | None = None,
        loops: ChainsLike | None = None,
    ) -> DensitySource:
        """The source field T of a current density J, which is first made free of sources.

        density: a vector for each cell, or a function of a cell and a point, which is called about 13 times a cell.
        cells, regions: where J is read; by default everywhere.
        largest_change: the relative change of a conductor's current beyond which J is refused.
        circulations, loops: the sums of T round loops of the domain. By default no current flows outside it.
        """
        per_cell = None if callable(density) else reals("density", density, (self._mesh.cell_count, 3))
        function, within = density if callable(density) else None, self._within(cells, regions)
        wanted = self._circulations(circulations, loops, ())
        found = _native.source_from_density(self._native, per_cell, function, within, largest_change, wanted)
        return DensitySource(*found)

    def free_fields(self, flux: ArrayLike, *, loops: ChainsLike | None = None) -> csr_array:
        """The fields without curl whose share in a source field is arbitrary, for a solver to take as unknowns.

        flux: the `flux` of the source.
        loops: those that were given for it.
        """
        chains = self._circulations(None, loops, ())[1]
        return self._mesh._give(
            1, _native.free_fields(self._native, fields("flux", flux, self._mesh.face_count), chains)
        )

    def vector_potential(
        self,
        flux: ArrayLike,
        *,
        circulations: ArrayLike | None = None,
        loops: ChainsLike | None = None,
        tolerance: float = 1e-10,
    ) -> Reals:
        """Circulations on the edges whose curl is a flux through each face, for one field or a row for each.

        circulations: those wanted round each loop, for each field.
        loops: your own for that, instead of those of the default basis.
        tolerance: how far the curl may be from the flux on any face, relative to the field's largest.
        """
        given = fields("flux", flux, self._mesh.face_count)
        wanted = self._circulations(circulations, loops, given.shape[:-1])
        found = _native.vector_potential(self._native, given, tolerance, wanted, None)
        return found.reshape(*given.shape[:-1], self._mesh.edge_count)

    def nodal_potential(self, flux: ArrayLike, *, tolerance: float = 1e-10) -> Reals:
        """A value for each vertex, which rises along each edge by that edge's flux. It is zero on Γ.

        In 2D this is A_z, if the flux of B crosses each edge from left to right as seen from +z.
        tolerance: how far a difference may be from its flux, relative to the largest.
        """
        return _native.nodal_potential(self._native, reals("flux", flux, (self._mesh.edge_count,)), tolerance)

    def potential_from_wall(
        self, basis: Basis, flux: ArrayLike, cut_fluxes: ArrayLike, *, tolerance: float = 1e-10
    ) -> Reals:
        """Boundary values of a potential with given fluxes through the boundary faces and the cuts of `basis`.

        `flux` has a value for every face, of which the inner ones are not read. A net flux through a component of the
        boundary is refused if it exceeds `tolerance` of all flux through it.
        """
        given = fields("flux", flux, self._mesh.face_count)
        wall = basis._native, reals("cut_fluxes", cut_fluxes, (*given.shape[:-1], len(basis.labels)))
        found = _native.vector_potential(self._native, given, tolerance, (None, None), wall)
        return found.reshape(*given.shape[:-1], self._mesh.edge_count)

    def repair_flux(
        self, flux: ArrayLike, *, cells: ArrayLike = (), regions: Groups = (), fit: Literal["flux", "density"] = "flux"
    ) -> tuple[Reals, Reals]:
        """The nearest fluxes that `vector_potential` accepts, and the relative change of each field.

        cells, regions: where flux may remain; by default everywhere.
        fit: "density" divides each squared change by its face's area, which spares the small faces of a graded mesh.
        """
        given = fields("flux", flux, self._mesh.face_count)
        repaired, changes = _native.repair_flux(self._native, given, self._within(cells, regions), fit)
        return repaired.reshape(given.shape), changes.reshape(given.shape[:-1])[()]

    def _circulations(
        self, circulations: ArrayLike | None, loops: ChainsLike | None, fields: tuple[int, ...]
    ) -> tuple[Array | None, tuple[Array, Array, Array] | None]:
        wanted = None if circulations is None else reals("circulations", circulations, (*fields, None))
        return wanted, None if loops is None else self._mesh._take(1, "loops", loops)

    def _within(self, cells: ArrayLike, regions: Groups) -> tuple[Array, Array]:
        return integers("cells", cells, np.uint32), self._mesh._names.tags(self._mesh.dimension, regions)

    def _cell_tags(self, group: Group) -> list[int]:
        return [int(tag) for tag in self._mesh._names.tags(self._mesh.dimension, [group])]

    def _conductor(self, group: Group) -> list[int]:
        return [self._sheets[group]] if group in self._sheets else self._cell_tags(group)
