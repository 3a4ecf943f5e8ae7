"""Times the way from cells to cuts, thick cuts and loops in Python and in C, by turns: from_python.py FROM_C [MESH]...

Python gets NumPy's usual 64-bit cells, and so pays for converting them. The target for the ratio is 1.1.
"""

import subprocess
import sys
import tempfile
import time

import numpy as np
from laws import Array
from make import cached

import hss

RUNS = 41


def from_python(xyz: Array, tets: Array) -> tuple[float, int]:
    start = time.perf_counter()
    basis = hss.Tree(hss.Mesh(tets, xyz)).basis()
    terms = basis.cuts.nnz + basis.thick_cuts.nnz + basis.loops.nnz
    return time.perf_counter() - start, terms


def compare(program: str, name: str) -> None:
    data = np.load(cached(name))
    xyz, tets, times = data["xyz"], data["tets"].astype(np.int64), []
    with tempfile.NamedTemporaryFile() as file:
        file.write(xyz.tobytes() + tets.astype(np.int32).tobytes())
        file.flush()
        command = [program, file.name, str(len(xyz)), str(len(tets))]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as c:
            assert c.stdin and c.stdout
            for _ in range(RUNS):
                print(file=c.stdin, flush=True)
                theirs, their_terms = c.stdout.readline().split()
                ours, terms = from_python(xyz, tets)
                if terms != int(their_terms):
                    sys.exit(f"{name}: Python has {terms} terms, and C has {their_terms}")
                times.append((ours, float(theirs)))
    # The machine's speed drifts, so each run is compared with its neighbour.
    (python, plain), ratio = np.median(times, 0), np.median(np.divide(*np.transpose(times)))
    print(f"| {name} | {len(tets):,} | {python:.2f} s | {plain:.2f} s | {ratio:.2f} |", flush=True)


if __name__ == "__main__":
    print("| Mesh | Tetrahedra | Python | C | Ratio |\n|---|--:|--:|--:|--:|")
    for mesh in sys.argv[2:] or ["hopf-air", "trefoil-air", "plate400-air"]:
        compare(sys.argv[1], mesh)
