"""Arranges cbindgen's output by SECTIONS, and writes it as include/hss.h and as docs/reference.md.

With --check, nothing is written, and a stale file is an error.
"""

import argparse
import re
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
WIDTH = 120
NOTICE = "Generated from src/ffi with `make header`."

# A title, an introduction, and the declarations without `hss_`, in the order of use. A type precedes its users.
SECTIONS = [
    (
        "Statuses, progress and version",
        "What all calls share.",
        "status status_code last_error reason last_reason last_warning stage progress version "
        "HSS_VERSION_MAJOR HSS_VERSION_MINOR HSS_VERSION_PATCH",
    ),
    (
        "Chains",
        "A chain is a sum of edges or faces with integer coefficients. Cuts, loops and surfaces come back as "
        "`hss_chains`: ask for the size, copy them into your arrays, and destroy the handle.",
        "chains chains_size chains_copy chains_destroy batch",
    ),
    (
        "Mesh: creating",
        "Start here, with your solver's arrays or with a Gmsh file.",
        "mesh cell_type vertex_order mesh_options mesh_create mesh_read defect mesh_diagnose mesh_destroy",
    ),
    (
        "Mesh: looking up",
        "What the numbers of edges, faces and cells stand for, and chains from vertices or from a file's groups.",
        "mesh_count mesh_dimension mesh_coordinates mesh_edges mesh_faces mesh_cells mesh_cell_types mesh_cell_tags "
        "mesh_cell_edges mesh_cell_faces mesh_find_edges mesh_find_faces mesh_cycles mesh_paths mesh_boundary "
        "mesh_group_tag mesh_group mesh_file_tags mesh_periodic_ignored mesh_origins",
    ),
    (
        "Tree: the domain",
        "A tree stands for the domain: the chosen regions of a mesh, with their sheets and periodic faces. Gamma is "
        "the part of the boundary to which results are relative. The Betti numbers b1 and b2 count handles and "
        "cavities.",
        "tree tree_kind tree_options tree_build tree_betti tree_torsion tree_mesh tree_boundary tree_diagnose "
        "tree_destroy",
    ),
    (
        "Basis: cuts, thick cuts and loops",
        "Nodal elements take cuts or jumps, and edge elements take thick cuts.",
        "basis shrink part HSS_COEFFICIENT_LEAST basis_options basis_create basis_cuts basis_cut_paths basis_jumps "
        "basis_thick_cuts basis_fields basis_loops basis_labels direction basis_directions basis_classes "
        "basis_rims basis_tubes basis_closed_surfaces basis_bottlenecks basis_destroy",
    ),
    (
        "Tree: cuts of your own",
        "The other forms of cuts that you already have.",
        "thicken jumps",
    ),
    (
        "Tree: source fields",
        "From coils or a current density J to a field T on the edges with curl T = J.",
        "coil_options source_from_coils source_with_resistances "
        "density density_options source_from_density cell_fields",
    ),
    (
        "Tree: vector potentials and gauges",
        "From fluxes through the faces to circulations along the edges.",
        "fit repair_options repair_flux potential_options vector_potential potential_from_wall "
        "nodal_potential free_fields "
        "tree_gauge_edges tree_full_gauge",
    ),
    (
        "Tree: surfaces",
        "A surface of faces for each cycle of edges.",
        "solve_options solve_batch surface_report report_surfaces",
    ),
    (
        "Linking numbers",
        "How often closed curves wind round each other. These calls need no tree.",
        "linking_number linking_matrix mesh_linking_matrix",
    ),
    (
        "Shortcuts",
        "Each makes a basis as `hss_basis_create` does, and gives one part of it.",
        "cuts conductor_cuts cohomology loops classes cut_boundaries",
    ),
    (
        "For MPI and language bindings",
        "A solver calls `hss_mpi_mesh_create` of `hss_mpi.h` instead, which is built on these.",
        "reduce announce exchange release communicator mesh_create_distributed agree",
    ),
    (
        "The paper's reference routines",
        "A solver needs none of these. They follow the paper Efficient construction of homological Seifert surfaces, "
        "and serve to study the method and to check it.",
        # The comment of tree_corners speaks of the four calls that follow it.
        "tree_zero_faces tree_from_zero_faces tree_stalls tree_corners find_corner_edges bounds_by_linking "
        "solve_by_formula solve_by_elimination subdivision subdivision_create subdivision_mesh subdivision_carry "
        "subdivision_destroy",
    ),
]

PREFACE = """# C reference

Everything in [`hss.h`](../include/hss.h), in the same order. A solver creates a mesh, builds a tree on it, and asks
the tree for a basis, a source field or a potential. [Concepts](concepts.md) explains the words, and
[C++](cpp.md), [Fortran](fortran.md), [Python](python.md) and [MPI](mpi.md) say what differs there."""


class Item(NamedTuple):
    name: str
    comment: str
    code: str
    source: str

    @property
    def is_function(self) -> bool:
        return not self.code.startswith(("typedef", "#define"))


class Section(NamedTuple):
    title: str
    introduction: str
    items: list[Item]


def split_comment(source: str) -> tuple[str, str]:
    """The leading comment on one line, and the code after it."""
    lines = source.strip("\n").splitlines()
    n = next(i for i, line in enumerate(lines) if not line.lstrip().startswith("//"))
    return " ".join(line.lstrip()[2:].strip() for line in lines[:n]), "\n".join(lines[n:])


def read_item(source: str) -> Item:
    comment, code = split_comment(source)
    name = re.match(r"#define (\w+) .*\Z|.*?(hss_\w+)\)?\(|typedef (?s:.*) (\w+);\Z", code)
    if not name:
        sys.exit(f"cannot read this declaration:\n{source}")
    return Item(name[1] or name[2] or name[3], comment, code, source)


def arrange(body: str) -> list[Section]:
    body = body.replace("#include <stdint.h>", "")
    items = {item.name: item for item in map(read_item, re.split(r"\n{2,}", body.strip()))}
    sections = []
    for title, introduction, words in SECTIONS:
        names = [word if word.isupper() else f"hss_{word}" for word in words.split()]
        try:
            sections.append(Section(title, introduction, [items.pop(name) for name in names]))
        except KeyError as name:
            sys.exit(f"{name} is not in src/ffi, or stands twice in SECTIONS of scripts/reference.py.")
    if items:
        sys.exit(f"In no section: {', '.join(items)}. Add each to SECTIONS in scripts/reference.py.")
    return sections


def wrap(text: str, indent: str = "") -> str:
    return textwrap.fill(text, WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False)


def header(rules: str, sections: list[Section]) -> str:
    contents = [f"// {number:2}. {section.title}" for number, section in enumerate(sections, 1)]
    blocks = [rules, f"/* {NOTICE} */", "\n".join(["// Sections, in the order of use:", *contents])]
    blocks += ["#ifndef HSS_H\n#define HSS_H", "#include <stdint.h>", '#ifdef __cplusplus\nextern "C" {\n#endif']
    line = "// ".ljust(WIDTH, "=")
    for number, (title, introduction, items) in enumerate(sections, 1):
        blocks.append("\n".join([line, f"// {number}. {title}", "//", wrap(introduction, "// "), line]))
        blocks += [item.source for item in items]
    return "\n\n".join([*blocks, '#ifdef __cplusplus\n}  // extern "C"\n#endif', "#endif  /* HSS_H */\n"])


def link(heading: str, text: str) -> str:
    anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
    return f"[{text}](#{anchor})"


def table(titles: list[str], rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in [titles, *rows]]
    return "\n".join([lines[0], "|---" * len(titles) + "|", *lines[1:]])


def entry(item: Item, targets: dict[str, str]) -> list[str]:
    """The blocks of one declaration. `targets` has the heading for each name that a comment may cite."""

    def linked(text: str) -> str:
        def cite(name: re.Match[str]) -> str:
            target = targets.get(name[1], item.name)
            return name[0] if target == item.name else link(target, name[0])

        return re.sub(r"`(\w+\*?)`", cite, text)

    blocks = [f"### `{item.name}`", linked(wrap(item.comment))]
    if "{" not in item.code:
        # The typedefs make the word `struct` needless, except in themselves.
        code = re.sub(r"(?<!typedef )struct ", "", item.code)
        return [blocks[0], f"```h\n{code}\n```", blocks[1]]
    members = [split_comment(member) for member in re.findall(r"(?:^ +//.*\n)*^ +\w.*", item.code, re.M)]
    if item.code.startswith("typedef enum"):
        rows = [[*re.sub(r"(\w+) = (.*),", r"`\1` \2", code).split(), linked(text)] for text, code in members]
        return [*blocks, table(["Constant", "Value", "Meaning"], rows)]
    rows = [[f"`{code.strip(' ;').replace('struct ', '')}`", linked(text)] for text, code in members]
    return [*blocks, table(["Field", "Meaning"], rows)]


def reference(rules: str, sections: list[Section]) -> str:
    targets = {}
    for item in (item for section in sections for item in section.items):
        targets[item.name] = item.name
        for constant, family in re.findall(r"^ +((HSS_[A-Z]+)\w*) =", item.code, re.M):
            targets[constant] = targets[f"{family}_*"] = item.name
    rows = [
        [link(title, title), ", ".join(link(item.name, f"`{item.name}`") for item in items if item.is_function)]
        for title, _, items in sections
    ]
    bullets = "\n".join(line[3:] for line in rules.splitlines()[2:-1])
    bullets = re.sub(r"\b(?:hss_[\w*]+(?:\(\))?|HSS_\w+|index_base|struct_size)", r"`\g<0>`", bullets)
    blocks = [f"<!-- {NOTICE} -->", PREFACE, table(["Section", "Calls"], rows), "## Rules for every call", bullets]
    blocks.append("[Conventions](conventions.md) has more on numbering, errors, memory and threads.")
    for title, introduction, items in sections:
        blocks += [f"## {title}", wrap(introduction), *(block for item in items for block in entry(item, targets))]
    return "\n\n".join(blocks) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("declarations", type=Path, help="the file that cbindgen wrote")
    parser.add_argument("--check", action="store_true", help="fail if a file is stale")
    options = parser.parse_args()
    rules, end, body = options.declarations.read_text().partition("\n */")
    sections = arrange(body)
    for name, write in [("include/hss.h", header), ("docs/reference.md", reference)]:
        path, text = ROOT / name, write(rules + end, sections)
        if not options.check:
            path.write_text(text)
        elif not path.exists() or path.read_text() != text:
            sys.exit(f"{name} is stale: run 'make header'.")


if __name__ == "__main__":
    main()
