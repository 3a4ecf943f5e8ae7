//! The basis of an antiperiodic domain: odd fields of its twofold domain.
//!
//! Each thick cut less its twin is odd, and together they span all odd fields without curl, apart from gradients.

use super::choice::Classes;
use super::duals::{Duals, reduced, sum_round};
use super::{Bases, Basis, BasisOptions};
use crate::algebra::chain::{Chains, Edge, Term};
use crate::algebra::sparse::{self, Sparse};
use crate::conductor::{Conductors, Direction};
use crate::domain::{Domain, twins};
use crate::runtime::counted::Counted;
use crate::runtime::error::{Result, error};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::skeleton::Frame;

pub(crate) struct OddBasis {
    /// On the inner edges of the twofold domain. Times its scale, each is 1 round its loop and 0 round the others.
    pub fields: Vec<Sparse>,
    pub scales: Vec<f64>,
    /// Each of the caller's loops less its twin. An odd field sums round that to twice its circulation.
    pub given: Vec<Sparse>,
    labels: Vec<Option<usize>>,
    directions: Vec<Direction>,
}

impl OddBasis {
    /// `count` is the antiperiodic b₁. The loops are chosen in the same order as for any basis.
    pub fn new(twofold: &Counted<Bases>, count: usize, options: &BasisOptions, run: &Run) -> Result<Self> {
        let domain = &*twofold.subdomain.domain;
        let names = domain.names();
        let conductors = Conductors::new(&twofold.subdomain, options.description())?;
        let whole = Basis::new(twofold, &BasisOptions::new().shrink(options.level()), run)?;
        let ids = &domain.complex().edge_ids;
        let odd =
            |cut: &Sparse| Ok(reduced(sparse::add(cut, -1, &sparse::combine(cut, |edge| [ids.twin(edge).pair()])?)?));
        let mut duals = Duals::new(memory::try_collect(whole.inner_thick_cuts(run)?.iter().map(odd))?);
        let dependent = |name: String| {
            let reason = "with antiperiodic sides, its current is zero or follows from those before it";
            error!(Argument, "it cannot be part of a basis (of {count} loops): {reason}").about(name)
        };

        let mut labels = Vec::new();
        for (i, round) in options.loops.iter().flat_map(|loops| loops.iter()).enumerate() {
            if !duals.take(&less_twin(domain, round).map_err(|error| error.about(names.basis_loop(i)))?)? {
                return Err(dependent(names.basis_loop(i)));
            }
            labels.try_push(None)?;
        }
        let n_given = labels.len();
        for (port, (conductor, round)) in (0..).zip(conductors.port_loops(run)?) {
            if !duals.take(&round)? {
                return Err(dependent(names.port(port)));
            }
            labels.try_push(Some(conductor as usize))?;
        }
        let n_fixed = labels.len();
        let take = |rims: &[Sparse]| memory::try_collect(rims.iter().map(|rim| Ok(duals.take(rim)?.into())));
        let sections = conductors.sections(count - n_fixed, take, run)?;
        if duals.loops.len() < count {
            whole.inner_loops(run)?.iter().try_for_each(|round| duals.take(round).map(drop))?;
        }
        let mut order = memory::collect(0..count)?;
        order[n_fixed..][..sections.len()].sort_unstable_by_key(|&turn| (sections[turn - n_fixed].conductor, turn));
        let sections = memory::collect(order[n_fixed..].iter().filter_map(|&turn| sections.get(turn - n_fixed)))?;
        labels.try_extend((0..count - n_fixed).map(|k| sections.get(k).map(|section| section.conductor as usize)))?;
        let (directions, backwards) = conductors.directions(&sections, run)?;

        let mut this = Self { fields: Vec::new(), scales: Vec::new(), given: Vec::new(), labels, directions };
        for (i, turn) in order.into_iter().enumerate() {
            let wanted =
                if i < n_given { 2 } else { 1 - 2 * i64::from(i >= n_fixed && backwards.contains(&(i - n_fixed))) };
            let found = sum_round(&duals.loops[turn], &duals.fields[turn])?;
            let (factor, divisor) =
                if wanted % found == 0 { (wanted / found, 1) } else { (wanted * found.signum(), found.abs()) };
            this.fields.try_push(sparse::add(&[], factor, &duals.fields[turn])?)?;
            this.scales.try_push(1.0 / divisor as f64)?;
        }
        duals.loops.truncate(n_given);
        Ok(Self { given: duals.loops, ..this })
    }

    /// The fields without their scales, on the caller's edges.
    fn chains(&self, twofold: &Domain) -> Result<Chains<Edge>> {
        let mut chains = Chains::new();
        for field in twofold.complex().edge_ids.export_fields::<Edge>(&self.fields)?.iter() {
            let own = field.iter().copied().filter(|term| (term.index.0 as usize) < twofold.mesh.edge_count() / 2);
            chains.push(&memory::collect(own)?)?;
        }
        Ok(chains)
    }
}

impl Basis {
    /// The basis of an antiperiodic domain, from its `twofold` one.
    pub(crate) fn antiperiodic(bases: &Counted<Bases>, twofold: &Domain, odd: OddBasis, run: &Run) -> Result<Self> {
        let chains = odd.chains(twofold)?;
        let OddBasis { scales, labels, directions, .. } = odd;
        let frame = Frame { cocycles: Vec::new(), loops: Vec::new(), generators: Vec::new(), owners: Vec::new() };
        let top = Counted::clone(bases.top(run)?);
        let choice = Classes { top, frame: Counted::new(frame)?, given: Vec::new(), labels, directions };
        let mut basis = Self::with_choice(bases, choice, &BasisOptions::new(), run);
        basis.odd_fields = Some((chains, scales));
        Ok(basis)
    }
}

/// A caller's chain less its twin, which must be a cycle.
fn less_twin(twofold: &Domain, chain: &[Term<Edge>]) -> Result<Sparse> {
    let count = twofold.mesh.edge_count() / 2;
    let edges = twofold
        .names()
        .checked("edge", &memory::collect(chain.iter().map(|term| term.index))?, count)
        .and_then(memory::collect)?;
    let both = edges.into_iter().zip(chain).flat_map(|(edge, term)| {
        let [own, twin] = twins(edge, count).map(Edge);
        [Term::new(own, term.coefficient), Term::new(twin, term.coefficient.saturating_neg())]
    });
    twofold.inner_cycle(&memory::collect(both)?)
}
