//! Flat NumPy arrays, and batches of chains as the three arrays of a sparse matrix.

use crate::call::Result;
use hss::{Chains, Direction, Edge, Face, Jump, Term};
use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;

pub trait Number: Element + Default {
    const DTYPE: &str;
}

macro_rules! numbers {
    ($($type:ty: $dtype:literal),*) => { $(impl Number for $type { const DTYPE: &str = $dtype; })* };
}

numbers!(u8: "uint8", u32: "uint32", u64: "uint64", i32: "int32", i64: "int64", f64: "float64");

/// The entries of an array, row after row.
pub struct Array<T>(pub Vec<T>);

impl<T: Number> Array<T> {
    pub fn zeros(len: usize) -> Result<Self> {
        let mut all = Vec::new();
        all.try_reserve_exact(len)?;
        all.resize(len, T::default());
        Ok(Self(all))
    }

    pub fn of(items: impl IntoIterator<Item = T>) -> Result<Self> {
        collect(items.into_iter().map(Ok)).map(Self)
    }

    pub fn rows<const N: usize>(&self) -> &[[T; N]] {
        self.0.as_chunks().0
    }

    pub fn map<U>(&self, convert: impl Fn(T) -> U) -> Result<Vec<U>> {
        collect(self.0.iter().map(|&item| Ok(convert(item))))
    }
}

impl<T> std::ops::Deref for Array<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Number> FromPyObject<'_, '_> for Array<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let buffer = PyBuffer::get(&object)?;
        let mut array = Self::zeros(buffer.item_count())?;
        buffer.copy_to_slice(object.py(), &mut array.0)?;
        Ok(array)
    }
}

impl<'py, T: Number> IntoPyObject<'py> for Array<T> {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let array = py.import("numpy")?.call_method1("empty", (self.len(), T::DTYPE))?;
        PyBuffer::get(&array)?.copy_from_slice(py, &self)?;
        Ok(array)
    }
}

/// Collects with allocations that may fail.
pub fn collect<T>(items: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    all.try_reserve_exact(items.size_hint().0)?;
    for item in items {
        all.try_reserve(1)?;
        all.push(item?);
    }
    Ok(all)
}

/// Coefficients, indices and the start of each row, as SciPy's `csr_array` takes them.
pub type Csr = (Array<i32>, Array<u32>, Array<i64>);

pub fn sparse<I: Copy>(chains: &Chains<I>, number: fn(I) -> u32) -> Result<Csr> {
    let ends = chains.iter().scan(0, |end, chain| {
        *end += chain.len() as i64;
        Some(*end)
    });
    Ok((
        Array::of(chains.iter().flatten().map(|term| term.coefficient))?,
        Array::of(chains.iter().flatten().map(|term| number(term.index)))?,
        Array::of(std::iter::once(0).chain(ends))?,
    ))
}

pub fn of_edges(chains: hss::Result<Chains<Edge>>) -> Result<Csr> {
    sparse(&chains?, |edge| edge.0)
}

pub fn of_faces(chains: hss::Result<Chains<Face>>) -> Result<Csr> {
    sparse(&chains?, |face| face.0)
}

pub fn chains<I: Copy>((coefficients, indices, starts): &Csr, index: fn(u32) -> I) -> Result<Chains<I>> {
    let terms = collect(indices.iter().zip(coefficients.iter()).map(|(&i, &x)| Ok(Term::new(index(i), x))))?;
    Ok(Chains::from_chains(split(&terms, starts))?)
}

pub fn split<'a, T>(items: &'a [T], starts: &'a [i64]) -> impl Iterator<Item = &'a [T]> {
    starts.windows(2).map(|row| &items[row[0] as usize..row[1] as usize])
}

/// For each cut, rows of cell, corner, vertex and value.
pub fn jumps(all: hss::Result<Vec<Vec<Jump>>>) -> Result<Vec<Array<i64>>> {
    let row = |jump: &Jump| [jump.cell.0.into(), jump.corner as i64, jump.vertex.0.into(), jump.value.into()];
    collect(all?.iter().map(|jumps| Array::of(jumps.iter().flat_map(row))))
}

pub type Directions = Vec<(String, [f64; 3], Option<&'static str>)>;

pub fn directions(all: &[Direction]) -> Directions {
    all.iter().map(|direction| (crate::call::name(direction.kind), direction.vector, direction.kind.advice())).collect()
}
