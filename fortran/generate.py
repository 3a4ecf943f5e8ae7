"""Writes hss_constants.inc and hss_c.inc, the part of the Fortran module that mirrors hss.h.

The procedures that users call are written by hand on top of it. With --check, nothing is written,
and a stale file is an error.
"""

import argparse
import re
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
HEADER = HERE.parent / "include" / "hss.h"
NOTICE = "! Generated from hss.h with `make header`."
SCALARS = {
    "int32_t": ("integer(c_int32_t)", "0"),
    "hss_status": ("integer(c_int32_t)", "0"),
    "int64_t": ("integer(c_int64_t)", "0"),
    "double": ("real(c_double)", "0"),
    "hss_density": ("type(c_funptr)", "c_null_funptr"),
    "hss_reduce": ("type(c_funptr)", "c_null_funptr"),
    "hss_announce": ("type(c_funptr)", "c_null_funptr"),
    "hss_exchange": ("type(c_funptr)", "c_null_funptr"),
    "hss_release": ("type(c_funptr)", "c_null_funptr"),
    "hss_progress": ("type(c_funptr)", "c_null_funptr"),
}


class Declaration(NamedTuple):
    base: str
    stars: int
    name: str
    constant: bool


class Header(NamedTuple):
    constants: dict[str, int]
    structs: dict[str, list[Declaration]]
    functions: list[tuple[Declaration, list[Declaration]]]


def declaration(text: str) -> Declaration:
    words = re.findall(r"\w+", re.sub(r"\[.*", "", text))
    base, name = (word for word in words if word not in ("const", "struct"))
    return Declaration(base, text.count("*") + text.count("["), name, "const" in words)


def declarations(text: str, separator: str) -> list[Declaration]:
    return [declaration(item) for item in text.split(separator) if item.strip() not in ("", "void")]


def read_header() -> Header:
    code = re.sub(r"/\*.*?\*/|//[^\n]*", "", HEADER.read_text(), flags=re.S)
    constants = re.findall(r"\b(HSS_\w+) +(?:= )?(-?\d+)", code)
    structs = re.findall(r"typedef struct \w* *\{([^}]*)\} *(\w+);", code)
    functions = re.findall(r"([\w *]+\bhss_\w+)\s*\(([^)]*)\)\s*;", code)
    return Header(
        {name: int(value) for name, value in constants},
        {name: declarations(body, ";") for body, name in structs},
        [(declaration(head), declarations(arguments, ",")) for head, arguments in functions],
    )


def private_name(name: str) -> str:
    """The C names are kept free for what the module exports."""
    return "c_" + name.removeprefix("hss_")


def value_type(item: Declaration) -> tuple[str, str]:
    """The Fortran type and its zero."""
    return ("type(c_ptr)", "c_null_ptr") if item.stars else SCALARS[item.base]


def argument_type(item: Declaration, header: Header) -> str:
    """Fortran 2008 cannot pass NULL for an array, so arrays go by their address."""
    if item.stars == 2 and not item.constant:
        return "type(c_ptr), intent(out)"
    if item.stars == 1 and item.constant and item.base in header.structs:
        return f"type({private_name(item.base)}), intent(in)"
    return f"{value_type(item)[0]}, value"


def struct_lines(name: str, fields: list[Declaration]) -> list[str]:
    lines = ["  {1} :: {0} = {2}".format(field.name, *value_type(field)) for field in fields]
    return [f"type, bind(c) :: {private_name(name)}", *lines, "end type", ""]


def function_lines(head: Declaration, arguments: list[Declaration], header: Header) -> list[str]:
    kind = "subroutine" if (head.base, head.stars) == ("void", 0) else "function"
    name, names = private_name(head.name), ", ".join(argument.name for argument in arguments)
    first = textwrap.wrap(f'{kind} {name}({names}) bind(c,name="{head.name}")', 110)
    by_type: dict[str, list[str]] = {}
    for argument in arguments:
        by_type.setdefault(argument_type(argument, header), []).append(argument.name)
    if kind == "function":
        by_type[value_type(head)[0]] = [name]
    return [
        "  " + " &\n      ".join(first).replace("c,name", "c, name"),
        "    import",
        *(f"    {fortran} :: {', '.join(group)}" for fortran, group in by_type.items()),
        f"  end {kind}",
    ]


def files(header: Header) -> dict[str, list[str]]:
    constants = [
        f"integer(c_int32_t), parameter, public :: {name} = {value}" for name, value in header.constants.items()
    ]
    structs = [line for item in header.structs.items() for line in struct_lines(*item)]
    functions = [line for item in header.functions for line in function_lines(*item, header)]
    return {
        "hss_constants.inc": constants,
        "hss_c.inc": [*structs, "interface", *functions, "end interface"],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if a file is stale")
    check = parser.parse_args().check
    for name, lines in files(read_header()).items():
        text = "\n".join([NOTICE, "", *lines, ""])
        if not check:
            (HERE / name).write_text(text)
        elif (HERE / name).read_text() != text:
            sys.exit(f"fortran/{name} is stale: run 'make header'.")


if __name__ == "__main__":
    main()
