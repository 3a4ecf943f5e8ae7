"""The C interface as a binding sees it: the declarations of include/hss.h, with the notes beside them in src/ffi.

docs/contributing.md explains the notes.
"""

import re
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

ROOT = Path(__file__).parents[2]
HEADER = (ROOT / "include/hss.h").read_text()
RUST = "".join(path.read_text() for path in sorted(ROOT.glob("src/ffi/*.rs")))
NOTICE = "Generated from src/ffi with `make header`."

HANDLES = [name for name in re.findall(r"typedef struct (\w+) \1;", HEADER) if name != "hss_chains"]
KINDS = {"hss_batch": "batch", "hss_chains": "chains", "hss_progress": "progress", "hss_density": "density"}
KINDS |= {"char": "text", "void": "data", "hss_communicator": "communicator"}
# The lengths that a binding keeps in each handle, and those that it asks for when it needs them.
KEPT = {"vertices", "edges", "faces", "cells", "given_vertices", "given_faces", "cut_weights", "loops", "conductors"}
ASKED = {"b1", "given_loops", "entities"}
WORDS = {"optional", "flag", "filled", "on_request", "least", "fits", "given", "wide", "absent", "as"}
REMARKS = {"collective", "keywords", "check", "distribution"}


@dataclass(frozen=True)
class Value:
    """An argument or a field."""

    name: str
    type: str
    stars: int
    constant: bool
    comment: str = ""
    shape: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    fixed: str = ""

    @property
    def kind(self) -> str:
        if self.type in HANDLES:
            return "handle" if self.stars == 1 else "new"
        if self.type in KINDS or self.type.endswith("_options"):
            return KINDS.get(self.type, "options")
        if self.stars and not self.shape:
            sys.exit(f"Give the length of `{self.name}` in a note in src/ffi; see docs/contributing.md.")
        return "scalar" if not self.stars else "input" if self.constant else "output"

    @property
    def own_name(self) -> str:
        return next(iter(self.after("as")), self.name)

    def after(self, word: str) -> tuple[str, ...]:
        return self.words[self.words.index(word) + 1 :] if word in self.words else ()


@dataclass(frozen=True)
class Function:
    """`arguments` are as in C. In `values`, a batch that C takes as four arguments is one."""

    result: Value
    arguments: list[Value]
    values: list[Value] = field(default_factory=list)
    fields: list[Value] = field(default_factory=list)
    remarks: dict[str, list[str]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.result.name

    @property
    def lengths(self) -> set[str]:
        return {length.removesuffix(" + 1") for value in self.values + self.fields for length in value.shape}

    @property
    def source(self) -> Value | None:
        """The result that says how long another is, if there is one."""
        results = (value for value in self.values if value.stars and not value.constant)
        return next((value for value in results if value.name in self.lengths - KEPT), None)

    def parts_of(self, batch: Value) -> list[tuple[str, str]]:
        """The four arguments of a batch that is not passed whole, each with its field in hss_batch."""
        names = [value.name for value in self.arguments]
        four = [] if batch.stars else names[names.index(f"n_{batch.name}") :]
        return list(zip(four, (value.name for value in STRUCTS["hss_batch"]), strict=False))

    def find(self, length: str) -> Value:
        """The argument or field that holds a length. C need not have one."""
        found = (value for value in self.values + self.fields if value.name == length)
        return next(found, Value(length, "int64_t", 0, False))

    def noted(self, note: str) -> "Function":
        """With what a note adds."""
        items = {item.name: item for item in self.values + self.fields}
        remarks = dict(self.remarks)
        for item in filter(None, map(str.strip, note.split(","))):
            name = re.split(r"\W", item)[0]
            if name in items:
                items[name] = described(items[name], item.removeprefix(name))
            elif name in REMARKS:
                remarks[name] = item.split()[1:]
            else:
                sys.exit(f"The note of {self.name} has '{item}', which is neither an argument nor a known word.")
        values = [items[value.name] for value in self.values]
        return replace(self, values=values, fields=[items[value.name] for value in self.fields], remarks=remarks)


def described(value: Value, text: str) -> Value:
    """`text` is such as `[n_fields][faces] optional` or ` = 1`."""
    shape = tuple(re.findall(r"\[(.+?)\]", text))
    rest, _, fixed = re.sub(r"\[.+?\]", "", text).partition(" = ")
    words = rest.split()
    if unknown := [word for word in rest.split(" as ")[0].split() if word not in WORDS and not word.isdigit()]:
        sys.exit(f"The note on `{value.name}` has the unknown word '{unknown[0]}'.")
    return replace(value, shape=shape or value.shape, words=(*value.words, *words), fixed=fixed or value.fixed)


def declared(text: str) -> Value:
    """Reads a C declaration, with the comment before it."""
    code = re.sub(r"//.*", "", text)
    base, name = (word for word in re.findall(r"\b[a-z]\w*", code) if word not in ("const", "struct"))
    comment = " ".join(re.findall(r"// (.*)", text))
    return Value(name, base, code.count("*") + code.count("["), "const " in code, comment)


def note(label: str, function: str) -> str:
    comments = re.findall(rf"((?:^//.*\n)*)#.*\npub .*fn {function}\(", RUST, re.M)[0]
    return ", ".join(re.findall(rf"^// {label}: (.*)", comments, re.M))


def read_struct(name: str, body: str) -> list[Value]:
    notes = dict(re.findall(r"pub (\w+): .*, +//( .*)", RUST.split(f"pub struct {name} {{")[1].split("\n}")[0]))
    fields = [declared(text) for text in re.findall(r"(?: *//.*\n)* *\w.*;", body)]
    counted = {item.name[2:]: f"[{item.name}]" for item in fields if item.name.startswith("n_")}
    return [described(item, notes.get(item.name, counted.get(item.name, ""))) for item in fields]


def read_function(head: str, listed: str) -> Function:
    result = declared(head)
    arguments = [declared(text) for text in listed.split(",") if text != "void"]
    values = list(arguments)
    for at, value in enumerate(arguments):
        if re.match(r"n_\w+ offsets (edges|faces|indices) coefficients", " ".join(v.name for v in arguments[at:])):
            values[at : at + 4] = [Value(value.name[2:], "hss_batch", 0, True)]
    fields = [item for value in values if value.type.endswith("_options") for item in STRUCTS[value.type]]
    return Function(result, arguments, values, fields).noted(note("Bindings", result.name))


def is_mechanical(function: Function) -> bool:
    """The others are the means of a binding, and its hand-written core calls them."""
    return bool(function.arguments) and function.arguments[0].kind not in ("chains", "communicator")


def noun(length: str) -> str:
    """What a message calls a length."""
    things = "faces, or in 2D edges" if length == "cut_weights" else re.sub(r"^(n|given)_", "", length)
    return f"the number of {things.replace('_', ' ')}"


def write(files: dict[str, str]) -> None:
    """With --check on the command line, nothing is written, and a stale file is an error."""
    for name, text in files.items():
        if "--check" not in sys.argv:
            (ROOT / name).write_text(text)
        elif not (ROOT / name).exists() or (ROOT / name).read_text() != text:
            sys.exit(f"{name} is stale: run 'make header'.")


CONSTANTS = dict(re.findall(r"^(?:#define| ) (HSS_\w+) (?:= )?(-?\d+)", HEADER, re.M))
STRUCTS = {name: read_struct(name, body) for name, body in re.findall(r"struct (\w+) \{\n(.*?)\n\}", HEADER, re.S)}
DECLARATIONS = re.findall(r"^((?://.*\n)*[\w ]+[ *]hss_\w+)\(([^)]*)\);", HEADER, re.M)
FUNCTIONS = [read_function(head, arguments) for head, arguments in DECLARATIONS]
