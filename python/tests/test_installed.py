"""The package as it is installed: threads, Ctrl-C, the command, the stubs, the manual's lines and the example."""

import json
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import hss

CHECKOUT = Path(__file__).resolve().parents[2]

# Left alone, the call would take many minutes. The timer's thread can send the signal only if the lock is free.
INTERRUPTED = f"""
import os, signal, sys, threading
import numpy as np
sys.path.append({str(Path(__file__).parent)!r})
import grids, hss

cells, points = grids.grid(24, 24, 24)
mesh = hss.Mesh(cells[:, grids.SIX_TETRAHEDRA].reshape(-1, 4), points, threads=2)
tree, side = hss.Tree(mesh), np.arange(24)
cycle = mesh.cycles([np.r_[side, 24 + 25 * side, 624 - side, 600 - 25 * side] + 12 * 625])
cycles = cycle[np.zeros(10_000, int)]
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    tree.surfaces(cycles, shrink="exact")
except KeyboardInterrupt:
    print("stopped", tree.surfaces(cycle, shrink="exact").nnz)
"""


def python(*arguments: str | Path, timeout: float = 600) -> str:
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True, timeout=timeout)
    if done.returncode:
        raise AssertionError(done.stdout + done.stderr)
    return done.stdout


class Manners(unittest.TestCase):
    def test_another_thread_runs_during_a_call_and_ctrl_c_stops_it(self) -> None:
        self.assertEqual(python("-c", INTERRUPTED, timeout=60), "stopped 1152\n")

    def test_the_command_is_installed(self) -> None:
        command = Path(hss.__file__).parents[1] / "bin/hss"
        file = CHECKOUT / "tests/data/msh/41-text.msh"
        report = json.loads(python(command, "info", file, "--json"))
        self.assertEqual(tuple(report["betti"]), hss.Tree(hss.Mesh.read(file)).betti)
        self.assertEqual(python("-m", "hss", "--version"), f"hss {hss.__version__}\n")
        for arguments, code in (["info", "absent.msh"], 1), (["info"], 2):
            self.assertEqual(subprocess.run([command, *arguments], capture_output=True).returncode, code)

    def test_the_command_says_when_memory_is_short(self) -> None:
        command = Path(hss.__file__).parents[1] / "bin/hss"
        arguments = ["cuts", str(CHECKOUT / "tests/data/msh/41-text.msh"), "-o", "out.msh", "-o", "out.vtu"]
        codes = []
        with tempfile.TemporaryDirectory() as folder:
            # From a limit that is far too small for NumPy, down to one under which the module cannot be loaded.
            for kilobytes in range(40_000, 0, -500):
                limited = [
                    "sh",
                    "-c",
                    f'ulimit -v {kilobytes}; exec "$@"',
                    "sh",
                    sys.executable,
                    str(command),
                    *arguments,
                ]
                done = subprocess.run(limited, cwd=folder, capture_output=True, text=True, timeout=60)
                codes.append(done.returncode)
                self.assertIn(done.returncode, (0, 3), done.stderr)
                self.assertEqual("error: " in done.stderr, done.returncode == 3)
                files = sorted(Path(folder).iterdir())
                self.assertEqual([file.name for file in files], [] if done.returncode else ["out.msh", "out.vtu"])
                for file in files:
                    file.unlink()
                if "cannot start" in done.stderr:
                    break
        self.assertEqual((codes[0], codes[-1]), (0, 3))

    def test_the_stubs_ship_and_fit_the_module(self) -> None:
        self.assertLessEqual({"py.typed", "_native.pyi"}, {path.name for path in Path(hss.__file__).parent.iterdir()})
        self.assertIn("Success", python("-m", "mypy.stubtest", "hss._native"))

    def test_the_packages_of_meshes_are_not_needed(self) -> None:
        loaded = python("-c", "import hss, sys; print(*sys.modules)").split()
        self.assertEqual({"hss", "gmsh", "meshio", "ngsolve"} & set(loaded), {"hss"})

    def test_the_lines_of_the_readme_and_the_manual_print_what_they_say(self) -> None:
        for page in "README.md", "docs/python.md":
            code = "".join(re.findall(r"^```python\n(.*?)^```", (CHECKOUT / page).read_text(), re.M | re.S))
            wanted = re.findall(r"^print\(.*\)  # (.*)", code, re.M)
            self.assertTrue(wanted)
            self.assertEqual(python("-c", code).splitlines(), wanted)

    def test_an_antiperiodic_pole_has_the_energy_of_the_whole_machine(self) -> None:
        sector, whole = map(float, re.findall(r"(\S+) J", python(CHECKOUT / "python/examples/machine.py")))
        self.assertLess(abs(sector / whole - 1), 1e-4)

    def test_team_7_meets_the_measurements_only_with_the_cut(self) -> None:
        printed = python(CHECKOUT / "python/examples/team7.py")
        misses = {name: float(miss) for name, miss in re.findall(r"(\w+) the cut: (\S+) %", printed)}
        self.assertLessEqual(misses["with"], 4)
        self.assertGreater(misses["without"], 8)
