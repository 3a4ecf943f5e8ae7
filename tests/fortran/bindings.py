"""Fails if the Fortran module lacks anything of include/hss.h, or lays a struct out differently.

This reads the header by itself, so that what the module's generator overlooks is not overlooked
here too.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCES = HERE.parents[1] / "fortran"
HEADER = HERE.parents[1] / "include" / "hss.h"
# The module calls these for the user, who gets strings and allocatable arrays instead.
HIDDEN = {"hss_last_error", "hss_chains_copy", "hss_chains_destroy", "hss_agree", "hss_mesh_create_distributed"}
# Fields that no keyword sets: the module takes them from the shapes of its arguments.
DERIVED = re.compile(r"n_\w+|struct_size|index_base|nodes_per_cell|face_width|progress_data")

Structs = dict[str, list[str]]


def fortran_code(paths: list[Path]) -> str:
    return re.sub(r"&\n\s*", "", re.sub(r"!.*", "", "".join(path.read_text() for path in paths)))


def function_faults(functions: list[str], module: str, tests: str) -> list[str]:
    public = re.findall(r"\w+", " ".join(re.findall(r"^\s*public ::(.*)", module, re.M)))
    faults = []
    for name in functions:
        if not re.search(rf"\bc_{name.removeprefix('hss_')}\(", module):
            faults.append(f"the module never calls {name}")
        elif name not in HIDDEN and name not in public:
            faults.append(f"the module does not export {name}")
        elif name not in HIDDEN and f"{name}(" not in tests:
            faults.append(f"no test calls {name}")
    return faults


def field_faults(structs: Structs, module: str, tests: str) -> list[str]:
    procedures = re.split(r"^end (?:subroutine|function)", module, flags=re.M)
    faults = []
    for name, fields in structs.items():
        users = "".join(code for code in procedures if f"type(c_{name[4:]})" in code)
        is_options = name.endswith("_options")
        for field in fields:
            # The module only passes a communicator on.
            if field.startswith("reserved") or name == "hss_communicator":
                continue
            if not re.search(rf"%{field}\b", users):
                faults.append(f"the module does not use {name}.{field}")
            elif is_options and not DERIVED.fullmatch(field) and f" {field}=" not in tests:
                faults.append(f"no test sets {name}.{field}")
    return faults


def collective_faults() -> list[str]:
    """A binding makes its own failures collective where a note says so. Any other place would leave ranks waiting."""
    rust = "".join(path.read_text() for path in HEADER.parents[1].glob("src/ffi/*.rs"))
    found = re.findall(r"((?:^//.*\n)*)(?:#.*\n)*^[\w() \"]*fn (\w+)(.*\n(?:(?:[ )w{].*)?\n)*)\}", rust, re.M)
    bodies = {name: body for _, name, body in found}
    together = {name for name, body in bodies.items() if re.search(r"team_of\(\w+\),|\.team\(\)\.together\(", body)}
    for _ in bodies:
        together |= {name for name, body in bodies.items() if together & set(re.findall(r"(?<![.\w])(\w+)\(", body))}
    noted = {name for comments, name, _ in found if re.search(r"^// Bindings: collective", comments, re.M)}
    wrong = sorted(name for name in together ^ noted if name.startswith("hss_"))
    return [f"the note of {name} in src/ffi is wrong on whether it is collective" for name in wrong]


def c_program(constants: list[str], structs: Structs) -> str:
    facts = [(name, name) for name in constants]
    for name, fields in structs.items():
        facts.append((f"size of {name}", f"sizeof({name})"))
        for field in fields:
            facts.append((f"place of {name}.{field}", f"offsetof({name}, {field})"))
            facts.append((f"size of {name}.{field}", f"sizeof((({name} *)0)->{field})"))
    lines = [f'printf("{label} %lld\\n", (long long)({value}));' for label, value in facts]
    head = ["#include <hss.h>", "#include <stddef.h>", "#include <stdio.h>", "int main(void) {"]
    return "\n".join([*head, *lines, "}", ""])


def fortran_program(constants: list[str], structs: Structs) -> str:
    facts = [(name, name) for name in constants]
    lines = ["use iso_c_binding", "use hss", "implicit none"]
    lines += ["integer, parameter :: i32 = c_int32_t, i64 = c_int64_t, f64 = c_double", 'include "hss_c.inc"']
    for name, fields in structs.items():
        item = f"a_{name}"
        lines.append(f"type(c_{name[4:]}), target :: {item}")
        facts.append((f"size of {name}", f"c_sizeof({item})"))
        for field in fields:
            start, place = (f"transfer(c_loc({x}), 0_c_intptr_t)" for x in (item, f"{item}%{field}"))
            facts.append((f"place of {name}.{field}", f"{place} &\n - {start}"))
            facts.append((f"size of {name}.{field}", f"c_sizeof({item}%{field})"))
    lines += [f'print "(a, 1x, i0)", "{label}", &\n {value}' for label, value in facts]
    return "\n".join([*lines, "end", ""])


def output_of(source: str, name: str, *compiler: str | Path) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, name).write_text(source)
        subprocess.run([*compiler, name], cwd=scratch, check=True)
        return subprocess.check_output([Path(scratch, "a.out")], text=True).splitlines()


def layout_faults(constants: list[str], structs: Structs, build: Path) -> list[str]:
    cc, fc = os.environ.get("CC", "cc"), os.environ.get("FC", "gfortran")
    in_c = output_of(c_program(constants, structs), "facts.c", cc, f"-I{HEADER.parent}")
    source = fortran_program(constants, structs)
    in_fortran = output_of(source, "facts.f90", fc, f"-I{SOURCES}", f"-I{build}")
    return [f"C has {c}, Fortran {f}" for c, f in zip(in_c, in_fortran, strict=True) if c != f]


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: bindings.py FOLDER_OF_HSS_MOD")
    code = re.sub(r"/\*.*?\*/|//[^\n]*", "", HEADER.read_text(), flags=re.S)
    functions = re.findall(r"\b(hss_\w+)\s*\((?!\*)", code)
    constants = sorted(set(re.findall(r"\bHSS_\w+", code)) - {"HSS_H"})
    bodies = re.findall(r"struct (\w+) *\{([^}]*)\}", code)
    structs = {name: re.findall(r"(\w+)(?:\[\w+\])*;", body) for name, body in bodies}

    module = fortran_code([path for path in SOURCES.glob("hss*") if path.name != "hss_c.inc"])
    tests = fortran_code(list(HERE.glob("*.f90")))
    faults = function_faults(functions, module, tests) + field_faults(structs, module, tests) + collective_faults()
    faults += [f"the module lacks {name}" for name in constants if f":: {name} =" not in module]
    faults = faults or layout_faults(constants, structs, Path(sys.argv[1]).resolve())
    if faults:
        sys.exit("\n".join(faults))
    print(f"Fortran: {len(functions)} functions, {len(constants)} constants, {len(structs)} structs")


if __name__ == "__main__":
    main()
