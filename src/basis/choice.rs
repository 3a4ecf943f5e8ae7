//! Chooses the classes of a basis: first the caller's loops, then those round each conductor, then light ones.

use super::{Bases, BasisOptions};
use crate::algebra::chain::Chains;
use crate::algebra::sparse::Sparse;
use crate::conductor::{Conductors, Direction};
use crate::mesh::list;
use crate::ranks::Top;
use crate::runtime::counted::Counted;
use crate::runtime::error::{Error, Result, error};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::shrink::Shrink;
use crate::skeleton::{Adaptation, Dependence, Frame};
use crate::team::common;

pub(super) struct Classes {
    pub top: Counted<Top>,
    /// Its cocycles are on the edges.
    pub frame: Counted<Frame>,
    /// This rank's shares of the caller's loops, and of those round its ports.
    pub given: Vec<Sparse>,
    /// For each loop, the place of the conductor that it encircles.
    pub labels: Vec<Option<usize>>,
    /// For each conductor.
    pub directions: Vec<Direction>,
}

impl Bases {
    /// Chooses the classes on the `Top`, the coarsest form of the domain. Only rank 0 has its skeleton, so it tells the
    /// other ranks which sections it took.
    pub(super) fn choose(&self, options: &BasisOptions, run: &Run) -> Result<Classes> {
        let part = &self.subdomain;
        let names = part.domain.names();
        let top = Counted::clone(self.top(run)?);
        let small = options.level() != Shrink::None;
        let mut labels = memory::filled(top.loops, None)?;
        let conductors = Conductors::new(part, options.description())?;
        if !options.chooses_loops() {
            let default = || Counted::new(top.on_edges(part, top.hierarchy.frame()?, small, run)?);
            let frame = Counted::clone(part.team().cached(if small { &self.light } else { &self.plain }, default)?);
            return Ok(Classes { top, frame, given: Vec::new(), labels, directions: Vec::new() });
        }
        let start = top.hierarchy.frame()?;
        let mut basis = Adaptation::new(&start)?;
        let (mut given, faults) = part.cycles(options.loops.unwrap_or(&Chains::new()))?;
        if let Some((i, fault)) = faults.into_iter().enumerate().find_map(|(i, fault)| Some((i, fault?))) {
            return Err(fault.about(names.basis_loop(i)));
        }
        let n_loops = given.len();
        let ports = conductors.port_loops(run)?;
        labels.iter_mut().skip(n_loops).zip(&ports).for_each(|(label, port)| *label = Some(port.0 as usize));
        given.try_extend(ports.into_iter().map(|port| port.1))?;
        let name = |i: usize| if i < n_loops { names.basis_loop(i) } else { names.port((i - n_loops) as u32) };
        for (i, cycle) in top.project(part, &given)?.into_iter().enumerate() {
            if let Some(dependence) = basis.take(cycle)? {
                return Err(common(refusal(name, &dependence, top.loops, i >= n_loops).about(name(i))));
            }
        }
        // The other ranks hear of such a refusal here, before they count on there being no more loops than b₁.
        part.team().any(false)?;
        let take = |rims: &[Sparse]| {
            let taken = top.project(part, rims)?.into_iter().map(|rim| Ok(basis.take(rim)?.is_none().into()));
            part.team().proclaim(memory::try_collect(taken)?)
        };
        let sections = conductors.sections(top.loops - given.len(), take, run)?;

        let own = given.len() as u32;
        let mut order = memory::collect((0..own).map(|i| (i, i)))?;
        order.try_extend((own..).zip(&sections).map(|(turn, section)| (turn, own + section.conductor)))?;
        order.sort_unstable_by_key(|&(turn, owner)| (owner, turn));
        let has_top = part.team().rank() == 0;
        let mut frame = basis.finish(if has_top { &order } else { &[] })?;
        let sections = memory::collect(order[given.len()..].iter().map(|&(turn, _)| &sections[(turn - own) as usize]))?;
        for (label, section) in labels[given.len()..].iter_mut().zip(&sections) {
            *label = Some(section.conductor as usize);
        }
        let (directions, backwards) = conductors.directions(&sections, run)?;
        for i in backwards.into_iter().map(|i| given.len() + i).filter(|_| has_top) {
            frame.cocycles[i].iter_mut().chain(&mut frame.loops[i]).for_each(|term| term.1 = -term.1);
        }
        let frame = Counted::new(top.on_edges(part, frame, small, run)?)?;
        Ok(Classes { top, frame, given, labels, directions })
    }
}

/// Why a loop that the caller gave, or the loop round a port, is no part of a basis.
fn refusal(name: impl Fn(usize) -> String, dependence: &Dependence, handles: usize, is_port: bool) -> Error {
    let before = if is_port { "the loops and ports before it" } else { "the loops before it" };
    let reason = match dependence {
        Dependence::Dependent(terms) if terms.is_empty() && is_port => {
            "no current can pass it; its direction may run along its section, or it lies in a dead end".into()
        }
        Dependence::Dependent(terms) if terms.is_empty() => "it encircles nothing, so no cut crosses it".into(),
        Dependence::Dependent(terms) => {
            let terms = terms.iter().map(|&(i, k)| format!("{k} x {}", name(i as usize)));
            format!("it depends on {before}, being the sum of [{}]", list(terms))
        }
        Dependence::Multiple(k) => format!("apart from {before}, it goes {k} times round"),
    };
    error!(Argument, "it cannot be part of a basis (of {handles} loops): {reason}")
}
