"""Fails unless the imports in src/ point one way: down the table in docs/architecture.md, and never round a folder."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
Route = tuple[str, ...]

# Comments and literals, which name nothing.
PROSE = re.compile(r"""//[^\n]*|/\*.*?\*/|\bb?r(#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.S)
TOKEN = re.compile(r"::|\w+|\S")


def code(text: str) -> str:
    """A file without its comments, literals and visibilities, and without its unit tests, which may use anything."""
    text = re.sub(r"\bpub\(in [^)]*\)", "pub", PROSE.sub(" ", text))
    while test := re.search(r"#\[(?:cfg\(test\)|test)\][^;{]*[;{]", text):
        end = test.end()
        while text.count("{", test.start(), end) > text.count("}", test.start(), end):
            end = text.index("}", end) + 1
        text = text[: test.start()] + text[end:]
    return text


def routes(text: str) -> Iterator[Route]:
    """Every path in the code, in a `use` or not. Braces are multiplied out: `a::{b, c}` gives a::b and a::c."""
    prefixes: list[Route | None] = []
    route: Route = ()
    before = ""
    for token in [*TOKEN.findall(text), ";"]:
        if token == "::":
            pass
        elif before == "::" and token == "{":
            prefixes.append(route)
            route = ()
        elif before == "::" and (token == "*" or token.isidentifier()):
            route += (token,)
        else:
            prefix = prefixes[-1] if prefixes else None
            if len(route) > 1:
                yield route
            route = ()
            if token == "{":
                prefixes.append(prefix)
            elif token == "}":
                prefixes.pop()
            elif token.isidentifier() and before != "as":
                route = (*(prefix or ()), token)
        before = token


def resolve(route: Route, module: Route) -> Route:
    """The path from the crate's root, for one that is written in a module."""
    place = module
    for word in route:
        if word == "crate":
            place = ()
        elif word == "super":
            place = place[:-1]
        elif word != "self":
            place += (word,)
    return place


def imports(sources: dict[str, str]) -> dict[Route, set[Route]]:
    """The paths that each module names. A name that a mod.rs hands on counts as the file that it comes from."""
    tests = {
        (*Path(name).parent.parts, test)
        for name, text in sources.items()
        for test in re.findall(r"#\[cfg\(test\)\]\s*mod (\w+);", text)
    }
    texts = {tuple(name.removesuffix(".rs").removesuffix("/mod").split("/")): text for name, text in sources.items()}
    texts = {module: code(text) for module, text in texts.items() if module not in tests}

    def named(module: Route, text: str) -> set[Route]:
        inner = (
            route for route in routes(text) if route[0] in ("crate", "super", "self") or (*module, route[0]) in texts
        )
        return {resolve(route, module) for route in inner}

    handed_on: dict[Route, Route] = {}
    for module, text in texts.items():
        for statement in re.findall(r"\buse [^;]*;", text):
            aliases = dict(re.findall(r"(\w+) as (\w+)", statement))
            for place in named(module, statement):
                if place[: len(module)] == module:
                    handed_on[*module, aliases.get(place[-1], place[-1])] = place

    def origin(place: Route) -> Route:
        return next((handed_on[place[:n]] for n in range(len(place) + 1) if place[:n] in handed_on), place)

    return {module: set(map(origin, named(module, text))) for module, text in texts.items()}


def faults(sources: dict[str, str], order: list[str]) -> list[str]:
    """`sources` has the text of each file by its path in src/."""
    graph = imports(sources)
    if (folders := sorted({module[0] for module in graph})) != sorted(order):
        return [f"the table lists {sorted(order)}, but src/ has {folders}"]
    found = []
    beside: dict[Route, dict[str, set[str]]] = {}
    for module, places in graph.items():
        for place in sorted(places):
            where = f"src/{'/'.join(module)} imports {'::'.join(('crate', *place))}"
            if not place or place[0] not in order[order.index(module[0]) :]:
                found.append(f"{where}, which is not below it")
            elif (whole := place[:-1] if place[-1] == "*" else place) == module[: len(whole)] != module:
                found.append(f"{where} as a whole, which hides what it uses")
            else:
                # The two part in some folder. There each counts as the file or the subfolder that holds it.
                depth = next((n for n, pair in enumerate(zip(module, place, strict=False)) if pair[0] != pair[1]), 0)
                if depth:
                    beside.setdefault(module[:depth], {}).setdefault(module[depth], set()).add(place[depth])
    for folder, files in beside.items():
        try:
            TopologicalSorter(files).prepare()
        except CycleError as error:
            found.append(f"in src/{'/'.join(folder)}/ these files import each other: {error.args[1]}")
    return found


def check_the_check() -> None:
    """Each way to write an import must close a circle, and what is no import must not."""

    def is_fault(line: str) -> bool:
        files = {"mod": "pub use a::{A, Other as Alias};", "a": "use super::b::B;", "b": line}
        return bool(faults({f"low/{name}.rs": text for name, text in files.items()}, ["low"]))

    forms = ["use super::a::A;", "use super::{c, a};", "use super::{c::{C, D},\n a::{self as x}};", "use super::A;"]
    forms += ["use super::Alias;", "use crate::{low::{a::*}};", "use super::*;", "use crate::low as x;"]
    forms += ["fn f() { crate::low::a::g::<u8>() }", "#[cfg(test)]\nmod t { fn f() {} }\nuse super::a;"]
    harmless = ["// super::a", 'const S: &str = "super::a";', "#[cfg(test)]\nmod t { use super::super::a; }"]
    if wrong := [line for line in forms + harmless if is_fault(line) != (line in forms)]:
        sys.exit(f"the check misjudges {wrong}")


def main() -> None:
    check_the_check()
    order = re.findall(r"^\| `src/(\w+)/`", (ROOT / "docs/architecture.md").read_text(), flags=re.M)
    paths = (ROOT / "src").glob("*/**/*.rs")
    sources = {path.relative_to(ROOT / "src").as_posix(): path.read_text() for path in paths}
    if found := faults(sources, order):
        sys.exit("\n".join(found))
    if not faults(sources, order[::-1]):
        sys.exit("the check passes the reverse order too")
    print(f"Imports point one way through {len(order)} layers")


if __name__ == "__main__":
    main()
