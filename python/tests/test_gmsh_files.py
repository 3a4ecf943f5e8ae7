"""Periodic links, partitions and shared names in Gmsh's own files, and subdomains of a live model."""

import itertools
import json
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path
from typing import Any

import gmsh

import hss


def command(*arguments: object) -> Any:
    line = [sys.executable, "-m", "hss", *map(str, arguments), "--json"]
    return json.loads(subprocess.run(line, capture_output=True, check=True).stdout)


class WithGmsh(unittest.TestCase):
    def setUp(self) -> None:
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        self.addCleanup(gmsh.finalize)
        gmsh.option.setNumber("General.Verbosity", 1)
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(warnings.catch_warnings(action="error", category=hss.Warning))

    def save(self, version: float, **options: float) -> Path:
        for name, value in ({"MshFileVersion": version} | options).items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        gmsh.write(str(path := self.folder / "model.msh"))
        return path

    def row(self, dimension: int) -> tuple[list[int], list[int]]:
        """Three unit cubes or squares along x, periodic along y. Gives their sides at y = 0 and y = 1."""
        gmsh.clear()
        occ = gmsh.model.occ
        tags = [occ.addBox(x, 0, 0, 1, 1, 1) if dimension == 3 else occ.addRectangle(x, 0, 0, 1, 1) for x in range(3)]
        occ.removeAllDuplicates()
        occ.synchronize()
        low, high = (
            [tag for _, tag in gmsh.model.getEntitiesInBoundingBox(-1, y - 0.1, -1, 4, y + 0.1, 2, dimension - 1)]
            for y in (0, 1)
        )
        gmsh.model.mesh.setPeriodic(dimension - 1, high, low, [1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1])
        gmsh.model.addPhysicalGroup(dimension, tags, 1, "air")
        gmsh.option.setNumber("Mesh.MeshSizeMin", 0.5)
        gmsh.model.mesh.generate(dimension)
        return low, high


class Links(WithGmsh):
    def test_a_group_is_glued_whole_although_msh2_drops_some_of_its_links(self) -> None:
        for dimension, step in itertools.product((2, 3), (1, -1)):
            whole, other = self.row(dimension)[::step]
            gmsh.model.addPhysicalGroup(dimension - 1, whole, 2, "whole")
            gmsh.model.addPhysicalGroup(dimension - 1, other[::2], 3, "ends")
            for version in 2.2, 4.1:
                self.assertEqual(hss.Tree(hss.Mesh.read(self.save(version)), periodic_groups="whole").betti, (1, 1, 0))

    def test_a_surface_that_stays_unglued_is_told(self) -> None:
        low, high = self.row(3)
        ((_, end),) = gmsh.model.getEntitiesInBoundingBox(-1, -1, -1, 0.1, 2, 2, 2)
        gmsh.model.addPhysicalGroup(2, [*low, *high, end], 2, "walls")
        with self.assertWarnsRegex(hss.Warning, f"surface {end} is in no link"):
            self.assertEqual(hss.Tree(hss.Mesh.read(self.save(2.2)), periodic_groups="walls").betti, (1, 1, 0))

    def test_partitions_keep_the_links(self) -> None:
        for dimension, ghosts in itertools.product((2, 3), (0, 1)):
            for tag, side in enumerate(self.row(dimension), 2):
                gmsh.model.addPhysicalGroup(dimension - 1, side, tag)
            gmsh.option.setNumber("Mesh.PartitionCreateGhostCells", ghosts)
            gmsh.model.mesh.partition(3)
            for version, binary in (2.2, 0), (4.1, 0), (4.1, 1):
                path = self.save(version, Binary=binary)
                self.assertEqual(hss.Tree(hss.Mesh.read(path), periodic_groups=3).betti, (1, 1, 0))
        command("cuts", path, "--periodic", 3, "-o", converted := self.folder / "old.msh", "--msh-version", "2.2")
        self.assertEqual(hss.Tree(hss.Mesh.read(converted), periodic_groups=3).betti, (1, 1, 0))

    def test_a_live_model_tells_of_links_that_are_not_applied(self) -> None:
        gmsh.model.addPhysicalGroup(2, self.row(3)[0], 2, "low")
        with self.assertWarnsRegex(hss.Warning, "(?i)periodic"):
            self.assertEqual(hss.compute_homology("loops"), [])
        self.assertEqual(len(hss.compute_homology("loops", periodic_groups="low")), 1)


class Ghosts(WithGmsh):
    def test_each_cell_is_read_by_one_partition(self) -> None:
        for dimension, version, save_all in itertools.product((2, 3), (2.2, 4.1), (0, 1)):
            with self.subTest(dimension=dimension, version=version, save_all=save_all):
                gmsh.model.addPhysicalGroup(dimension - 1, self.row(dimension)[0], 2)
                count = len(gmsh.model.mesh.getElements(dimension)[1][0])
                sides = len(gmsh.model.mesh.getNodesForPhysicalGroup(dimension - 1, 2)[0]) - 1
                gmsh.option.setNumber("Mesh.PartitionCreateGhostCells", 1)
                gmsh.model.mesh.partition(3)
                whole = hss.Mesh.read(self.save(version, SaveAll=save_all, PartitionSplitMeshFiles=0))
                self.save(version, PartitionSplitMeshFiles=1)
                parts = [hss.Mesh.read(self.folder / f"model_{k}.msh") for k in (1, 2, 3)]
                self.assertEqual([whole.cell_count, sum(part.cell_count for part in parts)], [count, count])
                if (dimension, version) == (2, 4.1):
                    self.assertEqual(whole.group_edges(2).nnz, sides)


class Ring(WithGmsh):
    def ring_in_air(self) -> list[int]:
        """Gives the two halves of the ring, and then the air."""
        occ = gmsh.model.occ
        halves = [(3, occ.addBox(x, 1, 1, 1.5, 3, 1)) for x in (1, 2.5)]
        halves, _ = occ.cut(halves, [(3, occ.addBox(2, 2, 1, 1, 1, 1))])
        occ.fragment([(3, occ.addBox(0, 0, 0, 5, 5, 3))], halves)
        occ.synchronize()
        gmsh.option.setNumber("Mesh.MeshSizeMin", 2)
        gmsh.model.mesh.generate(3)
        return [tag for _, tag in halves] + [tag for _, tag in gmsh.model.getEntities(3) if (3, tag) not in halves]

    def test_a_name_that_two_groups_share_means_both(self) -> None:
        left, right, air = self.ring_in_air()
        ends = [gmsh.model.getEntitiesInBoundingBox(-1, -1, z - 0.1, 6, 6, z + 0.1, 2)[0][1] for z in (0, 3)]
        groups = [
            (3, [left], "ringA"),
            (3, [air], "air"),
            (3, [right], "ringB"),
            (2, ends[:1], "endA"),
            (2, ends, "endB"),
        ]
        for dimension, entities, name in groups:
            gmsh.model.addPhysicalGroup(dimension, entities, name=name)
        for version in 2.2, 4.1:
            # Gmsh itself drops a name that it has already.
            path = self.save(version)
            path.write_text(path.read_text().replace('A"', '"').replace('B"', '"'))
            mesh = hss.Mesh.read(path)
            self.assertEqual(list(mesh.group_cells("ring")), sorted([*mesh.group_cells(1), *mesh.group_cells(3)]))
            self.assertEqual((mesh.group_faces("end") != mesh.group_faces(5)).nnz, 0)
            self.assertEqual(hss.Tree(mesh, "air", gamma_groups="end").betti[1], 2)
            basis = hss.Tree(mesh, "air").basis(conductors="ring")
            self.assertEqual(basis.labels, ["ring"])
            self.assertAlmostEqual((basis.loops @ hss.Tree(mesh).source_from_coils({"ring": 3}).circulation)[0], 3)
        named = {"tag": 1, "tags": [1, 3], "name": "ring"}
        self.assertEqual([cut["conductor"] for cut in command("cuts", path, "-c", "ring")["results"]], [named])
        self.assertEqual(command("source", path, "--coil", "ring=3")["results"][0]["coil"], named)

    def test_a_volume_as_the_subdomain_gives_what_gmsh_finds(self) -> None:
        left, right, air = self.ring_in_air()
        for tag, entities in enumerate([[air], [left, right], [left], [left, right, air], [right]], 1):
            gmsh.model.addPhysicalGroup(3, entities, tag)
        gmsh.model.addPhysicalGroup(2, [gmsh.model.getEntitiesInBoundingBox(-1, -1, -1, 6, 6, 0.1, 2)[0][1]], 3)
        cases = [([1], [2]), ([4], [2]), ([1, 2], [2]), ([2], [5]), ([4], [1]), ([4], [3]), ([1], [3])]
        for (domain, subdomain), (dimension, kind) in itertools.product(cases, [(1, "thick_cuts"), (2, "tubes")]):
            with self.subTest(domain=domain, subdomain=subdomain, kind=kind):
                gmsh.model.mesh.clearHomologyRequests()
                gmsh.model.mesh.addHomologyRequest("Cohomology", domain, subdomain, [dimension])
                theirs = gmsh.model.mesh.computeHomology()
                with warnings.catch_warnings(record=True, action="always") as told:
                    ours = hss.compute_homology(kind, domain, gamma_groups=subdomain)  # type: ignore[arg-type]
                self.assertEqual((len(ours), len(told)), (len(theirs), subdomain == [3]))

    def test_a_surface_as_the_subdomain_in_two_dimensions(self) -> None:
        self.row(2)
        gmsh.model.addPhysicalGroup(2, [1, 3], 2, "ends")
        gmsh.model.mesh.addHomologyRequest("Homology", [1], [2], [1])
        theirs = gmsh.model.mesh.computeHomology()
        with warnings.catch_warnings(action="ignore", category=hss.Warning):
            self.assertEqual([len(hss.compute_homology("loops", "air", gamma_groups="ends")), len(theirs)], [1, 1])
