"""Fails unless the given programs, built without optimisation, use each call of hss.h and each setter of hss.hpp.

An inline function leaves symbols in a program only if something calls it.
"""

import re
import subprocess
import sys
from pathlib import Path

INCLUDE = Path(__file__).parents[2] / "include"


def main() -> None:
    symbols = subprocess.check_output(["nm", "--demangle", *sys.argv[1:]], text=True)
    used = set(re.findall(r" U (hss_\w+)$", symbols, re.M)) | set(re.findall(r"hss::(\w+Options::\w+)", symbols))
    calls = re.findall(r"^\w[\w ]* \*?(hss_\w+)\(", (INCLUDE / "hss.h").read_text(), re.M)
    setters = re.findall(r"^ +(\w+Options) &(\w+)\(", (INCLUDE / "hss.hpp").read_text(), re.M)
    if unused := [name for name in [*calls, *map("::".join, setters)] if name not in used]:
        sys.exit(f"No test in tests/cpp uses {', '.join(unused)}")
    print(f"C++: {len(calls)} functions and {len(setters)} options are used")


if __name__ == "__main__":
    main()
