//! Bases and their parts.

use crate::arrays::{Array, Csr, Directions, chains, directions, jumps, of_edges, of_faces, sparse};
use crate::call::call;
use crate::tree::Tree;
use crate::wishes::Wishes;
use hss::Edge;
use pyo3::prelude::*;

#[pyclass(frozen, module = "hss._native")]
pub struct Basis(pub hss::Basis);

#[pymethods]
impl Basis {
    #[new]
    fn new(py: Python<'_>, tree: &Tree, wishes: Wishes) -> PyResult<Self> {
        call(py, || wishes.with_options(|options| Ok(Self(tree.0.basis(options)?))))
    }

    fn chains(&self, py: Python<'_>, which: &str) -> PyResult<Csr> {
        call(py, || match which {
            "cuts" => of_faces(self.0.cuts()),
            "cut_paths" => of_edges(self.0.cut_paths()),
            "rims" => of_edges(self.0.rims()),
            "thick_cuts" => of_edges(self.0.thick_cuts()),
            "loops" => of_edges(self.0.loops()),
            "tubes" => of_faces(self.0.tubes()),
            _ => of_faces(self.0.closed_surfaces()),
        })
    }

    fn jumps(&self, py: Python<'_>) -> PyResult<Vec<Array<i64>>> {
        call(py, || jumps(self.0.jumps()))
    }

    fn labels(&self) -> Vec<Option<usize>> {
        self.0.labels().to_vec()
    }

    fn directions(&self) -> Directions {
        directions(self.0.directions())
    }

    fn classes(&self, py: Python<'_>, cycles: Csr) -> PyResult<Csr> {
        call(py, || sparse(&self.0.classes(&chains(&cycles, Edge)?)?, |number| number))
    }

    fn fields(&self, py: Python<'_>) -> PyResult<(Csr, Vec<f64>)> {
        call(py, || {
            let (chains, scales) = self.0.fields()?;
            Ok((of_edges(Ok(chains))?, scales))
        })
    }

    fn bottlenecks(&self, py: Python<'_>, thick: bool) -> PyResult<(Array<u32>, Csr)> {
        call(py, || {
            if thick {
                let (least, loops) = self.0.thick_cut_bottlenecks()?;
                return Ok((Array(least), of_edges(Ok(loops))?));
            }
            let (least, loops) = self.0.cut_bottlenecks()?;
            Ok((Array(least), of_faces(Ok(loops))?))
        })
    }
}
