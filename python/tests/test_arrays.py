"""What goes in: arrays of any type and layout, and bad input with its culprit."""

import pickle
import unittest
from collections.abc import Callable
from typing import Any

import numpy as np
from grids import AIR, RING, dense, grid, ring, ring_arrays, round_the_ring
from numpy.testing import assert_array_equal
from scipy.sparse import coo_array, csc_matrix

import hss


class Arrays(unittest.TestCase):
    def test_any_integer_type_and_layout_gives_the_same_basis(self) -> None:
        cells, points, tags = ring_arrays()
        wanted = dense(hss.Tree(hss.Mesh(cells, points, tags), AIR).basis().cuts)
        unaligned = np.frombuffer(b"\0" + cells.astype("u4").tobytes(), "u4", offset=1).reshape(-1, 8)
        forms = [cells.astype(kind) for kind in ("u1", "i2", "u2", "i4", "u4", "u8", ">i4", ">u4")]
        forms += [np.asfortranarray(cells), cells.repeat(2, 1)[:, ::2], cells[::-1].copy()[::-1], unaligned]
        for form in [*forms, cells.tolist(), list(cells), [cells[:7], cells[7:].tolist()], iter(cells)]:
            mesh = hss.Mesh(form, np.asfortranarray(points, ">f4"), tags.astype("u8"))
            self.assertEqual(dense(hss.Tree(mesh, np.array([AIR], "i1")).basis().cuts), wanted)

    def test_the_number_of_corners_gives_the_shape(self) -> None:
        for corners, counts in {3: (2, 3, 1), 4: (3, 6, 4), 5: (3, 8, 5), 6: (3, 9, 5), 8: (3, 12, 6)}.items():
            mesh = hss.Mesh([list(range(corners))])
            self.assertEqual((mesh.dimension, mesh.edge_count, mesh.face_count), counts)
        self.assertEqual(hss.Mesh([[0, 1, 2, 3]], dimension=2).edge_count, 4)
        self.assertEqual(hss.Mesh([[0, 1, 2], [1, 0, 3, 4]], dimension=2).edge_count, 6)
        self.assertEqual(hss.Mesh([range(10)], shape="tetrahedron").cells.tolist(), [[0, 1, 2, 3]])
        self.assertEqual(hss.Mesh([range(6)], shape="triangle").dimension, 2)

    def test_mixed_cells_come_back_padded_and_go_in_so(self) -> None:
        mesh = hss.Mesh([[0, 1, 2, 3, 4], [0, 1, 4, 5]])
        self.assertEqual(mesh.cells.tolist(), [[0, 1, 2, 3, 4], [0, 1, 4, 5, -1]])
        again = hss.Mesh(mesh.cells, edges=mesh.edges[::-1, ::-1], faces=mesh.faces[::-1])
        assert_array_equal(again.edges, mesh.edges[::-1, ::-1])
        assert_array_equal(again.faces, mesh.faces[::-1])
        self.assertEqual(abs(mesh.cell_faces.signs).sum(1).tolist(), [5, 4])
        self.assertEqual(mesh.cell_edges.indices[1, 6:].tolist(), [-1, -1])

    def test_a_mesh_does_not_change(self) -> None:
        cells, points, tags = ring_arrays()
        tags = tags.astype(np.int32)
        mesh = hss.Mesh(cells, points, tags)
        tags[:] = 7
        self.assertEqual(np.unique(np.asarray(mesh.tags)).tolist(), [AIR, RING])
        with self.assertRaises(ValueError):
            mesh.edges[0] = 0

    def test_chains_may_be_sparse_or_dense(self) -> None:
        mesh = ring()
        tree, cycle = hss.Tree(mesh), round_the_ring(mesh)
        wanted = tree.surfaces(cycle)
        for form in (csc_matrix(cycle), cycle.astype(float), cycle.toarray(), cycle.toarray()[0].astype("i1")):
            self.assertEqual(dense(tree.surfaces(form)), dense(wanted))
        twice = np.tile(100 * cycle.data, 2).astype("i1"), (np.zeros(8, int), np.tile(cycle.indices, 2))
        self.assertEqual(dense(tree.surfaces(coo_array(twice, cycle.shape))), dense(200 * wanted))
        self.assertEqual(tree.surfaces(mesh.cycles([])).shape, (0, mesh.face_count))

    def test_bad_input_is_named(self) -> None:
        mesh, squares = ring(), grid(2, 2)
        tree, cycle = hss.Tree(mesh, AIR), round_the_ring(mesh)
        wrong: Any = "tight"
        cases: dict[str, Callable[[], object]] = {
            r"cells\[0, 3\] is 4294967299": lambda: hss.Mesh([[0, 1, 2, 2**32 + 3]]),
            r"cells\[0, 1\] is -2": lambda: hss.Mesh([[0, -2, 2, 3]]),
            r"cells\[0, 1\] is -1": lambda: hss.Mesh([[0, -1, 2, 3]]),
            "cells must hold integers, not float64": lambda: hss.Mesh([[0, 1, 2, 3.5]]),
            r"cells has the shape \(4,\)": lambda: hss.Mesh(np.arange(4)),
            "cell 0 has 10 vertices": lambda: hss.Mesh([range(10)]),
            "cell 1 has 3 vertices": lambda: hss.Mesh([[0, 1, 2, 3], [0, 1, 4]]),
            "cell 0 has 4 vertices, but a prism": lambda: hss.Mesh([range(4)], shape="prism"),
            "give dimension=2": lambda: hss.Mesh(*squares),
            r"points has the shape \(4, 4\)": lambda: hss.Mesh([range(4)], np.eye(4)),
            "2 tags for 1 cells": lambda: hss.Mesh([range(4)], tags=[1, 2]),
            "threads.* is -1": lambda: hss.Mesh([range(4)], threads=-1),
            "no cell has the tag 9": lambda: hss.Tree(mesh, 9),
            "is named 'air'": lambda: hss.Tree(mesh, "air"),
            "no group of dimension 2 has the tag 4": lambda: hss.Tree(mesh, gamma_groups=4),
            "flatnonzero": lambda: hss.Tree(mesh, gamma_faces=np.ones(mesh.face_count, bool)),
            'shrink is "tight"': lambda: tree.basis(shrink=wrong),
            "largest_coefficient is 'tight'": lambda: tree.basis(largest_coefficient=wrong),
            r"cycles\[0, \d+\] is -?0.5": lambda: tree.surfaces(cycle / 2),
            r"cycles\[0, \d+\] is -?4.29": lambda: tree.surfaces(cycle * 2**32),
            "Mesh.cycles makes chains": lambda: tree.surfaces([[0, 1, 2]]),
            "imaginary": lambda: tree.vector_potential(np.ones(mesh.face_count, complex)),
            r"flux has the shape \(3,\)": lambda: tree.vector_potential([1, 2, 3]),
        }
        for words, call in cases.items():
            with self.subTest(words), self.assertRaisesRegex(hss.ArgumentError, words):
                call()

    def test_each_failure_has_its_class_and_culprits(self) -> None:
        mesh = ring()
        tree = hss.Tree(mesh, AIR)
        flux = np.zeros(mesh.face_count)
        flux[0] = 1
        cases: list[tuple[type[hss.Error], Callable[[], object], object]] = [
            (hss.MeshError, lambda: hss.Mesh([[0, 1, 2, 3], [0, 1, 2, 4], [0, 1, 2, 5]]), ("cell", 2)),
            (hss.NotACycleError, lambda: tree.surfaces(mesh.paths([[0, 1]])), ("cycle", 0)),
            (hss.NotABoundaryError, lambda: tree.surfaces(round_the_ring(mesh)), ("cycle", 0)),
            (hss.NotSolenoidalError, lambda: hss.Tree(mesh).vector_potential(flux), None),
            (hss.UnsupportedError, lambda: tree.basis().cut_paths, None),
            (hss.ArgumentError, lambda: tree.basis(conductors=AIR), ("conductor", AIR)),
            (hss.FileError, lambda: hss.Mesh.read("absent.msh"), None),
        ]
        for kind, call, culprit in cases:
            with self.subTest(kind):
                with self.assertRaises(kind) as caught:
                    call()
                # An exception crosses from a worker process as a pickle.
                error = pickle.loads(pickle.dumps(caught.exception))
                self.assertEqual((type(error), str(error)), (kind, str(caught.exception)))
                if culprit:
                    self.assertIn(culprit, error.culprits)
