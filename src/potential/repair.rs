//! Makes sampled fluxes solenoidal by the least change.
//!
//! The chosen cells and the components of the boundary are the nodes of a network, and the faces that may carry
//! flux are its arcs. Conjugate gradients find the least-squares correction. What they leave is then swept along
//! a spanning forest to its roots, where it cancels, so the result does not depend on how far they converged.

use super::Potentials;
use crate::algebra::chain::{Cell, NONE};
use crate::algebra::graph::OwnedGraph;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::options::options;
use crate::runtime::run::{Run, Stage};

options! {
    /// Options of [`Tree::repair_flux`](crate::Tree::repair_flux). With neither cells nor regions, the current may flow in the whole domain.
    RepairOptions {
        /// Cells in which the current may flow.
        cells: &'a [Cell],
        /// The tags of further such cells.
        regions: &'a [i32],
    }
    optional {}
}

impl Potentials {
    pub fn repair_all(&self, flux: &mut [f64], options: &RepairOptions, run: &Run) -> Result<Vec<f64>> {
        let n_fields = self.count_fields(flux)?;
        let chosen = self.conducting_cells(options)?;
        let fields = flux.chunks_mut(self.mesh().face_count().max(1));
        let changes = run.map(fields.enumerate(), |(field, flux)| {
            run.report(Stage::Repair, field as f64 / n_fields as f64)?;
            self.repair(flux, &chosen, run).map_err(|error| error.about(self.field_name(field)))
        })?;
        run.report(Stage::Repair, 1.0)?;
        Ok(changes)
    }

    /// By inner cell.
    fn conducting_cells(&self, options: &RepairOptions) -> Result<Vec<bool>> {
        let (mesh, complex) = (self.mesh(), self.complex());
        if options.cells.is_empty() && options.regions.is_empty() {
            return memory::filled(complex.n_cells(), true);
        }
        let mut named = memory::copied(options.cells)?;
        options.regions.iter().try_for_each(|&tag| named.try_extend(mesh.group_cells(tag)?))?;
        let mut inner = memory::filled(mesh.cell_count(), NONE)?;
        (0..).zip(&complex.cell_ids).for_each(|(c, &outer)| inner[outer as usize] = c);
        let mut chosen = memory::zeros(complex.n_cells())?;
        for cell in &named {
            match inner.get(cell.0 as usize) {
                None => return Err(mesh.names().out_of_range("cell", cell.0, inner.len(), named.iter().map(|c| c.0))),
                Some(&NONE) => fail!(Argument, "{} lies outside the tree's regions", mesh.names().cell(cell.0)),
                Some(&c) => chosen[c as usize] = true,
            }
        }
        Ok(chosen)
    }

    fn repair(&self, flux: &mut [f64], chosen: &[bool], run: &Run) -> Result<f64> {
        let (complex, largest) = (self.complex(), self.largest_flux(flux)?);
        if largest == 0.0 {
            return Ok(0.0);
        }
        // This keeps the squares in range.
        let unit = sparse::power_of_two(largest);
        let network = Network::new(self, flux, chosen)?;
        let mut x = memory::collect(network.faces.iter().map(|&face| self.flux_at(flux, face) / unit))?;
        network.project(&mut x, run)?;
        network.sweep(&mut x)?;

        let (mut repaired, mut change, mut size) = (network.faces.iter().zip(x).peekable(), 0.0, 0.0);
        for face in 0..complex.n_faces() as u32 {
            let (old, outer) = (self.flux_at(flux, face) / unit, complex.face_ids.outer(face));
            let new = repaired.next_if(|arc| *arc.0 == face).map_or(0.0, |arc| arc.1);
            (change, size) = (change + (new - old) * (new - old), size + old * old);
            flux[outer.index()] = outer.apply(new * unit) + 0.0;
        }
        Ok(f64::sqrt(change / size))
    }
}

struct Network {
    /// The face of each arc, ascending.
    faces: Vec<u32>,
    graph: OwnedGraph,
    /// Further sums over arcs that must vanish: the closed surfaces that pinches and Γ hide from the nodes.
    cycles: Vec<Sparse>,
}

impl Network {
    fn new(service: &Potentials, flux: &[f64], chosen: &[bool]) -> Result<Self> {
        let complex = service.complex();
        // The components of the boundary come first, so that they become the roots.
        let shells = service.system.domain.shells()?;
        let mut outside = memory::filled(complex.n_faces(), NONE)?;
        for (shell, faces) in (0..).zip(shells.iter()) {
            faces.iter().filter(|f| service.flux_at(flux, f.id()) != 0.0).for_each(|f| outside[f.index()] = shell);
        }
        let mut nodes = shells.len() as u32;
        let node_of = memory::collect(chosen.iter().map(|&chosen| {
            nodes += u32::from(chosen);
            if chosen { nodes - 1 } else { NONE }
        }))?;
        let (mut faces, mut arcs) = (Vec::new(), Vec::new());
        for (face, cells) in (0..).zip(&complex.face_cells) {
            let ends = cells.map(|cell| node_of.get(cell as usize).copied().unwrap_or(outside[face as usize]));
            if !ends.contains(&NONE) {
                faces.try_push(face)?;
                arcs.try_push(ends)?;
            }
        }
        let on_arcs = |&(face, k): &(u32, i64)| Some((faces.binary_search(&face).ok()? as u32, k));
        let cycles =
            service.system.missed_cycles()?.iter().map(|cycle| memory::collect(cycle.iter().filter_map(on_arcs)));
        let mut cycles = memory::try_collect(cycles)?;
        cycles.retain(|cycle| !cycle.is_empty());
        Ok(Self { faces, graph: OwnedGraph::new(nodes as usize, arcs)?, cycles })
    }

    /// The source of each node and then the sum over each cycle: A x.
    fn sources(&self, x: &[f64], out: &mut [f64]) {
        let graph = self.graph.view();
        let of_nodes = graph.stars.iter().map(|star| star.iter().map(|arc| arc.apply(x[arc.index()])).sum());
        let of_cycles = self.cycles.iter().map(|cycle| cycle.iter().map(|&(arc, k)| k as f64 * x[arc as usize]).sum());
        out.iter_mut().zip(of_nodes.chain(of_cycles)).for_each(|(out, source)| *out = source);
    }

    /// Aᵀ p.
    fn spread(&self, p: &[f64], out: &mut [f64]) {
        let graph = self.graph.view();
        out.iter_mut().zip(graph.arcs).for_each(|(out, &[tail, head])| *out = p[tail as usize] - p[head as usize]);
        for (cycle, p) in self.cycles.iter().zip(&p[graph.nodes()..]) {
            cycle.iter().for_each(|&(arc, k)| out[arc as usize] += k as f64 * p);
        }
    }

    /// Moves `x` to the nearest point with A x = 0, by conjugate gradients on A Aᵀ scaled by its diagonal.
    fn project(&self, x: &mut [f64], run: &Run) -> Result<()> {
        let graph = self.graph.view();
        let squares = self.cycles.iter().map(|cycle| cycle.iter().map(|term| (term.1 as f64).powi(2)).sum());
        let diagonal = graph.stars.iter().map(|star| star.len().max(1) as f64).chain(squares);
        let scale = memory::collect(diagonal.map(f64::recip))?;
        let (mut residual, mut direction) = (memory::zeros(scale.len())?, memory::zeros::<f64>(scale.len())?);
        let mut step = memory::zeros::<f64>(x.len())?;
        // The sweep does not mend the cycles, so with those the iteration goes on to rounding level.
        let reduction = if self.cycles.is_empty() { 1e-18 } else { 0.0 };
        let (mut enough, mut last) = (1e-30 * x.iter().map(|x| x * x).sum::<f64>(), f64::INFINITY);
        for iteration in 0..2 * scale.len() + 100 {
            self.sources(x, &mut residual);
            let norm: f64 = residual.iter().zip(&scale).map(|(r, scale)| r * r * scale).sum();
            enough = enough.max(if iteration == 0 { reduction * norm } else { 0.0 });
            if norm <= enough {
                break;
            }
            direction.iter_mut().zip(&residual).zip(&scale).for_each(|((p, r), s)| *p = r * s + norm / last * *p);
            self.spread(&direction, &mut step);
            let length: f64 = step.iter().map(|step| step * step).sum();
            if length == 0.0 {
                break;
            }
            x.iter_mut().zip(&step).for_each(|(x, step)| *x -= norm / length * step);
            last = norm;
            run.poll()?;
        }
        Ok(())
    }

    /// From the leaves inwards, lets each node's arc to its parent take up the node's source.
    fn sweep(&self, x: &mut [f64]) -> Result<()> {
        let graph = self.graph.view();
        for (entry, node) in graph.forest(|_| true)?.steps().rev() {
            let others = graph.stars.row(node).iter().filter(|arc| arc.id() != entry.id());
            x[entry.index()] = entry.apply(others.map(|arc| arc.apply(x[arc.index()])).sum());
        }
        Ok(())
    }
}
