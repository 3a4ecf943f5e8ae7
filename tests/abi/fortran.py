"""Holds the Fortran modules against frozen_fortran.txt, a list of what programs in Fortran rely on.

Each line is one form of a public procedure, or a public type. It must still be true, except that optional arguments
and components may follow those that it lists. --append lists what is new; it never removes or shortens a line.
"""

import re
import sys
from pathlib import Path

from facts import conclude

FROZEN = Path(__file__).with_name("frozen_fortran.txt")
ROOT = Path(__file__).parents[2]
MODULES = [ROOT / "fortran/hss.f90", ROOT / "mpi/hss_mpi.f90"]
KINDS = {"i32": "int32", "c_int32_t": "int32", "i64": "int64", "c_int64_t": "int64"}
KINDS |= {"f64": "real64", "c_double": "real64"}
# Only the module hss_mpi uses this, and by keyword.
INNER = "hss_distribution"


def source(path: Path) -> str:
    """With its included files, and without comments and continuations."""
    text = re.sub(r"&\n\s*", "", re.sub(r" *!.*", "", path.read_text()))
    return re.sub(r'include "(.*)"', lambda name: source(path.with_name(name[1])), text)


def variables(code: str) -> dict[str, str]:
    """What a caller can tell of each variable that `code` declares."""
    found = {}
    for attributes, names in re.findall(r"^ *(\w.*?) :: (.*)", code, re.M):
        words = [word for word in attributes.split(", ") if word not in ("target", "contiguous")]
        kind = re.sub(r"\w+", lambda word: KINDS.get(word[0], word[0]), " ".join([words[0], *sorted(words[1:])]))
        for name, shape in re.findall(r"(?:^|, )(\w+)(\(.*?\))?", names):
            found[name] = f"{name}{shape.replace(' ', '')} {kind}"
    return found


def facts(code: str) -> list[str]:
    public = re.findall(r"\w+", " ".join(re.findall(r"public :: (.*)", code)))
    shown = {name: name for name in public}
    for name, forms in re.findall(r"interface (\w+|operator\(..\))\n *module procedure (.*)", code):
        shown |= dict.fromkeys(forms.split(", "), name) if name in public or "(" in name else {}
    shown |= {form: f"%{name}" for form, name in re.findall(r"procedure\((\w+)\), deferred :: (\w+)", code)}
    found = []
    procedures = (
        r"^ *(?:recursive )?(.*?(?:subroutine|function)) (\w+)\((.*?)\).*\n((?s:.*?))end (?:subroutine|function)"
    )
    for unit, name, arguments, body in re.findall(procedures, code, re.M):
        if name in shown:
            declared = variables(body)
            parts = [declared[argument] for argument in re.findall(r"\w+", arguments)]
            found.append("; ".join([f"{unit} {shown[name]}", *(part for part in parts if INNER not in part)]))
    for name, body in re.findall(r"^ *type(?:, \w+)* :: (\w+)\n((?s:.*?))end type", code, re.M):
        if name in public and name != INNER:
            parts = [] if "private" in body else [*variables(body.split("contains")[0]).values()]
            found.append("; ".join([f"type {name}", *parts]))
    return found


def holds(listed: str, fact: str) -> bool:
    parts = fact.split("; ")
    n = len(listed.split("; "))
    return "; ".join(parts[:n]) == listed and (fact.startswith("type ") or all("optional" in p for p in parts[n:]))


def main() -> None:
    true = [fact for module in MODULES for fact in facts(source(module))]
    listed = FROZEN.read_text().splitlines()
    new = [fact for fact in true if fact not in listed]
    faults = [f"no longer true: {line}" for line in listed if not any(holds(line, fact) for fact in true)]
    conclude("Fortran", FROZEN, listed, new, faults, "--append" in sys.argv)


if __name__ == "__main__":
    main()
