"""Conductors of several tags, with ports and conductivities."""

import unittest

import numpy as np
from grids import RING, grid, ring_arrays, round_the_ring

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
