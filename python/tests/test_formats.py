"""The regions of files that other programs wrote, as they come through meshio."""

import re
import tempfile
import unittest
from pathlib import Path
from typing import Any

import gmsh
import meshio
import numpy as np
from grids import AIR, RING, Array, centres, ring_arrays
from netgen import occ
from numpy.testing import assert_array_equal

import hss

EXODUS = Path(__file__).parents[2] / "tests/data/exodus/ring.exo"


def in_ring(mesh: hss.Mesh) -> Array:
    """The cells of the ring, found by their places."""
    away = abs(centres(mesh, mesh.cells[:, :4] if mesh.cells.shape[1] < 8 else mesh.cells) - [2.5, 2.5, 1.5])
    return np.flatnonzero((abs(away[:, :2].max(1) - 1) < 0.5) & (away[:, 2] < 0.5))


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def check_ring(self, mesh: hss.Mesh, air: Any = "air", ring: Any = "ring") -> None:
        assert_array_equal(mesh.group_cells(ring), in_ring(mesh))
        tree = hss.Tree(mesh, air)
        self.assertEqual((tree.betti, tree.basis(conductors=ring).labels), ((1, 1, 1), [ring]))


class ByGmsh(InFolder):
    """A ring of two volumes in air."""

    def setUp(self) -> None:
        super().setUp()
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        self.addCleanup(gmsh.finalize)
        gmsh.option.setNumber("General.Verbosity", 1)
        gmsh.option.setNumber("Mesh.MeshSizeMin", 2)
        kernel = gmsh.model.occ
        halves = [(3, kernel.addBox(x, 1, 1, 1.5, 3, 1)) for x in (1, 2.5)]
        halves, _ = kernel.cut(halves, [(3, kernel.addBox(2, 2, 1, 1, 1, 1))])
        kernel.fragment([(3, kernel.addBox(0, 0, 0, 5, 5, 3))], halves)
        kernel.synchronize()
        air = [tag for _, tag in gmsh.model.getEntities(3) if (3, tag) not in halves]
        gmsh.model.addPhysicalGroup(3, air, AIR, "air")
        gmsh.model.addPhysicalGroup(3, [tag for _, tag in halves], RING, "ring")
        gmsh.model.addPhysicalGroup(2, [tag for _, tag in gmsh.model.getBoundary(halves, oriented=False)], 7, "skin")
        gmsh.model.mesh.generate(3)

    def written(self, suffix: str) -> Path:
        gmsh.write(str(path := self.folder / f"ring.{suffix}"))
        return path

    def test_a_group_of_several_volumes_is_one_conductor(self) -> None:
        abaqus = self.written("inp")
        salome = meshio.read(self.written("med"))
        for given, tags in (meshio.read(abaqus), None), (abaqus, None), (salome, ["air", "ring"]):
            mesh = hss.Mesh.from_meshio(given, tags)
            self.check_ring(mesh)
            self.assertAlmostEqual(mesh.report(mesh.group_faces("skin"))[0].area or 0, 32)
            self.assertEqual(hss.Tree(mesh, sheet_groups="skin").betti, (2, 2, 1))

    def test_the_caller_chooses_among_sets_that_overlap(self) -> None:
        gmsh.model.addPhysicalGroup(3, gmsh.model.getEntitiesForPhysicalGroup(3, RING)[:1], 3, "half")
        for suffix in "inp", "med":
            theirs = meshio.read(self.written(suffix))
            self.check_ring(hss.Mesh.from_meshio(theirs))
            self.check_ring(mesh := hss.Mesh.from_meshio(theirs, ["air", "ring"]))
            self.assertRaisesRegex(hss.ArgumentError, "only a part", mesh.group_cells, "half")

    def test_formats_with_tags_alone(self) -> None:
        gmsh.option.setNumber("Mesh.SaveElementTagType", 2)
        for suffix in "bdf", "mesh", "vtk":
            with self.subTest(suffix):
                path = self.written(suffix)
                # meshio needs this line, which Gmsh leaves out.
                path.write_text("BEGIN BULK\n" * (suffix == "bdf") + path.read_text())
                self.check_ring(hss.Mesh.from_meshio(meshio.read(path)), AIR, RING)

    def test_a_name_that_meshio_may_have_cut_short_is_told(self) -> None:
        gmsh.option.setNumber("Mesh.MshFileVersion", 2.2)
        path = self.written("msh")
        path.write_text(path.read_text().replace('"ring"', '"air"'))
        with self.assertWarnsRegex(hss.Warning, r"tags \[1\] may have that name"):
            hss.Mesh.from_meshio(meshio.read(path, "gmsh")).group_cells("air")


class Abaqus(InFolder):
    """Ways to list sets that Abaqus allows. Elements 1 to 8 are the ring."""

    def written(self, blocks: list[tuple[int, int, str]], sets: str = "") -> Path:
        cells, points, tags = ring_arrays()
        cells = cells[np.argsort(-tags, stable=True)]
        lines = ["*Node", *(f"{k}, {x}, {y}, {z}" for k, (x, y, z) in enumerate(points, 1))]
        for first, last, name in blocks:
            lines.append("*Element, type=C3D8R" + f", elset={name}" * bool(name))
            lines += [", ".join(map(str, [k, *cells[k - 1] + 1])) for k in range(first, last + 1)]
        (path := self.folder / "ring.inp").write_text("\n".join([*lines, sets]))
        return path

    def test_several_blocks_name_one_set(self) -> None:
        for middle in 20, 70:
            path = self.written([(1, 8, "ring"), (9, middle, "air"), (middle + 1, 75, "air")])
            self.check_ring(hss.Mesh.from_meshio(meshio.read(path)))
            self.check_ring(hss.Mesh.from_meshio(path))

    def test_what_meshio_misreads_is_refused_and_its_path_is_served(self) -> None:
        def numbered(name: str, first: int, last: int) -> str:
            return f"*Elset, elset={name}, generate\n{first}, {last}, 1\n"

        for blocks, sets in [
            ([(9, 75, ""), (1, 8, "ring")], numbered("air", 9, 75)),
            ([(1, 4, "a"), (9, 75, "air"), (5, 8, "b")], "*Elset, elset=ring\na, b\n"),
            ([(1, 75, "")], numbered("a", 1, 8) + numbered("air", 9, 75) + "*Elset, elset=ring\na\n"),
        ]:
            with self.subTest(sets):
                path = self.written(blocks, sets)
                mesh = hss.Mesh.from_meshio(meshio.read(path))
                self.assertRaisesRegex(hss.ArgumentError, "the path", mesh.group_cells, "ring")
                self.check_ring(hss.Mesh.from_meshio(path, ["air", "ring"]))
        (self.folder / "more.inp").write_text(numbered("RING", 5, 8))
        sets = numbered("air", 9, 75) + numbered("ring", 1, 4) + "** The rest\n*Include, input=more.inp\n"
        self.check_ring(hss.Mesh.from_meshio(self.written([(1, 75, "")], sets)))

    def test_a_file_that_meshio_cannot_read_is_refused(self) -> None:
        path = self.written([(1, 75, "")], "*Node\n200, 9, 9, 9\n")
        self.assertRaisesRegex(hss.FileError, "single", hss.Mesh.from_meshio, path)
        self.assertRaisesRegex(hss.FileError, "absent", hss.Mesh.from_meshio, self.folder / "absent.inp")


class ByNetgen(InFolder):
    def test_a_name_that_several_solids_share_is_not_taken_for_the_last(self) -> None:
        solids = [occ.Box((0, 0, z), (1, 1, z + 1)).mat(name) for z, name in enumerate(["air", "coil", "air"])]
        solids[0].faces.Min(occ.Z).name = solids[2].faces.Max(occ.Z).name = "ends"
        solids[0].faces.Min(occ.Z).Identify(solids[2].faces.Max(occ.Z), "period")
        path = self.folder / "bar.vol"
        occ.OCCGeometry(occ.Glue(solids)).GenerateMesh(maxh=2).Save(str(path))
        # meshio refuses the sections that Netgen has added over the years.
        newer = "facedescriptors|edgesegmentsgi3|edgedescriptors|identificationnames|face_transparencies"
        text = path.read_text().partition("\nendmesh")[0]
        path.write_text(re.sub(rf"(?m)^({newer})\n(.*\n)*?(?=\n|[a-z]\w\w+$(?<!period)|\Z)", "", text))
        mesh = hss.Mesh.from_meshio(meshio.read(path))
        assert_array_equal(mesh.group_cells("coil"), np.flatnonzero(centres(mesh, mesh.cells)[:, 2] // 1 == 1))
        self.assertRaisesRegex(hss.ArgumentError, r"tags \[1\].*from_ngsolve", mesh.group_cells, "air")
        self.assertRaisesRegex(hss.ArgumentError, "from_ngsolve", mesh.group_faces, "ends")
        with self.assertWarnsRegex(hss.Warning, "periodic"):
            self.assertEqual(hss.Tree(mesh, [1, 3]).betti, (2, 0, 0))

    def test_an_export_for_abaqus(self) -> None:
        ring = (occ.Box((1, 1, 1), (4, 4, 2)) - occ.Box((2, 2, 0), (3, 3, 3))).mat("ring")
        air = (occ.Box((0, 0, 0), (5, 5, 3)) - ring).mat("air")
        path = self.folder / "ring.inp"
        occ.OCCGeometry(occ.Glue([air, ring])).GenerateMesh(maxh=3).Export(str(path), "Abaqus Format")
        self.check_ring(hss.Mesh.from_meshio(path))
        self.check_ring(hss.Mesh.from_meshio(meshio.read(path)))


class Others(InFolder):
    def test_the_blocks_of_exodus_are_regions(self) -> None:
        self.check_ring(hss.Mesh.from_meshio(meshio.read(EXODUS)), [2, 3], 1)
        self.check_ring(hss.Mesh.from_meshio(EXODUS), [10, 20], 30)
        self.check_ring(hss.Mesh.from_meshio(EXODUS), ["air", "floor"])

    def test_the_tags_of_formats_that_meshio_writes(self) -> None:
        cells, points, tags = ring_arrays(tetrahedra=True)
        for suffix, key in ("avs", "avsucd:material"), ("node", "tetgen:ref"):
            with self.subTest(suffix):
                meshio.Mesh(points, [("tetra", cells)], cell_data={key: [tags]}).write(self.folder / f"ring.{suffix}")
                self.check_ring(hss.Mesh.from_meshio(self.folder / f"ring.{suffix}"), AIR, RING)

    def test_the_groups_of_flac3d_count_through_all_blocks(self) -> None:
        corners = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)]
        lines = [f"G {k} {x} {y} {z}" for k, (x, y, z) in enumerate(corners, 1)]
        lines += ["Z T4 1 1 2 3 4", "Z T4 2 2 3 4 5", "F T3 1 1 2 3", 'ZGROUP "rock" SLOT 1', " 1", "*"]
        (path := self.folder / "two.f3grid").write_text("\n".join(lines))
        theirs = meshio.read(path)
        (name,) = theirs.cell_sets
        assert_array_equal(hss.Mesh.from_meshio(theirs).group_cells(name), [0])
