"""Meshes from Gmsh, meshio and NGSolve, and results for them."""

import tempfile
import unittest
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import gmsh
import meshio
import ngsolve as ng
import numpy as np
from grids import AIR, RING, areas, at, centres, curl, dense, grid, points, ring, ring_arrays
from ngsolve.meshes import MakeStructured2DMesh, MakeStructured3DMesh
from numpy.testing import assert_allclose, assert_array_equal

import hss


def steps(group: tuple[int, int]) -> Counter[tuple[int, int]]:
    """How often a group of lines leads from one node to another."""
    (entity,) = gmsh.model.getEntitiesForPhysicalGroup(*group)
    return Counter(map(tuple, gmsh.model.mesh.getElementsByType(1, entity)[1].reshape(-1, 2).tolist()))


def pairing(thick_cut: tuple[int, int], loop: tuple[int, int]) -> int:
    field = steps(thick_cut)
    return sum(n * (field[a, b] - field[b, a]) for (a, b), n in steps(loop).items())


class Gmsh(unittest.TestCase):
    def setUp(self) -> None:
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        self.addCleanup(gmsh.finalize)
        gmsh.option.setNumber("General.Verbosity", 1)
        gmsh.option.setNumber("Mesh.MeshSizeMax", 1.5)
        # The model has periodic links, which most of these trees leave alone.
        self.enterContext(warnings.catch_warnings(action="ignore", category=hss.Warning))

    def ring_in_air(self) -> None:
        occ = gmsh.model.occ
        (body,), _ = occ.cut([(3, occ.addBox(1, 1, 1, 3, 3, 1))], [(3, occ.addBox(2, 2, 1, 1, 1, 1))])
        occ.fragment([(3, occ.addBox(0, 0, 0, 5, 5, 3))], [body])
        occ.synchronize()
        (air,) = (tag for _, tag in gmsh.model.getEntities(3) if tag != body[1])
        gmsh.model.addPhysicalGroup(3, [air], AIR, "air")
        gmsh.model.addPhysicalGroup(3, [body[1]], RING, "ring")
        gmsh.model.addPhysicalGroup(2, [tag for _, tag in gmsh.model.getBoundary([body], oriented=False)], 7, "skin")
        ends = [gmsh.model.getEntitiesInBoundingBox(-1, -1, z - 0.1, 6, 6, z + 0.1, 2)[0][1] for z in (0, 3)]
        gmsh.model.addPhysicalGroup(2, ends, 8, "ends")
        gmsh.model.mesh.setPeriodic(2, ends[1:], ends[:1], [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 3, 0, 0, 0, 1])
        gmsh.model.mesh.generate(3)

    def test_a_live_model_gets_groups_that_pair_with_gmshs_own(self) -> None:
        self.ring_in_air()
        gmsh.model.mesh.addHomologyRequest("Homology", [AIR], [], [1])
        (theirs,) = gmsh.model.mesh.computeHomology()
        gmsh.option.setNumber("Mesh.MshFileVersion", 2.2)
        thick, loop, cut = hss.compute_homology(["thick_cuts", "loops", "cuts"], "air", conductors="ring")
        self.assertEqual([thick, loop, cut], [(1, theirs[1] + 1), (1, theirs[1] + 2), (2, theirs[1] + 3)])
        self.assertEqual(gmsh.model.getPhysicalName(*thick), "thick cut 1 (ring)")
        self.assertEqual((pairing(thick, loop), abs(pairing(thick, theirs))), (1, 1))
        self.assertEqual([gmsh.option.getNumber(f"Mesh.{name}") for name in ("MshFileVersion", "SaveAll")], [2.2, 0])
        (reverse,) = hss.compute_homology("thick_cuts", AIR, conductors="ring", directions=[[0, 0, -1]])
        self.assertEqual(pairing(reverse, loop), -1)
        self.assertEqual(gmsh.model.getPhysicalName(*reverse), f"thick cut 1 (ring) #{reverse[1]}")
        self.assertEqual(len(hss.compute_homology("loops", "air", gamma_groups="ends")), 2)
        self.assertEqual(len(hss.compute_homology("loops", periodic_groups="ends")), 1)
        self.assertEqual([dimension for dimension, _ in hss.compute_homology("cuts", "skin")], [1, 1])
        groups = gmsh.model.getPhysicalGroups()
        with self.assertRaisesRegex(hss.ArgumentError, "iron"):
            hss.compute_homology("cuts", "iron")
        self.assertEqual(gmsh.model.getPhysicalGroups(), groups)

    def test_a_live_model_in_two_dimensions(self) -> None:
        occ = gmsh.model.occ
        _, (both, (wire,)) = occ.fragment([(2, occ.addDisk(0, 0, 0, 3, 3))], [(2, occ.addDisk(0, 0, 0, 1, 1))])
        occ.synchronize()
        gmsh.model.addPhysicalGroup(2, [tag for _, tag in both if tag != wire[1]], 1, "air")
        gmsh.model.addPhysicalGroup(2, [wire[1]], 2, "wire")
        gmsh.model.mesh.generate(2)
        thick, loop, cut = hss.compute_homology(["thick_cuts", "loops", "cuts"], "air", conductors="wire")
        self.assertEqual((pairing(thick, loop), cut), (1, (1, 5)))
        x = {node: gmsh.model.mesh.getNode(node)[0] for node, _ in steps(loop)}
        self.assertGreater(sum(np.cross(x[a], x[b])[2] for a, b in steps(loop)), 0)

    def test_a_file_gives_the_same_directly_and_through_meshio(self) -> None:
        self.ring_in_air()
        gmsh.model.mesh.setOrder(2)
        with tempfile.TemporaryDirectory() as folder:
            gmsh.write(str(path := Path(folder, "ring.msh")))
            direct, other = hss.Mesh.read(path), hss.Mesh.from_meshio(meshio.read(path, "gmsh"))
            self.assertEqual(hss.Tree(hss.Mesh.read(path, "ring")).betti, (1, 1, 0))
        assert direct.node_tags is not None and direct.element_tags is not None
        assert_allclose(gmsh.model.mesh.getNode(direct.node_tags[9])[0], points(direct)[9])
        assert_array_equal(gmsh.model.mesh.getElement(direct.element_tags[9])[1][:4], direct.node_tags[direct.cells[9]])
        assert_array_equal(direct.tags, other.tags)
        for mesh in direct, other:
            self.assertEqual(hss.Tree(mesh, "air").basis(conductors="ring").labels, ["ring"])
            self.assertEqual(hss.Tree(mesh, "air", gamma_groups="ends").betti[1], 2)
            self.assertEqual(hss.Tree(mesh, "air", region_groups="skin").betti, (1, 1, 1))
            self.assertEqual(hss.Tree(mesh, sheet_groups="skin").betti, (2, 2, 1))
            self.assertIn("skin", hss.Tree(mesh, sheet_groups="skin").basis(conductors="skin").labels)
            self.assertAlmostEqual(mesh.report(mesh.group_faces("skin"))[0].area or 0, 32)


class Meshio(unittest.TestCase):
    def test_the_groups_of_abaqus_netgen_and_salome(self) -> None:
        cells, xyz, tags = ring_arrays(tetrahedra=True)
        sets = {"air": [np.flatnonzero(tags == AIR)], "ring": [np.flatnonzero(tags == RING)]}
        sets["all"] = [np.arange(len(tags))]
        names = {"air": [AIR, 3], "ring": [RING, 3]}
        meshes = {
            "ring.inp": meshio.Mesh(xyz, [("tetra", cells)], cell_sets=sets),
            "ring.vol": meshio.Mesh(xyz, [("tetra", cells)], cell_data={"netgen:index": [tags]}, field_data=names),
        }
        with tempfile.TemporaryDirectory() as folder:
            for name, mesh in meshes.items():
                mesh.write(Path(folder, name))
                meshes[name] = meshio.read(Path(folder, name))
        # As the reader of MED files leaves them, which needs h5py.
        meshes["med"] = meshio.Mesh(xyz, [("tetra", cells)], cell_data={"cell_tags": [-tags]})
        meshes["med"].cell_tags = {-AIR: ["air", "all"], -RING: ["ring", "all"]}
        for name, given in meshes.items():
            with self.subTest(name):
                mesh = hss.Mesh.from_meshio(given)
                assert_array_equal(mesh.group_cells("ring"), sets["ring"][0])
                self.assertEqual(hss.Tree(mesh, "air").basis(conductors="ring").labels, ["ring"])
        self.assertEqual(hss.Tree(mesh, "all").betti, (1, 0, 0))
        self.assertRaisesRegex(hss.ArgumentError, "no current can flow", hss.Tree(mesh).source_from_coils, {"all": 1})
        part = meshio.Mesh(xyz, [("tetra", cells)], cell_data={"own": [tags]}, cell_sets={"some": [np.arange(3)]})
        self.assertRaisesRegex(hss.ArgumentError, "only a part", hss.Tree, hss.Mesh.from_meshio(part, "own"), "some")
        self.assertRaises(hss.UnsupportedError, hss.Mesh.from_meshio, meshio.Mesh(xyz, [("polygon", [range(5)])]))

    def test_a_sheet_may_have_the_tag_of_a_volume(self) -> None:
        plain = hss.Mesh(*grid(5, 5, 2))
        offset = abs(centres(plain, plain.faces) - [2.5, 2.5, 1])
        washer = plain.faces[(offset[:, 2] == 0) & (offset[:, :2].max(1) == 1)]
        wire = [[at(plain, 0, 0, 0), at(plain, 1, 0, 0)]]
        blocks = [("line", wire), ("quad", washer), ("hexahedron", plain.cells)]
        data = {"gmsh:physical": [[1], [1] * 8, [1] * 50]}
        mesh = hss.Mesh.from_meshio(meshio.Mesh(points(plain), blocks, cell_data=data, field_data={"tape": [1, 2]}))
        self.assertEqual(hss.Tree(mesh, sheet_groups="tape").basis(conductors="tape").labels, ["tape"])
        self.assertEqual(hss.Tree(mesh, sheet_groups=1).basis(conductors=-1).labels, [-1])
        self.assertEqual(dense(mesh.group_edges(1)), dense(mesh.paths(wire)))

    def test_pictures_hold_the_chains_and_the_cells(self) -> None:
        mesh = ring()
        basis = hss.Tree(mesh, AIR).basis()
        with tempfile.TemporaryDirectory() as folder:
            mesh.to_meshio(faces=-2 * basis.cuts, edges=basis.loops).write(path := Path(folder, "cut.vtu"))
            picture = meshio.read(path)
        self.assertEqual([values.tolist() for values in picture.cell_data["coefficient"]], [[2], [1] * 4])
        self.assertEqual(dense(mesh.cycles(picture.cells_dict["quad"])), dense(-basis.rims))
        assert_array_equal(mesh.paths(picture.cells_dict["line"]).sum(0), basis.loops.sum(0))
        cells, xyz, tags = ring_arrays()
        tensor = hss.Mesh(cells[:, [0, 1, 3, 2, 4, 5, 7, 6]], xyz, tags, vertex_order="tensor")
        picture = tensor.to_meshio(cell_data={"first": xyz[cells[:, 0]]})
        assert_array_equal(picture.cells_dict["hexahedron"], cells)
        assert_array_equal(picture.cell_data["first"][0], xyz[cells[:, 0]])
        assert_array_equal(picture.cell_data["tag"][0], tags)


class NGSolve(unittest.TestCase):
    def field(self, space: Any, values: Any) -> Any:
        field = ng.GridFunction(space)
        field.vec.FV().NumPy()[:] = values
        return field

    def test_edge_values_are_the_vector_of_an_hcurl_space(self) -> None:
        for shape in {"hexes": False}, {"hexes": True}, {"hexes": False, "prism": True}:
            with self.subTest(shape):
                theirs = MakeStructured3DMesh(nx=2, ny=3, nz=2, **shape)
                mesh = hss.Mesh.from_ngsolve(theirs)
                linear = (
                    np.cross([0.5, 1, 1.5], centres(mesh, mesh.edges)) * np.diff(points(mesh)[mesh.edges], axis=1)[:, 0]
                )
                potential = hss.Tree(mesh).vector_potential(curl(mesh) @ linear.sum(1))
                b = ng.curl(self.field(ng.HCurl(theirs, order=0), potential))
                self.assertLess(ng.Integrate(ng.Norm(b - ng.CF((1, 2, 3))), theirs), 1e-9)
                self.assertEqual(hss.Tree(mesh, gamma_groups=["top", "bottom"]).betti, (0, 1, 0))
                assert_array_equal(
                    np.sort(mesh.faces[5][mesh.faces[5] >= 0]), sorted(v.nr for v in theirs.faces[5].vertices)
                )

    def test_two_dimensions(self) -> None:
        theirs = MakeStructured2DMesh(quads=True, nx=3, ny=2)
        mesh = hss.Mesh.from_ngsolve(theirs)
        self.assertEqual(hss.Tree(mesh, gamma_groups=["left", "right"]).betti, (0, 1, 0))
        field = self.field(ng.HCurl(theirs, order=0), hss.Tree(mesh).vector_potential(areas(mesh)[:, 2]))
        self.assertLess(ng.Integrate((ng.curl(field) - 1) ** 2, theirs), 1e-18)

    def test_a_refined_mesh_is_refused_with_advice_that_works(self) -> None:
        theirs = ng.Mesh(ng.unit_cube.GenerateMesh(maxh=1))
        theirs.Refine()
        self.assertRaisesRegex(hss.UnsupportedError, "Copy", hss.Mesh.from_ngsolve, theirs)
        self.assertEqual(hss.Mesh.from_ngsolve(ng.Mesh(theirs.ngmesh.Copy())).cell_count, theirs.ne)
