//! `hss._native`: the Rust interface over flat arrays. The Python code in `python/hss` checks and shapes them.
//!
//! Arrays are copied on the way in, so no other thread can change them while a call runs without the interpreter.
#![cfg(feature = "extension")]

mod arrays;
mod basis;
mod call;
mod fields;
mod mesh;
mod tree;
#[rustfmt::skip]
mod wishes;

use pyo3::prelude::*;

/// Runs the `hss` command, and returns its exit code.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<std::ffi::OsString>) -> u8 {
    py.detach(|| hss_cli::main(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<mesh::Mesh>()?;
    module.add_class::<tree::Tree>()?;
    module.add_class::<basis::Basis>()?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(mesh::linking_matrix, module)?)?;
    module.add_function(wrap_pyfunction!(fields::source_from_coils, module)?)?;
    module.add_function(wrap_pyfunction!(fields::source_from_density, module)?)?;
    module.add_function(wrap_pyfunction!(fields::free_fields, module)?)?;
    module.add_function(wrap_pyfunction!(fields::nodal_potential, module)?)?;
    module.add_function(wrap_pyfunction!(fields::vector_potential, module)?)?;
    module.add_function(wrap_pyfunction!(fields::repair_flux, module)?)
}
