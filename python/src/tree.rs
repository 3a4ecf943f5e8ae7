//! Trees, and their services for chains.

use crate::arrays::{Array, Csr, chains, collect, jumps, of_edges, of_faces};
use crate::call::{Result, call, choose, name};
use crate::mesh::{Mesh, defects};
use hss::{Edge, Face, Shrink, SolveOptions, TreeOptions, Vertex, Weights};
use pyo3::prelude::*;

#[pyclass(frozen, module = "hss._native")]
pub struct Tree(pub hss::Tree);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct DomainWishes {
    regions: Array<i32>,
    region_faces: Array<u32>,
    region_groups: Array<i32>,
    gamma_faces: Array<u32>,
    gamma_edges: Array<u32>,
    gamma_groups: Array<i32>,
    sheet_faces: Array<u32>,
    sheet_tags: Array<i32>,
    sheet_groups: Array<i32>,
    periodic_pairs: Array<u32>,
    periodic_maps: Array<i32>,
    periodic_groups: Array<i32>,
    periodic_signs: Array<i32>,
    threads: usize,
}

/// What a face weighs: a word, or else figures.
#[derive(FromPyObject)]
pub struct Weighing(String, Option<Array<f64>>);

impl Weighing {
    pub fn weights(&self) -> Result<Weights<'_>> {
        let by_word = || choose("weights", &self.0, &[("unit", Weights::Unit), ("area", Weights::Area)]);
        self.1.as_deref().map_or_else(by_word, |given| Ok(Weights::Given(given)))
    }
}

/// A bound on coefficients: a number, or else whether to find the least.
#[derive(FromPyObject)]
pub struct BoundWish(Option<u32>, bool);

impl BoundWish {
    pub fn bound(&self) -> hss::Bound {
        let otherwise = if self.1 { hss::Bound::Least } else { hss::Bound::None };
        self.0.map_or(otherwise, hss::Bound::AtMost)
    }
}

#[pymethods]
impl Tree {
    #[new]
    fn new(py: Python<'_>, mesh: &Mesh, domain: DomainWishes) -> PyResult<Self> {
        call(py, || {
            let region_faces = domain.region_faces.map(Face)?;
            let sheet_faces = domain.sheet_faces.map(Face)?;
            let gamma_faces = domain.gamma_faces.map(Face)?;
            let gamma_edges = domain.gamma_edges.map(Edge)?;
            let pairs = collect(domain.periodic_pairs.rows().iter().map(|pair| Ok(pair.map(Vertex))))?;
            let options = TreeOptions::new()
                .regions(&domain.regions)
                .region_faces(&region_faces)
                .region_groups(&domain.region_groups)
                .gamma_faces(&gamma_faces)
                .gamma_edges(&gamma_edges)
                .gamma_groups(&domain.gamma_groups)
                .sheet_faces(&sheet_faces)
                .sheet_tags(&domain.sheet_tags)
                .sheet_groups(&domain.sheet_groups)
                .periodic_pairs(&pairs)
                .periodic_maps(&domain.periodic_maps)
                .periodic_signs(&domain.periodic_signs)
                .periodic_groups(&domain.periodic_groups)
                .threads(domain.threads);
            Ok(Self(hss::Tree::deferred(&mesh.0, &options)?))
        })
    }

    fn mesh(&self) -> Mesh {
        Mesh(self.0.mesh().clone())
    }

    /// The Betti numbers and the torsion.
    fn homology(&self, py: Python<'_>) -> PyResult<([usize; 3], Vec<u64>)> {
        call(py, || Ok((self.0.find_betti()?, self.0.torsion().collect())))
    }

    fn boundary(&self, py: Python<'_>) -> PyResult<Csr> {
        call(py, || of_faces(self.0.boundary()))
    }

    fn diagnose(&self, py: Python<'_>, tolerance: Option<f64>) -> PyResult<Vec<(u32, String)>> {
        call(py, || defects(self.0.diagnose(tolerance)))
    }

    fn gauge(&self, py: Python<'_>, full: bool) -> PyResult<Array<u32>> {
        let find = if full { hss::Tree::full_gauge } else { hss::Tree::gauge_edges };
        call(py, || Array::of(find(&self.0)?.iter().map(|edge| edge.0)))
    }

    /// The surfaces and, unless the first failure is to `stop` the call, the place and kind of each.
    fn surfaces(
        &self,
        py: Python<'_>,
        cycles: Csr,
        shrink: &str,
        weights: Weighing,
        internal: bool,
        stop: bool,
    ) -> PyResult<(Csr, Vec<(usize, String)>)> {
        call(py, || {
            let levels = [("none", Shrink::None), ("local", Shrink::Local), ("exact", Shrink::Exact)];
            let shrink = choose("shrink", shrink, &levels)?;
            let options = SolveOptions::new().shrink(shrink).weights(weights.weights()?).internal(internal);
            let cycles = chains(&cycles, Edge)?;
            let (surfaces, failures) = match stop {
                true => (self.0.surfaces(&cycles, &options)?, Vec::new()),
                false => self.0.surfaces_or_failures(&cycles, &options)?,
            };
            Ok((of_faces(Ok(surfaces))?, collect(failures.into_iter().map(|(i, kind)| Ok((i, name(kind)))))?))
        })
    }

    fn thicken(&self, py: Python<'_>, cuts: Csr) -> PyResult<Csr> {
        call(py, || of_edges(self.0.thicken(&chains(&cuts, Face)?)))
    }

    fn jumps(&self, py: Python<'_>, cuts: Csr) -> PyResult<Vec<Array<i64>>> {
        call(py, || jumps(self.0.jumps(&chains(&cuts, Face)?)))
    }
}
