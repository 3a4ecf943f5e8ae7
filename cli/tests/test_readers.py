"""Gmsh and meshio find in a written file what they found in the input, and hss reads what Gmsh makes of it."""

import struct
from itertools import product
from pathlib import Path
from typing import Any

import gmsh
import meshio
import numpy as np
from harness import FIXTURES, ROOT, CommandTest, gmsh_session, read_back

VERSIONS = ("2.2", "4.1")
EVERYTHING = ("-k", "cuts,thick-cuts,loops")


def mesh_frame() -> None:
    """A plate with a hole. Entities of each dimension are embedded in it and in its bottom."""
    occ, mesh = gmsh.model.occ, gmsh.model.mesh
    occ.cut([(3, occ.addBox(0, 0, 0, 3, 3, 1))], [(3, occ.addBox(1, 1, 0, 1, 1, 1))])
    wires = [occ.addLine(occ.addPoint(0.3, 0.3, z), occ.addPoint(2.6, 0.3, z)) for z in (0, 0.5)]
    points = [occ.addPoint(0.3, 2.6, z) for z in (0, 0.5)]
    sheet = occ.addRectangle(2.3, 1, 0.5, 0.4, 1)
    occ.synchronize()
    [(_, bottom)] = gmsh.model.getEntitiesInBoundingBox(-1, -1, -0.1, 4, 4, 0.1, 2)
    for host, wire, point in zip(((2, bottom), (3, 1)), wires, points, strict=True):
        mesh.embed(1, [wire], *host)
        mesh.embed(0, [point], *host)
    mesh.embed(2, [sheet], 3, 1)
    gmsh.option.setNumber("Mesh.MeshSizeMin", 0.8)
    mesh.generate(3)


def save(path: Path, version: str, binary: int) -> Path:
    gmsh.option.setNumber("Mesh.MshFileVersion", float(version))
    gmsh.option.setNumber("Mesh.Binary", binary)
    gmsh.write(str(path))
    return path


def entities(path: Path) -> dict[tuple[int, int], Any]:
    """What bounds each entity, what is embedded in it, and its groups."""
    gmsh.clear()
    gmsh.open(str(path))
    model = gmsh.model
    return {
        entity: (
            model.getBoundary([entity], combined=False, oriented=True),
            model.mesh.getEmbedded(*entity),
            [tag for tag in model.getPhysicalGroupsForEntity(*entity) if tag],
        )
        for entity in model.getEntities()
    }


def by_meshio(path: Path) -> Any:
    """Raises what meshio's reader raises, where `meshio.read` would end the process."""
    return meshio.gmsh.read(path)


def centres(mesh: Any) -> Any:
    return [mesh.points[block.data].mean(axis=1) for block in mesh.cells]


class Readers(CommandTest):
    def test_embedded_entities_stay_what_they_were(self) -> None:
        for binary, parts, grouped in product((0, 1), (0, 2), (False, True)):
            with self.subTest(binary=binary, parts=parts, grouped=grouped), gmsh_session():
                mesh_frame()
                if grouped:
                    gmsh.model.addPhysicalGroup(3, [1], name="air")
                if parts:
                    gmsh.model.mesh.partition(parts)
                before = entities(save(self.folder / "in.msh", "4.1", binary))
                # Gmsh finds embedded entities only in text.
                self.assertTrue(binary or any(embedded for _, embedded, _ in before.values()))
                for source in ("in.msh", "out.msh"):
                    self.hss("cuts", source, *EVERYTHING, "-o", "out.msh")
                    after = entities(self.folder / "out.msh")
                    self.assertEqual({entity: after[entity] for entity in before}, before)
                if not parts:
                    copy = save(self.folder / "copy.msh", "4.1", binary)
                    self.assertEqual(self.json("info", copy)["betti"], [1, 1, 0])

    def test_a_curve_drawn_on_a_mesh_is_read(self) -> None:
        for version, binary in product(VERSIONS, (0, 1)):
            with self.subTest(version=version, binary=binary), gmsh_session():
                mesh_frame()
                corners = gmsh.model.mesh.getElementsByType(2)[1].reshape(-1, 3)
                inner = set(gmsh.model.mesh.getNodes(2)[0])
                triangle = next(row for row in corners if inner & set(row))
                curve = gmsh.model.addDiscreteEntity(1)
                gmsh.model.mesh.addElementsByType(curve, 1, [], triangle[[0, 1, 1, 2, 2, 0]])
                gmsh.model.addPhysicalGroup(1, [curve])
                gmsh.model.addPhysicalGroup(3, [1])
                path = save(self.folder / "drawn.msh", version, binary)
                self.assertEqual(self.json("surface", path, "-s", "exact")["results"][0]["faces"], 1)

    def test_new_entities_keep_off_the_tags_that_only_periodic_links_name(self) -> None:
        link = "$Periodic\n1\n2 23 24\n0\n$EndPeriodic\n"
        self.bars.write_text(self.bars.read_text() + link)
        for version in VERSIONS:
            self.hss("cuts", self.bars, "-r", "air", "--msh-version", version, "-o", "out.msh")
            with gmsh_session():
                found = entities(self.folder / "out.msh")
            self.assertEqual([tag for dimension, tag in found if dimension == 2], [21, 22, 25, 26])

    def check_meshio(self, path: Path, version: str) -> Any:
        """Adds the surface round a face, and finds it with meshio."""
        before = read_back(path)
        known = {4: 3, 11: 3, 29: 3, 6: 3, 13: 3, 5: 4, 12: 4, 7: 4, 92: 4}
        face = next(nodes[: known[kind]] for kind, nodes in before.elements.values() if kind in known)
        (self.folder / "face.txt").write_text(" ".join(map(str, face)))
        arguments = ("surface", path, "-p", "face.txt", "--msh-version", version, "-o", "out.msh")
        [result], mesh = self.json(*arguments)["results"], by_meshio(self.folder / "out.msh")
        self.assertEqual(mesh.field_data[result["name"]].tolist(), [result["tag"], 2])
        members = sum(np.count_nonzero(tags == result["tag"]) for tags in mesh.cell_data["gmsh:physical"])
        self.assertEqual(members, result["faces"])
        return mesh

    def test_meshio_reads_the_output_of_every_file_that_it_reads(self) -> None:
        checked = 0
        for path in sorted([*FIXTURES.glob("*.msh"), *ROOT.parent.glob("shared/meshes/*.msh")]):
            try:
                by_meshio(path)
            except (meshio.ReadError, ValueError, KeyError, IndexError, TypeError):
                continue
            # Gmsh, which finds the face, cannot read sizes of four bytes.
            for version in VERSIONS if "binary-32" not in path.name else ():
                with self.subTest(path=path.name, version=version):
                    self.check_meshio(path, version)
                    checked += 1
        self.assertGreaterEqual(checked, 16)

    def test_meshio_reads_meshes_without_groups_or_tags(self) -> None:
        for old, binary, new in product(VERSIONS, (0, 1), VERSIONS):
            with self.subTest(old=old, binary=binary, new=new):
                with gmsh_session():
                    mesh_frame()
                    path = save(self.folder / "in.msh", old, binary)
                self.check_meshio(path, new)
        nodes = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n$EndNodes\n"
        for tags, version in product(("0", "1 7"), VERSIONS):
            self.bars.write_text(f"{nodes}$Elements\n1\n1 4 {tags} 1 2 3 4\n$EndElements\n")
            physicals = self.check_meshio(self.bars, version).cell_data_dict["gmsh:physical"]
            self.assertEqual(physicals["tetra"].tolist(), [int(tags[-1])])

    def save_with_views(self, version: str, binary: int, groups: int) -> Path:
        """The value of each node and of each element is its place."""
        with gmsh_session():
            mesh_frame()
            for _ in range(groups):
                gmsh.model.addPhysicalGroup(3, [1])
            path = save(self.folder / "in.msh", version, binary)
        file = read_back(path)
        middles = {tag: np.mean([file.nodes[n] for n in nodes], axis=0) for tag, (_, nodes) in file.elements.items()}
        with path.open("ab") as out:
            for name, values in (("NodeData", file.nodes), ("ElementData", middles)):
                out.write(f'${name}\n1\n"{name}"\n1\n0\n3\n0\n3\n{len(values)}\n'.encode())
                for tag, (x, y, z) in sorted(values.items()):
                    out.write(struct.pack("=i3d", tag, x, y, z) if binary else f"{tag} {x} {y} {z}\n".encode())
                out.write(b"\n" * binary + f"$End{name}\n".encode())
        return path

    def test_views_stay_on_their_nodes_and_elements(self) -> None:
        inputs = (("2.2", 0, 1), ("2.2", 1, 1), ("4.1", 0, 0), ("4.1", 1, 0), ("4.1", 0, 2))
        for (old, binary, groups), new in product(inputs, VERSIONS):
            with self.subTest(old=old, groups=groups, binary=binary, new=new):
                path, out = self.save_with_views(old, binary, groups), self.folder / "out.msh"
                by_meshio(path)
                mesh = self.check_meshio(path, new)
                self.assertEqual(read_back(out).views, 2)
                np.testing.assert_allclose(mesh.point_data["NodeData"], mesh.points, atol=1e-12)
                # meshio cannot have the view from MSH 2.2, and must get it back from 4.1.
                if new == "2.2":
                    self.hss("cuts", out, "--msh-version", "4.1", "-k", "loops", "-o", out)
                    mesh = by_meshio(out)
                ours = [tag for tag, _ in mesh.field_data.values()]
                is_new = np.isin(np.concatenate(mesh.cell_data["gmsh:physical"]), ours)
                values, places = np.concatenate(mesh.cell_data["ElementData"]), np.concatenate(centres(mesh))
                np.testing.assert_allclose(values[~is_new], places[~is_new], atol=1e-12)
                self.assertTrue(is_new.any() and np.isnan(values[is_new]).all())

    def test_meshio_reads_a_vtu_without_results(self) -> None:
        self.hss("cuts", self.bars, "-o", "none.vtu")
        mesh = meshio.vtu.read(self.folder / "none.vtu")
        self.assertEqual([block.type for block in mesh.cells], ["vertex"])
        self.assertEqual(mesh.cell_data["coefficient"][0].tolist(), [0])
