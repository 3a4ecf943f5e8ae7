//! The least Σ capacity × |value| over all changes of the values by a coboundary, with its proof.
//!
//! The proof is a flow within the capacities that is balanced at every node and runs at full capacity along each
//! arc that has a value. Start with such a flow, unbalanced, and push the excess towards the deficits over arcs
//! without a value. When some excess cannot reach a deficit, raise the nodes that can: every arc into them is
//! full, so the flow still fits the new values, and the weight falls by the excess that was cut off.
//!
//! With a bound on the values, an arc that has reached it can take any further flow, so it is never raised beyond.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::runtime::error::{Error, ErrorKind, Result};
use crate::runtime::memory;
use crate::runtime::run::Run;
use std::collections::VecDeque;

pub(super) struct BandArc {
    pub ends: [u32; 2],
    /// The graph's arc that runs from the first end to the second.
    pub source: Signed,
    pub capacity: i64,
    pub value: i64,
}

/// An arc as one of its ends sees it.
#[derive(Clone, Copy)]
struct HalfArc {
    to: u32,
    twin: u32,
    /// How much more can flow out along it; zero while the arc has a value between zero and the bound.
    room: i64,
}

/// The room along an arc whose value is at the bound.
const ENDLESS: i64 = 1 << 62;

pub(super) struct Problem {
    /// No value exceeds this in size.
    bound: i64,
    arcs: Vec<BandArc>,
    /// By node, the arc of each half, negative if it arrives there. `halves` is laid out alike.
    stars: Rows<Signed>,
    halves: Vec<HalfArc>,
    /// For each half, true if its twin has room. It repeats what `halves` holds, so that the search reads memory in
    /// order instead of jumping to each twin.
    enterable: Vec<bool>,
    excess: Vec<i64>,
    /// An estimate of each node's distance to a deficit, or `NONE`.
    height: Vec<u32>,
    /// The half at which each node goes on pushing.
    current: Vec<u32>,
    /// The nodes in the order of the last search.
    reached: Vec<u32>,
    n_reached: usize,
    active: VecDeque<u32>,
}

impl Problem {
    pub fn new(nodes: usize, arcs: Vec<BandArc>, bound: i64) -> Result<Self> {
        let ends =
            |(a, arc): (u32, &BandArc)| [(arc.ends[0], Signed::new(a, false)), (arc.ends[1], Signed::new(a, true))];
        let stars = Rows::group(nodes, || (0..).zip(&arcs).flat_map(ends))?;
        let mut places = memory::zeros::<u32>(stars.items.len())?;
        (0..).zip(&stars.items).for_each(|(place, half)| places[half.0 as usize] = place);
        let halves = memory::collect(stars.items.iter().map(|half| {
            let arc = &arcs[half.index()];
            let room =
                if arc.value == 0 { arc.capacity } else { ENDLESS * i64::from(half.sign() * arc.value == bound) };
            HalfArc { to: arc.ends[usize::from(!half.negative())], twin: places[half.flipped(true).0 as usize], room }
        }))?;
        let mut excess = memory::zeros::<i64>(nodes)?;
        for arc in arcs.iter().filter(|arc| arc.value != 0) {
            excess[arc.ends[0] as usize] -= arc.value.signum() * arc.capacity;
            excess[arc.ends[1] as usize] += arc.value.signum() * arc.capacity;
        }
        Ok(Self {
            bound,
            enterable: memory::collect(halves.iter().map(|half| halves[half.twin as usize].room > 0))?,
            arcs,
            stars,
            halves,
            excess,
            height: memory::zeros(nodes)?,
            current: memory::zeros(nodes)?,
            reached: memory::zeros(nodes + 1)?,
            n_reached: 0,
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
        while self.excess.iter().any(|&excess| excess != 0) {
            run.poll()?;

            self.height.fill(NONE);
            self.n_reached = 0;
            for node in 0..self.excess.len() {
                if self.excess[node] < 0 {
                    self.reach(node, 0);
                }
            }
            self.search(0);
            while self.excess.iter().zip(&self.height).any(|(&excess, &height)| excess > 0 && height == NONE) {
                if !may_change {
                    return Ok(false);
                }
                let known = self.n_reached;
                self.raise()?;
                self.search(known);
            }
            self.push();
        }
        self.check_proof().map(|()| true)
    }

    #[inline(always)]
    fn span(&self, node: u32) -> std::ops::Range<usize> {
        self.stars.start(node as usize)..self.stars.start(node as usize + 1)
    }

    /// Breadth first from the reached nodes from `next` on, against the direction of flow.
    fn search(&mut self, mut next: usize) {
        let stars = &self.stars;
        let height = &mut self.height[..];
        let reached = &mut self.reached[..];
        let mut end = self.n_reached;
        while next < end {
            if next + 16 < end {
                stars.prefetch_start(reached[next + 16]);
                memory::prefetch(&self.halves, stars.start(reached[next + 8] as usize));
                memory::prefetch(&self.halves, stars.start(reached[next + 8] as usize) + 3);
                memory::prefetch(&self.enterable, stars.start(reached[next + 8] as usize));
                memory::prefetch(height, reached[next + 8] as usize);
            }
            let node = reached[next] as usize;
            let span = stars.start(node)..stars.start(node + 1);
            let above = height[node] + 1;
            next += 1;
            for (half, &enterable) in self.halves[span.clone()].iter().zip(&self.enterable[span]) {
                // A branch on whether the node is new would often be mispredicted, so both cases run the same
                // instructions.
                let height = &mut height[half.to as usize];
                let fresh = enterable & (*height == NONE);
                *height = std::hint::select_unpredictable(fresh, above, *height);
                reached[end] = half.to;
                end += usize::from(fresh);
            }
        }
        self.n_reached = end;
    }

    fn reach(&mut self, node: usize, height: u32) {
        self.height[node] = height;
        self.reached[self.n_reached] = node as u32;
        self.n_reached += 1;
    }

    /// Raises the reached nodes until some value comes to zero or to the bound, and marks the nodes beyond such arcs as
    /// reached.
    fn raise(&mut self) -> Result<()> {
        let mut border = Vec::new();
        // The arcs into the reached nodes are found from whichever side is smaller.
        let from_inside = 2 * self.n_reached < self.height.len();
        for node in (0..self.height.len() as u32).filter(|&node| (self.height[node as usize] != NONE) == from_inside) {
            for k in self.span(node).filter(|&k| (self.height[self.halves[k].to as usize] != NONE) != from_inside) {
                memory::Grow::try_push(&mut border, if from_inside { self.halves[k].twin as usize } else { k })?;
            }
        }
        let value = |this: &Self, k: usize| this.stars.items[k].sign() * this.arcs[this.stars.items[k].index()].value;
        let leeway =
            |value: i64| if value < 0 { Some(-value) } else { (self.bound < i64::MAX).then(|| self.bound - value) };
        let step = border.iter().filter_map(|&k| leeway(value(self, k))).min().ok_or(UNPROVEN)?;
        for k in border {
            let inward = self.stars.items[k];
            let HalfArc { to, twin, .. } = self.halves[k];
            let arc = &mut self.arcs[inward.index()];
            arc.value = crate::algebra::sparse::add_product(arc.value, inward.sign(), step)?;
            // An arc whose value has just become zero still carries its full capacity outwards. That flow can now be
            // reversed, so the room inwards is twice the capacity.
            let room = if arc.value == 0 {
                2 * arc.capacity
            } else {
                ENDLESS * i64::from(inward.sign() * arc.value == self.bound)
            };
            self.halves[k].room = room;
            self.halves[twin as usize].room = 0;
            self.enterable[k] = false;
            self.enterable[twin as usize] = room > 0;
            let outside = self.halves[twin as usize].to;
            if room > 0 && self.height[outside as usize] == NONE {
                self.reach(outside as usize, self.height[to as usize] + 1);
            }
        }
        Ok(())
    }

    /// Pushes excess to lower neighbours, and lifts a node that has none. The lifting has a budget of about one pass
    /// over the arcs, after which a new `search` gives better heights for the same work.
    fn push(&mut self) {
        let mut budget = self.halves.len() * 3 / 4;
        self.current.iter_mut().enumerate().for_each(|(node, half)| *half = self.stars.start(node) as u32);
        self.active.extend(self.reached[..self.n_reached].iter().rev().filter(|&&node| self.excess[node as usize] > 0));
        while let Some(node) = self.active.pop_front() {
            if let (Some(&far), Some(&near)) = (self.active.get(12), self.active.get(6)) {
                self.stars.prefetch_start(far);
                memory::prefetch(&self.current, far as usize);
                memory::prefetch(&self.halves, self.current[near as usize] as usize);
                memory::prefetch(&self.halves, self.current[near as usize] as usize + 3);
                memory::prefetch(&self.height, near as usize);
                memory::prefetch(&self.excess, near as usize);
            }
            while !self.discharge(node) && budget >= self.span(node).len() {
                budget -= self.span(node).len();
                let exits = self.halves[self.span(node)]
                    .iter()
                    .map(|half| std::hint::select_unpredictable(half.room > 0, self.height[half.to as usize], NONE));
                self.height[node as usize] = exits.fold(NONE, u32::min).saturating_add(1);
                self.current[node as usize] = self.span(node).start as u32;
                if self.height[node as usize] == NONE {
                    break;
                }
            }
        }
    }

    /// Pushes along the node's arcs from the current one on. True if no excess is left.
    #[inline(always)]
    fn discharge(&mut self, node: u32) -> bool {
        let at = node as usize;
        let end = self.span(node).end;
        for k in self.current[at] as usize..end {
            let HalfArc { to, twin, room } = self.halves[k];
            if (room > 0) & (self.height[to as usize] < self.height[at]) {
                let amount = room.min(self.excess[at]);
                self.halves[k].room -= amount;
                self.halves[twin as usize].room += amount;
                self.enterable[k] = true;
                self.enterable[twin as usize] = room > amount;
                self.excess[at] -= amount;
                self.excess[to as usize] += amount;
                if (1..=amount).contains(&self.excess[to as usize]) {
                    self.active.push_back(to);
                }
                if self.excess[at] == 0 {
                    self.current[at] = k as u32;
                    return true;
                }
            }
        }
        self.current[at] = end as u32;
        false
    }

    /// Checks the flow from the arcs alone, without the running sums.
    fn check_proof(&mut self) -> Result<()> {
        let mut sound = true;
        for node in 0..self.excess.len() as u32 {
            let mut outflow = 0i128;
            for k in self.span(node) {
                let half = self.halves[k];
                let arc = &self.arcs[self.stars.items[k].index()];
                let [room, back, capacity] =
                    [half.room, self.halves[half.twin as usize].room, arc.capacity].map(i128::from);
                let value = self.stars.items[k].sign() * arc.value;
                sound &= room >= 0 && value <= self.bound && (value != 0 || room + back == 2 * capacity);
                outflow += match value {
                    0 => capacity - room,
                    1.. => capacity + if value == self.bound { back } else { 0 },
                    ..0 => -capacity - if -value == self.bound { room } else { 0 },
                };
            }
            sound &= outflow == 0;
        }
        if sound { Ok(()) } else { Err(UNPROVEN) }
    }
}

const UNPROVEN: Error = Error::fixed(ErrorKind::Internal, "a flow failed to prove its minimum; this is a fault in hss");
