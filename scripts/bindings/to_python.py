"""Writes python/src/wishes.rs, which turns the dictionary from `Tree.basis` into the Rust options of a basis."""

import re
import sys

from description import ROOT, write

SOURCE = "src/basis/options.rs"
# For a Rust option of each type: what holds Python's value, what is made of `given`, and how `made` is passed on.
TYPES = {
    "&'a [i32]": ("Array<i32>", "given", "made"),
    "&'a [[i32; 2]]": ("Array<i32>", "given.rows()", "made"),
    "&'a [Port]": ("Vec<crate::fields::GivenPort>", "crate::fields::ports(given)?", "made"),
    "&'a [f64]": ("Array<f64>", "given", "made"),
    "&'a [[f64; 3]]": ("Array<f64>", "given.rows()", "made"),
    "&'a Chains<Edge>": ("Csr", "crate::arrays::chains(given, hss::Edge)?", "made"),
    "Weights<'a>": ("crate::tree::Weighing", "given.weights()?", "*made"),
    "Bound": ("crate::tree::BoundWish", "given.bound()", "*made"),
    **{plain: (plain, "*given", "*made") for plain in ("bool", "i32", "u32", "usize", "f64")},
}
TEXT = """\
//! Generated from {source} with `make header`.
#![allow(clippy::needless_question_mark, clippy::redundant_closure)]

use crate::arrays::{{Array, Csr}};
use crate::call::{{Result, choose}};
use hss::BasisOptions;
use pyo3::prelude::*;

/// The options of a basis, as `Tree.basis` passes them.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Wishes {{
{fields}
}}

impl Wishes {{
    /// Runs `body` with these options.
    pub fn with_options<R>(&self, body: impl FnOnce(&BasisOptions) -> Result<R>) -> Result<R> {{
        let mut options = BasisOptions::new();
{steps}
        body(&options)
    }}
}}
"""


def snake(name: str) -> str:
    return re.sub(r"\B([A-Z])", r"_\1", name).lower()


def conversion(name: str, rust: str) -> tuple[str, str, str]:
    """Python names each variant of a plain enum by a word."""
    if rust in TYPES:
        return TYPES[rust]
    enum = re.sub(r"&'a \[(\w+)\]", r"\1", rust)
    code = "".join(path.read_text() for path in sorted(ROOT.glob("src/**/*.rs")))
    body = re.search(rf"^pub enum {re.escape(enum)} \{{\n((?: +(?:///.*|#.*|\w+,)\n)*)\}}", code, re.M)
    if not body:
        sys.exit(f"Python cannot pass the option `{name}` yet. Add {rust} to TYPES in scripts/bindings/to_python.py.")
    variants = re.findall(r"^ +(\w+),", body[1], re.M)
    words = ", ".join(f'("{snake(variant)}", hss::{enum}::{variant})' for variant in variants)
    if enum == rust:
        return "String", f'choose("{name}", given, &[{words}])?', "*made"
    each = f'|word| choose("one of {name}", word, &[{words}])'
    return "Vec<String>", f"crate::arrays::collect(given.iter().map({each}))?", "made"


def main() -> None:
    plain, optional = (ROOT / SOURCE).read_text().split("options! {")[1].split("\n}")[0].split("optional {")
    fields = []
    steps = []
    for block in (plain, optional.split("private {")[0]):
        for name, rust in re.findall(r"^ +(\w+): (.*),$", block, re.M):
            holder, made, passed = conversion(name, rust)
            fields.append(f"    {name}: Option<{holder}>,")
            steps.append(f"let {name} = self.{name}.as_ref().map(|given| Result::Ok({made})).transpose()?;")
            steps.append(f"if let Some(made) = &{name} {{ options = options.{name}({passed}); }}")
    body = "\n".join(" " * 8 + step for step in steps)
    write({"python/src/wishes.rs": TEXT.format(source=SOURCE, fields="\n".join(fields), steps=body)})


if __name__ == "__main__":
    main()
