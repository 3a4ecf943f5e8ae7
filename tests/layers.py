"""Fails unless the imports in src/ point one way: down the table in docs/architecture.md, and never round a folder."""

import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def code(path: Path) -> str:
    """A file without its comments and its unit tests, which may use anything."""
    return re.sub(r"//.*", "", re.split(r"#\[(?:cfg\(test\)|test)\]\n(?!mod \w+;)", path.read_text())[0])


def faults(order: list[str]) -> list[str]:
    folders = sorted(path.name for path in (ROOT / "src").iterdir() if path.name != "lib.rs")
    if folders != sorted(order):
        return [f"the table lists {sorted(order)}, but src/ has {folders}"]
    found = []
    for place, folder in enumerate(order):
        unit_tests = re.findall(r"#\[cfg\(test\)\]\nmod (\w+);", (ROOT / "src" / folder / "mod.rs").read_text())
        files = {path.stem: code(path) for path in (ROOT / "src" / folder).rglob("*.rs") if path.stem not in unit_tests}
        for name, text in files.items():
            above = set(re.findall(r"\bcrate::(\w+|\{)", text)) - set(order[place:])
            found += [
                f"src/{folder}/{name}.rs imports crate::{other}, which is not below it" for other in sorted(above)
            ]
        beside = rf"\b(?:super|crate::{folder})::(\w+)"
        imports = {name: set(re.findall(beside, text)) & files.keys() - {name} for name, text in files.items()}
        try:
            TopologicalSorter(imports).prepare()
        except CycleError as error:
            found.append(f"in src/{folder}/ these files import each other: {error.args[1]}")
    return found


def main() -> None:
    order = re.findall(r"^\| `src/(\w+)/`", (ROOT / "docs/architecture.md").read_text(), flags=re.M)
    if found := faults(order):
        sys.exit("\n".join(found))
    if not faults(order[::-1]):
        sys.exit("the check passes the reverse order too")
    print(f"Imports point one way through {len(order)} layers")


if __name__ == "__main__":
    main()
