"""Each service and each of its keywords reaches the library, as shown by a law that it must then keep."""

import unittest

import numpy as np
from grids import AIR, RING, Array, areas, at, centres, curl, dense, gradient, grid, ring, round_the_ring
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse import csr_array, vstack

import hss


class Bases(unittest.TestCase):
    def setUp(self) -> None:
        self.mesh = ring()
        self.tree = hss.Tree(self.mesh, regions=[AIR])

    def test_the_parts_belong_together(self) -> None:
        mesh, tree, basis = self.mesh, self.tree, self.tree.basis(conductors=[RING])
        self.assertEqual((tree.betti, tree.torsion, basis.labels), ((1, 1, 1), (), [RING]))
        self.assertIsInstance(basis.cuts, csr_array)
        self.assertEqual(dense(basis.loops @ basis.thick_cuts.T), [[1]])
        self.assertEqual(dense(basis.loops @ tree.thicken(basis.cuts).T), [[1]])
        self.assertEqual((basis.loops @ gradient(mesh)).count_nonzero(), 0)
        self.assertEqual(dense(basis.cuts @ curl(mesh)), dense(basis.rims))
        self.assertEqual(dense(basis.classes(3 * round_the_ring(mesh))), [[3]])
        self.assertEqual(dense(basis.tubes @ basis.closed_surfaces.T), [[1]])
        self.assertEqual((basis.closed_surfaces @ curl(mesh)).count_nonzero(), 0)
        self.assertEqual(mesh.report(basis.cuts), [(1, 1.0, 1, 1, False, 0)])
        self.assertEqual(sorted(report.genus or 0 for report in mesh.report(tree.boundary)), [0, 1])
        self.assertEqual(mesh.boundary.nnz, 110)
        for least, loops in basis.cut_bottlenecks(), basis.thick_cut_bottlenecks():
            self.assertEqual((least.tolist(), loops.nnz), ([1], 0))

    def test_jumps_differ_by_the_thick_cut(self) -> None:
        mesh, basis = self.mesh, self.tree.basis()
        air = mesh.group_cells(AIR)
        pairs = (basis.jumps, basis.thick_cuts), (self.tree.jumps(basis.cuts), self.tree.thicken(basis.cuts))
        for (jumps,), thick in pairs:
            assert_array_equal(mesh.cells[jumps["cell"], jumps["corner"]], jumps["vertex"])
            level = np.zeros((mesh.cell_count, mesh.vertex_count), int)
            level[jumps["cell"], jumps["vertex"]] = jumps["value"]
            edges = mesh.cell_edges.indices[air]
            tails, heads = (level[air[:, None], mesh.edges[edges, end]] for end in (0, 1))
            assert_array_equal(heads - tails, thick.toarray()[0][edges])

    def test_keywords_choose_the_basis(self) -> None:
        tree, cycle = self.tree, round_the_ring(self.mesh)
        for sign in (1, -1):
            basis = tree.basis(conductors=RING, directions=[[0, 0, sign]], parts=())
            self.assertEqual((basis.directions[0].kind, basis.directions[0].advice), ("moment", None))
            assert_allclose(basis.directions[0].vector, [0, 0, sign], atol=1e-9)
            self.assertEqual(dense(cycle @ basis.thick_cuts.T), [[sign]])
            self.assertEqual(dense(tree.basis(loops=sign * cycle).loops), dense(sign * cycle))
        height = centres(self.mesh, self.mesh.faces)[:, 2]
        for level in (1, 2):
            cut = tree.basis(shrink="exact", weights=np.where(height == level, 1, 5)).cuts
            self.assertEqual(height[cut.indices].tolist(), [level])
        self.assertEqual(tree.basis(weights="area", largest_coefficient="least", unpaired=True).cuts.nnz, 1)
        with self.assertRaisesRegex(hss.ArgumentError, "at least 1"):
            tree.basis(largest_coefficient=0)
        with self.assertRaisesRegex(hss.ArgumentError, "unpaired"):
            tree.basis(conductors=RING, unpaired=True)

    def test_surfaces_and_links(self) -> None:
        mesh, cycle = self.mesh, round_the_ring(self.mesh)
        side = mesh.cycles(mesh.faces[:1])
        cycles = vstack([side, cycle])
        surfaces = hss.Tree(mesh).surfaces(cycles, shrink="exact")
        self.assertEqual((dense(surfaces @ curl(mesh)), surfaces.nnz), (dense(cycles), 2))
        surfaces, failures = self.tree.surfaces_or_failures(cycles)
        self.assertEqual((failures, dense(surfaces @ curl(mesh))[0]), ({1: hss.NotABoundaryError}, dense(side)[0]))
        with self.assertRaises(hss.UnsupportedError) as refusal:
            self.tree.surfaces(side, internal=True)
        self.assertEqual(refusal.exception.reason, "undefined")
        square = [[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0]]
        self.assertEqual(hss.linking_matrix([square, [[1, 1, -1], [1, 1, 1], [5, 1, 0]]]).tolist(), [[0, 1], [1, 0]])
        steps = [(0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1)]
        flat, upright = [at(mesh, a, b, 1) for a, b in steps], [at(mesh, a + 1, 1, b) for b, a in steps]
        self.assertEqual(mesh.linking_matrix(mesh.cycles([flat, upright])).tolist(), [[0, 1], [1, 0]])

    def test_look_ups(self) -> None:
        mesh = self.mesh
        assert_array_equal(mesh.find_edges(mesh.edges[[5, 3], ::-1]), [[5, 3], [-1, -1]])
        assert_array_equal(mesh.find_faces([mesh.faces[4], mesh.faces[9, ::-1]]), [[4, 9], [1, -1]])
        faces, signs = mesh.cell_faces
        outwards = centres(mesh, mesh.faces)[faces] - centres(mesh, mesh.cells)[:, None]
        assert_array_equal(np.sign((outwards * areas(mesh)[faces]).sum(2)), signs)
        apart = hss.Mesh([[0, 1, 2, 3], [0, 1, 5, 4]], [[0, 0, 0], *np.eye(3), [0, 0, -1], [0, 1, 0]])
        self.assertEqual(apart.diagnose(), [(5, "coincident", 2)])
        with self.assertWarnsRegex(hss.Warning, "at vertex 5, so"):
            self.assertEqual(hss.Tree(apart).diagnose(0.01), apart.diagnose())


class Domains(unittest.TestCase):
    def test_gamma_and_periodic_pairs(self) -> None:
        cells, points = grid(2, 2, 3)
        mesh = hss.Mesh(cells, points)
        ends = np.flatnonzero(centres(mesh, mesh.faces)[:, 2] % 3 == 0)
        self.assertEqual(hss.Tree(mesh, gamma_faces=ends).betti, (0, 1, 0))
        self.assertEqual(hss.Tree(mesh, gamma_faces=mesh.boundary).betti, (0, 0, 0))
        pairs = [np.stack([np.flatnonzero(points[:, k] == x) for x in (0, n)], 1) for k, n in [(2, 3), (0, 2)]]
        self.assertEqual(hss.Tree(mesh, periodic_pairs=pairs[0]).basis().cuts.nnz, 4)
        both = hss.Tree(mesh, periodic_pairs=np.vstack(pairs), periodic_maps=[0] * 9 + [1] * 12)
        self.assertEqual(both.betti, (1, 2, 1))

    def test_a_sheet_opens_the_mesh(self) -> None:
        mesh = hss.Mesh(*grid(7, 7, 2))
        offset = abs(centres(mesh, mesh.faces) - [3.5, 3.5, 1])
        washer = np.flatnonzero((offset[:, 2] == 0) & np.isin(offset[:, :2].max(1), [1, 2]))
        tree = hss.Tree(mesh, sheet_faces=washer, sheet_tags=5)
        opened, basis = tree.mesh, tree.basis(conductors=5)
        self.assertEqual((tree.betti, basis.labels), ((1, 1, 1), [5]))
        self.assertIs(opened.original, mesh)
        self.assertIs(hss.Tree(mesh).mesh, mesh)
        assert_array_equal(np.sort(opened.origins(2)), washer)
        origin = np.r_[np.arange(mesh.vertex_count), opened.origins(0)]
        assert_array_equal(origin[opened.cells], mesh.cells)
        self.assertEqual(basis.thick_cuts.shape, (1, mesh.edge_count + len(opened.origins(1))))
        self.assertEqual(dense(basis.loops @ tree.thicken(basis.cuts[:, : mesh.face_count]).T), [[1]])

    def test_insulation_opens_a_ring(self) -> None:
        mesh = ring()
        section = np.flatnonzero((centres(mesh, mesh.faces) == [3.5, 2, 1.5]).all(1))
        self.assertEqual(hss.Tree(mesh, AIR, region_faces=section).betti, (1, 0, 1))

    def test_two_dimensions(self) -> None:
        mesh = hss.Mesh(*grid(3, 3), tags=[1, 1, 1, 1, 2, 1, 1, 1, 1], dimension=2)
        basis = hss.Tree(mesh, 1).basis(conductors=2)
        self.assertEqual((basis.cut_paths.nnz, basis.directions[0].kind), (1, "normal"))
        self.assertEqual(dense(basis.thick_cuts @ curl(mesh).T), [[0, 0, 0, 0, 1, 0, 0, 0, 0]])
        ends = np.flatnonzero(centres(mesh, mesh.edges)[:, 0] % 3 == 0)
        self.assertEqual(hss.Tree(mesh, gamma_edges=ends).betti, (0, 1, 0))


class Fields(unittest.TestCase):
    def setUp(self) -> None:
        self.mesh = ring(tetrahedra=True)
        self.tree, self.curl, self.cycle = hss.Tree(self.mesh), curl(self.mesh), round_the_ring(self.mesh)

    def test_coils(self) -> None:
        t, flux, directions = self.tree.source_from_coils({RING: 7})
        assert_allclose(self.curl @ t, flux, atol=1e-9)
        assert_allclose(self.cycle @ t, [7])
        self.assertEqual(directions[0].kind, "moment")
        other = self.tree.source_from_coils(hss.Coil(RING, 7, massive=True, direction=[0, 0, -1]), separate=True)
        assert_allclose(self.cycle @ other.circulation.T, [[-7]])
        self.assertGreater(abs(other.flux[0] + flux).max(), 0.01)

    def test_terminals(self) -> None:
        bar = hss.Mesh(*grid(2, 2, 3), tags=[1] * 12)
        height = centres(bar, bar.faces)[:, 2]
        ends = np.flatnonzero(height % 3 == 0)
        source = hss.Tree(bar).source_from_coils({1: 8}, terminal_faces=ends)
        assert_allclose(source.flux, areas(bar) @ [0, 0, 2], atol=1e-3)
        with self.assertRaises(hss.Error):
            hss.Tree(bar).source_from_coils(hss.Coil(1, 8, closed=True))

    def test_densities(self) -> None:
        def swirl(cell: int, x: tuple[float, float, float]) -> Array:
            return np.array([2.5 - x[1], x[0] - 2.5, 0])

        source = self.tree.source_from_density(swirl, regions=RING)
        assert_allclose(self.curl @ source.circulation, source.flux, atol=1e-9)
        self.assertTrue(0.5 < (self.cycle @ source.circulation)[0] < 1.5 and 0 < source.change < 0.5)
        density = self.mesh.cell_fields(source.circulation)[1]
        again = self.tree.source_from_density(density, cells=self.mesh.group_cells(RING))
        assert_allclose(again.flux, source.flux, atol=1e-6)
        with self.assertRaises(hss.NotSolenoidalError):
            self.tree.source_from_density(swirl, regions=RING, largest_change=1e-3)
        with self.assertRaises(ZeroDivisionError):
            self.tree.source_from_density(lambda cell, x: [cell / 0] * 3)

    def test_potentials(self) -> None:
        flux = np.eye(3) @ areas(self.mesh).T
        potential = self.tree.vector_potential(flux)
        assert_allclose(potential @ self.curl.T, flux, atol=1e-9)
        self.assertFalse(potential[:, self.tree.gauge_edges].any())
        assert_allclose(self.mesh.cell_fields(potential)[1][:, 17], np.eye(3), atol=1e-9)

        air = hss.Tree(self.mesh, AIR)
        self.assertEqual(len(air.full_gauge), len(air.gauge_edges) + 1)
        assert_allclose(self.cycle @ air.vector_potential(flux[0], loops=self.cycle, circulations=[4]), [4])

        noisy = flux[2] + np.random.default_rng(1).normal(0, 1e-6, self.mesh.face_count)
        self.assertRaises(hss.NotSolenoidalError, self.tree.vector_potential, noisy)
        assert_allclose(self.curl @ self.tree.vector_potential(noisy, tolerance=1e-3), noisy, atol=1e-3)
        repaired, change = self.tree.repair_flux(noisy)
        assert_allclose(self.curl @ self.tree.vector_potential(repaired), repaired, atol=1e-9)
        assert_allclose(change, np.linalg.norm(repaired - noisy) / np.linalg.norm(noisy), rtol=1e-3)
        self.assertFalse(np.array_equal(self.tree.repair_flux(noisy, fit="density")[0], repaired))

    def test_potential_from_wall(self) -> None:
        torus = hss.Tree(self.mesh, RING)
        basis = torus.basis()
        potential = torus.potential_from_wall(basis, np.zeros(self.mesh.face_count), [3])
        assert_allclose(basis.cuts @ self.curl @ potential, [3])
        assert_allclose((self.curl @ potential)[torus.boundary.indices], 0, atol=1e-9)
