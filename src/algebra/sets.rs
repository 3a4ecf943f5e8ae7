//! Sets of indices.

use super::chain::NONE;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// Disjoint sets. Each set is named by its least member, so names do not depend on the order of joins.
pub(crate) struct Sets {
    up: Vec<u32>,
}

impl Sets {
    pub fn new(n: usize) -> Result<Self> {
        Ok(Self { up: memory::collect(0..n as u32)? })
    }

    /// Adds a set of one new member, and returns it.
    pub fn add(&mut self) -> Result<u32> {
        let member = self.up.len() as u32;
        self.up.try_push(member)?;
        Ok(member)
    }

    #[inline]
    pub fn find(&mut self, mut x: u32) -> u32 {
        while self.up[x as usize] != x {
            let above = self.up[self.up[x as usize] as usize];
            self.up[x as usize] = above;
            x = above;
        }
        x
    }

    /// Joins two sets; false if they were one already.
    #[inline]
    pub fn join(&mut self, a: u32, b: u32) -> bool {
        let a = self.find(a);
        let b = self.find(b);
        self.up[a.max(b) as usize] = a.min(b);
        a != b
    }
}

/// Numbered connected pieces.
pub(crate) struct Labels {
    /// The piece of each member, or `NONE`. Pieces are numbered in the order of their least members.
    pub of: Vec<u32>,
    pub count: usize,
}

impl Labels {
    /// The pieces that some pairs make of the chosen numbers below `n`. A pair counts if both its members are chosen.
    pub fn new(n: usize, chosen: impl Fn(u32) -> bool, pairs: impl Iterator<Item = [u32; 2]>) -> Result<Self> {
        let mut sets = Sets::new(n)?;
        let counts = |pair: &[u32; 2]| pair.iter().all(|&member| member != NONE && chosen(member));
        pairs.filter(counts).for_each(|[a, b]| _ = sets.join(a, b));
        // Each member points at a smaller one of its set, whose entry has become its label by then.
        let mut of = sets.up;
        let mut count = 0;
        for member in 0..n {
            let above = of[member] as usize;
            of[member] = match above == member {
                false => of[above],
                true if chosen(member as u32) => count,
                true => NONE,
            };
            count += u32::from(of[member] == count);
        }
        Ok(Self { of, count: count as usize })
    }
}

/// A set of indices. The empty set takes no memory.
#[derive(Default)]
pub(crate) struct Marks(Vec<bool>);

impl Marks {
    pub fn new(n: usize, members: impl Iterator<Item = u32>) -> Result<Self> {
        let mut members = members.peekable();
        let mut marks = memory::zeros(if members.peek().is_some() { n } else { 0 })?;
        members.for_each(|i| marks[i as usize] = true);
        Ok(Self(marks))
    }

    pub fn none() -> &'static Self {
        static NONE: Marks = Marks(Vec::new());
        &NONE
    }

    pub fn count(&self) -> usize {
        self.0.iter().filter(|&&mark| mark).count()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    pub fn has(&self, i: u32) -> bool {
        self.0.get(i as usize).is_some_and(|&mark| mark)
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        (0..self.0.len() as u32).filter(|&i| self.has(i))
    }
}
