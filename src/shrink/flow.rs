//! The least Σ capacity × |value| over all changes of the values by a coboundary, with its proof.
//!
//! The proof is a flow within the capacities that is balanced at every node and runs at full capacity along each
//! arc that has a value. Start with such a flow, unbalanced, and push the excess towards the deficits over arcs
//! without a value. When some excess cannot reach a deficit, raise the nodes that can: every arc into them is
//! full, so the flow still fits the new values, and the weight falls by the excess that was cut off.

use crate::chain::{NONE, Signed};
use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::rows::Rows;
use crate::run::Run;
use std::collections::VecDeque;

pub(super) struct Arc {
    pub ends: [u32; 2],
    /// The graph's arc that runs from the first end to the second.
    pub source: Signed,
    pub capacity: i64,
    pub value: i64,
}

/// An arc as one of its ends sees it.
#[derive(Clone, Copy)]
struct Half {
    to: u32,
    twin: u32,
    /// How much more can flow out along it; zero while the arc has a value.
    room: i64,
}

pub(super) struct Problem {
    arcs: Vec<Arc>,
    /// By node, the arc of each half, negative if it arrives there. `halves` is laid out alike.
    stars: Rows<Signed>,
    halves: Vec<Half>,
    /// For each half, true if its twin has room. The search reads this in order, and the twins at random.
    enterable: Vec<bool>,
    excess: Vec<i64>,
    /// An estimate of each node's distance to a deficit, or `NONE`.
    height: Vec<u32>,
    /// The half at which each node goes on pushing.
    current: Vec<u32>,
    /// The nodes in the order of the last search.
    reached: Vec<u32>,
    active: VecDeque<u32>,
}

impl Problem {
    pub fn new(nodes: usize, arcs: Vec<Arc>) -> Result<Self> {
        let ends = |(a, arc): (u32, &Arc)| [(arc.ends[0], Signed::new(a, false)), (arc.ends[1], Signed::new(a, true))];
        let stars = Rows::group(nodes, || (0..).zip(&arcs).flat_map(ends))?;
        let mut places = memory::zeros::<u32>(stars.items.len())?;
        (0..).zip(&stars.items).for_each(|(place, half)| places[half.0 as usize] = place);
        let halves = memory::collect(stars.items.iter().map(|half| {
            let arc = &arcs[half.index()];
            let room = if arc.value == 0 { arc.capacity } else { 0 };
            Half { to: arc.ends[usize::from(!half.negative())], twin: places[half.flipped(true).0 as usize], room }
        }))?;
        let mut excess = memory::zeros::<i64>(nodes)?;
        for arc in arcs.iter().filter(|arc| arc.value != 0) {
            excess[arc.ends[0] as usize] -= arc.value.signum() * arc.capacity;
            excess[arc.ends[1] as usize] += arc.value.signum() * arc.capacity;
        }
        Ok(Self {
            enterable: memory::collect(halves.iter().map(|half| half.room > 0))?,
            arcs,
            stars,
            halves,
            excess,
            height: memory::zeros(nodes)?,
            current: memory::zeros(nodes)?,
            reached: memory::with_capacity(nodes)?,
            active: memory::with_capacity(nodes)?.into(),
        })
    }

    /// The values, on the graph's arcs.
    pub fn chain(&self) -> impl Iterator<Item = (u32, i64)> {
        self.arcs.iter().filter(|arc| arc.value != 0).map(|arc| (arc.source.id(), arc.source.sign() * arc.value))
    }

    pub fn minimise(&mut self, run: &Run) -> Result<()> {
        self.solve(true, run).map(drop)
    }

    /// True if the values cannot be improved.
    pub fn is_least(&mut self, run: &Run) -> Result<bool> {
        self.solve(false, run)
    }

    fn solve(&mut self, may_change: bool, run: &Run) -> Result<bool> {
        let (mut rounds, mut raises) = (0, 0);
        while self.excess.iter().any(|&excess| excess != 0) {
            run.poll()?;
            rounds += 1;
            self.height.fill(NONE);
            self.reached.clear();
            for node in (0..self.excess.len()).filter(|&node| self.excess[node] < 0) {
                self.height[node] = 0;
                self.reached.push(node as u32);
            }
            self.search(0);
            while self.excess.iter().zip(&self.height).any(|(&excess, &height)| excess > 0 && height == NONE) {
                if !may_change {
                    return Ok(false);
                }
                let known = self.reached.len();
                raises += 1;
                self.raise()?;
                self.search(known);
            }
            self.push();
        }
        if super::tune("LOG", 0.0) > 1.0 {
            eprintln!("  n {} rounds {rounds} raises {raises}", self.excess.len());
        }
        self.check_proof().map(|()| true)
    }

    #[inline(always)]
    fn span(&self, node: u32) -> std::ops::Range<usize> {
        self.stars.start(node as usize)..self.stars.start(node as usize + 1)
    }

    /// Breadth first from the reached nodes from `next` on, against the direction of flow.
    fn search(&mut self, mut next: usize) {
        while let Some(&node) = self.reached.get(next) {
            self.reached.get(next + 8).inspect(|&&ahead| memory::prefetch(&self.halves, self.span(ahead).start));
            next += 1;
            let (span, above) = (self.span(node), self.height[node as usize] + 1);
            self.current[node as usize] = span.start as u32;
            for (half, &enterable) in self.halves[span.clone()].iter().zip(&self.enterable[span]) {
                let height = &mut self.height[half.to as usize];
                if enterable & (*height == NONE) {
                    *height = above;
                    self.reached.push(half.to);
                }
            }
        }
    }

    /// Raises the reached nodes until some value becomes zero, and reaches on across such arcs.
    fn raise(&mut self) -> Result<()> {
        let mut border = Vec::new();
        // The arcs into the reached nodes are found from whichever side is smaller.
        let from_inside = 2 * self.reached.len() < self.height.len();
        for node in (0..self.height.len() as u32).filter(|&node| (self.height[node as usize] != NONE) == from_inside) {
            for k in self.span(node).filter(|&k| (self.height[self.halves[k].to as usize] != NONE) != from_inside) {
                memory::Grow::try_push(&mut border, if from_inside { self.halves[k].twin as usize } else { k })?;
            }
        }
        let value = |this: &Self, k: usize| this.stars.items[k].sign() * this.arcs[this.stars.items[k].index()].value;
        let step = border.iter().map(|&k| -value(self, k)).filter(|&value| value > 0).min().ok_or(UNPROVEN)?;
        for k in border {
            let (inward, Half { to, twin, .. }) = (self.stars.items[k], self.halves[k]);
            let arc = &mut self.arcs[inward.index()];
            arc.value = crate::sparse::add_product(arc.value, inward.sign(), step)?;
            // An arc that has just lost its value still carries its full flow outwards.
            let room = if arc.value == 0 { 2 * arc.capacity } else { 0 };
            (self.halves[k].room, self.halves[twin as usize].room) = (room, 0);
            (self.enterable[k], self.enterable[twin as usize]) = (false, room > 0);
            let outside = self.halves[twin as usize].to;
            if room > 0 && self.height[outside as usize] == NONE {
                self.height[outside as usize] = self.height[to as usize] + 1;
                self.reached.push(outside);
            }
        }
        Ok(())
    }

    /// Pushes excess downhill, and lifts nodes that have no way down, until a new search is the better bargain.
    fn push(&mut self) {
        let mut budget = (self.halves.len() as f64 * super::tune("BUDGET", 0.5)) as usize;
        self.active.clear();
        self.active.extend(self.reached.iter().rev().filter(|&&node| self.excess[node as usize] > 0));
        while let Some(node) = self.active.pop_front() {
            let (at, span) = (node as usize, self.span(node));
            loop {
                let mut k = self.current[at] as usize;
                while k < span.end {
                    let Half { to, twin, room } = self.halves[k];
                    if room > 0 && self.height[to as usize] < self.height[at] {
                        let amount = room.min(self.excess[at]);
                        self.halves[k].room -= amount;
                        self.halves[twin as usize].room += amount;
                        (self.enterable[k], self.enterable[twin as usize]) = (true, room > amount);
                        self.excess[at] -= amount;
                        self.excess[to as usize] += amount;
                        if (1..=amount).contains(&self.excess[to as usize]) {
                            self.active.push_back(to);
                        }
                        if self.excess[at] == 0 {
                            break;
                        }
                    }
                    k += 1;
                }
                self.current[at] = k as u32;
                if self.excess[at] == 0 || budget < span.len() {
                    break;
                }
                budget -= span.len();
                let exits = self.halves[span.clone()].iter().filter(|half| half.room > 0);
                self.height[at] =
                    exits.fold(NONE, |least, half| least.min(self.height[half.to as usize])).saturating_add(1);
                self.current[at] = span.start as u32;
                if self.height[at] == NONE {
                    break;
                }
            }
        }
    }

    /// Checks the flow from the arcs alone, without the running sums.
    fn check_proof(&mut self) -> Result<()> {
        let mut sound = true;
        for node in 0..self.excess.len() as u32 {
            let mut outflow = 0i128;
            for k in self.span(node) {
                let (half, arc) = (self.halves[k], &self.arcs[self.stars.items[k].index()]);
                let both = i128::from(half.room) + i128::from(self.halves[half.twin as usize].room);
                sound &= half.room >= 0 && (arc.value != 0 || both == 2 * i128::from(arc.capacity));
                let full = self.stars.items[k].sign() * arc.value.signum() * arc.capacity;
                outflow += i128::from(if arc.value == 0 { arc.capacity - half.room } else { full });
            }
            sound &= outflow == 0;
        }
        if sound { Ok(()) } else { Err(UNPROVEN) }
    }
}

const UNPROVEN: Error = Error::fixed(ErrorKind::Internal, "a flow failed to prove its minimum; this is a fault in hss");
