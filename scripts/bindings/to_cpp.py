"""Writes include/hss.hpp: the hand-written core.hpp.in, with the classes that follow from the C interface.

In a generated function, `x` is the caller's argument or result, and `x_c` is C's form of it where that differs.
"""

import re
import textwrap

import description as c
from description import Function, Value

CORE = (c.ROOT / "scripts/bindings/core.hpp.in").read_text()
ENUMS = {prefix: name for name, prefix in re.findall(r"enum (\w+) \{\n(?: +//.*\n)* +(HSS_[A-Z]+)_", c.HEADER)}
ASKED = {
    "b1": "count_b1({})",
    "given_loops": "count_given_loops({}, loops_)",
    "entities": "count_entities({}, dimension)",
}
# The caller gives these lengths. An array's size cannot tell them, since it may be empty.
STATED = {"n_fields": "int64_t n_fields = 1", "width": "int32_t width"}
# The core defines these. The length of `cells` depends on too many options for a note.
MESH_PUBLIC = [
    "// A mesh with three coordinates for each vertex. `cells` has the corners of one cell after the other.",
    "Mesh(const Input<double> &xyz, const Input<int32_t> &cells, const MeshOptions &options = {});",
    "",
    "// A mesh without coordinates.",
    "Mesh(int64_t n_vertices, const Input<int32_t> &cells, const MeshOptions &options = {});",
    "",
    "// This rank's share of a mesh; see hss_mpi.h. `xyz` and `ghosts` may be {}. The mesh takes the communicator "
    "over.",
    "static Mesh distributed(const hss_communicator &communicator, const Input<int64_t> &global_vertices, "
    "const Input<double> &xyz, const Input<int32_t> &cells, const Input<int32_t> &ghosts = {}, "
    "const MeshOptions &options = {});",
    "",
]
MESH_PRIVATE = [
    "static int64_t count_cells(const Input<int32_t> &cells, const MeshOptions &options);",
    "static Mesh create(int64_t n_vertices, const Input<double> &xyz, const Input<int32_t> &cells, "
    "const MeshOptions &options);",
]


def camel(name: str) -> str:
    return name.removeprefix("hss_").title().replace("_", "")


def number_type(value: Value) -> str:
    return "SurfaceReport" if value.type == "hss_surface_report" else value.type


def shape_of(value: Value) -> str:
    return "".join(f"[{length}]" for length in value.shape)


class Lengths:
    """The lengths that are known so far in one function, and the checks of its inputs."""

    def __init__(self, owner: str, known: dict[str, str]) -> None:
        self.owner = owner
        self.known = known

    def of(self, length: str) -> str:
        if length in c.KEPT:
            return f"{self.owner}.{length}"
        if length in c.ASKED:
            return "detail::" + ASKED[length].format(self.owner)
        count, more, _ = length.partition(" + 1")
        return length if length.isdigit() else self.known[count] + more

    def measure(self, value: Value, array: str, define: str) -> list[str]:
        """Checks an array's size, or takes an unknown length from it. `define` goes before that length's name."""
        label = f'"{value.name if array.endswith("_") else array}", {array}'
        if value.shape == ("offsets",):
            return [f'detail::check_offsets("{array}", offsets, {array}.size());']
        known = self.known.keys() | c.KEPT | c.ASKED
        unknown = [n for n in value.shape if not n.isdigit() and n.removesuffix(" + 1") not in known]
        if not unknown:
            words = " times ".join(length if length.isdigit() else c.noun(length) for length in value.shape)
            return [f'detail::check_size({label}, {{{", ".join(map(self.of, value.shape))}}}, ", {words}");']
        count, more, _ = unknown[0].partition(" + 1")
        rest = " * ".join(self.of(length) for length in value.shape if length != unknown[0])
        job = "rows" if value.shape[0] == unknown[0] else "extent"
        size = f"detail::{job}({label}, {rest})" if rest else f"{array}.size()"
        self.known[count] = f"{define}{count}".split()[-1]
        return [f"{define}{count} = {size}{' - 1' * bool(more)};"]


def outer_lengths(struct: str) -> list[str]:
    """The lengths of an options struct that the call must supply."""
    fields = c.STRUCTS[struct]
    own = {value.name for value in fields} | c.KEPT | c.ASKED
    lengths = (length.removesuffix(" + 1") for value in fields for length in value.shape)
    return [length for length in dict.fromkeys(lengths) if not length.isdigit() and length not in own]


def needs_tree(struct: str) -> bool:
    return any(length in c.KEPT | c.ASKED for value in c.STRUCTS[struct] for length in value.shape)


def option(value: Value, lengths: Lengths) -> tuple[str, str, str, list[str]]:
    """Its setter's argument and statement, the member that holds it, and the steps that show it to C."""
    name = value.name
    if value.kind == "progress":
        steps = ["c.progress = call.lend(progress_);", "c.progress_data = &call;"]
        return "Callback value", "progress_ = detail::progress_of(std::move(value));", "detail::Progress", steps
    if value.kind == "batch":
        steps = [f"if ({name}_) c.{name} = call.lend(*{name}_);"]
        return "Chains value", f"{name}_ = std::move(value);", "std::optional<Chains>", steps
    if value.kind == "input":
        steps = [
            f"if ({name}_.data()) {{",
            *lengths.measure(value, f"{name}_", "c."),
            f"c.{name} = {name}_.data();",
            "}",
        ]
        return f"const Input<{value.type}> &value", f"{name}_ = value.owned();", f"Input<{value.type}>", steps
    family = re.match(r"One of `(HSS_[A-Z]+)_\*`", value.comment)
    own = "bool" if "flag" in value.words else ENUMS[family[1]] if family else value.type
    lengths.known[name] = "".join(f"c.{name} != 0 ? c.{name} : {n}" for n in value.after("least")) or f"c.{name}"
    return f"{own} value", f"c_.{name} = value;", "", []


def option_comment(value: Value) -> str:
    if value.kind == "progress":
        return "A callback (hss_stage, double share) on the caller's thread. If it returns true, the call is cancelled."
    text = re.sub(r"^NULL, or (likewise )?", "", value.comment).replace("If not zero", "If true")
    text = text.replace("NULL takes", "The default is").replace("`index_base - 1`", "-1")
    return text[0].upper() + text[1:]


def options_class(struct: str) -> list[str]:
    name = camel(struct)
    lengths = Lengths("tree", {length: length for length in outer_lengths(struct)})
    setters = []
    members = [f"{struct} c_{{}};"]
    steps = [f"{struct} c = c_;", "c.struct_size = sizeof c;"]
    for value in c.STRUCTS[struct]:
        if re.fullmatch(r"struct_size|reserved|index_base|progress_data|n_\w+", value.name):
            continue
        argument, statement, holder, lowering = option(value, lengths)
        setters += [f"// {option_comment(value)}", *["template <class Callback>"] * (value.kind == "progress")]
        setters += [f"{name} &{value.name}({argument}) {{", statement, "return *this;", "}", ""]
        members += [f"{holder} {value.name}_;"] if holder else []
        steps += lowering
    arguments = ["detail::Call &call", *["const detail::Handle<hss_tree> &tree"] * needs_tree(struct)]
    arguments += [f"int64_t {length}" for length in outer_lengths(struct)]
    lower = [f"{struct} lower({', '.join(arguments)}) const {{", *steps, "return c;", "}", ""]
    head = [f"// See {struct}. Each setter keeps a copy of its argument.", f"class {name} {{", "public:"]
    return [*head, *setters, "private:", "friend class Mesh;", "friend class Tree;", "", *lower, *members, "};", ""]


class Method:
    """One C function as a constructor, a static member, a method or a free function."""

    def __init__(self, function: Function) -> None:
        self.function = function
        first = function.values[0]
        made = next((value.type for value in function.values if value.kind == "new"), "")
        # As in Rust and Python, a basis is asked of its tree.
        self.is_static = bool(made) and function.name.startswith(f"{made}_") and made != "hss_basis"
        self.home = made if self.is_static else first.type if first.kind == "handle" else ""
        self.name = function.name.removeprefix(self.home + "_").removeprefix("hss_").replace("basis_create", "basis")
        self.is_constructor = self.is_static and self.name in ("create", "build")
        self.owner = "{}" if first.kind != "handle" else f"{first.name}.handle_" if self.is_static else "handle_"
        self.lengths = Lengths(self.owner, {})
        self.required: list[str] = []
        self.defaulted: list[str] = []
        self.passed = {value.name: value.name for value in function.arguments} | {"index_base": "0", "data": "&call"}
        self.results: list[tuple[str, str, str]] = []

    def parameter(self, value: Value, declaration: str) -> None:
        if "optional" in value.words or value.kind == "options":
            self.defaulted.append(f"{declaration} = {'0' if value.kind == 'scalar' else '{}'}")
        else:
            self.required.append(declaration)

    def handle(self, value: Value) -> list[str]:
        is_this = value == self.function.values[0] and not self.is_static
        self.required += [] if is_this else [f"const {camel(value.type)} &{value.name}"]
        self.passed[value.name] = "get()" if is_this else f"{value.name}.get()"
        return []

    def new(self, value: Value) -> list[str]:
        options = ", options_c" if value.type in ("hss_tree", "hss_basis") else ""
        made = f"detail::measure({value.name}_c, {self.owner}{options})"
        self.results.append(
            (camel(value.type), value.name, made if self.is_constructor else f"{camel(value.type)}({made})")
        )
        self.passed[value.name] = f"{value.name}_c.place()"
        return [f"detail::Made<{value.type}> {value.name}_c({value.type}_destroy);"]

    def chains(self, value: Value) -> list[str]:
        self.results.append(("Chains", value.name, f"detail::take_chains({value.name}_c)"))
        self.passed[value.name] = f"{value.name}_c.place()"
        return [f"detail::Made<hss_chains> {value.name}_c(hss_chains_destroy);"]

    def batch(self, value: Value) -> list[str]:
        name = value.name
        self.parameter(value, f"const Chains &{name}")
        self.passed[name] = f"{name}_c"
        self.passed |= {item: f"{name}_c->{part}" for item, part in self.function.parts_of(value)}
        self.lengths.known[f"n_{name}"] = f"{name}_c->n_chains"
        return [f"const hss_batch *{name}_c = call.lend({name});"]

    def text(self, value: Value) -> list[str]:
        name = value.name
        self.parameter(
            value, f"const std::vector<std::string> &{name}" if value.shape else f"const std::string &{name}"
        )
        self.passed[name] = f"{name}_c.data()" if value.shape else f"{name}_c"
        self.passed |= dict.fromkeys(value.shape, f"static_cast<int64_t>({name}.size())")
        return [f'const auto {name}_c = detail::c_string{"s" * len(value.shape)}("{name}", {name});']

    def options(self, value: Value) -> list[str]:
        self.parameter(value, f"const {camel(value.type)} &options")
        self.passed["options"] = "&options_c"
        arguments = ["call", *[self.owner] * needs_tree(value.type)]
        arguments += [self.lengths.known.get(length, "0") for length in outer_lengths(value.type)]
        counts = [field.name for field in c.STRUCTS[value.type] if field.name.startswith("n_")]
        self.lengths.known |= {count: f"options_c.{count}" for count in counts}
        return [f"const {value.type} options_c = options.lower({', '.join(arguments)});"]

    def density(self, value: Value) -> list[str]:
        self.parameter(value, f"const Density &{value.own_name}")
        self.passed[value.name] = f"call.lend({value.own_name})"
        return []

    def data(self, value: Value) -> list[str]:
        return []

    def scalar(self, value: Value) -> list[str]:
        name = value.name
        if needs := value.after("fits"):
            self.defaulted.append(f"int32_t {name} = 0")
            return [f"if ({name} == 0) {name} = detail::fit_width({self.owner}, {{{', '.join(needs)}}});"]
        if name != "n_fields" and name != "index_base" and (name in STATED or name not in self.function.lengths):
            self.parameter(value, f"{value.type} {name}")
        return []

    def input(self, value: Value) -> list[str]:
        self.parameter(value, f"const Input<{value.type}> &{value.own_name}")
        self.passed[value.name] = f"{value.own_name}.data()"
        steps = self.lengths.measure(value, value.own_name, "const int64_t ")
        is_check = "optional" in value.words and steps[0].startswith("detail::check")
        return [f"if ({value.name}.data()) {{", *steps, "}"] if is_check else steps

    def output(self, value: Value) -> list[str]:
        name = value.name
        own = number_type(value)
        if value.shape == ("1",):
            self.passed[name] = f"&{name}"
            if name not in self.function.lengths:
                self.results.append(("bool", name, f"{name} != 0") if "flag" in value.words else (own, name, name))
            return [f"{own} {name} = 0;"]
        self.passed[name] = f"{name}.data()"
        if all(map(str.isdigit, value.shape)):
            self.results.append((f"std::array<{own}, {value.shape[0]}>", name, name))
            return [f"{self.results[-1][0]} {name}{{}};"]
        size = (
            ""
            if self.is_late(value)
            else f'(detail::entries("{name}", {{{", ".join(map(self.lengths.of, value.shape))}}}))'
        )
        if "on_request" in value.words:
            self.defaulted.append(f"std::vector<{own}> *{name} = nullptr")
            self.passed[name] = f"{name} ? {name}->data() : nullptr"
            return [f"if ({name}) {name}->resize{size};"]
        flags = ("std::vector<bool>", name, f"std::vector<bool>({name}.begin(), {name}.end())")
        self.results.append(flags if "flag" in value.words else (f"std::vector<{own}>", name, name))
        return [f"std::vector<{own}> {name}{size};"]

    def is_late(self, value: Value) -> bool:
        return bool(self.function.source and self.function.source.name in value.shape)

    def body(self) -> list[str]:
        function = self.function
        self.lengths.known |= {name: name for name in STATED}
        steps = []
        for name in function.remarks.get("check", []):
            arguments = re.findall(r"(\w+)[,)]", re.findall(rf"void {name}(\(.*\))", CORE)[0])
            steps.append(f"detail::{name}({', '.join(arguments)});")
        for value in function.values:
            if "absent" in value.words:
                self.passed[value.name] = "nullptr"
            else:
                steps += getattr(self, value.kind)(value)
        self.defaulted += [STATED["n_fields"]] * ("n_fields" in self.passed)
        self.results += [("int32_t", value.name, value.name) for value in function.values if "fits" in value.words]
        is_collective = "collective" in function.remarks
        steps += ["call.agree();"] * is_collective + self.call()
        if len(self.results) > 1:
            parts = [
                f"std::move({part})" if "vector" in own and part == name else part for own, name, part in self.results
            ]
            steps.append(f"return {{{', '.join(parts)}}};")
        else:
            steps.append(f"{'handle_ =' if self.is_constructor else 'return'} {self.results[0][2]};")
        if is_collective:
            return [
                f"detail::Call call({self.owner}.ranks.get());",
                "try {",
                *steps,
                "} catch (...) {",
                "call.fail();",
                "}",
            ]
        return ["detail::Call call;", *steps]

    def call(self) -> list[str]:
        """A list that is as long as another result takes a second call."""
        function = self.function
        late = [value.name for value in function.values if self.is_late(value)]
        first, second = (
            f"call.finish({function.name}({', '.join(passed[value.name] for value in function.arguments)}));"
            for passed in (self.passed | dict.fromkeys(late, "nullptr"), self.passed)
        )
        if not (source := function.source):
            return [first]
        n = f"detail::take_chains({source.name}_c).size()" if source.kind == "chains" else source.name
        return [first, *(f"{name}.resize(static_cast<std::size_t>({n}));" for name in late), second]

    def lines(self) -> tuple[list[str], list[str]]:
        """Its declaration and its definition."""
        body = self.body()
        home = camel(self.home)
        scope = f"{home}::" if home else ""
        result = self.results[0][0]
        declaration = []
        if len(self.results) > 1:
            result = f"{camel(self.name)}Result"
            declaration = [f"struct {result} {{", *(f"{own} {name};" for own, name, _ in self.results), "};", ""]
        parameters = ", ".join(self.required + self.defaulted)
        plain = re.sub(r" = [^,]*", "", parameters)
        const = " const" if home and not self.is_static else ""
        declaration.append(f"// {self.comment()}")
        if self.is_constructor:
            declaration.append(f"explicit {home}({parameters});")
            return declaration, [f"inline {scope}{home}({plain}) {{", *body, "}", ""]
        declaration.append(
            f"{'static ' * self.is_static}{'inline ' * (not home)}{result} {self.name}({parameters}){const};"
        )
        qualified = scope + result if len(self.results) > 1 else result
        return declaration, [f"inline {qualified} {scope}{self.name}({plain}){const} {{", *body, "}", ""]

    def comment(self) -> str:
        values = [value for value in self.function.values if "absent" not in value.words]
        shapes = [value.own_name + shape_of(value) for value in values if value.shape not in ((), ("1",))]
        summary = re.split(r"(?<=\.) ", self.function.result.comment)[0].replace("`index_base - 1`", "-1")
        summary = re.sub(r"\b([Ww])rites", lambda verb: "Gives" if verb[1] == "W" else "gives", summary)
        summary = summary.replace("the number of", "the") if self.function.source else summary
        return f"{summary} See {self.function.name}.{' Arrays: ' + ', '.join(shapes) + '.' if shapes else ''}"


def overloads(function: Function) -> list[Function]:
    """Arguments that share a name are alternatives."""
    renamed = [value.name for value in function.values if "as" in value.words]
    return [
        function.noted(", ".join(f"{other} absent" for other in renamed if other != name)) for name in renamed or [""]
    ]


def handle_class(handle: str, declarations: list[str]) -> list[str]:
    name = camel(handle)
    comment = re.findall(rf"((?://.*\n)+)typedef struct {handle} ", c.HEADER)[0].splitlines()
    is_mesh = handle == "hss_mesh"
    public = [*MESH_PUBLIC * is_mesh, *declarations, "// For the calls of hss.h. It stays this object's."]
    public += [f"const {handle} *get() const noexcept {{ return handle_.pointer.get(); }}", ""]
    private = [f"friend class {camel(other)};" for other in c.HANDLES if other != handle]
    private += ["", f"explicit {name}(detail::Handle<{handle}> handle) : handle_(std::move(handle)) {{}}"]
    private += [*MESH_PRIVATE * is_mesh, "", f"detail::Handle<{handle}> handle_;"]
    return [*comment, f"class {name} {{", "public:", *public, "private:", *private, "};", ""]


def laid_out(lines: list[str]) -> str:
    """Indents by the braces, and breaks long lines after commas outside strings."""
    text = ""
    depth = 0
    for line in lines:
        depth -= line.startswith("}")
        indent = "    " * (depth - line.endswith(("public:", "private:")))
        is_comment = line.startswith("//")
        whole = line if is_comment else re.sub(r'".*?"|[^,] ', lambda part: part[0].replace(" ", "\0"), line)
        rest = indent + ("// " if is_comment else " " * 8)
        parts = textwrap.wrap(
            whole, 120, initial_indent=indent, subsequent_indent=rest, break_on_hyphens=False, break_long_words=False
        )
        text += "\n".join(parts).replace("\0", " ") + "\n"
        depth += line.endswith("{")
    return text.strip()


def main() -> None:
    members: dict[str, list[str]] = {home: [] for home in [*c.HANDLES, ""]}
    definitions = []
    for function in filter(c.is_mechanical, c.FUNCTIONS):
        if function.name.endswith("_destroy") or function.name == "hss_mesh_create":
            continue
        for number, method in enumerate(map(Method, overloads(function))):
            declaration, definition = method.lines()
            # Overloads share the struct of their results.
            members[method.home] += [*(declaration[-2:] if number else declaration), ""]
            definitions += definition
    declarations = [*(f"class {camel(handle)};" for handle in c.HANDLES), ""]
    declarations += [line for struct in c.STRUCTS if struct.endswith("_options") for line in options_class(struct)]
    declarations += [line for handle in c.HANDLES for line in handle_class(handle, members[handle])] + members[""]
    text = CORE.replace("@NOTICE@", f"{c.NOTICE} The hand-written part is scripts/bindings/core.hpp.in.")
    text = text.replace("@DECLARATIONS@", laid_out(declarations)).replace("@DEFINITIONS@", laid_out(definitions))
    c.write({"include/hss.hpp": text})


if __name__ == "__main__":
    main()
