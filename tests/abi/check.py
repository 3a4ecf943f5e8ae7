"""Holds the C interface against frozen.txt, a list of facts that compiled hosts rely on.

Every listed fact must still be true of include/hss.h, and everything in the header must be listed.
The compiler supplies the values and offsets, for a 64-bit target. --append lists what is new; it
never removes a line.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from facts import conclude

FROZEN = Path(__file__).with_name("frozen.txt")
HEADER = Path(__file__).parents[2] / "include" / "hss.h"


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def split_declaration(declaration: str) -> tuple[str, str]:
    """Splits `const double *xyz` or `int64_t betti[3]` into its type and its name."""
    match = re.fullmatch(r"(.*?)(\w+)((?:\[\w*\])*)", " ".join(declaration.split()))
    if not match or not match[1]:
        sys.exit(f"cannot read the declaration '{declaration}'")
    return (match[1] + match[3]).replace("struct ", "").strip(), match[2]


def signature(name: str, arguments: str, result: str) -> str:
    """Leaves out the arguments' names, which may change."""
    types = [split_declaration(a)[0] for a in arguments.split(",") if a != "void"]
    return f"{name}({', '.join(types)}) -> {result}"


def functions(code: str) -> dict[str, str]:
    signatures = {}
    for head, arguments in re.findall(r"([\w *]+\bhss_\w+)\s*\(([^)]*)\)\s*;", code):
        result, name = split_declaration(head)
        signatures[name] = f"function {signature(name, arguments, result)}"
    return signatures


def type_facts(code: str) -> list[str]:
    aliases = re.findall(r"typedef (\w+) (\w+);", code)
    callbacks = re.findall(r"typedef (\w+) \(\*(\w+)\)\(([^)]*)\);", code)
    return [f"type {name} = {kind}" for kind, name in aliases] + [
        f"callback {signature(name, arguments, result)}" for result, name, arguments in callbacks
    ]


def printed(text: str, *values: str) -> str:
    """C that prints `text`, with a value for each %lld."""
    return f'printf("{text}\\n"{"".join(f", (long long)({value})" for value in values)});'


def struct_facts(name: str, body: str) -> list[str]:
    """C that prints a struct's layout. A fact that starts with + is true but need not be listed."""
    fields = [split_declaration(field) for field in body.split(";") if field.strip()]
    lines = [
        printed(f"field {name}.{field}: {kind} at %lld", f"offsetof({name}, {field})")
        for kind, field in fields
        if not field.startswith("reserved")
    ]
    if fields[0][1] != "struct_size":
        return [*lines, printed(f"struct {name}: %lld bytes", f"sizeof({name})")]
    # A struct that states its size may grow, but not into padding, which old hosts never set.
    members = [f"{member};" for member in body.split(";") if member.strip()]
    for count, (_, last) in enumerate(fields, 1):
        size = f"sizeof(struct {{ {' '.join(members[:count])} }})"
        fact = f"struct {name}: %lld bytes up to {last}"
        if count == len(fields):
            lines.append(printed(fact, size))
        else:
            fits = f"{size} <= offsetof({name}, {fields[count][1]})"
            lines.append(f"if ({fits}) {printed('+' + fact, size)}")
    return lines


def compiled_facts(code: str) -> list[str]:
    names = dict.fromkeys(re.findall(r"(?:#define +|^\s+)(HSS_\w+)(?: +[^\s]|,)", code, re.M))
    lines = [printed(f"constant {n} = %lld", n) for n in names if not n.startswith("HSS_VERSION")]
    for body, name in re.findall(r"typedef struct \w* *\{([^}]*)\} *(\w+);", code):
        lines += struct_facts(name, body)
    includes = f'#include <stddef.h>\n#include <stdio.h>\n#include "{HEADER}"\n'
    with tempfile.TemporaryDirectory() as scratch:
        source, program = Path(scratch, "facts.c"), Path(scratch, "facts")
        source.write_text(includes + "int main(void) {\n" + "\n".join(lines) + "\n}\n")
        output_of("cc", source, "-o", program)
        return output_of(program).splitlines()


def export_faults(library: Path, declared: set[str]) -> list[str]:
    symbols = output_of("nm", "--dynamic", "--defined-only", "--format=just-symbols", library)
    exported = set(symbols.split())
    return [f"declared but not exported: {name}" for name in sorted(declared - exported)] + [
        f"exported but not declared: {name}" for name in sorted(exported - declared)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--append", action="store_true", help="list what is new in the header")
    parser.add_argument("--library", type=Path, help="a shared library whose exports must match")
    options = parser.parse_args()

    code = re.sub(r"/\*.*?\*/|//[^\n]*", "", HEADER.read_text(), flags=re.S)
    signatures = functions(code)
    facts = [*type_facts(code), *compiled_facts(code), *signatures.values()]

    listed = FROZEN.read_text().splitlines()
    true = {fact.removeprefix("+") for fact in facts}
    new = [fact for fact in facts if not fact.startswith("+") and fact not in listed]
    faults = [f"no longer true: {fact}" for fact in listed if fact not in true]
    names = re.findall(r"(?:#define|typedef struct|typedef enum) +(\w+)", code)
    faults += [f"lacks the prefix hss_: {name}" for name in names if name[:4].lower() != "hss_"]
    if options.library:
        faults += export_faults(options.library, set(signatures))
    conclude("C", FROZEN, listed, new, faults, options.append)


if __name__ == "__main__":
    main()
