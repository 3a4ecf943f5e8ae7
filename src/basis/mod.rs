//! Bases: cuts, thick cuts and loops that belong together.
//!
//! The thick cuts come first, with their loops, since they exist on every mesh and their graph is the smaller one.
//! The cuts are their images on the faces. So one choice of basis serves all three.

mod adapt;
mod choose;
mod conductors;
mod frame;
mod jumps;
mod thin;

pub use jumps::Jump;

use crate::algebra::chain::{Chains, Edge, Face};
use crate::algebra::sparse::{self, Sparse};
use crate::mesh::list;
use crate::runtime::error::{Error, Result, error, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::options::options;
use crate::runtime::run::{Run, Stage};
use crate::shrink::{FaceCosts, Shrink, UnitCosts, Weights, shorten_loops, shrink_all};
use crate::tree::Tree;
use adapt::{Adaptation, Misfit};
use frame::{Frame, Skeleton};
use std::sync::OnceLock;

options! {
    /// Options of [`Tree::cuts`], [`Tree::thick_cuts`] and [`Tree::loops`]. With equal options, cut i, thick cut i
    /// and loop i belong together: the loop crosses the cut once along its normal, and the thick cut sums to 1
    /// round it, while for the other cuts both are 0.
    BasisOptions {
        /// What a face weighs when cuts are shrunk. The choice of basis does not depend on it.
        weights: Weights<'a>,
        /// The tags of conductors that are meshed beside the tree's regions. After the caller's own loops come
        /// those round each conductor in turn.
        conductors: &'a [i32],
        /// For cuts alone: any basis of H₂(Ω,∂Ω), without regard to loops. Only at pinches can there be no other.
        unpaired: bool,
    }
    optional {
        /// How hard to make the basis small. The default is [`Shrink::Local`].
        shrink: Shrink,
        /// The first loops of the basis, such as one round each conductor. Fewer than b₁ are completed.
        loops: &'a Chains<Edge>,
    }
}

impl BasisOptions<'_> {
    pub(crate) fn level(&self) -> Shrink {
        self.shrink.unwrap_or(Shrink::Local)
    }

    fn chooses_loops(&self) -> bool {
        self.loops.is_some_and(|loops| !loops.is_empty()) || !self.conductors.is_empty()
    }
}

/// The bases that do not depend on the caller's loops.
#[derive(Default)]
pub(crate) struct Cache {
    plain: OnceLock<Frame>,
    light: OnceLock<Frame>,
}

impl Tree {
    /// A basis of H₂(Ω,∂Ω∖Γ) over the integers: b₁ cuts. They hold no boundary faces, except where a single cell
    /// joins two parts of Γ.
    ///
    /// Where a pinch leaves the cuts without matching loops, this fails and names it, unless
    /// [`BasisOptions::unpaired`] is set.
    pub fn cuts(&self, options: &BasisOptions) -> Result<Chains<Face>> {
        self.complex().outer_faces(&self.inner_cuts(options)?.0)
    }

    /// As [`Self::cuts`], with the place in [`BasisOptions::conductors`] of the conductor that each cut's loop
    /// encircles. A loop round several, as where they touch, counts for the first.
    pub fn conductor_cuts(&self, options: &BasisOptions) -> Result<(Chains<Face>, Vec<Option<usize>>)> {
        if options.unpaired {
            fail!(Argument, "unpaired cuts have no loops to label them by");
        }
        let (cuts, labels) = self.inner_cuts(options)?;
        Ok((self.complex().outer_faces(&cuts)?, labels))
    }

    /// Cycles on the boundary whose surfaces are a basis of H₂(Ω,∂Ω): the rims of [`Self::cuts`]. A cycle on
    /// the boundary fixes its surface's class only if there is no Γ.
    pub fn cut_boundaries(&self, options: &BasisOptions) -> Result<Chains<Edge>> {
        if self.domain.is_relative() {
            fail!(Unsupported, "relative to gamma a rim does not fix its cut; ask for the cuts themselves");
        }
        let rims = memory::try_collect(self.inner_cuts(options)?.0.iter().map(|cut| self.complex().rim(cut)))?;
        self.complex().outer_edges(&rims)
    }

    /// A basis of H¹(Ω,Γ) over the integers: b₁ integer fields on the edges, free of curl and zero on Γ.
    pub fn thick_cuts(&self, options: &BasisOptions) -> Result<Chains<Edge>> {
        self.with_frame(options, |frame, run| {
            if options.level() != Shrink::Exact {
                return self.complex().outer_edges(&frame.cocycles);
            }
            let local = sparse::copy_all(&frame.cocycles)?;
            self.complex().outer_edges(&shrink_all(
                self.domain.primal()?,
                &UnitCosts,
                local,
                Shrink::Exact,
                run,
                second_half,
            )?)
        })
    }

    /// A basis of H₁(Ω,Γ), apart from its [torsion](Self::torsion): b₁ cycles, or paths that end on Γ.
    pub fn loops(&self, options: &BasisOptions) -> Result<Chains<Edge>> {
        self.with_frame(options, |frame, run| {
            self.complex().outer_edges(&self.frame_loops(frame, options.level(), run)?)
        })
    }

    fn inner_cuts(&self, options: &BasisOptions) -> Result<(Vec<Sparse>, Vec<Option<usize>>)> {
        let (domain, level) = (&self.domain, options.level());
        let costs = FaceCosts::for_cuts(domain, options.weights)?;
        if options.unpaired {
            if options.chooses_loops() {
                fail!(Argument, "unpaired cuts cannot be matched to loops or conductors");
            }
            let (run, mut frame) = (self.run(options.threads, options.progress), thin::direct_cuts(domain)?);
            if level != Shrink::None {
                choose::lighten(
                    &mut frame,
                    thin::dual_skeleton(domain),
                    &FaceCosts::for_cuts(domain, Weights::Unit)?,
                    &run,
                )?;
            }
            let cuts = shrink_all(domain.dual(), &costs, frame.cocycles, level, &run, second_half)?;
            run.report(if level == Shrink::None { Stage::Basis } else { Stage::Shrink }, 1.0)?;
            return Ok((cuts, Vec::new()));
        }
        self.with_frame(options, |frame, run| {
            let cuts = run.map(frame.cocycles.iter(), |thick_cut| thin::thin(domain, thick_cut))?;
            thin::check_basis(domain, &cuts)?;
            let label = |i: usize| frame.conductors.get(i.checked_sub(frame.given)?).map(|&place| place as usize);
            let labels = memory::collect((0..cuts.len()).map(label))?;
            Ok((shrink_all(domain.dual(), &costs, cuts, level, run, second_half)?, labels))
        })
    }

    pub(crate) fn frame_loops(&self, frame: &Frame, level: Shrink, run: &Run) -> Result<Vec<Sparse>> {
        let kept = if level == Shrink::None { frame.loops.len() } else { frame.given };
        let mut loops = memory::try_collect((0..kept).map(|i| frame.written_loop(i)))?;
        if kept < frame.loops.len() {
            loops.try_extend(shorten_loops(
                self.domain.primal()?,
                &frame.cocycles,
                kept,
                |i| frame.written_loop(i),
                run,
            )?)?;
        }
        Ok(loops)
    }

    /// Finds the basis that the options ask for, and hands it to `work`.
    pub(crate) fn with_frame<R>(
        &self,
        options: &BasisOptions,
        work: impl FnOnce(&Frame, &Run) -> Result<R>,
    ) -> Result<R> {
        let run = self.run(options.threads, options.progress);
        run.report(Stage::Basis, 0.0)?;
        let shrinks = options.level() != Shrink::None;
        let lighten = |mut frame: Frame| {
            if shrinks && !frame.cocycles.is_empty() {
                choose::lighten(&mut frame, self.primal_skeleton()?, &UnitCosts, &run)?;
            }
            Ok(frame)
        };
        let mut frame = memory::cached(&self.bases.plain, || self.plain_frame())?;
        run.report(Stage::Basis, 1.0)?;
        if shrinks {
            frame = memory::cached(&self.bases.light, || lighten(frame.copy()?))?;
        }
        let result = match options.chooses_loops() {
            true => work(&lighten(self.adapted(frame, options, &run)?)?, &run)?,
            false => work(frame, &run)?,
        };
        run.report(if shrinks { Stage::Shrink } else { Stage::Basis }, 1.0)?;
        Ok(result)
    }

    fn primal_skeleton(&self) -> Result<Skeleton<'_>> {
        Ok(Skeleton {
            graph: self.domain.primal()?,
            discs: self.complex().edge_faces()?,
            n_discs: self.complex().n_faces(),
        })
    }

    fn plain_frame(&self) -> Result<Frame> {
        if self.betti()[1] == 0 {
            return Ok(Frame::default());
        }
        let frame = Frame::new(self.primal_skeleton()?, |edge| !self.domain.gamma.edges.has(edge), |_| false)?;
        if frame.cocycles.len() != self.betti()[1] {
            fail!(
                Internal,
                "{} thick cuts were found for {} handles; this is a fault in hss",
                frame.cocycles.len(),
                self.betti()[1]
            );
        }
        Ok(frame)
    }

    /// The frame whose first loops are the caller's and then the conductors'.
    fn adapted(&self, frame: &Frame, options: &BasisOptions, run: &Run) -> Result<Frame> {
        let (mut basis, mut labels) = (Adaptation::new(frame)?, Vec::new());
        for (i, cycle) in options.loops.iter().flat_map(|loops| loops.iter()).enumerate() {
            let taken = self.inner_cycle(cycle).and_then(|cycle| basis.take(cycle));
            let taken = taken.and_then(|misfit| misfit.map_or(Ok(()), |misfit| Err(self.refusal(&misfit))));
            taken.map_err(|error| error.about(self.mesh().names().basis_loop(i)))?;
        }
        for (place, &tag) in (0..).zip(options.conductors) {
            run.poll()?;
            for rim in conductors::rims(&self.domain, tag)? {
                if basis.take(rim)?.is_none() {
                    labels.try_push(place)?;
                }
            }
        }
        basis.finish(options.loops.map_or(0, Chains::len), labels)
    }

    fn refusal(&self, misfit: &Misfit) -> Error {
        let reason = match misfit {
            Misfit::Dependent(terms) if terms.is_empty() => "it encircles nothing, so no cut crosses it".into(),
            Misfit::Dependent(terms) => {
                let terms = terms.iter().map(|&(i, k)| format!("{k} x {}", self.mesh().names().basis_loop(i as usize)));
                format!("it depends on the loops before it, being the sum of [{}]", list(terms))
            }
            Misfit::Multiple(k) => format!("apart from the loops before it, it goes {k} times round"),
        };
        error!(Argument, "it cannot be part of a basis (of {} loops): {reason}", self.betti()[1])
    }
}

/// The choice of basis takes the first half of the shrinking.
fn second_half(part: f64) -> f64 {
    0.5 + part / 2.0
}
