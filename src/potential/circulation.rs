//! Prescribed circulations: adds to a potential the multiples of thick cuts that give them, in the same gauge.

use super::PotentialOptions;
use crate::algebra::graph::Forest;
use crate::algebra::sparse::Sparse;
use crate::basis::BasisOptions;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::shrink::Shrink;
use crate::tree::Tree;

pub(super) struct Prescription {
    /// Dual to each other.
    loops: Vec<Sparse>,
    thick_cuts: Vec<Sparse>,
    wanted: Vec<f64>,
    gauge: Forest,
}

impl Prescription {
    pub fn new(tree: &Tree, n_fields: usize, options: &PotentialOptions) -> Result<Option<Self>> {
        let n_loops = options.loops.map_or(tree.betti()[1], |loops| loops.len());
        let Some(wanted) = options.circulations else {
            if options.loops.is_some() && n_loops > 0 {
                fail!(Argument, "loops are given without their circulations");
            }
            return Ok(None);
        };
        if wanted.len() != n_fields * n_loops {
            fail!(Argument, "there are {} circulations for {n_fields} fields and {n_loops} loops", wanted.len());
        }
        if let Some(i) = wanted.iter().position(|x| !x.is_finite()) {
            let (field, which) = (tree.field_name(i / n_loops), tree.mesh().names().nth(i % n_loops));
            fail!(Argument, "{field}: the circulation round loop {which} is {}", wanted[i]);
        }
        let mut basis = BasisOptions { threads: options.threads, progress: options.progress, ..BasisOptions::new() };
        if let Some(loops) = options.loops {
            basis = basis.loops(loops).shrink(Shrink::None);
        }
        let (mut loops, thick_cuts) = tree.with_frame(&basis, |frame, run| {
            let thick_cuts = crate::algebra::sparse::copy_all(&frame.cocycles[..n_loops])?;
            Ok((tree.frame_loops(frame, basis.level(), run)?, thick_cuts))
        })?;
        loops.truncate(n_loops);
        let gauge = tree.domain.primal()?.forest(|edge| tree.forest.has(edge))?;
        Ok(Some(Self { loops, thick_cuts, wanted: memory::copied(wanted)?, gauge }))
    }

    /// Changes one lane of `x`, which holds circulations by their positions in the plan.
    pub fn impose<const L: usize>(&self, tree: &Tree, field: usize, x: &mut [[f64; L]], lane: usize) -> Result<()> {
        let (graph, position) = (tree.domain.primal()?, |edge: u32| tree.plan.position[edge as usize] as usize);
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
        for (edge, &[tail, head]) in (0..).zip(graph.arcs).filter(|(edge, _)| !tree.forest.has(*edge)) {
            let value = &mut x[position(edge)][lane];
            *value += added[edge as usize] - (at(&level, head) - at(&level, tail));
            if !value.is_finite() {
                fail!(
                    Overflow,
                    "{}: the prescribed circulations are so large that they overflow",
                    tree.field_name(field)
                );
            }
        }
        Ok(())
    }
}
