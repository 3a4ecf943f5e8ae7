"""Writes the manual's tables of what each kind of domain lacks, from src/domain/offer.rs. `--check` only compares."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MARK = "<!-- This table comes from src/domain/offer.rs. -->\n"


def rows() -> dict[str, str]:
    """The row of each kind of domain."""
    source = (ROOT / "src/domain/offer.rs").read_text()
    kinds = dict(re.findall(r"const (\w+): Limit =\s+Limit\(\s*(\w+),", source))
    lists = dict(re.findall(r"const (\w+): &\[Limit\] =\s+(&\[.*?\])", source))
    services = re.findall(r': Self =\s+Self\("(.*?)", (.*?)\);', source)
    if len(services) != source.count(": Self ="):
        sys.exit("scripts/limits.py cannot read every service of src/domain/offer.rs")
    lacks: dict[str, list[str]] = {}
    for name, limits in services:
        for limit in re.findall(r"\w+", lists.get(limits, limits)):
            lacks.setdefault(kinds[limit], []).append(name)
    titles = re.findall(r"/// (.*)\n    (\w+),\n", source)
    texts = {kind: "; ".join(lacks[kind]) for _, kind in titles}
    return {kind: f"| {title} | {texts[kind][0].upper()}{texts[kind][1:]} |\n" for title, kind in titles}


def main() -> None:
    others = rows()
    for page, lines in ("mpi", others.pop("Spread")), ("domains", "".join(others.values())):
        path = ROOT / f"docs/{page}.md"
        before, rest = path.read_text().split(MARK)
        after = rest.split("\n\n", 1)[1]
        wanted = f"{before}{MARK}| Domain | Not available |\n|---|---|\n{lines}\n{after}"
        if "--check" not in sys.argv:
            path.write_text(wanted)
        elif path.read_text() != wanted:
            sys.exit(f"docs/{page}.md is stale: run `make header`")


if __name__ == "__main__":
    main()
