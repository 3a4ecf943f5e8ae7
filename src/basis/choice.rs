//! Chooses the classes of a basis: first the caller's loops, then those round each conductor, then light ones.

use super::{Bases, BasisOptions};
use crate::algebra::sets::Marks;
use crate::algebra::sparse::Sparse;
use crate::conductor::{Conductors, Direction, Section};
use crate::mesh::{Names, list};
use crate::runtime::counted::Counted;
use crate::runtime::error::{Error, Result, error};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::shrink::{Shrink, Terrain, UnitCosts, refine};
use crate::skeleton::{Adaptation, Frame, Hierarchy, Misfit};

pub(super) struct Choice {
    pub hierarchy: Counted<Hierarchy>,
    /// Its cocycles are on the edges.
    pub frame: Counted<Frame>,
    /// The caller's loops.
    pub given: Vec<Sparse>,
    /// For each loop, the place of the conductor that it encircles.
    pub labels: Vec<Option<usize>>,
    /// For each conductor.
    pub directions: Vec<Direction>,
}

impl Bases {
    pub(super) fn choose(&self, options: &BasisOptions, run: &Run) -> Result<Choice> {
        let hierarchy = Counted::clone(self.hierarchy(run)?);
        let (level, mut labels) = (options.level(), memory::filled(hierarchy.loops(), None)?);
        let conductors = Conductors::new(&self.domain, options.conductors, options.directions)?;
        if !options.chooses_loops() {
            let cache = if level == Shrink::None { &self.plain } else { &self.light };
            let frame = memory::cached(cache, || self.on_edges(hierarchy.frame()?, level, run).and_then(Counted::new))?;
            return Ok(Choice {
                hierarchy,
                frame: Counted::clone(frame),
                given: Vec::new(),
                labels,
                directions: Vec::new(),
            });
        }
        let start = hierarchy.frame()?;
        let mut basis = Adaptation::new(&start)?;
        let given =
            memory::try_collect(options.loops.iter().flat_map(|loops| loops.iter()).enumerate().map(|(i, cycle)| {
                let cycle =
                    self.domain.inner_cycle(cycle).and_then(|cycle| match basis.take(hierarchy.project(&cycle)?)? {
                        Some(misfit) => Err(refusal(self.domain.names(), &misfit, hierarchy.loops())),
                        None => Ok(cycle),
                    });
                cycle.map_err(|error| error.about(self.domain.names().basis_loop(i)))
            }))?;
        let take = |rim: &Sparse| Ok(basis.take(hierarchy.project(rim)?)?.is_none());
        let sections = conductors.sections(hierarchy.loops() - given.len(), take, run)?;

        let own = given.len() as u32;
        let mut order = memory::collect((0..own).map(|i| (i, i)))?;
        order.try_extend((own..).zip(&sections).map(|(turn, section)| (turn, own + section.conductor)))?;
        order.sort_unstable_by_key(|&(turn, owner)| (owner, turn));
        let mut frame = basis.finish(&order)?;
        let sections = memory::collect(order[given.len()..].iter().map(|&(turn, _)| &sections[(turn - own) as usize]))?;
        labels[given.len()..]
            .iter_mut()
            .zip(&sections)
            .for_each(|(label, section)| *label = Some(section.conductor as usize));
        let directions = turn_currents(&conductors, &sections, given.len(), &mut frame, run)?;
        Ok(Choice { hierarchy, frame: Counted::new(self.on_edges(frame, level, run)?)?, given, labels, directions })
    }

    /// Brings a frame from the top of the hierarchy down to the edges.
    fn on_edges(&self, mut frame: Frame, level: Shrink, run: &Run) -> Result<Frame> {
        let hierarchy = self.hierarchy(run)?;
        if level == Shrink::None || frame.cocycles.is_empty() {
            frame.cocycles = run.map(frame.cocycles.into_iter(), |cocycle| hierarchy.pull_back(cocycle))?;
            return Ok(frame);
        }
        let (graph, discs) = (self.domain.primal()?, self.domain.skeleton().discs);
        refine(hierarchy, Terrain { graph, discs, costs: &UnitCosts(Marks::none()) }, frame, run)
    }
}

/// Why a loop that the caller gave is no part of a basis.
pub(crate) fn refusal(names: &Names, misfit: &Misfit, handles: usize) -> Error {
    let reason = match misfit {
        Misfit::Dependent(terms) if terms.is_empty() => "it encircles nothing, so no cut crosses it".into(),
        Misfit::Dependent(terms) => {
            let terms = terms.iter().map(|&(i, k)| format!("{k} x {}", names.basis_loop(i as usize)));
            format!("it depends on the loops before it, being the sum of [{}]", list(terms))
        }
        Misfit::Multiple(k) => format!("apart from the loops before it, it goes {k} times round"),
    };
    error!(Argument, "it cannot be part of a basis (of {handles} loops): {reason}")
}

/// Gives each conductor's current its direction. `sections` belong to the frame's loops from `first` on.
fn turn_currents(
    conductors: &Conductors,
    sections: &[&Section],
    first: usize,
    frame: &mut Frame,
    run: &Run,
) -> Result<Vec<Direction>> {
    let (directions, backwards) = conductors.directions(sections, run)?;
    for i in backwards {
        frame.cocycles[first + i].iter_mut().chain(&mut frame.loops[first + i]).for_each(|term| term.1 = -term.1);
    }
    Ok(directions)
}
