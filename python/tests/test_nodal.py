"""A_z from the flux of a field in the plane."""

import itertools
import unittest

import numpy as np
from grids import gradient, grid

import hss


def plane(seed, hole=False):
    """Shuffled squares or triangles on 7 x 5."""
    cells, points = grid(7, 5)
    cells = cells[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3) if seed % 2 else cells
    tags = 1 + hole * (abs(points[cells].mean(1) - [3.5, 2.5]).max(1) < 0.5)
    order = np.random.default_rng(seed).permutation(len(points))
    return hss.Mesh(np.argsort(order)[cells], points[order], tags, dimension=2), points[order]


class Nodal(unittest.TestCase):
    def test_the_flux_crosses_an_edge_from_left_to_right(self):
        mesh, points = plane(1)
        along = gradient(mesh) @ points
        a = hss.Tree(mesh).nodal_potential(np.c_[along[:, 1], -along[:, 0]] @ [2, 3])
        # B = (dA/dy, -dA/dx) = (2, 3)
        self.assertLess(np.ptp(a - points @ [-3, 2]), 1e-12)

    def test_any_potential_comes_back_with_gamma_holes_and_periods(self):
        for seed, hole, is_periodic in itertools.product(range(4), [False, True], [False, True]):
            mesh, points = plane(seed, hole)
            x, y = points.T
            a = np.random.default_rng(seed).normal(size=len(points)) * (y > 0)
            left, right = (np.flatnonzero(x == side)[np.argsort(y[x == side])] for side in (0, 7))
            a[right] = a[left]
            glue = {"periodic_pairs": np.c_[right, left]} if is_periodic else {}
            tree = hss.Tree(mesh, [1], gamma_edges=np.flatnonzero((y[mesh.edges] == 0).all(1)), **glue)
            np.testing.assert_allclose(tree.nodal_potential(gradient(mesh) @ a), a, atol=1e-12)
            if is_periodic:
                self.assertRaisesRegex(hss.Error, "no potential", tree.nodal_potential, gradient(mesh) @ (x * y))

    def test_flux_from_a_hole_or_a_cell_is_refused(self):
        mesh, _ = plane(0, hole=True)
        air = hss.Tree(mesh, [1])
        for flux, words in [
            (air.basis().thick_cuts.toarray()[0], "leaves a hole"),
            (np.eye(mesh.edge_count)[3], "a cell has a source"),
            (np.full(mesh.edge_count, np.inf), "is inf"),
        ]:
            self.assertRaisesRegex(hss.Error, words, air.nodal_potential, flux)
