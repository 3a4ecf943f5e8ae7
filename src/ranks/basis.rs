//! A basis on several ranks. Rank 0 chooses its classes on the joint, as one rank does on the top of its hierarchy.

use super::conductors::Conductors;
use super::part::Part;
use super::pinch::pinch;
use super::team::{Team, common, unsupported};
use super::tree::DistributedTree;
use super::{cuts, turns};
use crate::algebra::chain::{Chains, Edge, Face};
use crate::algebra::sparse::{self, Sparse};
use crate::basis::{self, BasisOptions, Bound, Jump};
use crate::conductor::Direction;
use crate::mesh::Mesh;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::{Run, Stage};
use crate::shrink::{Shrink, inner_weights};
use crate::skeleton::Adaptation;
use crate::tree::{Tree, TreeOptions};
use std::sync::OnceLock;

/// As a [`Basis`](crate::Basis), on a [`DistributedTree`]. Every rank gets b₁ chains, of which some may be empty.
pub struct DistributedBasis {
    tree: DistributedTree,
    pub(super) thick_cuts: Vec<Sparse>,
    labels: Vec<Option<usize>>,
    directions: Vec<Direction>,
    /// Those of the inner faces, if cuts are to be shrunk.
    weights: Option<Vec<f64>>,
    threads: usize,
    cuts: OnceLock<Vec<Sparse>>,
}

impl DistributedTree {
    /// Finds the thick cuts; the cuts wait until they are asked for. All ranks give the same options, apart from their
    /// own weights and their own edges of each loop. Exact shrinking, bounds and unpaired cuts are refused.
    pub fn basis(&self, options: &BasisOptions) -> Result<DistributedBasis> {
        self.team().together(|| DistributedBasis::new(self, options))
    }

    /// [`DistributedBasis::cuts`] of the basis for these options.
    pub fn cuts(&self, options: &BasisOptions) -> Result<Chains<Face>> {
        self.basis(options)?.cuts()
    }

    /// [`DistributedBasis::cuts`] and [`DistributedBasis::labels`] of the basis for these options.
    pub fn conductor_cuts(&self, options: &BasisOptions) -> Result<(Chains<Face>, Vec<Option<usize>>)> {
        self.basis(options).and_then(|basis| Ok((basis.cuts()?, basis.labels)))
    }

    /// [`DistributedBasis::thick_cuts`] of the basis for these options.
    pub fn thick_cuts(&self, options: &BasisOptions) -> Result<Chains<Edge>> {
        self.basis(options)?.thick_cuts()
    }
}

impl DistributedBasis {
    fn new(tree: &DistributedTree, options: &BasisOptions) -> Result<Self> {
        let (team, part, joint, level) = (tree.team(), &tree.0.part, &tree.0.joint, options.level());
        let (no_loops, wanted) =
            (Chains::new(), memory::collect(options.directions.as_flattened().iter().map(|x| x.to_bits()))?);
        let loops = options.loops.unwrap_or(&no_loops);
        team.same(
            "shrinking, conductors, directions and number of loops",
            (level as u8, options.conductors, wanted, loops.len()),
        )?;
        for (is_asked, what) in [
            (level == Shrink::Exact, "exact shrinking"),
            (options.largest_coefficient != Bound::None, "a bound on the coefficients"),
            (options.unpaired, "a basis of unpaired cuts"),
        ] {
            is_asked.then(|| unsupported(what)).map_or(Ok(()), Err)?;
        }
        let (run, weights) =
            (tree.run(options.threads, options.progress), inner_weights(part.domain(), options.weights)?);
        run.report(Stage::Basis, 0.0)?;

        let (b1, names) = (tree.betti()[1], tree.mesh().names());
        let (mut frame, mut labels, mut directions) = (joint.hierarchy.frame()?, memory::filled(b1, None)?, Vec::new());
        if !loops.is_empty() || !options.conductors.is_empty() || !options.directions.is_empty() {
            let (mut basis, (shares, faults)) = (Adaptation::new(&frame)?, part.cycles(loops)?);
            if let Some((i, fault)) = faults.into_iter().enumerate().find_map(|(i, fault)| Some((i, fault?))) {
                return Err(fault.about(names.basis_loop(i)));
            }
            for (i, cycle) in joint.gather(part, &shares)?.iter().enumerate().filter(|_| team.rank() == 0) {
                if let Some(misfit) = basis.take(joint.hierarchy.project(cycle)?)? {
                    return Err(common(basis::refusal(names, &misfit, b1).about(names.basis_loop(i))));
                }
            }
            let take = |rims: &[Sparse]| {
                let rims = joint.gather(part, rims)?;
                let taken = rims
                    .iter()
                    .filter(|_| team.rank() == 0)
                    .map(|rim| Ok(basis.take(joint.hierarchy.project(rim)?)?.is_none().into()));
                team.proclaim(memory::try_collect(taken)?.iter().copied())
            };
            let conductors = Conductors::new(tree, options.conductors, options.directions)?;
            let (sections, own) = (conductors.sections(b1 - loops.len(), take, &run)?, loops.len() as u32);
            let mut order = memory::collect((0..own).map(|i| (i, i)))?;
            order.try_extend((own..).zip(&sections).map(|(turn, section)| (turn, own + section.conductor)))?;
            order.sort_unstable_by_key(|&(turn, owner)| (owner, turn));
            frame = basis.finish(if team.rank() == 0 { &order } else { &[] })?;

            let sections =
                memory::collect(order[loops.len()..].iter().map(|&(turn, _)| &sections[(turn - own) as usize]))?;
            labels[loops.len()..]
                .iter_mut()
                .zip(&sections)
                .for_each(|(label, section)| *label = Some(section.conductor as usize));
            let backwards;
            (directions, backwards) = conductors.directions(&sections, &run)?;
            for i in backwards.into_iter().map(|i| loops.len() + i).filter(|_| team.rank() == 0) {
                frame.cocycles[i].iter_mut().chain(&mut frame.loops[i]).for_each(|term| term.1 = -term.1);
            }
        }
        let mut thick_cuts = joint.pull_back(team, frame, level == Shrink::Local, &run)?;
        run.report(Stage::Basis, 1.0)?;
        if level == Shrink::Local {
            run.report(Stage::Shrink, 0.0)?;
            thick_cuts = turns::shrink_edges(part, thick_cuts, &run)?;
            run.report(Stage::Shrink, 1.0)?;
        }
        options.warn_of_signs(names, &directions)?;
        let (weights, threads) = ((level == Shrink::Local).then_some(weights), run.threads);
        Ok(Self { tree: tree.clone(), thick_cuts, labels, directions, weights, threads, cuts: OnceLock::new() })
    }

    /// This rank's mesh. It is not collective.
    pub fn mesh(&self) -> &Mesh {
        self.tree.mesh()
    }

    /// As [`Basis::thick_cuts`](crate::Basis::thick_cuts).
    pub fn thick_cuts(&self) -> Result<Chains<Edge>> {
        self.call("thick cuts", |part| Chains::from_vectors(part.outer_edges(&self.thick_cuts)?))
    }

    /// As [`Basis::cuts`](crate::Basis::cuts), but refused wherever the boundary or the rim of Γ is pinched.
    pub fn cuts(&self) -> Result<Chains<Face>> {
        self.call("cuts", |part| {
            let cuts = self.team().cached(&self.cuts, || {
                if let Some(vertex) = pinch(part)?.filter(|_| !self.thick_cuts.is_empty()) {
                    fail!(
                        Unsupported,
                        "cuts are not available on several ranks where the boundary is pinched, as at {}; use \
                         thick cuts",
                        part.complex().vertex_name(vertex)
                    );
                }
                cuts::thin(part, &self.thick_cuts, self.weights.as_deref(), &self.run())
            })?;
            Chains::from_vectors(part.outer_faces(cuts)?)
        })
    }

    /// As [`Basis::jumps`](crate::Basis::jumps), in ghost cells too.
    pub fn jumps(&self) -> Result<Vec<Vec<Jump>>> {
        self.call("jumps", |part| {
            let (whole, data) = (self.mesh().complex(), &part.mesh.data);
            let mut chosen = memory::zeros::<bool>(whole.n_cells())?;
            part.complex().cell_ids.iter().for_each(|&cell| chosen[cell as usize] = true);
            let ghosts = data.sharing.cells.count(self.team(), |cell| chosen[cell as usize].into())?;
            ghosts.iter().for_each(|term| chosen[term.0 as usize] = true);
            let chosen = memory::collect(whole.cell_ids.iter().map(|&cell| chosen[cell as usize]))?;
            let seen = Tree::unexamined(self.mesh(), &TreeOptions { cells: Some(&chosen), ..TreeOptions::new() })?;
            let inner = |cut: &Sparse| sparse::combine(cut, |edge| Some(seen.complex().edge_ids.inner(edge)?.pair()));
            let thick_cuts = memory::try_collect(part.outer_edges(&self.thick_cuts)?.iter().map(inner))?;
            basis::of_thick_cuts(&seen.domain, &thick_cuts, &self.run())
        })
    }

    /// As [`Basis::labels`](crate::Basis::labels). It is not collective.
    pub fn labels(&self) -> &[Option<usize>] {
        &self.labels
    }

    /// As [`Basis::directions`](crate::Basis::directions). It is not collective.
    pub fn directions(&self) -> &[Direction] {
        &self.directions
    }

    pub(crate) fn team(&self) -> Team<'_> {
        self.tree.team()
    }

    fn run(&self) -> Run<'static> {
        Run::new(self.threads, || 1, None)
    }

    fn call<T>(&self, name: &str, body: impl FnOnce(&Part) -> Result<T>) -> Result<T> {
        self.team().together(|| {
            self.team()
                .same("basis", (name, self.thick_cuts.len(), self.weights.is_some(), self.cuts.get().is_some()))?;
            body(&self.tree.0.part)
        })
    }
}

impl std::fmt::Debug for DistributedBasis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("DistributedBasis").field("labels", &self.labels).field("directions", &self.directions).finish()
    }
}
