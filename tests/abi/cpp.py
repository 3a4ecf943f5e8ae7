"""Holds include/hss.hpp against frozen_cpp.txt, a list of the public declarations that programs in C++ rely on.

Renaming an argument in src/ffi would rename a member of a result. --append lists what is new; it never removes a line.
"""

import re
import sys
from pathlib import Path

from facts import conclude

FROZEN = Path(__file__).with_name("frozen_cpp.txt")
HEADER = Path(__file__).parents[2] / "include" / "hss.hpp"


def facts() -> list[str]:
    code = re.sub(r"^ *(//|#|template ).*\n", "", HEADER.read_text(), flags=re.M)
    code = re.sub(r"^namespace detail \{$.*?^\}  // namespace detail$", "", code, flags=re.M | re.S)
    code = re.sub(r"^private:$.*?^(?=\};)", "", code, flags=re.M | re.S)
    code = re.sub(r",\n +", ", ", code)
    found = []
    for name, body in re.findall(r"^(?:class|struct) (\w+)[^;\n]*\{\n(.*?)^\};", code, re.M | re.S):
        flat = re.sub(
            r"^    (struct \w+) \{\n(.*?)^    \};",
            lambda m: f"    {m[1]}: {' '.join(m[2].split())}",
            body,
            flags=re.M | re.S,
        )
        found += [f"{name}: {line}" for line in re.findall(r"^    (\w.*?)(?: : .*| \{(?: .*)?|;)?$", flat, re.M)]
    return found + re.findall(r"^(using .*|inline [^(]* \w+\(.*?\))(?:;| \{ .*)$", code, re.M)


def main() -> None:
    true = facts()
    listed = FROZEN.read_text().splitlines()
    new = [fact for fact in true if fact not in listed]
    faults = [f"no longer true: {line}" for line in listed if line not in true]
    conclude("C++", FROZEN, listed, new, faults, "--append" in sys.argv)


if __name__ == "__main__":
    main()
