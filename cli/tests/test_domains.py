"""Sheets, insulation, periodic faces, 2D meshes and cavities."""

from itertools import product
from pathlib import Path

import domains
import meshio
from harness import CommandTest, Model, chain, cycle, dot, faces_of, read_back, reported, square, two_bars

FORMS = [{"MshFileVersion": version, "Binary": binary} for version in (2.2, 4.1) for binary in (0, 1)]


def gmsh_betti(path: Path, domain: list[int]) -> list[int]:
    return [domains.gmsh_generators(path, "Homology", domain, dimension) for dimension in range(3)]


class Sheets(CommandTest):
    def test_the_opened_mesh_is_written_with_its_thick_cut(self) -> None:
        for form, order in zip(FORMS, (1, 2, 2, 1), strict=True):
            path, out = domains.washer(self.folder / "washer.msh", ElementOrder=order, **form), self.folder / "out.msh"
            self.assertEqual(self.json("info", path)["betti"], [1, 0, 0])
            report = self.json("cuts", path, "-c", "film", "-k", "thick-cuts,loops", "--terms", "-o", out)
            self.assertEqual((report["betti"], report["directions"][0]["kind"]), ([1, 1, 1], "moment"))
            self.assertGreater(report["directions"][0]["vector"][2], 0.99)
            before, after, (cut, loop) = read_back(path), read_back(out), report["results"]
            self.assertEqual(after.chain(1, cut["tag"]), reported(cut))
            self.assertEqual(dot(reported(cut), reported(loop)), 1)
            for face in faces_of(cell[:4] for cell in after.groups[3, 1]):
                self.assertEqual(dot(cycle(face), reported(cut)), 0)
            self.assertTrue(all(after.nodes[new] == before.nodes[old] for new, old in report["opened_nodes"]))
            # Both sides of the film are there, and share no node but on its rims.
            films = [{node for nodes in mesh.groups[2, 2] for node in nodes} for mesh in (before, after)]
            inside = [n for n in films[0] if 0.17 < sum(x * x for x in before.nodes[n]) < 1.68]
            self.assertEqual(
                (len(films[1]), len(after.nodes)), (len(films[0]) + len(inside), len(before.nodes) + len(inside))
            )
            self.assertEqual(gmsh_betti(out, [1]), [1, 1, 1])
            self.assertEqual(len(meshio.read(out).points), len(after.nodes))
            self.assertTrue(self.json("cuts", out)["warnings"])
            again = self.json("cuts", out, "--sheet", "film")
            self.assertEqual((again["betti"], again["warnings"]), ([1, 1, 1], []))

    def test_cuts_stay_on_the_files_own_nodes(self) -> None:
        path = domains.washer(self.folder / "washer.msh")
        report = self.json("cuts", path, "--sheet", "film", "--terms", "-o", "out.msh")
        before, after = read_back(path), read_back(self.folder / "out.msh")
        self.assertEqual((before.nodes, "opened_nodes" in report), (after.nodes, False))
        self.assertLessEqual(reported(report["results"][0]).keys(), faces_of(before.groups[3, 1]).keys())

    def test_a_sheet_one_cell_wide_has_cuts_but_no_file_for_thick_cuts(self) -> None:
        model = Model().voxels((5, 5, 2), lambda x, y, z: 1)
        for x, y in set(product(range(1, 4), repeat=2)) - {(2, 2)}:
            model.add(1, square(x, y, 1))
        model.names = {(2, 1): "film"}
        path = model.save(self.folder / "narrow.msh")
        report = self.json("cuts", path, "-c", "film", "-o", "cut.msh")
        self.assertEqual((report["betti"], report["results"][0]["faces"]), ([1, 1, 1], 1))
        self.assertEqual(self.json("cuts", path, "-c", "film", "-k", "thick-cuts")["betti"], [1, 1, 1])
        self.fails(1, "one cell wide at the edge with nodes", "cuts", path, "-c", "film", "-k", "thick", "-o", "x.msh")
        self.assertFalse((self.folder / "x.msh").exists())
        # The tag is the volume's too.
        self.fails(1, "the conductors fill the mesh", "cuts", path, "-c", 1)

    def test_a_sheet_that_is_not_embedded_and_a_curve_are_refused(self) -> None:
        model = two_bars()
        model.add(23, square(0, 0, 1))
        model.add(23, square(0, 0, 9))
        self.fails(1, "sheet 23 is not made of faces", "info", model.save(self.folder / "loose.msh"), "--sheet", 23)
        self.fails(1, "hss surface", "cuts", self.bars, "-c", "idle")
        self.fails(1, "hss surface", "cuts", self.bars, "-c", "idle", "-r", "air")

    def test_a_film_in_gamma(self) -> None:
        path = domains.washer(self.folder / "washer.msh")
        self.assertEqual(self.json("cuts", path, "--relative", "film", "-k", "cuts,tubes")["betti"], [0, 0, 1])


class Insulation(CommandTest):
    def test_a_thick_cut_winds_through_the_turns(self) -> None:
        model = domains.two_turns()
        up = [(3, 3, z) for z in range(4)] + [(x, 3, 4) for x in range(3, 6)]
        link = cycle(model.nodes(up + [(6, 3, z) for z in range(4, 0, -1)] + [(x, 3, 0) for x in range(6, 3, -1)]))
        path = model.save(self.folder / "coil.msh")
        model.elements = [element for element in model.elements if element[1] != 2]
        without_coil = model.save(self.folder / "air.msh")
        for file, more in (path, ["-c", "coil"]), (path, []), (without_coil, []):
            report = self.json("cuts", file, "-r", "air", "-r", "insulation", "-k", "thick", "--terms", *more)
            self.assertEqual(report["betti"], gmsh_betti(path, [1, 3]))
            self.assertEqual(abs(dot(link, reported(report["results"][0]))), 2)
        self.fails(1, "--kind thick-cuts", "cuts", path, "-r", "air", "-r", "insulation")
        source = self.json("source", path, "-r", "air", "-r", "insulation", "--coil", "coil=3", "--terms")["results"][0]
        field = chain(zip(map(tuple, source["nodes"]), source["values"], strict=True))
        self.assertAlmostEqual(abs(dot(link, field)), 6)


class Periodic(CommandTest):
    def test_any_number_of_layers_is_glued(self) -> None:
        for layers, form in zip((1, 2, 3, 1), FORMS, strict=True):
            path = domains.cable(self.folder / "cable.msh", layers, **form)
            self.assertEqual(self.json("info", path, "-r", "air")["betti"], [1, 1, 0])
            for sides in ["top"], ["bottom"], ["top", "bottom"]:
                report = self.json("info", path, "-r", "air", *(f"--periodic={side}" for side in sides))
                self.assertEqual((report["betti"], report["warnings"]), ([1, 2, 1], []))
            flags = ["-c", "wire", "-c", "tape", "--periodic", "top", "-k", "cuts,thick-cuts,loops", "--terms"]
            report = self.json("cuts", path, *flags, "-o", "out.msh")
            self.assertEqual(report["betti"], [1, 3, 2])
            self.assertTrue(all(way["fixed"] and way["vector"][2] > 0.9 for way in report["directions"]))
            # The opened file's links pair each side of the tape with itself, and thick cuts are equal on them.
            links = read_back(self.folder / "out.msh").periodic
            partner = {a: b for (dimension, _), link in links.items() for a, b in link[1] if dimension == 2}
            for cut in map(reported, report["results"][3:6]):
                top = chain(((partner[a], partner[b]), k) for (a, b), k in cut.items() if {a, b} <= partner.keys())
                self.assertEqual(top, {e: k for e, k in cut.items() if set(e) <= set(partner.values())})
            self.assertEqual(self.json("info", "out.msh", "-r", "air", "--periodic", "top")["betti"], [1, 3, 2])

    def test_antiperiodic_sides_give_fields_with_opposite_values(self) -> None:
        path = domains.wires(self.folder / "wires.msh", 2)
        flags = "-c", "w1", "-c", "w2", "--antiperiodic", "right"
        report = self.json("cuts", path, *flags, "-k", "fields", "--terms")
        self.assertEqual((report["betti"], report["antiperiodic"][0]["name"]), ([0, 2, 0], "right"))
        self.assertEqual(
            [(cut["conductor"]["name"], cut["scale"]) for cut in report["results"]], [("w1", 1), ("w2", 1)]
        )
        links = read_back(path).periodic
        partner = {a: b for link in links.values() for a, b in link[1]}
        for cut in map(reported, report["results"]):
            right = chain(((partner[a], partner[b]), -k) for (a, b), k in cut.items() if {a, b} <= partner.keys())
            self.assertEqual(right, {e: k for e, k in cut.items() if set(e) <= set(partner.values())})
        source = self.json("source", path, "-c", "w1=3", "--antiperiodic", "left")
        self.assertAlmostEqual(source["results"][0]["largest_density"], 3 / 0.785, delta=0.5)

    def test_a_face_may_have_its_partner_outside_the_regions(self) -> None:
        path = domains.helix(self.folder / "helix.msh", 1)
        self.assertEqual(self.json("info", path, "-r", "air", "--periodic", "top")["betti"], [1, 2, 1])

    def test_a_link_that_misses_faces_is_refused(self) -> None:
        path = domains.helix(self.folder / "helix.msh", 1)
        *lines, before, last, end = path.read_text().splitlines()
        (a, b), (c, d) = before.split(), last.split()
        path.write_text("\n".join([*lines, f"{a} {d}", f"{c} {b}", end]))
        self.fails(1, '--periodic 4 "top": it takes the face with nodes', "info", path, "--periodic", "top")
        self.fails(1, "no link", "info", self.bars, "--periodic", "lid")
        self.assertEqual(self.json("info", path)["betti"], [1, 0, 0])


class Flat(CommandTest):
    def test_wires_in_a_plane(self) -> None:
        for form, quads in zip(FORMS, (0, 1, 0, 1), strict=True):
            path = domains.wires(self.folder / "wires.msh", 2, RecombineAll=quads, **form)
            self.assertEqual(self.json("info", path, "-r", "air")["betti"], gmsh_betti(path, [1]))
            self.assertEqual(self.json("info", path, "-r", "air", "--periodic", "left")["betti"], [1, 3, 0])
            self.assertEqual(self.json("info", path, "--relative", "left")["betti"], [0, 0, 0])
            other = "2.2" if form["MshFileVersion"] == 4.1 else "4.1"
            flags = ["-c", "w1", "-c", "w2", "-k", "cuts,thick-cuts,loops", "--terms", "--msh-version", other]
            report = self.json("cuts", path, *flags, "-o", "out.msh", "-o", "out.vtu")
            self.assertEqual([way["vector"] for way in report["directions"]], [[0, 0, 1]] * 2)
            after = read_back(self.folder / "out.msh")
            self.assertTrue(all(after.chain(1, r["tag"]) == reported(r) != {} for r in report["results"]))
            region = self.json("surface", "out.msh", "-c", report["results"][4]["tag"])["results"][0]
            self.assertEqual(region["faces"], len(after.groups[2, 2]))
            source = self.json("source", path, "--coil", "w1=2", "-o", "j.vtu")["results"][0]
            self.assertAlmostEqual(source["largest_density"] * region["area"], 2)

    def test_a_thin_wall(self) -> None:
        for ports, betti in (0, [1, 2, 1]), (2, [1, 3, 0]):
            path = domains.vessel(self.folder / "vessel.msh", ports)
            self.fails(1, "name them as regions", "info", path)
            report = self.json("cuts", path, "-r", "wall", "-k", "cuts,thick-cuts,loops,tubes", "-o", "out.msh")
            self.assertEqual((report["betti"], gmsh_betti(path, [1])), (betti, betti))
            self.assertEqual(len(report["results"]), 3 * betti[1] + betti[2])


class Cavities(CommandTest):
    def test_each_has_a_tube_through_its_closed_surface(self) -> None:
        path = (
            Model().voxels((5, 3, 3), lambda *at: int(at not in ((1, 1, 1), (3, 1, 1)))).save(self.folder / "foam.msh")
        )
        results = self.json("cuts", path, "-k", "tubes,closed-surfaces", "--terms", "-o", "out.vtu")["results"]
        self.assertEqual([(r["kind"], r["faces"]) for r in results], [("tube", 2)] * 2 + [("closed_surface", 6)] * 2)
        self.assertEqual([dot(reported(a), reported(b)) for a in results[:2] for b in results[2:]], [1, 0, 0, 1])
