"""The results of `hss cuts` and `hss surface` obey their laws, as Gmsh and meshio read them."""

from typing import Any

import meshio
from harness import (
    CommandTest,
    Model,
    chain,
    cycle,
    dot,
    faces_of,
    read_back,
    reported,
    rim,
    square,
    two_bars,
)

ALL = ("--kind", "cuts,thick-cuts,loops")


def dimension(result: Any) -> int:
    return 2 if "faces" in result else 1


class Cuts(CommandTest):
    def test_each_level_gives_a_dual_basis_in_each_format(self) -> None:
        faces = faces_of(read_back(self.bars).groups[3, 1])
        on_boundary = {edge for face, cells in faces.items() if cells == 1 for edge in cycle(face)}
        for level, version in (("none", "2.2"), ("local", "4.1"), ("exact", "2.2")):
            files = ("-o", "out.msh", "--msh-version", version, "-o", "out.vtu", "--terms")
            results = self.json("cuts", self.bars, "-r", "air", "-s", level, *ALL, *files)["results"]
            file = read_back(self.folder / "out.msh")
            self.assertEqual([result["tag"] for result in results], list(range(23, 29)))
            chains = [file.chain(dimension(result), result["tag"]) for result in results]
            self.assertEqual(chains, [reported(result) for result in results])
            self.assertEqual(file.names[1, 26], "thick cut 2")
            cuts, thick_cuts, loops = chains[:2], chains[2:4], chains[4:]
            self.assertEqual([[dot(t, g) for g in loops] for t in thick_cuts], [[1, 0], [0, 1]])
            self.assertFalse(any(dot(t, cycle(face)) for t in thick_cuts for face in faces))
            for cut in cuts:
                self.assertTrue(all(faces[face] == 2 for face in cut))
                self.assertTrue(set() < set(rim(cut)) <= on_boundary)
            self.check_vtu(results, file.nodes)
        self.assertEqual([result["faces"] for result in results[:2]], [3, 3])

    def check_vtu(self, results: Any, places: Any) -> None:
        grid = meshio.read(self.folder / "out.vtu")
        nodes = grid.point_data["node"]
        self.assertEqual([places[node] for node in nodes], list(map(tuple, grid.points)))
        data = [grid.cell_data[name] for name in ("kind", "generator", "coefficient")]
        rows = [
            (kind, number, tuple(nodes[cell].tolist()), int(coefficient))
            for block, *columns in zip(grid.cells, *data, strict=True)
            for cell, kind, number, coefficient in zip(block.data, *columns, strict=True)
        ]
        for result in results:
            key = (1 + ["cut", "thick_cut", "loop"].index(result["kind"]), result["number"])
            self.assertEqual(chain(row[2:] for row in rows if row[:2] == key), reported(result))

    def test_each_conductor_gets_the_cut_round_it(self) -> None:
        file = read_back(self.bars)
        rounds = [file.chain(1, 12), file.chain(1, 11)]
        for region in (("-r", "air"), ()):
            named = ("-c", "right", "-c", "lump", "-c", 2, *region)
            report = self.json("cuts", self.bars, *named, "-k", "thick-cuts", "--terms")
            results = report["results"]
            self.assertEqual([result["conductor"]["name"] for result in results], ["right", "left"])
            sums = [[abs(dot(reported(result), g)) for g in rounds] for result in results]
            self.assertEqual(sums, [[1, 0], [0, 1]])
            self.assertIn('conductor 4 "lump" has no loop', report["warnings"][0])
        self.assertIn("cut 1 (right)", self.hss("cuts", self.bars, "-c", "right").stdout)
        stderr = self.hss("cuts", self.bars, "-r", 2, "-c", 2, code=1).stderr
        self.assertRegex(stderr, r'conductor 2 "left" overlaps the region in element \d+\n')

    def test_currents_have_the_direction_that_is_reported(self) -> None:
        file = read_back(self.bars)
        rounds = [file.chain(1, 11), {edge: -k for edge, k in file.chain(1, 12).items()}]
        named = ("cuts", self.bars, "-r", "air", "-c", "left", "-c", "right", "-k", "thick-cuts")
        for flags, signs in (((), [1, 1]), (("--direction", "right=0,0.5,-1"), [1, -1])):
            report = self.json(*named, *flags, "--terms")
            self.assertEqual([dot(reported(r), g) for r, g in zip(report["results"], rounds, strict=True)], signs)
            self.assertEqual([round(d["vector"][2], 6) for d in report["directions"]], signs)
            self.assertTrue(all(d["fixed"] and d["kind"] == "terminals" for d in report["directions"]))
        self.assertIn('"right" runs from terminal to terminal along (0, 0, 1).', self.hss(*named).stdout)
        self.assertRegex(self.hss(*named, "--direction", "left=1,0,0").stdout, r"not fixed.*--direction")
        self.fails(1, "not among the conductors", *named, "--direction", "lump=0,0,1")
        self.fails(2, "three numbers", *named, "--direction", "left=0,0")

    def test_coefficients_can_be_bounded(self) -> None:
        model = two_bars()
        # With a loop that goes round the right bar once and the left one nine times, one thick cut needs nine.
        model.curve(31, [*square(1, 1, 0) * 9, (1, 1, 0), (2, 1, 0), *square(3, 1, 0), (3, 1, 0), (2, 1, 0)])
        model.curve(32, square(1, 1, 0))
        named = ("cuts", model.save(self.folder / "wound.msh"), "-r", "air", "-l", 31, "-l", 32, "-k", "thick-cuts")
        largest = [
            self.json(*named, *flags)["results"][1]["largest_coefficient"]
            for flags in (("--largest-coefficient", "least"), ("--largest-coefficient", 4))
        ]
        self.assertEqual(largest, [3, 4])
        self.fails(
            1,
            "thick cut 2 cannot have coefficients within 2: the least possible is 3",
            *named,
            "--largest-coefficient",
            2,
        )
        self.fails(2, "the word least", *named, "--largest-coefficient", 0)

    def test_named_loops_fix_the_order_and_the_sign(self) -> None:
        file = read_back(self.bars)
        cuts = ("cuts", self.bars, "-r", "air", "--loop", "round right", "--loop")
        results = self.json(*cuts, 11, "-k", "thick-cuts", "--terms")["results"]
        self.assertEqual([result["loop"]["tag"] for result in results], [12, 11])
        sums = [[dot(reported(result), file.chain(1, tag)) for tag in (12, 11)] for result in results]
        self.assertEqual(sums, [[1, 0], [0, 1]])
        self.fails(1, 'curve 13 "idle": it cannot be part of a basis', *cuts, "idle")
        self.fails(1, '1 x curve 12 "round right"', *cuts, 12)

    def test_a_bar_between_terminals_has_its_section_as_its_cut(self) -> None:
        ends = ("--relative", "floor", "--relative", "lid")
        report = self.json("cuts", self.bars, "-r", "lump", *ends, "-s", "exact", *ALL)
        self.assertEqual(report["betti"], [0, 1, 0])
        cut, thick_cut, path = report["results"]
        self.assertEqual((cut["area"], thick_cut["edges"], path["edges"]), (3, 8, 3))

    def test_a_mesh_without_handles_is_written_as_it_is(self) -> None:
        self.assertIn("nothing to cut", self.hss("cuts", self.bars, "-o", "same.msh").stdout)
        self.assertEqual((self.folder / "same.msh").read_bytes(), self.bars.read_bytes())

    def test_a_pinch_that_leaves_no_matching_cuts_is_named(self) -> None:
        """The air closes round the bar only through one edge."""
        tags = {(1, 1): 2, (2, 2): 3}
        model = Model().voxels((3, 3, 1), lambda x, y, _: tags.get((x, y), 1))
        cuts = ("cuts", model.save(self.folder / "pinch.msh"), "-r", 1)
        stderr = self.hss(*cuts, code=1).stderr
        self.assertIn("--unpaired", stderr)
        for node in model.nodes([(2, 2, 0), (2, 2, 1)]):
            self.assertIn(str(node), stderr)
        self.assertEqual(self.json(*cuts, "--unpaired")["results"], [])
        report = self.json(*cuts, "-c", 2, "-k", "thick-cuts")
        self.assertEqual(([result["conductor"]["tag"] for result in report["results"]], report["warnings"]), ([2], []))

    def test_unpaired_cuts_and_threads(self) -> None:
        cuts = ("cuts", self.bars, "-r", "air", "--terms")
        self.assertEqual(len(self.json(*cuts, "--unpaired", "--weights", "area")["results"]), 2)
        self.assertEqual(self.json(*cuts, "--threads", 1), self.json(*cuts, "--threads", 3))

    def test_copies_stand_for_coefficients_and_getdp_has_room_for_sixty(self) -> None:
        for turns, warnings in ((15, 0), (16, 1)):
            model = two_bars()
            for _ in range(turns):
                model.curve(11, square(5, 0, 1))
            path = model.save(self.folder / "wound.msh")
            report = self.json("cuts", path, "-r", 1, "-l", 11, "-k", "loops", "-o", "out.msh")
            self.assertEqual(report["results"][0]["largest_coefficient"], turns)
            file = read_back(self.folder / "out.msh")
            self.assertEqual(file.chain(1, 23), file.chain(1, 11))
            self.assertEqual(len(report["warnings"]), warnings)
        self.assertIn("meets 64 lines of loop 1 (round left); GetDP", report["warnings"][0])


class Surfaces(CommandTest):
    def test_each_curve_bounds_its_surface(self) -> None:
        results = self.json("surface", self.bars, "-o", "out.msh")["results"]
        file = read_back(self.folder / "out.msh")
        self.assertEqual([result["curve"]["tag"] for result in results], [11, 12, 13])
        for result in results:
            self.assertEqual(rim(file.chain(2, result["tag"])), file.chain(1, result["curve"]["tag"]))
            keys = ("faces", "area", "largest_coefficient", "pieces", "self_intersecting", "genus")
            self.assertEqual([result[key] for key in keys], [1, 1, 1, 1, False, 0])

    def test_every_curve_without_a_surface_is_named(self) -> None:
        stderr = self.hss("surface", self.bars, "-r", "air", "-o", "out.msh", code=1).stderr
        culprits = [line.split(": ")[1] for line in stderr.splitlines()]
        self.assertEqual(culprits, ['curve 11 "round left"', 'curve 12 "round right"'])
        self.assertFalse((self.folder / "out.msh").exists())

    def test_paths_are_node_tags(self) -> None:
        model = two_bars()
        closed = model.nodes(square(4, 0, 1))
        arch = model.nodes([(4, 1, 0), (4, 1, 1), (5, 1, 1), (5, 1, 0)])
        lines = ["# paths", "rim: " + " ".join(map(str, closed)), ",".join(map(str, arch))]
        (self.folder / "paths.txt").write_text("\n".join(lines))
        surface = ("surface", self.bars, "--paths", "paths.txt", "--terms")
        results = self.json(*surface)["results"]
        self.assertEqual([rim(reported(r)) for r in results], [cycle(closed), cycle(arch)])
        self.assertEqual([r["name"] for r in results], ["surface 1 (rim)", "surface 2 (line 3)"])

        wide = model.nodes([(4, 1, 0), (4, 1, 1), (5, 1, 1), (6, 1, 1), (6, 1, 0)])
        (self.folder / "paths.txt").write_text(" ".join(map(str, wide)))
        self.assertEqual(self.json(*surface, "--relative", "floor")["results"][0]["faces"], 2)
        missing = f"paths.txt, line 1: the mesh has no edge with nodes {wide[-1]}, {wide[0]}\n"
        self.fails(1, missing, *surface, "--json")
        (self.folder / "paths.txt").write_text("\n1 2 3")
        self.fails(1, "line 2: node 1 is no corner", *surface, "--json")

    def test_an_internal_surface_keeps_off_the_boundary(self) -> None:
        model = two_bars().in_tetrahedra()
        model.curve(14, square(5, 1, 0))
        path = model.save(self.folder / "floor.msh")
        file = read_back(path)
        faces = faces_of(cell for tag in range(1, 5) for cell in file.groups[3, tag])
        for flag, cells in (((), {1}), (("--internal",), {2})):
            [result] = self.json("surface", path, "-c", 14, "-s", "exact", "--terms", *flag)["results"]
            self.assertEqual(rim(reported(result)), file.chain(1, 14))
            self.assertEqual({faces[face] for face in reported(result)}, cells)
