//! Shrinks chains that cross ranks. The ranks take turns, never two neighbours at once.
//!
//! In its turn a rank runs the serial shrinking on its own nodes. Each change is a coboundary, and is added to all
//! copies of the arcs. So the chains keep their classes and agree between ranks, whatever the order of the turns.

use super::subdomain::Subdomain;
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::graph::{self, GROUND, Graph};
use crate::algebra::sets::Marks;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::shrink::{Cost, Costs, Effort, FaceCosts, UnitCosts, shrink_all};
use crate::team::{Copies, Lists, Shared};
use std::sync::OnceLock;

/// A rank shrinks a chain again once other ranks have changed more than `LEAST_NEWS` of its terms on this rank. Each
/// rank takes at most `MOST_TURNS` turns.
const LEAST_NEWS: f64 = 0.03;
const MOST_TURNS: u32 = 8;

/// Shrinks thick cuts. A rank may add the coboundary of a shared vertex, which also changes its neighbours' edges at
/// that vertex. So it gets copies of those edges, called the *ring*.
pub(super) fn shrink_edges(part: &Subdomain, mut chains: Vec<Sparse>, run: &Run) -> Result<Vec<Sparse>> {
    let team = part.team();
    let complex = part.complex();
    let at_vertex = part.vertices.lists.finder()?;
    let at_edge = part.edges.lists.finder()?;
    let mut lent = Vec::new();
    for (edge, ends) in (0..).zip(&complex.edges).filter(|edge| edge.1.iter().any(|&v| part.vertices.has(v))) {
        let holders = at_edge(edge);
        let ends = ends.map(|v| if part.vertices.has(v) { at_vertex(v) } else { &[] });
        if holders.first().is_none_or(|holder| holder.1 > team.rank()) {
            let ranks = ends.iter().flat_map(|places| places.iter().map(|place| place.1));
            lent.try_extend(ranks.filter(|&rank| holders.iter().all(|holder| holder.1 != rank)).map(|rank| {
                (rank, (edge, ends.map(|places| places.iter().find(|p| p.1 == rank).map_or(NONE, |p| p.2.id()))))
            }))?;
        }
    }
    lent.sort_unstable();
    lent.dedup();
    let down = lent.iter().map(|&(rank, (edge, _))| (rank, Signed::new(edge, false)));
    let mut copies = Copies {
        up: Lists::from_entries(part.edges.copies.up.entries())?,
        down: Lists::from_entries(part.edges.copies.down.entries().chain(down))?,
    };
    let node = |vertex: u32| if part.is_gamma_vertex(vertex) { GROUND } else { vertex };
    let mut ring = Vec::new();
    for (rank, mut letter) in team.deal(lent, |&(_, ends), out| out.indices(ends))?.letters() {
        let vertices = part.vertices.lists.list(rank);
        while !letter.is_empty() {
            copies.up.push(rank, Signed::new((complex.n_edges() + ring.len()) as u32, false))?;
            ring.try_push(letter.indices().map(|k| vertices.get(k as usize).map_or(GROUND, |v| node(v.id()))))?;
        }
    }
    let tables = OnceLock::new();
    let graph = || {
        let (arcs, stars) = memory::cached(&tables, || {
            let arcs = memory::collect(complex.edges.iter().map(|ends| ends.map(node)).chain(ring.iter().copied()))?;
            graph::stars(complex.n_vertices(), &arcs).map(|stars| (arcs, stars))
        })?;
        Ok(Graph { arcs, stars })
    };
    let turns = Turns { part, copies: &copies, rivals: &part.vertices.lists, costs: &UnitCosts(Marks::none()) };
    chains = turns.shrink(copies.follow(team, chains)?, graph, [Effort::Local, Effort::Once(2.0)], run)?;
    chains.iter_mut().for_each(|chain| chain.retain(|term| (term.0 as usize) < complex.n_edges()));
    Ok(chains)
}

impl Subdomain {
    /// Shrinks cuts or surfaces, in 2D on the tiling. `weights` are those of `costs`. `efforts` are for a rank's first
    /// look at a chain, and for later ones.
    pub fn shrink_faces(
        &self,
        chains: Vec<Sparse>,
        (costs, weights): (FaceCosts, &[f64]),
        efforts: [Effort; 2],
        run: &Run,
    ) -> Result<Vec<Sparse>> {
        let graph = self.domain.tiling()?.dual();
        if !self.is_split() {
            return shrink_all(graph, &costs, chains, efforts[0], run);
        }
        let costs = &SharedFaces { costs, weights, shared: &self.faces };
        Turns { part: self, copies: &self.faces.copies, rivals: &self.faces.lists, costs }.shrink(
            chains,
            || Ok(graph),
            efforts,
            run,
        )
    }
}

/// A shared face is on the boundary of a part, but costs what an inner one does.
struct SharedFaces<'a> {
    costs: FaceCosts<'a>,
    weights: &'a [f64],
    shared: &'a Shared,
}

impl Costs for SharedFaces<'_> {
    fn cost(&self, face: u32) -> Cost {
        match self.shared.has(face) {
            true => Cost::Weight(self.weights.get(face as usize).copied().unwrap_or(1.0)),
            false => self.costs.cost(face),
        }
    }

    fn is_whole(&self) -> bool {
        self.costs.is_whole()
    }
}

struct Turns<'a> {
    part: &'a Subdomain,
    copies: &'a Copies,
    /// The ranks in these lists never take a turn at the same time as this one.
    rivals: &'a Lists,
    costs: &'a dyn Costs,
}

impl Turns<'_> {
    /// `efforts` are for a rank's first look at a chain, and for later ones.
    fn shrink<'g>(
        &self,
        mut chains: Vec<Sparse>,
        graph: impl Fn() -> Result<Graph<'g>>,
        efforts: [Effort; 2],
        run: &Run,
    ) -> Result<Vec<Sparse>> {
        let team = self.part.team();
        let mut turns = 0u32;
        // For each chain, how many terms others have changed since this rank's last look.
        let mut news = memory::collect(chains.iter().map(Vec::len))?;
        loop {
            let is_due = |&i: &usize| !chains[i].is_empty() && news[i] as f64 > LEAST_NEWS * chains[i].len() as f64;
            let due = memory::collect((0..chains.len()).filter(is_due).take_while(|_| turns < MOST_TURNS))?;
            if !team.any(!due.is_empty())? {
                return Ok(chains);
            }
            let precedence = |turns: u32, rank: u32| (turns, memory::mix(rank.into()), rank);
            let mail = team.send(self.rivals.ranks().filter(|_| !due.is_empty()), |_, out| out.index(turns))?;
            let mut rivals = mail.letters().map(|(rank, mut letter)| precedence(letter.index(), rank));
            let mut changes = memory::filled(chains.len(), Sparse::new())?;
            if !due.is_empty() && rivals.all(|rival| precedence(turns, team.rank()) < rival) {
                let old = memory::try_collect(due.iter().map(|&i| memory::copied(&chains[i])))?;
                let effort = efforts[usize::from(turns > 0)];
                for (i, new) in due.into_iter().zip(shrink_all(graph()?, self.costs, old, effort, run)?) {
                    changes[i] = sparse::add(&new, -1, &chains[i])?;
                    news[i] = 0;
                }
                turns += 1;
            }
            let all = self.copies.add(team, &changes)?;
            for (i, all) in all.iter().enumerate().filter(|all| !all.1.is_empty()) {
                chains[i] = sparse::add(&chains[i], 1, all)?;
                news[i] += all.len().saturating_sub(changes[i].len());
            }
        }
    }
}
