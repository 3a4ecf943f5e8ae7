"""`hss info`."""

import itertools
import math
import re

from harness import FIXTURES, HEXAHEDRON, CommandTest, Model, Point


class Info(CommandTest):
    def test_counts_groups_and_genus(self) -> None:
        info = self.json("info", self.bars, "--region", "air")
        self.assertEqual(info["betti"], [1, 2, 0])
        self.assertEqual(info["shapes"]["hexahedra"], 48)
        counts = info["counts"]
        self.assertEqual(counts["vertices"] - counts["edges"] + counts["faces"] - counts["cells"], -1)
        self.assertEqual([(c["genus"], c["faces"]) for c in info["boundary"]], [(2, 110)])
        left = {"tag": 2, "name": "left", "elements": 3, "outside": 3}
        self.assertEqual(info["groups"]["volumes"][1], left)
        self.assertEqual((info["defects"], info["warnings"], info["torsion"]), ([], [], []))
        self.assertEqual(self.json("info", self.bars, "-r", 1), info)
        self.assertEqual(self.json("info", self.bars, "-r", 1, "-r", "left")["betti"], [1, 1, 0])
        self.assertIn("Betti numbers: 1, 0, 0", self.hss("info", self.bars).stdout)

    def test_an_unknown_group_gets_the_list(self) -> None:
        self.fails(1, '1 "air", 2 "left", 3 "right", 4 "lump"', "info", self.bars, "-r", "Air")
        self.fails(1, '21 "floor", 22 "lid"', "info", self.bars, "--relative", "top")
        self.fails(1, '11 "round left"', "surface", self.bars, "--curve", 1)

    def test_a_pinched_boundary_has_no_genus(self) -> None:
        pinches: dict[Point, list[Point]] = {
            (1, 1, 0): [(1, 1, 0), (1, 1, 1)],
            (1, 1, 1): [(1, 1, 1)],
        }
        for other, pinch in pinches.items():
            model = Model().voxels((1, 1, 1), lambda *_: 1)
            model.add(1, [[a + b for a, b in zip(other, p, strict=True)] for p in HEXAHEDRON])
            path = model.save(self.folder / "pinch.msh")
            [component] = self.json("info", path)["boundary"]
            self.assertIsNone(component["genus"])
            self.assertEqual(component["pinch"], sorted(model.nodes(pinch)))
            self.assertIn("no genus, since it is pinched at", self.hss("info", path).stdout)

    def test_volumes_that_were_never_joined_are_named_by_their_nodes(self) -> None:
        model = Model().voxels((1, 1, 1), lambda *_: 1)
        corner, along = model.nodes([(0, 0, 1), (1, 0, 1)])
        base = [(0, 0), (0.5, 0), (0.5, 0.5), (0, 0.5)]
        # The fourth entry keeps the points apart from those of the first cell.
        model.add(2, [(x, y, z, 0) for z in (1, 2) for x, y in base])
        twin, on_edge, on_face, _ = model.nodes((x, y, 1, 0) for x, y in base)
        path = model.save(self.folder / "apart.msh")
        found = {d["node"]: (d["kind"], set(d["touches"])) for d in self.json("info", path)["defects"]}
        self.assertEqual(len(found), 4)
        self.assertEqual(found[twin], ("coincident", {corner}))
        self.assertEqual(found[on_edge], ("on_edge", {corner, along}))
        self.assertEqual(found[on_face][0], "on_face")
        self.assertIn("1 coincident node and 3 hanging nodes", self.hss("info", path).stdout)
        self.assertIn("warning: cells touch without being joined", self.hss("cuts", path).stderr)

    def test_hanging_nodes_are_listed_but_give_no_betti_numbers_or_cuts(self) -> None:
        model = Model().voxels((1, 1, 1), lambda *_: 1)
        for left, front in itertools.product((0, 0.5), repeat=2):
            base = [(left, front), (left + 0.5, front), (left + 0.5, front + 0.5), (left, front + 0.5)]
            model.add(1, [(x, y, z) for z in (1, 2) for x, y in base])
        path = model.save(self.folder / "hanging.msh")
        info = self.json("info", path)
        self.assertIsNone(info["betti"])
        self.assertEqual(sorted(defect["kind"] for defect in info["defects"]), ["on_edge"] * 4 + ["on_face"])
        self.fails(1, "refine it without hanging nodes", "cuts", path)

    def test_torsion_is_shown(self) -> None:
        """A ring with half a twist, relative to the side that runs round it twice."""

        def corner(step: int, k: int) -> Point:
            step, k = step % 12, (k + 2 * (step // 12)) % 4
            turn, twist = step * math.pi / 6, step * math.pi / 12 + k * math.pi / 2
            radius = 4 + math.cos(twist)
            return (radius * math.cos(turn), radius * math.sin(turn), math.sin(twist))

        model = Model()
        for step in range(12):
            model.add(1, [corner(step + ahead, k) for ahead in (0, 1) for k in range(4)])
        for step in range(24):
            model.add(2, [corner(step + s, k) for s, k in ((0, 0), (0, 1), (1, 1), (1, 0))])
        path = model.save(self.folder / "twist.msh")
        for command in ("info", "cuts"):
            report = self.json(command, path, "--relative", 2)
            self.assertEqual((report["betti"][1], report["torsion"]), (0, [2]))
            self.assertIn("Torsion: Z/2", self.hss(command, path, "--relative", 2).stdout)

    def test_periodicity_is_said_to_be_ignored(self) -> None:
        path = self.folder / "periodic.msh"
        path.write_text((FIXTURES / "22-text.msh").read_text() + "$Periodic\n0\n$EndPeriodic\n")
        self.assertTrue(self.json("info", path)["periodic"])
        self.assertIn("$Periodic is not applied", self.hss("cuts", path).stderr)

    def test_public_meshes_have_their_betti_numbers(self) -> None:
        folder = self.public_meshes()
        table = (folder / "README.md").read_text()
        rows = re.findall(r"^\| (\S+\.msh) \|[^|]*\|([^|]*)\|", table, re.MULTILINE)
        self.assertTrue(rows)
        for name, listed in rows:
            for region, betti in re.findall(r"(?:(\d+): )?(\d+,\d+,\d+)", listed):
                with self.subTest(name=name, region=region):
                    info = self.json("info", folder / name, *(["-r", region] if region else []))
                    self.assertEqual(",".join(map(str, info["betti"])), betti)
