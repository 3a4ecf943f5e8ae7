"""Compiles and runs the C, C++ and Fortran blocks of the docs, and fails if one is left out.

    run.py FOLDER 'C COMPILER' 'C++ COMPILER' 'FORTRAN COMPILER' 'LIBRARIES' FORTRAN_MODULE_OBJECT

On a page of PROGRAMS, the blocks of one language are a whole program. It must print the `text` block after its last C
block. A `diff` block there spoils the C program, which must then fail and print the `text` block after the `diff`.

Any other block is a fragment. The second C block of docs/recipes.md is written to FOLDER/recipes-2.c, and a program in
this folder must include that file, give it its variables and assert its results.
"""

import re
import shlex
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SUFFIXES = {"c": ".c", "fortran": ".f90", "cpp": ".cpp", "c++": ".cpp", "f90": ".f90"}
# Each page, with its program's output if the page does not show that.
PROGRAMS = {"README.md": "1 cut of 1 face\n", "docs/tutorial.md": None}
# These are only compiled. tests/mpi runs the same calls on several ranks.
NOT_RUN = {"mpi.c": "mpicc", "mpi.f90": "mpif90"}


@dataclass(frozen=True)
class Block:
    language: str
    text: str


def blocks_of(page: Path) -> list[Block]:
    fences = re.findall(r"^ *(```+|~~~+) *(\S*)[^\n]*\n(.*?)^ *\1$", page.read_text("utf-8"), re.M | re.S)
    for _, language, text in fences:
        if not language and re.search(r"\bhss_\w+\(", text):
            sys.exit(f"{page}: this block calls hss, so it must name its language:\n{text}")
    return [
        Block(language.lower(), text if language == "diff" else textwrap.dedent(text)) for _, language, text in fences
    ]


def spoil(program: str, diff: str) -> str:
    right, wrong = ("".join(line[1:] for line in diff.splitlines(True) if line[0] == sign) for sign in "-+")
    if program.count(right) != 1:
        sys.exit(f"The program must have this exactly once:\n{right}")
    return program.replace(right, wrong)


@dataclass(frozen=True)
class Builder:
    folder: Path
    compilers: dict[str, list[str]]
    libraries: dict[str, list[str]]

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text, "utf-8")
        return self.folder / name

    def compile(self, source: Path, *arguments: str, compiler: str | None = None) -> None:
        usual, *flags = self.compilers[source.suffix]
        if subprocess.run([compiler or usual, *flags, f"-I{self.folder}", source, *arguments]).returncode:
            sys.exit(f"{source} does not compile.")

    def run(self, source: Path, output: str | None = None, fails: bool = False) -> None:
        program = self.folder / source.name.replace(".", "-")
        self.compile(source, "-o", str(program), *self.libraries[source.suffix])
        done = subprocess.run([program], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=120)
        # A page may break a long message into lines.
        if done.returncode != int(fails) or (output is not None and done.stdout.split() != output.split()):
            sys.exit(
                f"{source} ended with {done.returncode} and printed\n{done.stdout}Expected {fails:d}\n{output or ''}"
            )
        print(f"{source.name}: {'fails as shown' if fails else 'ok'}")


def run_page(builder: Builder, name: str, blocks: list[Block], output: str | None) -> None:
    def shown_after(place: int) -> str:
        if [block.language for block in blocks[place + 1 : place + 2]] != ["text"]:
            sys.exit(f"{name}: no output is shown after\n{blocks[place].text}")
        return blocks[place + 1].text

    programs: dict[str, str] = {}
    for block in blocks:
        if suffix := SUFFIXES.get(block.language):
            programs[suffix] = programs.get(suffix, "") + block.text
    output = output or shown_after(max(place for place, block in enumerate(blocks) if block.language == "c"))
    for suffix, text in programs.items():
        builder.run(builder.write(name + suffix, text), output)
    for place, block in enumerate(blocks):
        if block.language == "diff":
            spoilt = builder.write(f"{name}-trap-{place}.c", spoil(programs[".c"], block.text))
            builder.run(spoilt, shown_after(place), fails=True)


def main(folder: str, c: str, cpp: str, fortran: str, libraries: str, module: str) -> None:
    link = shlex.split(libraries)
    compilers = {".c": shlex.split(c), ".cpp": shlex.split(cpp), ".f90": shlex.split(fortran)}
    builder = Builder(Path(folder), compilers, {".c": link, ".cpp": link, ".f90": [module, *link]})
    hosts = sorted(path for path in HERE.iterdir() if path.suffix in builder.compilers)
    included = {name for host in hosts for name in re.findall(r'^ *#?include "(.+)"$', host.read_text("utf-8"), re.M)}

    for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples-*/**/*.md")]):
        path = page.relative_to(ROOT).as_posix()
        name, blocks = path.removeprefix("docs/").removesuffix(".md").replace("/", "-"), blocks_of(page)
        if path in PROGRAMS:
            run_page(builder, name, blocks, PROGRAMS[path])
            continue
        for suffix in sorted(set(SUFFIXES.values())):
            for number, block in enumerate((block for block in blocks if SUFFIXES.get(block.language) == suffix), 1):
                fragment = builder.write(f"{name}-{number}{suffix}", block.text).name
                if fragment not in included:
                    sys.exit(f'{path}: no program in tests/docs includes "{fragment}":\n{block.text}')

    for host in hosts:
        if host.name in NOT_RUN:
            builder.compile(host, "-fsyntax-only", compiler=NOT_RUN[host.name])
            print(f"{host.name}: compiled, not run")
        else:
            builder.run(host)


if __name__ == "__main__":
    main(*sys.argv[1:])
