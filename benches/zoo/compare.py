"""Checks the bases of the zoo's meshes, and prints their time and size beside Gmsh's.

A time runs from cells to basis. A support counts the faces or edges of each generator, summed over
the basis. The first table has the default basis, and the second the three levels of shrinking.
"""

import argparse
import json
import resource
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Literal, NamedTuple, get_args

import gmsh
import numpy as np
from laws import Array, Laws
from make import MESHES, cached
from plot import Series, plot

import hss

Level = Literal["none", "local", "exact"]
LEVELS: tuple[Level, ...] = get_args(Level)
PARTS: dict[str, Literal["cuts", "thick_cuts"]] = {"cuts": "cuts", "cohomology": "thick_cuts"}
JOBS = {"cuts": "cuts", "cohomology": "thick cuts"}
SECONDS_FOR_REPEATS = 1


class Result(NamedTuple):
    seconds: float
    support: int
    largest: int

    def cells(self) -> list[str]:
        return [f"{float(f'{self.seconds:.2g}'):g}", f"{self.support:,}", str(self.largest)]


def run_hss(xyz: Array, tets: Array, laws: Laws, job: str, level: Level) -> Result:
    """The best of up to five runs. Exits if the result is no basis."""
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
    return Result(min(times), basis.nnz, np.abs(basis.data).max(initial=0))


def run_gmsh(path: Path, job: str, seconds: float, gigabytes: float) -> Result | str:
    """Gmsh's result, or why there is none."""

    def limit_memory() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (int(gigabytes * 2**30),) * 2)

    command = [sys.executable, str(Path(__file__).with_name("gmsh_peer.py")), str(path), job]
    try:
        done = subprocess.run(command, capture_output=True, timeout=seconds, preexec_fn=limit_memory)
    except subprocess.TimeoutExpired:
        return f"over {seconds:g} s"
    if done.returncode:
        print(done.stderr.decode(errors="replace")[-400:], file=sys.stderr)
        return f"failed in {gigabytes:g} GB"
    found = json.loads(done.stdout.splitlines()[-1])
    if found["generators"] != np.load(path)["betti"][1]:
        return f"{found['generators']} generators"
    return Result(found["seconds"], found["support"], found["largest"])


def print_row(cells: list[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_head(heads: list[str]) -> None:
    print_row(heads)
    print_row(["---", "---", *["--:"] * (len(heads) - 2)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the meshes with one of these in their name")
    parser.add_argument("--without-gmsh", action="store_true", help="leave Gmsh's solver out")
    parser.add_argument("--seconds", type=float, default=300, help="the limit for each Gmsh run")
    parser.add_argument("--gigabytes", type=float, default=8, help="likewise for its memory")
    parser.add_argument("--cells", type=int, default=700_000, help="the largest mesh that Gmsh is given")
    parser.add_argument("--plot", type=Path, help="a file for the plot of time against cells")
    options = parser.parse_args()
    names = [name for name in MESHES if any(word in name for word in options.words or [""])]
    if not names:
        parser.error(f"no mesh matches; there are {', '.join(MESHES)}")

    peer = f"Gmsh {gmsh.__version__}"
    series: Series = defaultdict(list)
    levels = []
    print_head(["Mesh", "Basis", "Tetrahedra", "hss, s", "Gmsh, s", "Support, hss", "Gmsh", "Largest, hss", "Gmsh"])
    for name in names:
        data = np.load(cached(name))
        xyz, tets = data["xyz"], data["tets"]
        mesh = hss.Mesh(tets, xyz)
        laws = Laws(xyz, tets, mesh.edges, mesh.faces, b1=MESHES[name][0][1])
        for job, title in JOBS.items():
            ours = {level: run_hss(xyz, tets, laws, job, level) for level in LEVELS}
            levels.append([name, title, *(" / ".join(result.cells()) for result in ours.values())])
            series["hss", title].append((len(tets), ours["local"].seconds))
            theirs: Result | str = "not run"
            if not options.without_gmsh and len(tets) <= options.cells:
                theirs = run_gmsh(cached(name), job, options.seconds, options.gigabytes)
            if isinstance(theirs, Result):
                series[peer, title].append((len(tets), theirs.seconds))
            pairs = zip(
                ours["local"].cells(), theirs.cells() if isinstance(theirs, Result) else [theirs, "", ""], strict=True
            )
            print_row([name, title, f"{len(tets):,}", *(cell for pair in pairs for cell in pair)])
    print()
    print_head(["Mesh", "Basis", *(f"{level}: s / support / largest" for level in LEVELS)])
    for row in levels:
        print_row(row)
    if options.plot:
        plot(series, options.plot)


if __name__ == "__main__":
    main()
