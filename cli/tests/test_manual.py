"""Every `hss` command in the manual runs as it is written there, on a model with the names that it uses."""

import re
import shlex

import domains
import gmsh
from harness import ROOT, CommandTest, Model, gmsh_session


class Manual(CommandTest):
    def test_commands_run_without_a_warning(self) -> None:
        with gmsh_session():
            gmsh.open(str(ROOT / "cli/examples/getdp/ring.geo"))
            domains.save(self.folder / "ring.msh", 3, 0.125)
        domains.washer(self.folder / "washer.msh")
        domains.two_turns().save(self.folder / "pancake.msh")
        domains.cable(self.folder / "cable.msh", 2)
        domains.wires(self.folder / "section.msh", 2)
        domains.vessel(self.folder / "vessel.msh", 2)
        electrodes = Model().voxels((5, 3, 3), lambda x, y, z: 1 + (x % 2 == y == z == 1))
        electrodes.names = {(3, 1): "air"}
        electrodes.save(self.folder / "electrodes.msh")

        pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
        blocks = [block for page in pages for block in re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL)]
        lines = [line for block in blocks for line in block.splitlines() if line.startswith("hss ")]
        self.assertGreater(len(lines), 9)
        for line in lines:
            with self.subTest(line):
                done = self.hss(*shlex.split(line, comments=True)[1:])
                # The section's sides are periodic, and the manual does not glue them.
                self.assertEqual([line for line in done.stderr.splitlines() if "periodic" not in line.lower()], [])
