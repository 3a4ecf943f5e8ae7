"""Conductors of several tags, with ports and conductivities."""

import unittest

import numpy as np
from grids import RING, SIX_TETRAHEDRA, at, centres, grid, heard, ring_arrays, round_the_ring

import hss


def stacked_ring(across: int, around: int) -> hss.Mesh:
    """A ring with the radii 1 and 2, of two layers of height 1/2 with the tags 2 and 3."""
    cells, ijk = grid(across, around, 2)
    first_turn = np.ravel_multi_index((ijk % [np.inf, around, np.inf]).astype(int).T, (across + 1, around + 1, 3))
    radius, angle = 1 + ijk[:, 0] / across, 2 * np.pi * ijk[:, 1] / around
    points = np.c_[radius * np.cos(angle), radius * np.sin(angle), ijk[:, 2] / 2]
    return hss.Mesh(first_turn[cells], points, 2 + ijk[cells[:, 0], 2].astype(int))


class Conductors(unittest.TestCase):
    def test_a_ring_of_several_tags_is_one_conductor_in_any_order(self):
        cells, points, tags = ring_arrays()
        tags[tags == RING] = [4, 2, 3, 5] * 2
        mesh = hss.Mesh(cells, points, tags)
        for order in [2, 3, 4, 5], [5, 3, 2, 4]:
            source = hss.Tree(mesh).source_from_coils(hss.Coil(order, 7.0))
            cuts = hss.Tree(mesh, [1]).basis(conductors=[order]).thick_cuts
            np.testing.assert_allclose(round_the_ring(mesh) @ np.c_[source.circulation, cuts.toarray().T], [[7, 1]])

    def test_a_port_turns_the_current(self):
        mesh, port = hss.Mesh(*ring_arrays()), hss.Port((3.5, 2.5, 1.5), (0.1, -1, 0))
        source = hss.Tree(mesh).source_from_coils(hss.Coil(RING, [7.0], ports=[port]))
        cuts = hss.Tree(mesh, [1]).basis(conductors=[RING], ports=[port]).thick_cuts
        np.testing.assert_allclose(round_the_ring(mesh) @ np.c_[source.circulation, cuts.toarray().T], [[-7, -1]])
        self.assertEqual(source.directions[0].kind, "port")

    def test_two_materials_conduct_side_by_side(self):
        coil = hss.Coil([2, 3], 1.0, massive=True, conductivity={2: 50, 3: 1})
        (resistance,) = hss.Tree(stacked_ring(6, 96), [2, 3]).source_from_coils(coil).resistances
        np.testing.assert_allclose(resistance, [[2 * np.pi / (51 * 0.5 * np.log(2))]], rtol=0.005)

    def test_in_2d_each_piece_takes_its_port_and_has_a_resistance_per_length(self):
        cells, points = grid(6, 3)
        x, y = points[cells].mean(1).T
        mesh = hss.Mesh(cells, points, np.where((y == 1.5) & np.isin(x, [1.5, 3.5, 4.5]), 2, 1), dimension=2)
        ports = [hss.Port((1.5, 1.5), (0, 0, 1)), hss.Port((4.2, 1.3), (0, 0, -1))]
        source = hss.Tree(mesh).source_from_coils(hss.Coil(2, [3, 8], ports=ports, conductivity=5))
        density = mesh.cell_fields(source.circulation)[1][:, 2]
        np.testing.assert_allclose(density[y == 1.5], [0, 3, 0, -4, -4, 0], atol=1e-12)
        np.testing.assert_allclose(source.resistances[0], [[0.2, 0], [0, 0.1]])

    def test_a_wrong_description_is_refused_by_name(self):
        tree, port = hss.Tree(hss.Mesh(*ring_arrays())), hss.Port((3.5, 2.5, 1.5), (0, 1, 0))
        for coil, words in [
            (hss.Coil(RING, [1], ports=[hss.Port((0.5, 0.5, 0.5), (0, 1, 0))]), "port 0 at .* lies outside"),
            (hss.Coil(RING, [1, 1], ports=[port, hss.Port((1.5, 2.5, 1.5), (0, 1, 0))]), "port 1 depends"),
            (hss.Coil(RING, [1], ports=[hss.Port(port.point, (0, 0, 1))]), "port 0 can carry no current"),
            (hss.Coil(RING, [1, 2], ports=[port]), "one for each port"),
            (hss.Coil(RING, 1, conductivity=-1), "must be positive"),
            (hss.Coil(RING, 1, conductivity={1: 5}), "tag 1 of another"),
        ]:
            with self.subTest(words), self.assertRaisesRegex(hss.ArgumentError, words):
                tree.source_from_coils(coil)


def washer(across, around, tetrahedra=False):
    """A flat ring with the radii 1 and 2 in a disc of air, of which the hole in the middle is left out."""
    cells, ijk = grid(across + 2, around, 2)
    shape = (across + 3, around + 1, 3)
    number = np.ravel_multi_index((ijk % [np.inf, around, np.inf]).astype(int).T, shape)
    radius, angle = 1 + (ijk[:, 0] - 1) / across, 2 * np.pi * ijk[:, 1] / around
    points = np.c_[radius * np.cos(angle), radius * np.sin(angle), ijk[:, 2] / across]
    cells = cells[:, SIX_TETRAHEDRA].reshape(-1, 4) if tetrahedra else cells
    mesh = hss.Mesh(number[cells], points, np.ones(len(cells), int))
    corners = ijk[mesh.faces]
    on_film = ((corners[..., 2] == 1) & (corners[..., 0] >= 1) & (corners[..., 0] <= across + 1)).all(1)
    hole = mesh.cycles([[np.ravel_multi_index((0, k, 0), shape) for k in range(around)]])
    return mesh, np.flatnonzero(on_film), hole


def crossing(tree, field, chosen):
    """The size of the surface current through each edge that the sheets split, and whose middle is chosen."""
    origins = tree.mesh.origins(1)
    jumps = field[len(field) - len(origins) :] - field[origins]
    return abs(jumps[chosen(*centres(tree.mesh, tree.mesh.edges[origins]).T)])


class Sheets(unittest.TestCase):
    def test_a_washer_has_the_resistance_and_the_density_of_the_closed_form(self):
        for tetrahedra in False, True:
            mesh, film, hole = washer(6, 96, tetrahedra)
            tree = hss.Tree(mesh, sheet_faces=film, sheet_tags=7)
            hole.resize(1, tree.mesh.edge_count)
            source = tree.source_from_coils(hss.Coil(7, 5.0, conductivity=3), loops=hole, circulations=[0])
            np.testing.assert_allclose(source.resistances[0], [[2 * np.pi / (3 * np.log(2))]], rtol=0.005)
            found = np.sort(crossing(tree, source.circulation, lambda x, y, z: (abs(y) < 1e-9) & (x > 0)))[::-1]
            np.testing.assert_allclose(found, 5 * np.diff(np.log2(np.linspace(1, 2, 7))), rtol=0.01)
            np.testing.assert_allclose(source.directions[0].vector, [0, 0, 1], atol=1e-6)

    def test_a_slotted_tape_divides_its_current_beside_a_bar_and_an_idle_sheet(self):
        cells, points = grid(8, 9, 5)
        _, y, z = points[cells].mean(1).T
        mesh = hss.Mesh(cells, points, np.where((y == 4.5) & (z == 3.5), 2, 1))
        x, y, z = centres(mesh, mesh.faces).T
        tape = (z == 1) & (abs(y - 4.5) < 3) & ~((y == 4.5) & (abs(x - 4) < 2))
        idle = (z == 2) & (abs(y - 4.5) < 2) & (abs(x - 4) < 2)
        tree = hss.Tree(mesh, sheet_faces=np.flatnonzero(tape | idle), sheet_tags=np.where(tape, 7, 8)[tape | idle])
        self.assertRaisesRegex(hss.ArgumentError, "2 independent currents", tree.source_from_coils, {7: 1})
        self.assertRaisesRegex(hss.ArgumentError, "no current can flow", tree.source_from_coils, {8: 1})

        coils = [hss.Coil(2, 11.0), hss.Coil(7, [8], ports=[hss.Port((0.6, 3.5, 1), (-1, 0, 0))])]
        field, warnings = heard(lambda: tree.source_from_coils(coils).circulation)
        self.assertEqual(warnings, [])
        for side in -1, 1:
            branch = crossing(tree, field, lambda x, y, z, side=side: (x == 4) & (z == 1) & (side * (y - 4.5) > 0))
            np.testing.assert_allclose(branch.sum(), 4)
        np.testing.assert_allclose(crossing(tree, field, lambda x, y, z: z == 2), 0, atol=1e-7)
        round_all = [at(mesh, 4, y, z) for y, z in [(y, 0) for y in range(9)] + [(9, z) for z in range(5)]]
        round_all += [
            at(mesh, 4, y, z) for y, z in [(y, 5) for y in range(9, 0, -1)] + [(0, z) for z in range(5, 0, -1)]
        ]
        np.testing.assert_allclose(tree.mesh.cycles([round_all]) @ field, 11 - 8)

    def test_a_track_may_be_one_cell_wide(self):
        cells, points = grid(5, 5, 2)
        mesh = hss.Mesh(cells, points)
        x, y, z = centres(mesh, mesh.faces).T
        track = np.flatnonzero((z == 1) & (np.maximum(abs(x - 2.5), abs(y - 2.5)) == 1))
        tree = hss.Tree(mesh, sheet_faces=track, sheet_tags=7)
        field = tree.source_from_coils({7: 6.0}).circulation
        np.testing.assert_allclose(crossing(tree, field, lambda x, y, z: z == 1), [6] * 8)
