"""`hss source`: its terms by Ampère's law, and its files read back by Gmsh and meshio."""

from pathlib import Path
from typing import Any

import gmsh
import meshio
import numpy as np
from domains import washer
from harness import CommandTest, Model, Nodes, cycle, faces_of, gmsh_session, read_back, square, two_bars

COILS = ("--coil", "right=-2.5", "-c", "2=4")


def around(result: Any, nodes: Nodes) -> float:
    field = {(a, b): value for (a, b), value in zip(result["nodes"], result["values"], strict=True)}
    return float(sum(k * (field.get((a, b), 0) - field.get((b, a), 0)) for (a, b), k in cycle(nodes).items()))


def ring(size: int = 8) -> Model:
    """A square ring in air, two cells wide."""

    def volume(x: int, y: int, z: int) -> int:
        return 2 if z == 1 and min(x, y, size - 1 - x, size - 1 - y) in (1, 2) else 1

    model = Model().voxels((size, size, 3), volume).in_tetrahedra()
    model.names = {(3, 1): "air", (3, 2): "ring"}
    return model


def views(path: Path) -> dict[str, dict[int, Any]]:
    with gmsh_session():
        gmsh.open(str(path))
        found = {}
        for tag in gmsh.view.getTags():
            _, elements, values, _, _ = gmsh.view.getModelData(tag, 0)
            name = gmsh.view.option.getString(tag, "Name")
            found[name] = {int(element): np.array(value) for element, value in zip(elements, values, strict=True)}
        return found


class Source(CommandTest):
    def test_each_coil_has_its_own_field_in_the_order_given(self) -> None:
        model, report = two_bars(), self.json("source", self.bars, *COILS, "--direction", "left=0,0,-1", "--terms")
        right, left = report["results"]
        self.assertEqual([right["coil"]["name"], left["name"], left["ampere_turns"]], ["right", "source 2 (left)", 4])
        self.assertEqual([entry["vector"] for entry in report["directions"]], [[0, 0, 1], [0, 0, -1]])
        for result, x, current in ((right, 3, -2.5), (left, 1, -4)):
            sections = [model.nodes(square(x, 1, z)) for z in range(4)]
            for section in sections:
                self.assertAlmostEqual(around(result, section), current, 13)
            for face in faces_of(nodes for kind, _, nodes in model.elements if kind == 5):
                if set(face) not in map(set, sections):
                    self.assertAlmostEqual(around(result, face), 0, 13)
            self.assertAlmostEqual(result["largest_density"], abs(current))

    def test_joined_groups_take_ports_and_conductivities(self) -> None:
        model = two_bars()
        described = (
            "--join",
            "left=right",
            "--port",
            "left=1.5,1.5,0,0,0,1,3",
            "--port",
            "left=(3.5,1.5,1),(0,0,-1),5",
        )
        materials = ("--conductivity", "left=2", "--conductivity", "right=6")
        (coil,) = self.json("source", self.bars, "-c", "left=2", *described, *materials, "--terms")["results"]
        np.testing.assert_allclose([around(coil, model.nodes(square(x, 1, 2))) for x in (1, 3)], [6, -10])
        np.testing.assert_allclose(coil["port_resistances"], [[1.5, 0], [0, 0.5]], atol=1e-9)

        ports = ("--port", "left=3.5,1.5,1,0,0,-1", "--port", "left=1.5,1.5,0,0,0,1")
        cuts = self.json("cuts", self.bars, "-c", "left", "--join", "left=right", *ports, "-k", "thick-cuts", "--terms")
        fields = [{**cut, "values": cut["coefficients"]} for cut in cuts["results"]]
        found = [[around(field, model.nodes(square(x, 1, 2))) for x in (1, 3)] for field in fields]
        self.assertEqual(found, [[0, -1], [1, 0]])

    def test_a_coil_may_be_a_sheet(self) -> None:
        path = washer(self.folder / "washer.msh")
        report = self.json("source", path, "--sheet", "film", "-c", "film=5", "--conductivity", "film=2", "-o", "t.vtu")
        self.assertAlmostEqual(report["results"][0]["resistance"] * 2 * np.log(1.3 / 0.4) / (2 * np.pi), 1, delta=0.08)
        np.testing.assert_allclose(report["directions"][0]["vector"], [0, 0, 1], atol=0.01)

    def test_a_ring_is_stranded_unless_it_is_massive(self) -> None:
        model = ring()
        path, peaks = model.save(self.folder / "ring.msh"), []
        loop = model.nodes([(0, 4, 1), (0, 4, 2), *((x, 4, 2) for x in (1, 2, 3)), *((x, 4, 1) for x in (3, 2, 1))])
        for flags in ((), ("--massive", "ring"), ("--region", "ring"), ("--region", "air")):
            report = self.json("source", path, "--coil", "ring=6", "--terms", *flags)
            self.assertEqual(report["directions"][0]["kind"], "moment")
            peaks.append(report["results"][0]["largest_density"])
            if flags != ("--region", "ring"):
                self.assertAlmostEqual(around(report["results"][0], loop), -6, 13)
        self.assertGreater(peaks[1], 1.15 * peaks[0])
        self.assertIn("source 1 (ring): 6 ampere-turns, stranded", self.hss("source", path, "-c", "ring=6").stdout)

    def test_the_files_hold_the_sum_of_the_coils(self) -> None:
        tetrahedra = two_bars().in_tetrahedra().save(self.folder / "tetrahedra.msh")
        with gmsh_session():
            gmsh.open(str(self.bars))
            gmsh.model.mesh.renumberElements()
            gmsh.model.mesh.renumberNodes()
            gmsh.option.setNumber("Mesh.Binary", 1)
            gmsh.write(str(binary := self.folder / "binary.msh"))
        for path in (self.bars, tetrahedra, binary):
            self.hss("source", path, *COILS, "-o", "out.vtu")
            grid = meshio.read(self.folder / "out.vtu")
            data = {name: blocks[0] for name, blocks in grid.cell_data.items()}
            centres = grid.points[grid.cells[0].data].mean(axis=1).astype(int)
            number = [{(3, 1): 1, (1, 1): 2}.get((x, y), 0) for x, y, _ in centres]
            self.assertEqual(data["coil"].tolist(), number)
            np.testing.assert_allclose(data["J"], np.outer(np.array([0, -2.5, 4])[number], [0, 0, 1]), atol=0.01)
            self.assertGreater(abs(data["T"]).max(), 1)
            for version in ((), ("--msh-version", "2.2"), ("--msh-version", "4.1")):
                self.hss("source", path, *COILS, "-o", "out.msh", *version)
                out, found = self.folder / "out.msh", views(self.folder / "out.msh")
                self.assertEqual(read_back(out).groups.keys(), read_back(path).groups.keys())
                for name in "JT":
                    np.testing.assert_array_equal([found[name][tag] for tag in data["element"]], data[name])
                other = meshio.read(out, "gmsh")
                if "4.1" in version:
                    self.assertAlmostEqual(np.vstack(other.cell_data["J"]).sum(), data["J"].sum())
                if not version:
                    self.assertTrue(out.read_bytes().startswith(path.read_bytes()))

    def test_terminals_can_be_named(self) -> None:
        alone = ("source", self.bars, "--region", "left", "--coil", "left=1")
        self.fails(1, 'coil 2 "left": no current can flow', *alone)
        report = self.json(*alone, "--terminal", "floor", "--terminal", "lid")
        self.assertEqual(report["directions"][0]["kind"], "terminals")

    def test_mistakes_are_named(self) -> None:
        source = ("source", self.bars, "-o", "out.vtu")
        self.fails(2, "--coil", *source)
        for coil in ("left", "left=", "left=nan", "left=1A"):
            self.fails(2, "as in coil=100", *source, "--coil", coil)
        self.fails(2, "needs -o FILE.msh", *source, *COILS, "--msh-version", "2.2")
        self.fails(1, 'no physical volume "wire"', *source, "--coil", "wire=1")
        self.fails(1, 'twice for 2 "left"', *source, *COILS, "--coil", "left=1")
        self.fails(1, '--massive is given for 4 "lump"', *source, *COILS, "--massive", "lump")
        self.fails(1, 'coil 2 "left": no current can flow', *source, *COILS, "--closed", "left")
        self.fails(1, "the surfaces of --relative", *source, *COILS, "--relative", "lid")
        self.assertFalse((self.folder / "out.vtu").exists())
