"""A source field has no current outside its domain, or says that it cannot tell; and each advice works."""

# Each lambda is called in the turn of its loop.
# ruff: noqa: B023

import itertools
import unittest
from typing import Any

import numpy as np
from grids import RING, SIX_TETRAHEDRA, Array, areas, curl, grid, heard, ring_arrays
from numpy.testing import assert_allclose
from scipy.sparse import csr_array, vstack

import hss


class Model:
    """Cubes or squares with tags, of which 0 is a hole, in a random numbering. Places are those of the grid."""

    def __init__(self, tags: Array, seed: int, shape: Any = lambda points: points) -> None:
        cells, places = grid(*tags.shape)
        cells, tags = cells[tags.ravel() > 0], tags[tags > 0]
        if seed % 2 and places.shape[1] == 3:
            cells, tags = cells[:, SIX_TETRAHEDRA].reshape(-1, 4), tags.repeat(6)
        order = np.random.default_rng(seed).permutation(len(places))
        self.places = places[order]
        self.mesh = hss.Mesh(np.argsort(order)[cells], shape(self.places), tags, dimension=places.shape[1])

    def path(self, *corners: Any) -> csr_array:
        places = [np.array(corners[0])]
        for corner in corners[1:]:
            while (places[-1] != corner).any():
                places.append(places[-1] + np.sign(corner - places[-1]))
        return self.mesh.paths([[np.flatnonzero((self.places == place).all(1))[0] for place in places]])

    def square(self, low: Any, high: Any, *height: int) -> csr_array:
        """Anticlockwise about z."""
        corners = [low, (high[0], low[1]), high, (low[0], high[1]), low]
        return self.path(*[(*corner, *height) for corner in corners])

    def periods(self, *axes: int) -> dict[str, Any]:
        sides = [
            [np.flatnonzero(self.places[:, axis] == end) for end in (0, self.places[:, axis].max())] for axis in axes
        ]
        in_order = [[side[np.lexsort(self.places[side].T)] for side in both] for both in sides]
        maps = np.repeat(axes, [len(both[0]) for both in sides])
        return {"periodic_pairs": np.concatenate([np.transpose(both) for both in in_order]), "periodic_maps": maps}

    def planes(self, *planes: tuple[int, int]) -> Array:
        table = self.mesh.faces if self.mesh.dimension == 3 else self.mesh.edges
        return np.flatnonzero(np.any([(self.places[table, axis] == at).all(1) for axis, at in planes], 0))


def with_ring(*counts: int, height: int = 1) -> Array:
    """Air, with a square coil one cube from the sides."""
    tags = np.ones(counts, int)
    tags[1:-1, 1:-1, height] = RING
    tags[2:-2, 2:-2, height] = 1
    return tags


def sector(angle: float, layers: int) -> Any:
    def shape(places: Array) -> Array:
        radius, turn = 2 + places[:, 0], angle * places[:, 1] / layers
        return np.column_stack([radius * np.cos(turn), radius * np.sin(turn), places[:, 2:]])

    return shape


def ampere(mesh: hss.Mesh, loops: csr_array, flux: Array) -> Array:
    """The current through each loop: Gauss's linking integral with the paths between the cells' centres."""
    assert mesh.points is not None
    faces, signs = mesh.cell_faces
    carries = flux[faces] != 0
    tails = np.broadcast_to(mesh.points[mesh.cells].mean(1)[:, None], (*faces.shape, 3))[carries]
    heads, currents = mesh.points[mesh.faces].mean(1)[faces[carries]], (signs * flux[faces])[carries]
    used = np.unique(loops.indices)
    starts, ends = mesh.points[mesh.edges[used].T][:, :, None]
    a, b, c, d = (
        way / np.linalg.norm(way, axis=-1, keepdims=True)
        for way in (starts - tails, ends - tails, ends - heads, starts - heads)
    )

    def solid_angle(p: Array, q: Array, r: Array) -> Any:
        return 2 * np.arctan2(np.vecdot(p, np.cross(q, r)), 1 + np.vecdot(p, q) + np.vecdot(q, r) + np.vecdot(r, p))

    return np.asarray(loops[:, used] @ ((solid_angle(a, b, c) + solid_angle(a, c, d)) @ currents) / (-4 * np.pi))


class Case(unittest.TestCase):
    def check(
        self, tree: hss.Tree, rounds: list[csr_array], wanted: Any, free: int = 0, coils: Any = None, **given: Any
    ) -> None:
        source, said = heard(lambda: tree.source_from_coils(coils or {RING: 10}, **given))
        fields = tree.free_fields(source.flux, loops=given.get("loops"))
        self.assertEqual((said, fields.shape[0]), (["circulation"] if free else [], free))
        assert_allclose(curl(tree.mesh) @ source.circulation, source.flux, atol=1e-9)
        self.assertEqual((curl(tree.mesh) @ fields.T).count_nonzero(), 0)
        self.assertFalse(source.circulation[tree.gauge_edges].any())
        if rounds:
            assert_allclose(vstack(rounds) @ source.circulation, wanted, atol=1e-9)
            self.assertEqual((vstack(rounds) @ fields.T).count_nonzero(), 0)


class Defaults(Case):
    def test_each_loop_of_a_foam_has_the_current_that_it_links(self) -> None:
        linked = 0
        for seed in range(12):
            tags = with_ring(7, 7, 5, height=2)
            is_hole = np.random.default_rng(seed).random(tags.shape) < 0.1 + 0.05 * seed
            is_hole[:3, 3, 1:4] = seed % 3
            tags = np.pad(np.where(is_hole & (tags == 1), 0, tags), 1, constant_values=1)
            mesh = Model(tags, seed, lambda places: places + 0.1 * np.sin(places[:, ::-1])).mesh
            tree, coil = hss.Tree(mesh), hss.Coil(RING, 10, closed=True)
            source, said = heard(lambda: tree.source_from_coils(coil))
            loops = tree.basis().loops
            assert_allclose(loops @ source.circulation, ampere(mesh, loops, source.flux), atol=1e-6)
            self.assertEqual(said, [])
            linked += int(np.count_nonzero((loops @ source.circulation).round()))
        self.assertGreater(linked, 2)

    def test_a_density_has_the_same_default(self) -> None:
        tags = with_ring(7, 7, 3)
        tags[3, 3] = 0
        for seed in range(4):
            model = Model(tags, seed)
            centres = model.places[model.mesh.cells].mean(1)
            density = np.cross([0, 0, 1], centres - 3.5) * (np.asarray(model.mesh.tags) == RING)[:, None]
            tree, hole = hss.Tree(model.mesh), model.square((0, 0), (7, 7), 1)
            assert_allclose(hole @ tree.source_from_density(density, largest_change=1).circulation, 0, atol=1e-9)
            assert_allclose(
                hole @ tree.source_from_density(density, largest_change=1, loops=hole, circulations=[2]).circulation, 2
            )

    def test_a_solenoid_has_its_field_inside_whatever_its_ends_and_its_core(self) -> None:
        for seed, is_hollow, has_gamma, slant in itertools.product(range(2), (0, 1), (0, 1), (0, 0.4)):
            tags = with_ring(7, 7, 3, height=seed)
            tags[3, 3] = 1 - is_hollow
            model = Model(tags, seed, lambda places: places + slant * places[:, [2, 2, 0]])
            if has_gamma and seed == 0:
                continue
            tree = hss.Tree(
                model.mesh, **({"gamma_faces": model.planes((2, 0), (2, 3))} if has_gamma else model.periods(2))
            )
            lines = [model.path((k, k, 0), (k, k, 3)) for k in (0, 3)]
            self.check(tree, [*lines, model.square((0, 0), (7, 7), 2)], [0, 10, 0])

    def test_a_cable_has_no_field_along_it(self) -> None:
        tags = np.ones((7, 5, 3), int)
        tags[1, 2], tags[4, 2] = RING, 0
        for seed in range(4):
            model = Model(tags, seed)
            loops = [model.path((0, 0, 0), (0, 0, 3)), model.square((4, 2), (5, 3), 1), model.square((0, 0), (7, 5), 1)]
            self.check(hss.Tree(model.mesh, **model.periods(2)), loops, [0, 0, 10])

    def test_a_sector_has_no_current_through_its_bore(self) -> None:
        for seed, angle, has_gamma in itertools.product(range(2), (0.7, np.pi / 2, np.pi), (0, 1)):
            tags = np.ones((4, 6, 3), int)
            tags[1, 2] = RING
            model = Model(tags, seed, sector(angle, 6))
            sides = (
                {"gamma_faces": model.planes((1, 0), (1, 6)), **model.periods(2)} if has_gamma else model.periods(1, 2)
            )
            loops = [model.path((0, 0, 1), (0, 6, 1)), model.path((4, 0, 1), (4, 6, 1))]
            self.check(hss.Tree(model.mesh, **sides), loops, [0, 10])
            tags = np.ones((4, 6, 3), int)
            tags[1, :, 1] = RING
            model = Model(tags, seed, sector(angle, 6))
            coil = hss.Coil(RING, 10, direction=(0, 0, 1))
            loops = [
                model.path((4, 0, 0), (4, 6, 0)),
                model.path((0, 3, 0), (0, 3, 3), (4, 3, 3), (4, 3, 0), (0, 3, 0)),
            ]
            self.check(hss.Tree(model.mesh, **model.periods(1)), loops, [0, 10], coils=coil)

    def test_a_sheet_and_half_an_empty_ring_carry_no_current(self) -> None:
        for seed in 0, 2, 4:
            tags = with_ring(7, 7, 5, height=3)
            tags[:, :, 0] = 2 - with_ring(7, 7, 1, height=0)[:, :, 0]
            model = Model(tags, seed)
            tree = hss.Tree(model.mesh, gamma_faces=model.planes((2, 0)))
            self.check(tree, [model.path((1, 3, 0), (1, 3, 1), (2, 3, 1), (2, 3, 0))], [0])
            model = Model(with_ring(7, 7, 5, height=3), seed)
            washer = [
                face
                for face in model.planes((2, 1))
                if 1 < abs(model.places[model.mesh.faces[face], :2].mean(0) - 3.5).max() < 3
            ]
            tree = hss.Tree(model.mesh, sheet_faces=washer)
            model.mesh = tree.mesh
            self.check(tree, [model.path((3, 3, 0), (3, 3, 2), (0, 3, 2), (0, 3, 0), (3, 3, 0))], [0])

    def test_holes_and_periods_in_2d(self) -> None:
        tags = np.ones((7, 5), int)
        tags[1, 2], tags[3, 2], tags[5, 2] = RING, 0, 3
        for seed in range(4):
            model = Model(tags, seed)
            hole, walls = model.square((3, 2), (4, 3)), [model.path((0, y), (7, y)) for y in (0, 5)]
            self.check(hss.Tree(model.mesh), [hole, model.square((0, 0), (7, 5))], [0, 10])
            periodic = hss.Tree(model.mesh, **model.periods(0))
            self.check(periodic, [hole, *walls], [0, 0, 0], coils={RING: 10, 3: -10})
            self.check(periodic, [hole], [0], free=1)


class Freedoms(Case):
    def test_the_way_back_of_an_open_coil_may_pass_a_hole_but_no_cavity(self) -> None:
        for seed, has_hole in itertools.product(range(4), (0, 1)):
            tags = np.ones((9, 7, 3), int)
            tags[:7, :, 1] = 2 - with_ring(7, 7, 1, height=0)[:, :, 0]
            tags[3, 3], tags[7, 3] = RING, 1 - has_hole
            model = Model(tags, seed)
            loops = [model.path((1, 3, 1), (1, 3, 2), (2, 3, 2), (2, 3, 1), (1, 3, 1)), model.square((2, 2), (5, 5), 1)]
            tree, hole = hss.Tree(model.mesh), model.square((7, 3), (8, 4), 0)
            self.check(tree, loops, [0, 10], free=has_hole)
            if has_hole:
                self.check(tree, [*loops, hole], [0, 10, -4], loops=hole, circulations=[-4])

    def test_a_mean_field_is_free_in_a_box_and_between_plates(self) -> None:
        model = Model(with_ring(5, 5, 3), 0)
        self.check(hss.Tree(model.mesh, **model.periods(0, 1, 2)), [], [], free=3)
        self.check(hss.Tree(model.mesh, **model.periods(0, 1)), [model.path((0, 0, 0), (5, 0, 0))], [0])
        self.check(
            hss.Tree(model.mesh, gamma_faces=model.planes((2, 0), (2, 3)), **model.periods(0, 1)), [], [], free=1
        )
        line = model.path((0, 0, 0), (0, 0, 3))
        self.check(hss.Tree(model.mesh, **model.periods(0, 1, 2)), [line], [7], free=2, loops=line, circulations=[7])

    def test_a_current_through_one_hole_leaves_the_others_empty(self) -> None:
        tags = np.ones((12, 9, 3), int)
        tags[:5, :5] = with_ring(5, 5, 3)
        holes = [(6, 4), (8, 4), (7, 6)]
        tags[tuple(np.transpose(holes))] = 0
        for seed, chosen in itertools.product(range(4), range(3)):
            model = Model(tags, seed)
            loops = [model.square(hole, np.add(hole, 1), 1) for hole in holes]
            self.check(hss.Tree(model.mesh), loops, 5 * np.eye(3)[chosen], loops=loops[chosen], circulations=[5])

    def test_each_field_has_its_own_circulations_even_without_a_current(self) -> None:
        tags = with_ring(7, 7, 3)
        tags[3, 3] = 0
        tree = hss.Tree(Model(tags, 1).mesh)
        source = tree.source_from_coils([hss.Coil(RING, 0), hss.Coil(RING, 2)], separate=True, circulations=[[3], [4]])
        assert_allclose(tree.basis().loops @ source.circulation.T, [[3, 4]])


class Signs(unittest.TestCase):
    def test_a_direction_across_the_way_between_the_terminals_is_the_moment(self) -> None:
        tags = np.ones((5, 8, 5), int)
        tags[2, :, 2] = RING
        for seed, side, angle in itertools.product(range(2), (1, -1), (1, np.pi, 5)):
            model = Model(tags, seed, sector(angle, 8))
            loop = model.path((1, 3, 1), (1, 3, 4), (4, 3, 4), (4, 3, 1), (1, 3, 1))
            source, said = heard(
                lambda: hss.Tree(model.mesh).source_from_coils(hss.Coil(RING, 1, direction=(0, 0, side)))
            )
            cut = hss.Tree(model.mesh, [1]).basis(conductors=[RING], directions=[(0, 0, side)]).thick_cuts
            assert_allclose([(loop @ source.circulation)[0], (loop @ cut.T)[0, 0]], side)
            self.assertEqual((source.directions[0].kind, said), ("moment", []))

    def test_a_tie_is_told_and_broken_in_one_way(self) -> None:
        for seed in range(8):
            turn = np.array([[1, 1, 0], [0, 0, -(2**0.5)], [-1, 1, 0]])[:, np.roll(range(3), seed // 2)]
            mesh = Model(with_ring(6, 7, 3), seed, lambda places: places @ turn).mesh
            basis, said = heard(lambda: hss.Tree(mesh, [1]).basis(conductors=[RING]))
            source, said_too = heard(lambda: hss.Tree(mesh).source_from_coils({RING: 1}))
            assert_allclose(basis.loops @ source.circulation, 1)
            self.assertEqual(said + said_too, ["sign", "sign"])
            advised = basis.directions[0].vector
            self.assertEqual(heard(lambda: hss.Tree(mesh, [1]).basis(conductors=[RING], directions=[advised]))[1], [])


class Advice(Case):
    def test_a_mean_field_is_carried_by_tubes(self) -> None:
        model = Model(np.ones((3, 3, 3), int), 0)
        for axes, noise in itertools.product([(0, 1, 2), (0, 1)], (0, 1e-3)):
            tree = hss.Tree(model.mesh, **model.periods(*axes))
            flux = areas(model.mesh)[:, 2].copy()
            flux[model.planes((2, 1))[4]] += noise
            with self.assertRaisesRegex(hss.NotSolenoidalError, "period.*tubes") as caught:
                tree.vector_potential(flux)
            self.assertEqual("repair" in str(caught.exception), noise > 0)
            basis = tree.basis()
            mean = (basis.closed_surfaces @ flux) @ basis.tubes
            rest = tree.repair_flux(flux - mean)[0] if noise else flux - mean
            assert_allclose(curl(model.mesh) @ tree.vector_potential(rest) + mean, flux, atol=2 * noise + 1e-12)

    def test_a_net_current_through_a_periodic_cell_needs_its_way_back(self) -> None:
        tags = np.ones((5, 3, 3), int)
        tags[1, 1], tags[3, 1] = RING, 3
        model = Model(tags, 0)
        tree = hss.Tree(model.mesh, **model.periods(0, 1, 2))
        self.assertRaisesRegex(
            hss.NotSolenoidalError, "conductor 2: a net current of 4.000e0.*way back", tree.source_from_coils, {RING: 4}
        )
        density = np.outer(model.mesh.tags == RING, [0, 0, 4])
        self.assertRaisesRegex(
            hss.NotSolenoidalError, "a net current of 4.000e0.*way back", tree.source_from_density, density
        )
        self.check(tree, [model.square((1, 1), (2, 2), 1)], [4], free=3, coils={RING: 4, 3: -4})

    def test_a_coil_that_ends_on_gamma_gets_t_from_another_tree(self) -> None:
        tags = np.ones((3, 3, 3), int)
        tags[1, 1] = RING
        model = Model(tags, 1)
        mesh, walls = model.mesh, hss.Tree(model.mesh).boundary.indices
        gauged = hss.Tree(mesh, gamma_faces=walls)
        for terminals in np.zeros(0, int), model.planes((2, 0), (2, 3)):
            self.assertRaisesRegex(
                hss.ArgumentError,
                "on a tree without that wall",
                gauged.source_from_coils,
                {RING: 1},
                terminal_faces=terminals,
            )
        # The recipe for A: the gauged system is regular, and its solution solves the whole system.
        t, d = hss.Tree(mesh).source_from_coils({RING: 1}).circulation, curl(mesh).toarray()
        inner = np.flatnonzero(~d[walls].any(0))
        free = np.setdiff1d(inner, gauged.full_gauge)
        j = mesh.cell_fields(t)[1]
        load = np.array(
            [np.vecdot(mesh.cell_fields(np.eye(1, mesh.edge_count, int(edge))[0])[0], j).sum() / 6 for edge in inner]
        )
        a = np.linalg.solve(d[:, free].T @ d[:, free], load[np.isin(inner, free)])
        assert_allclose(d[:, inner].T @ d[:, free] @ a, load, atol=1e-12)
        self.assertGreater(abs(load).max(), 0.01)

    def test_the_advice_for_several_currents_and_for_none(self) -> None:
        tags = np.ones((7, 7, 5), int)
        tags[:, :, 1] = tags[:, :, 3] = with_ring(7, 7, 1, height=0)[:, :, 0]
        self.check(hss.Tree(Model(tags, 0).mesh), [], [], coils={RING: 1})
        tags[:, :, 3] = 2 * tags[:, :, 3] - 1
        self.check(hss.Tree(Model(tags, 0).mesh), [], [], coils={RING: 1, 3: 1})
        # A bar along a plane of symmetry, and a tee.
        tags = np.ones((3, 3, 3), int)
        tags[0, 1] = RING
        model = Model(tags, 0)
        self.assertRaisesRegex(
            hss.ArgumentError, "planes of symmetry", hss.Tree(model.mesh).source_from_coils, {RING: 1}
        )
        self.check(
            hss.Tree(model.mesh, gamma_faces=model.planes((0, 0))),
            [model.path((0, 1, 1), (1, 1, 1), (1, 2, 1), (0, 2, 1))],
            [10],
        )
        tags = np.ones((3, 3, 3), int)
        tags[1, 1] = tags[0, 1, 1] = RING
        model = Model(tags, 0)
        self.assertRaisesRegex(
            hss.ArgumentError, "name just two terminals", hss.Tree(model.mesh).source_from_coils, {RING: 1}
        )
        self.check(
            hss.Tree(model.mesh), [model.square((1, 1), (2, 2), 0)], [10], terminal_faces=model.planes((2, 0), (2, 3))
        )

    def test_messages_use_the_name_of_a_conductor(self) -> None:
        import meshio

        cells, points, tags = ring_arrays()
        sets = {"air": [np.flatnonzero(tags != RING)], "winding": [np.flatnonzero(tags == RING)]}
        mesh = hss.Mesh.from_meshio(meshio.Mesh(points, [("hexahedron", cells)], cell_sets=sets))
        self.assertRaisesRegex(
            hss.ArgumentError, '"winding" has', hss.Tree(mesh, "air").source_from_coils, {"winding": 1}
        )
        self.assertWarnsRegex(
            hss.Warning, '"winding"', hss.Tree(mesh, "air").basis, conductors="winding", directions=[(1, 0, 0)]
        )
