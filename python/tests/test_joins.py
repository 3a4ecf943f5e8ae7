"""Cells that touch without being joined, and shapes that are not what they seem, are refused or told of."""

# Each lambda is called in the turn of its loop.
# ruff: noqa: B023

import itertools
import unittest
import warnings
from collections.abc import Callable

import numpy as np
from grids import CUBE, RING, SIX_TETRAHEDRA, Array, curl, grid, heard, ring_arrays, round_the_ring
from numpy.testing import assert_allclose
from scipy.spatial import Delaunay

import hss

FIVE_TETRAHEDRA = [[0, 1, 3, 4], [1, 2, 3, 6], [1, 4, 5, 6], [3, 4, 6, 7], [1, 3, 4, 6]]


def placed(points: Array, kind: int) -> Array:
    """As they are; turned, far off, tiny and in single precision; or bent."""
    dimension = points.shape[1]
    if kind == 1:
        turn = np.linalg.qr(np.random.default_rng(1).normal(size=(dimension, dimension)))[0]
        return np.asarray((1e-6 * (points @ turn + 9)).astype(np.float32), float)
    radius, angle = 5 + points[:, 0], 0.2 * points[:, 1]
    return np.c_[radius * np.cos(angle), radius * np.sin(angle), points[:, 2:]] if kind == 2 else points


def from_corners(corners: Array, kind: int = 0) -> hss.Mesh:
    """The mesh of cells that are given by the places of their corners."""
    points, cells = np.unique(corners.reshape(-1, corners.shape[-1]), axis=0, return_inverse=True)
    return hss.Mesh(cells.reshape(len(corners), -1), placed(points, kind), dimension=points.shape[1])


def refined(counts: tuple[int, ...], place: int, parts: tuple[int, ...]) -> Array:
    """The corners of a grid in which one cell is split into so many parts along each axis."""
    cells, points = grid(*counts)
    fine_cells, fine_points = grid(*parts)
    return np.vstack([np.delete(points[cells], place, 0), points[cells[place, 0]] + fine_points[fine_cells] / parts])


class Misfits(unittest.TestCase):
    def check(self, mesh: hss.Mesh, word: str, kinds: set[str]) -> None:
        with self.assertWarnsRegex(hss.Warning, word):
            tree = hss.Tree(mesh)
        self.assertTrue({defect.kind for defect in tree.diagnose()} & kinds)
        density, flux = np.zeros((mesh.cell_count, 3)), np.zeros(mesh.face_count)
        jobs: list[Callable[[], object]] = [
            lambda: tree.betti,
            tree.basis,
            lambda: tree.full_gauge,
            lambda: tree.vector_potential(flux),
            lambda: tree.source_from_density(density),
        ]
        for job in jobs:
            self.assertRaisesRegex(hss.MeshError, word, job)

    def test_one_refined_cell_is_enough(self) -> None:
        splits = [(2, 2, 2), (4, 4, 4), (3, 3, 3), (2, 1, 1), (1, 1, 2), (2, 2), (1, 2), (3, 3)]
        for parts, place, kind in itertools.product(splits, (0, 4), range(3)):
            # Thirds of a curved edge could be a slit that is meant.
            if kind < 2 or 3 not in parts:
                with self.subTest(parts=parts, place=place, kind=kind):
                    corners = refined((3,) * len(parts), place * (len(parts) ** 2 // 3), parts)
                    self.check(from_corners(corners, kind), "hangs", {"on_edge", "on_face"})

    def test_a_tetrahedron_that_is_split_at_an_edge_or_a_face(self) -> None:
        cubes, points = grid(3, 3, 3)
        corners = points[cubes[:, SIX_TETRAHEDRA].reshape(-1, 4)]
        for split, kind in itertools.product([(0, 1), (0, 1, 2), (0, 3)], range(2)):
            children = np.repeat(corners[[80]], len(split), 0)
            children[range(len(split)), split] = corners[80, split].mean(0)
            self.check(from_corners(np.r_[np.delete(corners, 80, 0), children], kind), "hangs", {"on_edge", "on_face"})

    def test_crossed_diagonals_on_flat_and_on_warped_walls(self) -> None:
        for counts, jitter in ((2, 1, 1), 0), ((3, 3, 3), 0), ((3, 3, 3), 0.1):
            cubes, points = grid(*counts)
            points += np.random.default_rng(0).uniform(-jitter, jitter, points.shape)
            self.check(hss.Mesh(cubes[:, FIVE_TETRAHEDRA].reshape(-1, 4), points), "diagonal", {"crosses"})

    def test_the_advice_to_split_from_the_lowest_vertex_gives_a_ball(self) -> None:
        cubes, points = grid(3, 3, 3)
        self.assertEqual(
            heard(lambda: hss.Tree(hss.Mesh(cubes[:, SIX_TETRAHEDRA].reshape(-1, 4), points)).betti), ((1, 0, 0), [])
        )

    def test_a_region_that_conforms_keeps_its_results(self) -> None:
        cells, points, tags = ring_arrays()
        place = np.flatnonzero(tags == RING)[0]
        points, cells = np.unique(refined((5, 5, 3), place, (2, 2, 2)).reshape(-1, 3), axis=0, return_inverse=True)
        mesh = hss.Mesh(cells.reshape(-1, 8), points, np.r_[np.delete(tags, place), [RING] * 8])
        tree, said = heard(lambda: hss.Tree(mesh, [1]))
        self.assertEqual((tree.betti, said), ((1, 1, 1), ["unjoined"]))
        self.assertRaisesRegex(hss.MeshError, "hangs", tree.basis, conductors=[RING])

    def test_holes_among_slivers_and_pinches_are_no_misfits(self) -> None:
        for seed in range(40):
            random = np.random.default_rng(seed)
            points = random.random((150, 2 + seed % 2)) * [1, 1, 0.2][: 2 + seed % 2]
            cells = Delaunay(points).simplices
            mesh = hss.Mesh(cells[random.random(len(cells)) < 0.5 + seed / 100], points, dimension=points.shape[1])
            self.assertIsNotNone(heard(lambda: hss.Tree(mesh).betti)[0], seed)


class Cracks(unittest.TestCase):
    def test_a_crack_keeps_its_result_and_is_told_until_it_is_named(self) -> None:
        cells, points = grid(4, 4, 4)
        inside = (points[:, 2] == 2) & (points[:, :2] % 4 != 0).all(1)
        is_above = points[cells].mean(1)[:, 2] > 2
        for kind in range(3):
            mesh = hss.Mesh(
                cells + len(points) * (inside[cells] & is_above[:, None]), placed(np.r_[points, points], kind)
            )
            self.assertEqual(heard(lambda: hss.Tree(mesh).betti), ((1, 0, 1), ["unjoined"]))
            crack = np.flatnonzero(
                np.r_[inside, inside][mesh.faces].any(1) & (np.r_[points, points][mesh.faces, 2] == 2).all(1)
            )
            self.assertEqual(heard(lambda: hss.Tree(mesh, sheet_faces=crack).betti), ((1, 0, 1), []))

    def test_blocks_that_touch_or_overlap_share_no_place_of_a_vertex(self) -> None:
        for dimension, (rise, said) in itertools.product((2, 3), [(0, ["unjoined"]), (-0.3, ["unjoined"]), (0.01, [])]):
            cells, points = grid(*[3] * dimension)
            small = 0.21 * points + [*[1.1] * (dimension - 1), 3 + rise]
            mesh = hss.Mesh(
                np.r_[cells, cells + len(points)], np.r_[points, small], dimension=3 if dimension == 3 else 2
            )
            self.assertEqual(heard(lambda: hss.Tree(mesh).betti), ((2, 0, 0), said))

    def test_a_coil_must_be_joined_to_the_air(self) -> None:
        warnings.simplefilter("ignore", hss.Warning)
        self.addCleanup(warnings.resetwarnings)
        cells, points, tags = ring_arrays()
        own = cells[tags == RING] + len(points)
        density = np.cross([0, 0, 1], points[cells].mean(1) - [2.5, 2.5, 1.5]) * (tags == RING)[:, None]
        for shift in 0, 0.13:
            overlapping = hss.Mesh(np.r_[cells, own], np.r_[points, points + shift], np.r_[0 * tags + 1, [RING] * 8])
            self.assertRaisesRegex(
                hss.MeshError, "conductor 2 overlaps", hss.Tree(overlapping).source_from_coils, {RING: 1}
            )
        apart = hss.Mesh(cells + len(points) * (tags == RING)[:, None], np.r_[points, points], tags)
        self.assertRaisesRegex(
            hss.MeshError, "conductor 2 fills a cavity", hss.Tree(apart).source_from_coils, {RING: 1}
        )
        self.assertRaisesRegex(hss.MeshError, "fills a cavity", hss.Tree(apart).source_from_density, density)
        # Once the wall is named, the air has the coil's field, as it has when the two are joined.
        wall = min(hss.Tree(apart, [1]).boundary, key=lambda shell: shell.nnz)
        tree = hss.Tree(apart, sheet_faces=wall.reshape(1, -1))
        assert_allclose(round_the_ring(apart) @ tree.source_from_coils({RING: 3}).circulation, 3)


class Shapes(unittest.TestCase):
    def test_merged_periodic_vertices_give_no_field_in_the_cells_that_reach_back(self) -> None:
        for counts, axes, tetrahedra in itertools.product([(5, 3, 6), (5, 3, 3)], ([2], [1, 2]), (False, True)):
            cubes, points = grid(*counts)
            wrapped = np.where(np.isin(range(3), axes), points % counts, points).astype(int)
            merged = np.ravel_multi_index(tuple(wrapped.T), np.add(counts, 1))[cubes]
            centres = points[cubes].mean(1)
            for height, is_true in (counts[2] - 0.5, False), (0.5, True):
                tags = 1 + ((centres[:, 1] == 1.5) & (centres[:, 2] == height))
                cells = merged[:, SIX_TETRAHEDRA].reshape(-1, 4) if tetrahedra else merged
                mesh = hss.Mesh(cells, points, tags.repeat(6 if tetrahedra else 1))
                tree, said = heard(lambda: hss.Tree(mesh))
                self.assertEqual((tree.betti[1], said), (len(axes), []))
                self.assertRaisesRegex(hss.MeshError, "periodic pairs", mesh.cell_fields, np.zeros(mesh.edge_count))
                if not is_true:
                    self.assertRaisesRegex(hss.MeshError, "periodic pairs", tree.source_from_coils, {2: 1})
                    self.assertRaises(hss.MeshError, tree.source_from_density, np.outer(mesh.tags == 2, [1, 0, 0]))
                elif len(axes) == 1:
                    source, said = heard(lambda: tree.source_from_coils({2: 1}))
                    assert_allclose(curl(mesh) @ source.circulation, source.flux, atol=1e-12)
                    self.assertEqual(said, ["circulation"])

    def test_merged_vertices_in_2d(self) -> None:
        cells, points = grid(4, 5)
        mesh = hss.Mesh(
            np.where(points[cells, 1] == 5, cells - 5, cells), points, 1 + (np.arange(20) == 9), dimension=2
        )
        self.assertRaisesRegex(hss.MeshError, "periodic pairs", hss.Tree(mesh).source_from_coils, {2: 1})

    def test_quadrilaterals_in_space_are_no_tetrahedra(self) -> None:
        cells, points = grid(4, 5)
        for heights in 0 * points[:, 0], points.sum(1), 0.1 * points.prod(1):
            self.assertRaisesRegex(hss.MeshError, "flat", hss.Mesh, cells, np.c_[points, heights])
            self.assertEqual(hss.Tree(hss.Mesh(cells, np.c_[points, heights], dimension=2)).betti, (1, 0, 0))
        self.assertRaisesRegex(hss.MeshError, "flat", hss.Mesh, [[0, 1, 2, 3]], CUBE[:4])


class Masters(unittest.TestCase):
    def test_each_vertex_may_name_one_master(self) -> None:
        expected = {(2, 2): (1, 2, 1), (3, 2): (1, 2, 1), (3, 3): (1, 3, 3)}
        for (dimension, periods), layers, style in itertools.product(expected, (1, 2, 3), range(4)):
            counts = [layers, layers + 1, layers][:dimension]
            cells, points = grid(*counts)
            is_far = (points == counts) & (np.arange(dimension) < periods)
            # The master is the first of all its partners, or the next one in a chain.
            moved = is_far & (is_far.cumsum(1) == 1) if style == 1 else is_far
            far = np.flatnonzero(is_far.any(1))
            pairs = np.c_[far, np.ravel_multi_index(tuple((points * ~moved)[far].astype(int).T), np.add(counts, 1))]
            if style == 2 and dimension == 3:
                cells = cells[:, SIX_TETRAHEDRA].reshape(-1, 4)
            tree = hss.Tree(
                hss.Mesh(cells, points, dimension=3 if dimension == 3 else 2),
                periodic_pairs=pairs[:, ::-1] if style == 3 else pairs,
            )
            self.assertEqual(tree.betti, expected[dimension, periods], (counts, periods, style))
            rims = curl(tree.mesh) @ tree.basis().thick_cuts.T
            self.assertEqual(rims.count_nonzero(), 0)

    def test_without_coordinates_and_with_a_pair_missing(self) -> None:
        cells, points = grid(3, 3, 2)
        far = np.flatnonzero((points[:, :2] == 3).any(1))
        pairs = np.c_[far, np.ravel_multi_index(tuple((points[far] % 3).astype(int).T), (4, 4, 3))]
        self.assertEqual(hss.Tree(hss.Mesh(cells), periodic_pairs=pairs).betti, (1, 2, 1))
        self.assertRaises(hss.ArgumentError, hss.Tree, hss.Mesh(cells, points), periodic_pairs=np.delete(pairs, 4, 0))
