"""A written Gmsh file keeps all that the input had, in its own version and in the other."""

import struct
from collections import defaultdict
from itertools import product
from pathlib import Path
from typing import Any

import gmsh
import numpy as np
from harness import (
    FIXTURES,
    Chain,
    CommandTest,
    Nodes,
    ReadBack,
    chain,
    gmsh_session,
    read_back,
    reported,
    two_bars,
)


def sections(path: Path, name: str) -> list[bytes]:
    parts = path.read_bytes().split(f"${name}\n".encode())[1:]
    return [part.split(f"$End{name}".encode())[0] for part in parts]


def members(file: ReadBack) -> dict[tuple[int, int], set[frozenset[int]]]:
    return {key: set(map(frozenset, group)) for key, group in file.groups.items()}


class Files(CommandTest):
    def add_surface(self, path: Path, face: Nodes, *options: str) -> tuple[Path, Any]:
        """Adds the surface of the path round a face."""
        (self.folder / "face.txt").write_text(" ".join(map(str, face)))
        arguments = ("surface", path, "-p", "face.txt", "-o", "out.msh", "--terms", *options)
        return self.folder / "out.msh", self.json(*arguments)

    def check_kept(self, path: Path, version: str) -> Any:
        before = read_back(path)
        with gmsh_session():
            kinds = {kind for kind, _ in before.elements.values()}
            shapes = {kind: gmsh.model.mesh.getElementProperties(kind)[5] for kind in kinds}
            volumes = {k for k in kinds if gmsh.model.mesh.getElementProperties(k)[1] == 3}
        kind, nodes = next(cell for cell in before.elements.values() if cell[0] in volumes)
        face = nodes[: 3 if shapes[kind] in (4, 6) else 4]
        out, report = self.add_surface(path, face, "--msh-version", version)
        after, [result] = read_back(out), report["results"]
        self.assertEqual(out.read_bytes().split()[1][:1], version[:1].encode())
        self.assertEqual(after.chain(2, result["tag"]), reported(result))
        # From MSH 2, Gmsh takes only the nodes that elements use.
        self.assertLessEqual(after.nodes.items(), before.nodes.items())
        self.assertEqual(after.names, before.names | {(2, result["tag"]): "surface 1 (line 1)"})
        self.assertEqual((after.views, after.periodic), (before.views, before.periodic))
        self.assertLessEqual(members(before).items(), members(after).items())
        old, new = (self.json("info", file) for file in (path, out))
        self.assertEqual((new["counts"], new["betti"]), (old["counts"], old["betti"]))
        if path.read_bytes().split()[1][:1] == version[:1].encode():
            self.assertLessEqual(before.elements.items(), after.elements.items())
            self.assertEqual(len(after.elements), len(before.elements) + sum(result["coefficients"]))
            for name in ("Nodes", "ParametricNodes", "PartitionedEntities", "Periodic"):
                self.assertEqual(sections(out, name), sections(path, name)[:1])
        else:
            for tag in before.elements.keys() & after.elements.keys():
                if after.elements[tag][1] not in after.groups[2, result["tag"]]:
                    self.assertEqual(set(after.elements[tag][1]), set(before.elements[tag][1]))
        self.assertEqual(sections(out, "NodeData"), sections(path, "NodeData"))
        return report

    def test_every_form_that_gmsh_saves(self) -> None:
        for path, version in product(sorted(FIXTURES.glob("*.msh")), ("2.2", "4.1")):
            with self.subTest(path=path.name, version=version):
                warnings = " ".join(self.check_kept(path, version)["warnings"])
                converted = path.name[0] != version[0]
                self.assertEqual("parametric" in warnings, converted and "parametric" in path.name)
                if "partitioned" in path.name:
                    self.assertEqual("partitions" in warnings, converted)

    def test_public_meshes(self) -> None:
        folder = self.public_meshes()
        for path, version in product(sorted(folder.glob("*.msh")), ("2.2", "4.1")):
            # Gmsh cannot read sizes of four bytes.
            if "binary-32" not in path.name:
                with self.subTest(path=path.name, version=version):
                    self.check_kept(path, version)

    def test_periodic_links_are_converted(self) -> None:
        for old, binary, new in product((2.2, 4.1), (0, 1), ("2.2", "4.1")):
            path = self.folder / "periodic.msh"
            with gmsh_session():
                gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
                gmsh.model.occ.synchronize()
                shift = [1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]
                gmsh.model.mesh.setPeriodic(2, [2], [1], shift)
                gmsh.option.setNumber("Mesh.MeshSizeMin", 0.5)
                gmsh.option.setNumber("Mesh.MshFileVersion", old)
                gmsh.option.setNumber("Mesh.Binary", binary)
                gmsh.model.mesh.generate(3)
                gmsh.write(str(path))
            with self.subTest(old=old, binary=binary, new=new):
                self.assertTrue(read_back(path).periodic)
                self.check_kept(path, new)

    def test_reversed_groups_of_any_order_are_turned_round_for_msh_2(self) -> None:
        orders = [(order, 0) for order in range(1, 8)] + [(2, 1), (3, 1), (4, 1)]
        for order, incomplete in orders:
            with gmsh_session():
                gmsh.open(str(FIXTURES / "41-text.msh"))
                floor = gmsh.model.getEntitiesForPhysicalGroup(2, 4)
                gmsh.model.addPhysicalGroup(2, [-entity for entity in floor], 9)
                gmsh.option.setNumber("Mesh.SecondOrderIncomplete", incomplete)
                gmsh.model.mesh.setOrder(order)
                gmsh.write(str(self.folder / "high.msh"))
            self.hss("cuts", "high.msh", "--msh-version", "2.2", "-o", "out.msh")
            with self.subTest(order=order, incomplete=incomplete), gmsh_session():
                groups = self.flat_groups(self.folder / "out.msh")
                for forward, backward in ((1, 3), (4, 9), (5, 6)):
                    self.assertEqual(groups[forward], {key: -k for key, k in groups[backward].items()})

    def flat_groups(self, path: Path) -> dict[int, Chain]:
        """The lines and faces of MSH 2 by their corners. All other nodes must be in their places."""
        nodes, elements = (sections(path, name)[0].splitlines()[1:] for name in ("Nodes", "Elements"))
        place = {int(tag): list(map(float, xyz)) for tag, *xyz in map(bytes.split, nodes)}
        dimensions = dict(np.loadtxt(FIXTURES / "types.txt", int, skiprows=1)[:, :2].tolist())
        groups = defaultdict(list)
        for _, kind, _, physical, _, *row in ([*map(int, line.split())] for line in elements):
            if dimensions[kind] in (1, 2):
                _, dimension, _, _, local, corners = gmsh.model.mesh.getElementProperties(kind)
                padded = np.pad(local.reshape(-1, dimension), ((0, 0), (0, 3 - dimension)))
                weights = gmsh.model.mesh.getBasisFunctions(corners - 1, padded.ravel(), "Lagrange")[1]
                points = np.array([place[node] for node in row])
                self.assertLess(abs(weights.reshape(-1, corners) @ points[:corners] - points).max(), 1e-9)
                groups[physical].append((tuple(row[:corners]), 1))
        return {physical: chain(terms) for physical, terms in groups.items()}

    def test_layout_and_unknown_sections_stay(self) -> None:
        notes = b"$Notes\nmade by caf\xe9\n$EndNotes\n"
        for name, version in product(("22-text", "41-text"), ("2.2", "4.1")):
            plain = (FIXTURES / f"{name}.msh").read_bytes().replace(b"air", b"a\xefr") + notes
            (self.folder / "dos.msh").write_bytes(b"\xef\xbb\xbf" + plain.replace(b"\n", b"\r\n"))
            (self.folder / "unix.msh").write_bytes(plain)
            written = []
            for path in ("dos.msh", "unix.msh"):
                out, _ = self.add_surface(Path(path), (1, 2, 4, 3), "--msh-version", version)
                written.append(out.read_bytes())
            self.assertIn(notes, written[1])
            self.assertIn(b'"a\xefr"', written[1])
            self.assertEqual(written[0].removeprefix(b"\xef\xbb\xbf").replace(b"\r", b""), written[1])
            if name[0] == version[0]:
                self.assertEqual(written[0].count(b"\r\n"), written[0].count(b"\n"))

    def test_other_byte_orders_and_sizes_without_entities(self) -> None:
        for order, size in product("<>", "IQ"):
            head = f"$MeshFormat\n4.1 1 {struct.calcsize(size)}\n".encode()
            counts = f"{order}4{size}3i{size}"
            nodes = struct.pack(f"{counts}4{size}", 1, 4, 1, 4, 3, 1, 0, 4, 1, 2, 3, 4)
            nodes += struct.pack(f"{order}12d", 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1)
            cell = struct.pack(f"{counts}5{size}", 1, 1, 9, 9, 3, 1, 4, 1, 9, 1, 2, 3, 4)
            path = self.folder / "bare.msh"
            path.write_bytes(
                b"%s%s\n$EndMeshFormat\n$Nodes\n%s\n$EndNodes\n$Elements\n%s\n$EndElements\n"
                % (head, struct.pack(f"{order}i", 1), nodes, cell)
            )
            with self.subTest(order=order, size=size):
                out, _ = self.add_surface(path, (1, 3, 2))
                self.assertEqual(self.json("info", out)["groups"]["surfaces"][0]["elements"], 1)
                if size == "Q":
                    self.assertEqual(read_back(out).chain(2, 1), {(1, 2, 3): -1})
                self.hss("cuts", out, "--msh-version", "2.2", "-o", "old.msh")
                self.assertEqual(read_back(self.folder / "old.msh").chain(2, 1), {(1, 2, 3): -1})

    def test_names_of_msh_2_0_have_no_dimension(self) -> None:
        model = two_bars()
        model.names = {(3, 1): "air"}
        text = model.save(self.bars).read_text()
        self.bars.write_text(text.replace("2.2 0 8", "2.0 0 8").replace('3 1 "air"', '1 "air"'))
        for version in ("2.2", "4.1"):
            self.hss("cuts", self.bars, "-r", "air", "--msh-version", version, "-o", "out.msh")
            groups = self.json("info", "out.msh", "-r", "air")["groups"]
            self.assertEqual(groups["surfaces"][-1]["name"], "cut 2")

    def test_tags_can_be_fixed(self) -> None:
        cuts = ("cuts", self.bars, "-r", "air", "-o", "out.msh")
        for flags, tags in ((("--first-tag", 100), [100, 101]), (("--tags", "70,50"), [70, 50])):
            self.assertEqual([result["tag"] for result in self.json(*cuts, *flags)["results"]], tags)
            names = read_back(self.folder / "out.msh").names
            self.assertEqual([names[2, tag] for tag in tags], ["cut 1", "cut 2"])
        self.fails(1, "--tags gives 1 tag, for 2 results", *cuts, "--tags", 70)
        self.fails(1, 'cut 2 would get the tag of physical surface 21 "floor"', *cuts, "--first-tag", 20)
        self.fails(1, "too large", *cuts, "--first-tag", 2**31 - 1)
        self.assertIn("GetDP does not", self.hss(*cuts, "--first-tag", 4).stderr)

    def test_a_file_can_be_written_over_again_and_again(self) -> None:
        for _ in range(2):
            self.hss("cuts", self.bars, "-r", "air", "-o", self.bars)
        names = read_back(self.bars).names
        self.assertEqual([names[2, tag] for tag in (23, 25)], ["cut 1", "cut 1 #25"])
