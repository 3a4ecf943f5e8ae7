"""Checks the bases of the zoo's meshes, and prints their time and size beside Gmsh's.

A time runs from cells to basis. A support counts the faces or edges of each generator, summed over
the basis. Each entry is "seconds / support / largest coefficient".
"""

import argparse
import json
import resource
import subprocess
import sys
import time
from pathlib import Path
from typing import Literal, get_args

import gmsh
import numpy as np
from laws import Array, Laws
from make import MESHES, cached

import hss

Level = Literal["none", "local", "exact"]
LEVELS: tuple[Level, ...] = get_args(Level)
PARTS: dict[str, Literal["cuts", "thick_cuts"]] = {"cuts": "cuts", "cohomology": "thick_cuts"}
JOBS = {"cuts": "cuts", "cohomology": "thick cuts"}
SECONDS_FOR_REPEATS = 1


def entry(seconds: float, support: int, largest: int) -> str:
    return f"{float(f'{seconds:.2g}'):g} / {support:,} / {largest}"


def run_hss(xyz: Array, tets: Array, laws: Laws, job: str, level: Level) -> tuple[float, str]:
    """The best time of up to five runs, and the table's entry. Exits if the result is no basis."""
    times: list[float] = []
    while True:
        start = time.perf_counter()
        parts = hss.Tree(hss.Mesh(tets, xyz)).basis(shrink=level, parts=[PARTS[job]])
        basis = getattr(parts, PARTS[job])
        times.append(time.perf_counter() - start)
        if len(times) == 5 or sum(times) > SECONDS_FOR_REPEATS:
            loops = parts.loops
            break
        del parts
    if not laws.hold(job, basis, loops):
        sys.exit(f"the {JOBS[job]} at the level {level} are no basis that is dual to the loops")
    if laws.b1 and laws.hold(job, 2 * basis, loops):
        sys.exit("the check accepts twice a basis")
    return min(times), entry(min(times), basis.nnz, np.abs(basis.data).max(initial=0))


def run_gmsh(path: Path, job: str, seconds: float, gigabytes: float) -> tuple[float | None, str]:
    """Gmsh's time if it finishes within the limits, and the table's entry."""

    def limit_memory() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (int(gigabytes * 2**30),) * 2)

    command = [sys.executable, str(Path(__file__).with_name("gmsh_peer.py")), str(path), job]
    try:
        done = subprocess.run(command, capture_output=True, timeout=seconds, preexec_fn=limit_memory)
    except subprocess.TimeoutExpired:
        return None, f"over {seconds:g} s"
    if done.returncode:
        print(done.stderr.decode(errors="replace")[-400:], file=sys.stderr)
        return None, f"failed in {gigabytes:g} GB"
    found = json.loads(done.stdout.splitlines()[-1])
    if found["generators"] != np.load(path)["betti"][1]:
        return None, f"{found['generators']} generators"
    return found["seconds"], entry(found["seconds"], found["support"], found["largest"])


def print_row(cells: list[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the meshes with one of these in their name")
    parser.add_argument("--without-gmsh", action="store_true", help="leave Gmsh's solver out")
    parser.add_argument("--seconds", type=float, default=600, help="the limit for each Gmsh run")
    parser.add_argument("--gigabytes", type=float, default=8, help="likewise for its memory")
    options = parser.parse_args()
    names = [name for name in MESHES if any(word in name for word in options.words or [""])]
    if not names:
        parser.error(f"no mesh matches; there are {', '.join(MESHES)}")

    heads = ["Mesh", "Tetrahedra", "Basis", *(f"{level}: s / support / largest" for level in LEVELS)]
    if not options.without_gmsh:
        heads += [f"Gmsh {gmsh.__version__}", "Gmsh's time over none, local"]
    print_row(heads)
    print_row(["---"] * len(heads))
    for name in names:
        data = np.load(cached(name))
        xyz, tets = data["xyz"], data["tets"]
        mesh = hss.Mesh(tets, xyz)
        laws = Laws(xyz, tets, mesh.edges, mesh.faces, b1=MESHES[name][0][1])
        for job, title in JOBS.items():
            ours = [run_hss(xyz, tets, laws, job, level) for level in LEVELS]
            row = [name, f"{len(tets):,}", title, *(text for _, text in ours)]
            if not options.without_gmsh:
                seconds, text = run_gmsh(cached(name), job, options.seconds, options.gigabytes)
                row += [text, ", ".join(f"{seconds / t:.0f}×" for t, _ in ours[:2] if seconds)]
            print_row(row)


if __name__ == "__main__":
    main()
