//! Prescribed circulations: adds to a potential the multiples of thick cuts that give them, in the same gauge.

use super::PotentialOptions;
use super::Potentials;
use crate::algebra::graph::Forest;
use crate::algebra::sparse::{self, Sparse};
use crate::basis::{Basis, BasisOptions};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::shrink::Shrink;

pub(super) struct Prescription {
    /// Dual to each other.
    loops: Vec<Sparse>,
    thick_cuts: Vec<Sparse>,
    wanted: Vec<f64>,
    gauge: Forest,
}

impl Prescription {
    pub fn new(service: &Potentials, n_fields: usize, options: &PotentialOptions, run: &Run) -> Result<Option<Self>> {
        let Some(wanted) = options.circulations else {
            if options.loops.is_some_and(|loops| !loops.is_empty()) {
                fail!(Argument, "loops are given without their circulations");
            }
            return Ok(None);
        };
        let n_loops = match options.loops {
            Some(loops) => loops.len(),
            None => service.bases.hierarchy(run)?.loops(),
        };
        if wanted.len() != n_fields * n_loops {
            fail!(Argument, "there are {} circulations for {n_fields} fields and {n_loops} loops", wanted.len());
        }
        if let Some(i) = wanted.iter().position(|x| !x.is_finite()) {
            let (field, which) = (service.field_name(i / n_loops), service.mesh().names().basis_loop(i % n_loops));
            fail!(Argument, "{field}: the circulation round {which} is {}", wanted[i]);
        }
        let basis =
            options.loops.map_or_else(BasisOptions::new, |loops| BasisOptions::new().loops(loops).shrink(Shrink::None));
        let basis = Basis::new(&service.bases, &basis, run)?;
        let loops = sparse::copy_all(&basis.inner_loops(run)?[..n_loops])?;
        let thick_cuts = sparse::copy_all(&basis.inner_thick_cuts(run)?[..n_loops])?;
        let gauge = service.system.domain.primal()?.forest(|edge| service.system.forest.has(edge))?;
        Ok(Some(Self { loops, thick_cuts, wanted: memory::copied(wanted)?, gauge }))
    }

    /// Changes one lane of `x`, which holds circulations by their positions in the plan.
    pub fn impose<const L: usize>(
        &self,
        service: &Potentials,
        field: usize,
        x: &mut [[f64; L]],
        lane: usize,
    ) -> Result<()> {
        let (graph, position) =
            (service.system.domain.primal()?, |edge: u32| service.system.plan.position[edge as usize] as usize);
        let mut added = memory::zeros::<f64>(graph.arcs.len())?;
        for ((round, cut), wanted) in
            self.loops.iter().zip(&self.thick_cuts).zip(&self.wanted[field * self.loops.len()..])
        {
            let lacking = wanted - round.iter().map(|&(edge, k)| k as f64 * x[position(edge)][lane]).sum::<f64>();
            cut.iter().for_each(|&(edge, k)| added[edge as usize] += k as f64 * lacking);
        }
        let mut level = memory::zeros::<f64>(graph.nodes())?;
        let at = |level: &[f64], node: u32| level.get(node as usize).copied().unwrap_or(0.0);
        for (arc, node) in self.gauge.steps() {
            level[node as usize] = at(&level, graph.tail(arc)) + arc.apply(added[arc.index()]);
        }
        for (edge, &[tail, head]) in (0..).zip(graph.arcs).filter(|(edge, _)| !service.system.forest.has(*edge)) {
            let value = &mut x[position(edge)][lane];
            *value += added[edge as usize] - (at(&level, head) - at(&level, tail));
            if !value.is_finite() {
                fail!(
                    Overflow,
                    "{}: the prescribed circulations are so large that they overflow",
                    service.field_name(field)
                );
            }
        }
        Ok(())
    }
}
