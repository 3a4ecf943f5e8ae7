"""Writes the files of the Fortran module that follow from the description of the C interface.

In a generated procedure, `x` is the caller's argument, `x_c` what C gets for it, and `x_copy` what that points to if
it cannot point to `x`. A step that is written by hand gets the variables that its own arguments are named after.
"""

import re
import textwrap
from dataclasses import replace

import description as c
from description import Function, Value

TYPES = {"i32": "integer(i32)", "i64": "integer(i64)", "f64": "real(f64)", "flag": "logical"}
TYPES |= {"report": "type(hss_surface_report)", "c_report": "type(c_surface_report)"}
C_TYPES = {"int32_t": "i32", "hss_status": "i32", "int64_t": "i64", "double": "f64", "hss_surface_report": "c_report"}
FROM_C = {"flag": "{} /= 0", "report": "report_of({})", "i32": "int({}, i32)"}
BY_HAND = "".join(text for path in c.ROOT.glob("fortran/*.inc") if c.NOTICE not in (text := path.read_text()))
STOP = "if (status%code /= HSS_OK) return"


def c_type(value: Value) -> tuple[str, str]:
    """The type that C takes, and its zero. Arrays go by address, since Fortran 2008 cannot pass NULL for one."""
    if value.stars:
        return "type(c_ptr)", "c_null_ptr"
    return (TYPES[C_TYPES[value.type]], "0") if value.type in C_TYPES else ("type(c_funptr)", "c_null_funptr")


def own_type(value: Value) -> str:
    """The type that the caller has. Whole numbers have 32 bits, except in lists that have 64 in C."""
    if "flag" in value.words:
        return "flag"
    is_narrow = value.type == "int64_t" and "wide" not in value.words and all(map(str.isdigit, value.shape))
    return "i32" if is_narrow else C_TYPES[value.type].removeprefix("c_")


def colons(rank: int) -> str:
    return f"({', '.join(':' * rank)})" if rank else ""


def by_hand(name: str) -> str:
    arguments = re.findall(rf"subroutine {name}(\(.*\))", BY_HAND)[0]
    return f"call {name}{arguments}"


class Procedure:
    """One form of a public call. Each kind of value has a method, which declares it and gives the steps before C."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.owner = next((value.name for value in function.values if value.kind == "handle"), "")
        self.fixed = {value.name: value.fixed for value in function.values if value.fixed}
        self.required: list[str] = []
        self.keywords: list[str] = []
        self.declarations = {"status": "type(hss_status), intent(out) :: status"}
        self.start: list[str] = []
        self.pointers: list[str] = []
        self.after: list[str] = []
        self.known = set(re.findall(r"(\w+)_c\b", "".join(map(by_hand, function.remarks.get("check", [])))))

    def is_field(self, name: str) -> bool:
        return any(value.name == name for value in self.function.fields)

    def is_optional(self, value: Value) -> bool:
        return self.is_field(value.name) or bool({"optional", "on_request", "fits"} & set(value.words))

    def place(self, name: str, declaration: str = "integer(i64)", zero: str = "0") -> str:
        """Where C finds a value."""
        if self.is_field(name):
            return f"options%{name}"
        if f"{name}_c" not in self.declarations:
            self.start.append(f"{self.local(f'{name}_c', declaration)} = {zero}")
        return f"{name}_c"

    def local(self, name: str, declaration: str, rank: int = 0) -> str:
        self.declarations[name] = f"{declaration}{', allocatable' * bool(rank)}, target :: {name}{colons(rank)}"
        return name

    def argument(self, value: Value, declaration: str, rank: int = 0) -> str:
        name = value.own_name
        is_optional = self.is_optional(value)
        (self.keywords if is_optional else self.required).append(name)
        shape = f"  ! ({', '.join(self.shape(value))})" if rank and value.shape else ""
        self.declarations[name] = f"{declaration}{', optional' * is_optional} :: {name}{colons(rank)}{shape}"
        return name

    def if_present(self, value: Value, steps: list[str]) -> list[str]:
        return [f"if (present({value.name})) then", *steps, "end if"] if steps and self.is_optional(value) else steps

    def shape(self, value: Value) -> list[str]:
        """In Fortran's order, and without lengths of 1."""
        return [length for length in (self.fixed.get(n, n) for n in reversed(value.shape)) if length != "1"]

    def length(self, name: str, steps: list[str]) -> str:
        """An expression for a length, after any `steps` that it takes."""
        if name.isdigit():
            return f"{name}_i64"
        if name in c.KEPT:
            return f"{self.owner}%counts%{name}"
        if name in c.ASKED:
            steps.append(by_hand(f"count_{name}"))
        elif name.removesuffix(" + 1") not in self.known:
            raise SystemExit(f"{self.function.name} needs the length {name}, which no input gives.")
        return re.sub(r"\w+", lambda word: f"int({self.place(word[0])}, i64)", name, count=1)

    def measure(self, value: Value, name: str) -> list[str]:
        """Checks each extent of the caller's array, or takes it as the length if that is not known yet."""
        steps: list[str] = []
        shape = self.shape(value)
        for axis, length in enumerate(shape, 1):
            label = f'"size({name}{f", {axis}" * (len(shape) > 1)})"'
            found = f"size({name}, {axis}, i64)"
            count, more, _ = length.partition(" + 1")
            if length == "offsets":
                steps.append(f'call check_offsets("{name}", offsets, {found}, status)')
            elif count.isdigit() or count in self.known | c.KEPT | c.ASKED:
                rule = "#" if count.isdigit() or more else f"#, {c.noun(count)}"
                steps.append(f'call check_size({label}, {found}, "{rule}", {self.length(length, steps)}, status)')
            else:
                self.known.add(count)
                item = self.function.find(count)
                steps.append(f"{self.place(count)} = size({name}, {axis}, {C_TYPES[item.type]}){' - 1' * bool(more)}")
                steps += [f"call check_at_least({label}, {found}, {n}_i64, status)" for n in item.after("least")]
        return steps

    def handle(self, value: Value) -> list[str]:
        name = self.argument(value, f"type({value.type}), intent(in)")
        self.start.append(f'call check_handle("{name}", {name}%handle, status)')
        return [f"{name}_c = {name}%handle"]

    def new(self, value: Value) -> list[str]:
        name = self.argument(value, f"type({value.type}), intent(out), target")
        self.after += [f"{name}%ranks = {self.owner}%ranks"] if self.owner else []
        if value.type != "hss_subdivision":
            self.after.append(by_hand(f"measure_{value.type[4:]}").replace(f"({value.type[4:]},", f"({name},"))
        return [f"{name}_c = c_loc({name}%handle)"]

    def chains(self, value: Value) -> list[str]:
        name = self.argument(value, "type(hss_chains), intent(out)")
        self.after.append(f"call take_chains({self.local(f'{name}_copy', 'type(c_ptr)')}, {name}, status)")
        return [f"{name}_c = c_loc({name}_copy)"]

    def batch(self, value: Value) -> list[str]:
        name = self.argument(value, "type(hss_chains), intent(in), target")
        steps = [f'call lend_chains("{name}", {name}, {self.local(f"{name}_copy", "type(c_batch)")}, status)']
        if value.stars:
            return self.if_present(value, [*steps, f"{self.place(name)} = c_loc({name}_copy)"])
        self.known.add(f"n_{name}")
        return steps + [f"{item}_c = {name}_copy%{part}" for item, part in self.function.parts_of(value)]

    def text(self, value: Value) -> list[str]:
        name = self.argument(value, "character(*), intent(in)", len(value.shape))
        copy = self.local(f"{name}_copy", "type(c_texts)")
        n = f"size({name}, kind=i64)" if value.shape else "1_i64"
        steps = [*self.measure(value, name), f'call lend_texts("{name}", {n}, {name}, {copy}, status)']
        self.pointers += self.if_present(value, [f"{name}_c = c_loc({copy}%{'starts' if value.shape else 'letters'})"])
        return self.if_present(value, steps)

    def options(self, value: Value) -> list[str]:
        self.local("options", f"type(c_{value.type[4:]})")
        return ["options%struct_size = int(c_sizeof(options), i32)", "options_c = c_loc(options)"]

    def progress(self, value: Value) -> list[str]:
        self.argument(value, "class(hss_progress), intent(inout), target")
        return self.if_present(value, ["held%progress => progress", "options%progress = c_funloc(forward_progress)"])

    def density(self, value: Value) -> list[str]:
        name = self.argument(value, "class(hss_density), intent(in), target")
        return [f"held%density => {name}", f"{value.name}_c = c_funloc(forward_density)"]

    def data(self, value: Value) -> list[str]:
        return [f"{self.place(value.name)} = c_loc({self.local('held', 'type(callbacks)')})"]

    def scalar(self, value: Value) -> list[str]:
        place = self.place(value.name)
        if value.name == "index_base":
            return [f"{place} = 1"]
        if value.name in self.function.lengths and not {"given", "fits"} & set(value.words):
            return []
        name = self.argument(value, f"{TYPES[own_type(value)]}, intent(in)")
        self.known.add(name)
        if needs := value.after("fits"):
            return [f"call fit_width(mesh, [{', '.join(needs)}], {place}, status, {name})"]
        return self.if_present(
            value, [f"{place} = {f'merge(1_i32, 0_i32, {name})' if 'flag' in value.words else name}"]
        )

    def input(self, value: Value) -> list[str]:
        own = own_type(value)
        rank = len(self.shape(value))
        intent = "inout" if value.name in self.fixed.values() else "in"
        # gfortran's copy for an optional contiguous argument crashes when a host hands on one that is absent.
        contiguous = ", contiguous" * (not self.is_optional(value))
        name = self.argument(value, f"{TYPES[own]}, intent({intent}){contiguous}, target", rank)
        steps = self.measure(value, name)
        if contiguous:
            return [*steps, f"{value.name}_c = address_{own}_{rank}({name})"]
        copy = self.local(f"{name}_copy", TYPES[C_TYPES[value.type]], rank)
        lend = "lend_flags" if own == "flag" else f"lend_{own}_{rank}"
        return self.if_present(value, [*steps, f"call {lend}({name}, {copy}, {self.place(name)}, status)"])

    def output(self, value: Value) -> list[str]:
        name = value.name
        own = own_type(value)
        theirs = C_TYPES[value.type]
        rank = len(self.shape(value))
        is_filled = "filled" in value.words or not rank
        is_direct = rank and own == theirs and not (is_filled and self.is_optional(value))
        form = ", allocatable" if not is_filled else ", contiguous" if is_direct else ""
        self.argument(value, f"{TYPES[own]}, intent(out){form}, target", rank)
        steps = self.measure(value, name) if is_filled else []
        extents = ", ".join(self.length(length, steps) for length in self.shape(value))
        if not is_filled:
            steps.append(f'call reserve_{own}_{rank}("{name}", {name}, [{extents}], status)')
        start = name if is_direct else self.local(f"{name}_copy", TYPES[theirs], rank)
        pointer = f"{name}_c = {f'address_{theirs}_{rank}' if rank else 'c_loc'}({start})"
        back = f"{name}{colons(rank)} = {FROM_C.get(own, '{}').format(start)}"
        if rank and not is_direct:
            steps.append(f'call reserve_{theirs}_{rank}("{name}", {start}, [{extents}], status)')
            self.pointers.append(f"if (allocated({start})) {pointer}")
            self.after.append(f"if (allocated({start})) {back}")
        else:
            steps += [] if rank else [f"{start} = 0", back]
            self.pointers += self.if_present(value, [pointer])
            self.after += [] if rank else self.if_present(value, [back])
        return self.if_present(value, steps)

    def steps(self, values: list[Value]) -> list[str]:
        """Takes the values in, and leaves the procedure if anything has failed."""
        steps = []
        for value in values:
            if value.fixed:
                self.pointers.append(f"{value.name}_c = {value.fixed if value.fixed.isdigit() else value.fixed + '_c'}")
            elif value.name not in ("struct_size", "reserved") and "absent" not in value.words:
                steps += getattr(self, value.kind)(value)
        return steps

    def call(self, agree: list[str]) -> list[str]:
        arguments = ", ".join(f"{value.name}_c" for value in self.function.arguments)
        record = f"call record(c_{self.function.name[4:]}({arguments}), status)"
        return [*agree, STOP, *self.pointers, record, *[STOP] * bool(self.after), *self.after]

    def body(self) -> list[str]:
        function = self.function
        for value in function.arguments:
            self.place(value.name, *c_type(value))
        # A list that is as long as another result takes a second call.
        source = function.source
        late = [value for value in function.values if source and source.name in value.shape]
        early = [
            value for value in function.values if value not in late and (value != source or value.kind == "chains")
        ]
        # A result that is as long as a list among the options waits for them.
        waiting = [value for value in early if any(map(self.is_field, value.shape)) and value.kind == "output"]
        in_order = [value for value in early if value not in waiting] + chosen_fields(function) + waiting
        lines = [*map(by_hand, function.remarks.get("check", [])), *self.steps(in_order)]
        agree = [f"call agree({self.owner}%ranks, status)"] if "collective" in function.remarks else []
        if "distribution" in function.remarks:
            distribution = Value("distribution", "", 0, True, words=("optional",))
            self.argument(distribution, "type(hss_distribution), intent(in)")
            lines += self.if_present(distribution, [by_hand("create_distributed"), "return"])
        if source:
            n = self.place(f"n_{source.name}")
            self.known.add(f"n_{source.name}")
            self.pointers += [f"{source.name}_c = c_loc({n})"] if source.kind == "output" else []
            self.after += [f"{n} = hss_chains_size({source.name})"] if source.kind == "chains" else []
            lines += self.call(agree)
            lines += self.steps([replace(value, shape=(f"n_{source.name}",)) for value in late])
        lines += self.call(agree)
        made = [value for value in function.values if value.kind in ("new", "chains")]
        lines += agree if made else []
        return lines + [f"if (status%code /= HSS_OK) call {v.type}_destroy({v.name})" for v in made if v.kind == "new"]

    def lines(self, name: str) -> list[str]:
        body = self.body()
        order = [value.own_name for value in self.function.values]
        results_first = sorted(self.keywords, key=lambda keyword: "intent(out)" not in self.declarations[keyword])
        arguments = [*sorted(self.required, key=order.index), "status", *results_first]
        declarations = sorted(self.declarations.items(), key=lambda item: [*arguments, item[0]].index(item[0]))
        head = f"recursive subroutine {name}({', '.join(arguments)})"
        return [head, *(text for _, text in declarations), "", *self.start, *body, "end subroutine", ""]


def chosen_fields(function: Function) -> list[Value]:
    """The options in the order of their keywords: the listed ones, and after `...` the rest."""
    listed = function.remarks.get("keywords", ["..."])
    names = [value.name for value in function.fields if value.name != "threads"]
    if "progress" in names:
        names.insert(names.index("progress"), "threads")
    rest = names if "..." in listed else ["index_base", "progress_data"]
    fields = {value.name: value for value in function.fields}
    return [fields[name] for name in dict.fromkeys(listed + rest) if name in fields]


def public_call(function: Function) -> tuple[list[str], list[str]]:
    """Its declarations and its procedures."""
    name = function.name
    if name.endswith("_destroy"):
        return [f"public :: {name}"], template("destroy", thing=function.arguments[0].name)
    forms = [function.noted(f"{c.note('Fortran', name)}, {form}") for form in c.note("Forms", name).split("|")]
    names = [f"{name[4:]}_form_{k}" for k in range(1, len(forms) + 1)] if len(forms) > 1 else [name]
    generic = [f"interface {name}", f"module procedure {', '.join(names)}", "end interface"] * (len(forms) > 1)
    procedures = [line for form, own in zip(forms, names, strict=True) for line in Procedure(form).lines(own)]
    return [f"public :: {name}", *generic], procedures


def template(name: str, /, **words: str) -> list[str]:
    parts = (c.ROOT / "scripts/bindings/templates.f90.in").read_text().split("\n== ")
    return next(part for part in parts if part.startswith(f"{name}\n")).format(**words).split("\n")[1:]


def array_helpers(users: str) -> list[str]:
    """Those that are used, since compilers warn of the others."""
    used = set(re.findall(r"\b(address|reserve|lend)_(\w+)_(\d)\(", users))
    used |= {(job, own, rank) for user, own, rank in used if user == "lend" for job in ("address", "reserve")}
    lines = []
    for job, own, rank in sorted(used):
        axes = range(1, int(rank) + 1)
        words = {"first": ", ".join("1" for _ in axes), "extents": ", ".join(f"extents({axis})" for axis in axes)}
        lines += template(job, id=f"{own}_{rank}", type=TYPES[own], all=colons(int(rank)), **words)
    return lines


def c_interface() -> list[str]:
    """The names start with c_, which keeps those of C free for what the module exports."""
    lines = []
    for name, fields in c.STRUCTS.items():
        members = ["{1} :: {0} = {2}".format(value.name, *c_type(value)) for value in fields]
        lines += [f"type, bind(c) :: c_{name[4:]}", *members, "end type", ""]
    lines.append("interface")
    for function in c.FUNCTIONS:
        unit = "subroutine" if function.result.type == "void" else "function"
        name = f"c_{function.name[4:]}"
        arguments = ", ".join(value.name for value in function.arguments)
        lines += [f'{unit} {name}({arguments}) bind(c, name="{function.name}")', "import"]
        lines += [f"{c_type(value)[0]}, value :: {value.name}" for value in function.arguments]
        lines += [f"{c_type(function.result)[0]} :: {name}"] if unit == "function" else []
        lines.append(f"end {unit}")
    return [*lines, "end interface"]


def laid_out(lines: list[str]) -> str:
    """Indents, and continues long lines outside their strings."""
    text = f"! {c.NOTICE}\n\n"
    depth = 0
    for line in map(str.strip, lines):
        depth -= line.startswith("end ")
        whole = re.sub(r'".*?"|!.*', lambda quote: quote[0].replace(" ", "\0"), line)
        parts = textwrap.wrap(whole, 118, initial_indent="  " * depth, subsequent_indent="  " * (depth + 2))
        text += " &\n".join(parts).replace("\0", " ") + "\n"
        depth += bool(re.match(r"recursive |subroutine |function |interface|type[, ]|if .* then$", line))
    return text.rstrip() + "\n"


def main() -> None:
    calls = [public_call(function) for function in c.FUNCTIONS if c.is_mechanical(function)]
    procedures = [line for _, lines in calls for line in lines]
    public = [f"integer(i32), parameter, public :: {name} = {value}" for name, value in c.CONSTANTS.items()]
    public += ["", *(line for name in c.HANDLES for line in template("handle", name=name))]
    public += [line for lines, _ in calls for line in lines]
    helpers = array_helpers("\n".join(procedures) + BY_HAND)
    files = {"c": c_interface(), "public": public, "calls": procedures, "arrays": helpers}
    c.write({f"fortran/hss_{name}.inc": laid_out(lines) for name, lines in files.items()})


if __name__ == "__main__":
    main()
