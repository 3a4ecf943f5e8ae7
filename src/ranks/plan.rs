//! The joint's discs, eliminated. As on a mesh, the plan gives surfaces forwards and potentials backwards.
//!
//! Most discs are redundant. An elimination of the arcs tells which are needed, as a Seifert tree does on a mesh.

use crate::algebra::chain::Signed;
use crate::algebra::graph::Graph;
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::plan::{Core, Plan, Replay};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

pub(super) struct JointPlan {
    /// The disc of each column, and its arcs.
    discs: Vec<u32>,
    columns: Rows<Signed>,
    pub plan: Plan,
    core: Core,
}

impl JointPlan {
    pub fn new(graph: Graph, all_discs: &Rows<Signed>) -> Result<Self> {
        let n_discs = all_discs.len();
        let mut in_forest = memory::zeros::<bool>(graph.arcs.len())?;
        graph.forest(|_| true)?.steps().for_each(|(arc, _)| in_forest[arc.index()] = true);
        let by_arc = all_discs.transposed(graph.arcs.len())?;
        let plan = Plan::new(&by_arc, n_discs, &in_forest, |_| false)?;
        // The discs that the core needs come first, so that they are the ones to become symbols.
        let mut discs = Core::new(&plan, &by_arc, &mut Replay::new(&plan)?, |_| true)?.rows;
        discs.try_extend(
            (0..n_discs as u32).filter(|&d| (plan.position[d as usize] as usize) < plan.free_positions().start),
        )?;
        let columns = all_discs.picked(&discs)?;
        let plan = Plan::new(&columns, graph.arcs.len(), &memory::zeros(discs.len())?, |arc| in_forest[arc as usize])?;
        let core = Core::new(&plan, &columns, &mut Replay::new(&plan)?, |_| true)?;
        Ok(Self { discs, columns, plan, core })
    }

    /// Discs that a cycle bounds, if there are any.
    pub fn surface(&self, cycle: &[(u32, i64)], replay: &mut Replay) -> Result<Option<Sparse>> {
        let load = |replay: &mut Replay| cycle.iter().for_each(|&(arc, k)| replay.add(&self.plan, arc, k));
        load(replay);
        replay.run(&self.plan)?;
        if !replay.leftover.is_empty() {
            let Some(symbols) = self.core.smith.solve(&self.core.restrict(&replay.leftover)?)? else { return Ok(None) };
            load(replay);
            Core::replay_with(&self.plan, &self.columns, replay, &symbols)?;
        }
        let discs = replay.solution.iter().map(|&(column, k)| (self.discs[column as usize], k));
        replay.leftover.is_empty().then(|| sparse::gather(discs)).transpose()
    }

    /// A value for each arc that sums to `flux` round each disc, provided that there are such values.
    pub fn potential(&self, flux: &[f64]) -> Result<Vec<f64>> {
        let plan = &self.plan;
        let target = |column: u32| [flux[self.discs[column as usize] as usize]];
        let mut x = memory::zeros::<[f64; 1]>(plan.positions())?;
        let at = |arc: u32| plan.position[arc as usize] as usize;
        plan.backward(&mut x, target, |_| ());
        if !self.core.rows.is_empty() {
            let sum =
                |column: u32| self.columns.row(column).iter().map(|arc| arc.apply(x[at(arc.id())][0])).sum::<f64>();
            let mut misses = memory::collect(plan.symbols.iter().map(|&column| target(column)[0] - sum(column)))?;
            let values = self.core.smith.solve_transposed(&mut misses)?;
            self.core.rows.iter().zip(values).for_each(|(&arc, value)| x[at(arc)] = [value]);
            plan.backward(&mut x, target, |_| ());
        }
        memory::collect(plan.position.iter().map(|&position| x[position as usize][0]))
    }
}
