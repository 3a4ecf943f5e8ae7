//! The basis that a caller holds. Each part is computed once, from one choice of classes.

use super::bound::Bounded;
use super::cavities::Cavities;
use super::choice::Classes;
use super::{Bases, BasisOptions, Bound, Jump, Part, jumps};
use crate::algebra::chain::{Chains, Edge, Face};
use crate::algebra::sets::Marks;
use crate::algebra::sparse::{self, Sparse};
use crate::conductor::Direction;
use crate::domain::{Domain, Service};
use crate::mesh::Mesh;
use crate::ranks::Subdomain;
use crate::runtime::counted::Counted;
use crate::runtime::error::{Result, fail, unsupported};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::{Run, Stage};
use crate::shrink::{Effort, Shrink, UnitCosts, Weights, inner_weights, shorten_loops, shrink_all};
use std::sync::OnceLock;

/// Cuts, thick cuts and loops that belong together, b₁ of each. Loop i crosses cut i once along its normal, and thick
/// cut i sums to 1 round it. For the other cuts both are 0. Any number of threads may use one basis at the same time.
///
/// ```
/// use hss::{BasisOptions, Mesh, MeshOptions, Shape, Tree, TreeOptions};
///
/// // A ring of three prisms.
/// let cells = [0, 1, 2, 3, 4, 5, 3, 4, 5, 6, 7, 8, 6, 7, 8, 0, 1, 2];
/// let mesh = Mesh::new(9, None, &cells, &MeshOptions::new().shape(Shape::Prism))?;
/// let basis = Tree::new(&mesh, &TreeOptions::new())?.basis(&BasisOptions::new())?;
/// assert_eq!([basis.cuts()?[0].len(), basis.thick_cuts()?[0].len(), basis.loops()?[0].len()], [1, 3, 3]);
/// # Ok::<(), hss::Error>(())
/// ```
pub struct Basis {
    pub(super) bases: Counted<Bases>,
    pub(super) choice: Classes,
    pub(super) level: Shrink,
    pub(super) bound: Bound,
    pub(super) unpaired: bool,
    /// The weight of each face, by inner index. It is empty for unit weights.
    pub(super) weights: Vec<f64>,
    threads: usize,
    /// The cuts, or the refusal that says why they do not pair with the loops.
    pub(super) cuts: OnceLock<Result<Bounded>>,
    thick_cuts: OnceLock<Bounded>,
    loops: OnceLock<Vec<Sparse>>,
    cavities: OnceLock<Cavities>,
    /// All that an antiperiodic domain has.
    pub(super) odd_fields: Option<(Chains<Edge>, Vec<f64>)>,
}

impl Basis {
    /// Chooses the classes, and leaves the parts until they are asked for.
    pub(crate) fn new(bases: &Counted<Bases>, options: &BasisOptions, run: &Run) -> Result<Self> {
        run.report(Stage::Basis, 0.0)?;
        if options.unpaired && options.chooses_loops() {
            fail!(Argument, "unpaired cuts cannot be matched to loops or conductors");
        }
        if options.largest_coefficient == Bound::AtMost(0) {
            fail!(Argument, "the largest coefficient must be at least 1");
        }
        let domain = &*bases.subdomain.domain;
        let weights = match options.weights {
            Weights::Unit => Vec::new(),
            _ if !has_cuts(domain)? => Vec::new(),
            weights => inner_weights(domain.tiling()?, weights)?,
        };
        // While one thread builds the hierarchy, another fills the caches that shrinking and cuts will need.
        let prepare = || {
            domain.primal()?;
            if options.parts.is_none_or(|parts| parts.contains(&Part::Cuts)) && has_cuts(domain)? {
                domain.tiling()?.pinch()?;
            }
            Ok(())
        };
        if run.threads > 1 && bases.subdomain.is_large() {
            run.both(true, || bases.top(run), prepare)?;
        }
        let choice = bases.choose(options, run)?;
        run.report(Stage::Basis, 1.0)?;
        Ok(Self { weights, ..Self::with_choice(bases, choice, options, run) })
    }

    pub(super) fn with_choice(bases: &Counted<Bases>, choice: Classes, options: &BasisOptions, run: &Run) -> Self {
        Self {
            bases: Counted::clone(bases),
            choice,
            level: options.level(),
            bound: options.largest_coefficient,
            unpaired: options.unpaired,
            weights: Vec::new(),
            threads: run.threads,
            cuts: OnceLock::new(),
            thick_cuts: OnceLock::new(),
            loops: OnceLock::new(),
            cavities: OnceLock::new(),
            odd_fields: None,
        }
    }

    /// Computes some parts now. One that the domain lacks is refused only when it is asked for. On several ranks the
    /// cuts wait until then too, since any pinch refuses them.
    pub(crate) fn compute(&self, parts: &[Part], run: &Run) -> Result<()> {
        let compute = |part: Part| match part {
            _ if !parts.contains(&part) => Ok(()),
            Part::Cuts if has_cuts(self.domain())? && !self.subdomain().is_split() => {
                self.cuts_or_refusal(run).map(drop)
            }
            Part::ThickCuts => self.bounded_thick_cuts(run).map(drop),
            Part::Loops if self.domain().offers(Service::LOOPS)? => self.inner_loops(run).map(drop),
            Part::Cuts | Part::Loops => Ok(()),
        };
        let stage = if self.level == Shrink::None { Stage::Basis } else { Stage::Shrink };
        run.report(stage, 0.0)?;
        // Cuts and thick cuts are computed at the same time only if there are too few cuts to keep all threads busy.
        let side_by_side = parts.len() > 1 && self.len() < 2 * run.threads && self.subdomain().is_large();
        run.both(
            side_by_side,
            || compute(Part::Cuts),
            || compute(Part::ThickCuts).and_then(|()| compute(Part::Loops)),
        )?;
        run.report(stage, 1.0)
    }

    /// The mesh that the basis lies in.
    pub fn mesh(&self) -> &Mesh {
        &self.domain().mesh
    }

    /// A basis of H₂(Ω,∂Ω∖Γ) over the integers. The cuts hold no boundary faces, except where a single cell joins two
    /// parts of Γ. Where a pinch leaves them without matching loops, this fails and names it, unless
    /// [`BasisOptions::unpaired`] is set.
    pub fn cuts(&self) -> Result<Chains<Face>> {
        self.domain().require(Service::CUTS)?;
        self.agree("cuts")?;
        self.subdomain().outer_faces(self.inner_cuts(&self.run())?)
    }

    /// The cuts of a 2D domain that is an oriented manifold: paths of edges, which loop i crosses from right to left.
    /// Each piece is seen from +z if its first cell lies level, and else so that this cell runs anticlockwise.
    pub fn cut_paths(&self) -> Result<Chains<Edge>> {
        self.domain().require(Service::CUT_PATHS)?;
        self.domain().tiling()?.complex().face_ids.export_all(self.inner_cuts(&self.run())?)
    }

    /// The rims of [`Self::cuts`]: cycles on the boundary whose surfaces are a basis of H₂(Ω,∂Ω). This fails where a
    /// rim does not fix its cut: with Γ, and in a domain with a closed surface that parts nothing from the rest.
    pub fn rims(&self) -> Result<Chains<Edge>> {
        self.domain().complex().outer_edges(&self.inner_rims(&self.run())?)
    }

    /// A basis of H¹(Ω,Γ) over the integers: fields on the edges, free of curl and zero on Γ.
    pub fn thick_cuts(&self) -> Result<Chains<Edge>> {
        let (chains, scales) = self.fields()?;
        if let Some(place) = scales.iter().position(|&scale| scale != 1.0) {
            let name = self.domain().names().cut(place);
            let reason = "has fractions, since a current divides between antiperiodic sides";
            return Err(unsupported!(Undefined, "thick {name} {reason}; ask the basis for its fields"));
        }
        Ok(chains)
    }

    /// Thick cuts with real values, which every domain has: field i is chain i times scale i. The scales are 1 except
    /// with antiperiodic faces, where an end ring needs halves.
    pub fn fields(&self) -> Result<(Chains<Edge>, Vec<f64>)> {
        if let Some((chains, scales)) = &self.odd_fields {
            return Ok((Chains::from_chains(chains.iter())?, memory::copied(scales)?));
        }
        self.agree("thick cuts")?;
        let chains = self.subdomain().outer_edge_fields(self.inner_thick_cuts(&self.run())?)?;
        Ok((chains, memory::filled(self.len(), 1.0)?))
    }

    /// The jumps of each thick cut, by ascending cell and corner. In each cell their differences are the thick cut.
    pub fn jumps(&self) -> Result<Vec<Vec<Jump>>> {
        self.domain().require(Service::JUMPS)?;
        self.agree("jumps")?;
        let run = &self.run();
        self.subdomain()
            .with_ghosts(self.inner_thick_cuts(run)?, |domain, cuts| jumps::of_thick_cuts(domain, cuts, run))
    }

    /// A basis of H₁(Ω,Γ), apart from its [torsion](crate::Tree::torsion): cycles, or paths that end on Γ.
    pub fn loops(&self) -> Result<Chains<Edge>> {
        self.domain().require(Service::LOOPS)?;
        self.domain().complex().outer_edges(self.inner_loops(&self.run())?)
    }

    /// For each loop, the place in [`BasisOptions::conductors`] of the conductor that it encircles. A loop round
    /// several, as where they touch, counts for the first. The caller's own loops have no label.
    pub fn labels(&self) -> &[Option<usize>] {
        &self.choice.labels
    }

    /// For each conductor, the way in which a positive current through its loop runs.
    pub fn directions(&self) -> &[Direction] {
        &self.choice.directions
    }

    /// For each cut, the least largest coefficient that its class allows, and a loop of cells that proves it. The loop
    /// is given by the faces that it crosses. Round its L faces the cut sums to more than (least − 1) L, so that is
    /// where a finer mesh would help. Where the least is 1, the loop is empty.
    pub fn cut_bottlenecks(&self) -> Result<(Vec<u32>, Chains<Face>)> {
        let run = self.run();
        let domain = self.domain();
        domain.require(Service::BOTTLENECKS)?;
        domain.require(Service::CUTS)?;
        let (least, loops) = self.bounded_cuts(&run)?.bottlenecks(domain.dual(), &self.face_costs()?, &run)?;
        Ok((least, domain.complex().outer_faces(&loops)?))
    }

    /// As [`Self::cut_bottlenecks`], for the thick cuts and with loops of edges.
    pub fn thick_cut_bottlenecks(&self) -> Result<(Vec<u32>, Chains<Edge>)> {
        let run = self.run();
        let domain = self.domain();
        domain.require(Service::BOTTLENECKS)?;
        let (least, loops) =
            self.bounded_thick_cuts(&run)?.bottlenecks(domain.primal()?, &UnitCosts(Marks::none()), &run)?;
        Ok((least, domain.complex().outer_edges(&loops)?))
    }

    /// A basis of H²(Ω,Γ) over the integers: b₂ fields of flux that have no source in any cell and vanish on Γ, but
    /// have no vector potential. As a rule each is a thin tube from a cavity to the outside.
    pub fn tubes(&self) -> Result<Chains<Face>> {
        self.domain().complex().face_ids.export_fields(&self.cavities()?.tubes)
    }

    /// A basis of H₂(Ω,Γ), apart from torsion: surfaces that are closed or end on Γ. The flux of tube i through
    /// surface i is 1, and through the others 0.
    pub fn closed_surfaces(&self) -> Result<Chains<Face>> {
        self.domain().complex().outer_faces(&self.cavities()?.surfaces)
    }

    fn cavities(&self) -> Result<&Cavities> {
        self.domain().require(Service::CAVITIES)?;
        memory::cached(&self.cavities, || {
            let run = &self.run();
            match self.bases.betti(run)?[2] {
                0 => Ok(Cavities::default()),
                _ => Cavities::new(self.domain(), self.level, run),
            }
        })
    }

    /// b₁.
    pub(super) fn len(&self) -> usize {
        self.choice.labels.len()
    }

    pub(crate) fn domain(&self) -> &Domain {
        &self.subdomain().domain
    }

    pub(crate) fn subdomain(&self) -> &Subdomain {
        &self.bases.subdomain
    }

    /// Fails unless all ranks ask the same of the same basis.
    fn agree(&self, call: &str) -> Result<()> {
        self.subdomain().team().same("basis", (call, self.len(), self.level, self.cuts.get().is_some()))
    }

    /// This rank's shares of the caller's own loops.
    pub(crate) fn given_loops(&self) -> &[Sparse] {
        &self.choice.given
    }

    pub(super) fn run(&self) -> Run<'static> {
        Run::new(self.threads, || 1, None)
    }

    pub(crate) fn inner_thick_cuts(&self, run: &Run) -> Result<&[Sparse]> {
        let complex = self.domain().complex();
        self.bounded_thick_cuts(run)?
            .within_bound("thick ", "edges", &complex.names, |edge| complex.vertex_name(complex.tail(edge)))
    }

    fn bounded_thick_cuts(&self, run: &Run) -> Result<&Bounded> {
        memory::cached(&self.thick_cuts, || {
            let mut chains = sparse::copy_all(&self.choice.frame.cocycles)?;
            let costs = UnitCosts(Marks::none());
            if self.level == Shrink::Exact {
                chains = shrink_all(self.domain().primal()?, &costs, chains, Effort::Exact, run)?;
            }
            Bounded::new(chains, self.bound, || self.domain().primal(), &costs, self.level, run)
        })
    }

    pub(crate) fn inner_loops(&self, run: &Run) -> Result<&[Sparse]> {
        let find = || {
            let Classes { frame, given, .. } = &self.choice;
            let graph = self.domain().primal()?;
            let mut loops = sparse::copy_all(given)?;
            let lifted = |i: usize| self.choice.top.hierarchy.lift(graph, frame.written_loop(i)?);
            loops.try_extend(match self.level {
                Shrink::None => run.map(given.len()..frame.loops.len(), lifted)?,
                _ => shorten_loops(graph, &frame.cocycles, given.len(), lifted, run)?,
            })?;
            Ok(loops)
        };
        Ok(memory::cached(&self.loops, find)?)
    }
}

/// True if the domain has cuts of faces, or in 2D of edges.
fn has_cuts(domain: &Domain) -> Result<bool> {
    Ok(domain.offers(Service::CUTS)? || domain.offers(Service::CUT_PATHS)?)
}

impl std::fmt::Debug for Basis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Basis").field("labels", &self.labels()).field("directions", &self.directions()).finish()
    }
}
