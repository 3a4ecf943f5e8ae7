//! Disjoint sets. Each set is named by its least member, so names do not depend on the order of joins.

use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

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
        let (a, b) = (self.find(a), self.find(b));
        self.up[a.max(b) as usize] = a.min(b);
        a != b
    }
}
