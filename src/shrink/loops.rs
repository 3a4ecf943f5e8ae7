//! Short loops dual to a basis of thick cuts.
//!
//! Each edge gets a label: a random combination of the thick cuts' coefficients on it. The sum of the labels along a
//! loop then tells its class, and a search over pairs of a vertex and a sum stays in that class. Sums could agree
//! by chance, so every result is checked against the thick cuts themselves.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::graph::{GROUND, Graph};
use crate::algebra::sparse::{self, Pairing, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};
use crate::runtime::run::{Run, Stage};

/// A short loop for each thick cut from `first` on. `known(i)` gives some loop in the right class.
pub(crate) fn shorten_loops(
    graph: Graph,
    thick_cuts: &[Sparse],
    first: usize,
    known: impl Fn(usize) -> Result<Sparse> + Sync,
    run: &Run,
) -> Result<Vec<Sparse>> {
    let code = |i: usize| memory::mix(memory::mix(i as u64));
    let mut labels = memory::zeros::<u64>(graph.arcs.len())?;
    for (i, cut) in thick_cuts.iter().enumerate() {
        for &(edge, k) in cut {
            labels[edge as usize] = labels[edge as usize].wrapping_add(code(i).wrapping_mul(k as u64));
        }
    }
    let cover = Cover { graph, labels, spare: graph.nodes() / thick_cuts.len().max(1) };

    // Take a spanning forest that avoids all thick cuts. Most edges of a thick cut then close a loop in it that crosses
    // only that thick cut, which is a good loop to start from.
    let forest = graph.forest(|edge| cover.labels[edge as usize] == 0)?;
    let mut root = memory::collect(0..graph.nodes() as u32)?;
    let root_of = |root: &[u32], node: u32| root.get(node as usize).copied().unwrap_or(GROUND);
    forest.steps().for_each(|(arc, node)| root[node as usize] = root_of(&root, graph.tail(arc)));
    let closing = |i: usize| {
        let alone = thick_cuts[i].iter().filter(|&&(edge, k)| {
            let [tail, head] = graph.arcs[edge as usize].map(|node| root_of(&root, node));
            k.abs() == 1 && cover.labels[edge as usize] == code(i).wrapping_mul(k as u64) && tail == head
        });
        alone.min_by_key(|term| graph.arcs[term.0 as usize].map(|node| forest.depth(node)).iter().sum::<u32>())
    };

    let pairing = Pairing::new(thick_cuts)?;
    run.map(first..thick_cuts.len(), |i| {
        run.report(Stage::Shrink, i as f64 / thick_cuts.len() as f64)?;
        let start = match closing(i) {
            Some(&(edge, k)) => sparse::add(&[], k, &forest.cycle(graph, edge)?)?,
            None => known(i)?,
        };
        let short = cover.shorten(&start)?;
        if pairing.with(&short)? == [(i as u32, 1)] { Ok(short) } else { known(i) }
    })
}

/// A vertex and the sum of the labels on the way to it.
type State = (u32, u64);

struct Cover<'a> {
    graph: Graph<'a>,
    labels: Vec<u64>,
    /// The graph's nodes per thick cut. With few loops, a search may visit this many states, up to a limit for its
    /// walk's length.
    spare: usize,
}

impl Cover<'_> {
    #[inline]
    fn follow(&self, state: State, arc: Signed) -> State {
        (self.graph.head(arc), state.1.wrapping_add(self.labels[arc.index()].wrapping_mul(arc.sign() as u64)))
    }

    fn shorten(&self, chain: &Sparse) -> Result<Sparse> {
        if sparse::weight(chain) > 64 * chain.len() as u64 {
            return memory::copied(chain);
        }
        let mut terms = Sparse::new();
        for mut walk in self.walks(chain)? {
            let mut idle = 0;
            while idle < 2 && !walk.is_empty() {
                let shorter = self.shortest_near(&walk)?;
                idle = if shorter.len() < walk.len() { 0 } else { idle + 1 };
                walk = shorter;
                // `shortest_near` cannot move the first vertex of a closed walk, so the next pass starts half way
                // round.
                if walk.first().is_some_and(|&arc| self.graph.tail(arc) != GROUND) {
                    let half = walk.len() / 2;
                    walk.rotate_left(half);
                }
            }
            terms.try_extend(walk.iter().map(|arc| (arc.id(), arc.sign())))?;
        }
        sparse::tidy(terms)
    }

    /// Splits a cycle into paths from the ground to the ground, and closed walks that avoid it.
    fn walks(&self, chain: &Sparse) -> Result<Vec<Vec<Signed>>> {
        let copies = chain
            .iter()
            .flat_map(|&(edge, k)| std::iter::repeat_n(Signed::new(edge, k < 0), k.unsigned_abs() as usize));
        let mut arcs = memory::collect(copies.map(|arc| (self.graph.tail(arc), arc)))?;
        arcs.sort_unstable();
        // For the first arc out of each vertex, how many of that vertex's arcs have been walked.
        let mut used = memory::zeros::<usize>(arcs.len())?;
        let mut leave = |node: u32| {
            let first = arcs.partition_point(|arc| arc.0 < node);
            let arc = arcs.get(first + used.get(first)?).filter(|arc| arc.0 == node)?;
            used[first] += 1;
            Some(arc.1)
        };
        let mut walks = Vec::new();
        for &(start, _) in arcs.iter().rev() {
            let mut walk = Vec::new();
            let mut at = start;
            while let Some(arc) = leave(at) {
                walk.try_push(arc)?;
                at = self.graph.head(arc);
                if at == GROUND {
                    break;
                }
            }
            if !walk.is_empty() {
                walks.try_push(walk)?;
            }
        }
        Ok(walks)
    }

    /// The shortest walk with the same ends and the same sum, among the states nearest to this walk's.
    fn shortest_near(&self, walk: &[Signed]) -> Result<Vec<Signed>> {
        let start = (self.graph.tail(walk[0]), 0);
        let mut states = Vec::<State>::new();
        let mut places = Map::<State, u32>::default();
        let mut take = |states: &mut Vec<State>, state: State| -> Result<()> {
            if *memory::entry(&mut places, state, states.len() as u32)? as usize == states.len() {
                states.try_push(state)?;
            }
            Ok(())
        };
        let mut goal = start;
        take(&mut states, start)?;
        for &arc in walk {
            goal = self.follow(goal, arc);
            take(&mut states, goal)?;
        }
        let wanted = self.spare.clamp(8 * walk.len(), 100 * walk.len());
        let mut next = 0;
        while next < states.len() && states.len() < wanted {
            let state = states[next];
            self.star(state.0).iter().try_for_each(|&arc| take(&mut states, self.follow(state, arc)))?;
            next += 1;
        }

        // Breadth first from the start. The ground has no star, so its arcs are found from their other ends.
        let mut entry = memory::filled(states.len(), (NONE, Signed::NONE))?;
        let mut queue = memory::with_capacity::<u32>(states.len())?;
        entry[0].0 = 0;
        queue.push(0);
        for (place, &state) in (0..).zip(&states).filter(|_| start.0 == GROUND) {
            if let Some(arc) = self.star(state.0).iter().find(|&&arc| self.follow(state, arc) == start) {
                entry[place as usize] = (0, arc.flipped(true));
                queue.push(place);
            }
        }
        let end = places[&goal] as usize;
        let mut next = 0;
        while let Some(&place) = queue.get(next).filter(|_| entry[end].0 == NONE) {
            next += 1;
            let state = states[place as usize];
            for &arc in self.star(state.0) {
                if let Some(&other) = places.get(&self.follow(state, arc)).filter(|&&o| entry[o as usize].0 == NONE) {
                    entry[other as usize] = (place, arc);
                    queue.push(other);
                }
            }
        }
        // The search cannot find a walk that is one edge from the ground to the ground, since no star lists it. Keep
        // that walk.
        if entry[end].0 == NONE {
            return memory::copied(walk);
        }
        let way_back = std::iter::successors(Some(end), |&place| Some(entry[place].0 as usize));
        let mut shorter = memory::collect(way_back.take_while(|&place| place != 0).map(|place| entry[place].1))?;
        shorter.reverse();
        Ok(shorter)
    }

    fn star(&self, node: u32) -> &[Signed] {
        if node == GROUND { &[] } else { self.graph.stars.row(node) }
    }
}
