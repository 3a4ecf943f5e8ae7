//! Some of the vertices, edges, faces or cells of a complex, renumbered in their order.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::runtime::error::Result;
use crate::runtime::memory::front;
use crate::runtime::memory::{self, Grow, Zeroed};

pub(super) struct Subset {
    pub kept: Vec<u32>,
    /// Those that are glued to a kept one, each with that one's place.
    pub merged: Vec<(u32, Signed)>,
    /// The place of each number in `kept`, or `NONE`.
    places: Vec<Signed>,
}

impl Subset {
    pub fn new(chosen: &[bool]) -> Result<Self> {
        let mut kept = memory::with_capacity(chosen.iter().filter(|&&chosen| chosen).count())?;
        let mut places = memory::with_capacity(chosen.len())?;
        for run in chosen.chunk_by(|a, b| a == b) {
            let first = places.len() as u32;
            let next = kept.len() as u32;
            let n = run.len() as u32;
            if run[0] {
                kept.extend(first..first + n);
                places.extend((next..next + n).map(|place| Signed::new(place, false)));
            } else {
                places.resize(places.len() + run.len(), Signed::NONE);
            }
        }
        Ok(Self { kept, merged: Vec::new(), places })
    }

    /// In each class, the first chosen member stands for all.
    pub fn merged(mut chosen: Vec<bool>, classes: &Rows<Signed>) -> Result<Self> {
        let mut merged = Vec::new();
        for class in classes.iter() {
            let Some(&first) = class.iter().find(|member| chosen[member.index()]) else { continue };
            for member in class.iter().filter(|&&member| member != first) {
                chosen[member.index()] = false;
                merged.try_push((member.id(), first.flipped(member.negative())))?;
            }
        }
        let mut this = Self::new(&chosen)?;
        for (member, first) in &mut merged {
            *first = this.signed(*first);
            this.places[*member as usize] = *first;
        }
        Ok(Self { merged, ..this })
    }

    /// The items of the kept rows, where a run of consecutive rows is one slice. Regions are compact in the inner
    /// order, so runs are long.
    fn runs<'a, T: Copy>(&'a self, all: &'a Rows<T>) -> impl Iterator<Item = &'a [T]> {
        let runs = self.kept.chunk_by(|&a, &b| a + 1 == b);
        runs.map(|run| &all.items[all.start(run[0] as usize)..all.start(run[0] as usize + run.len())])
    }

    /// For each of `n` numbers, true if it occurs in the kept rows.
    pub fn spanned<T: Copy>(&self, n: usize, all: &Rows<T>, number: impl Fn(T) -> usize) -> Result<Vec<bool>> {
        let mut chosen = memory::zeros(n)?;
        self.runs(all).for_each(|run| run.iter().for_each(|&item| chosen[number(item)] = true));
        Ok(chosen)
    }

    pub fn keeps(&self, i: u32) -> bool {
        self.kept.get(self.place(i) as usize) == Some(&i)
    }

    /// `i` may be `NONE`.
    #[inline]
    pub fn place(&self, i: u32) -> u32 {
        self.places.get(i as usize).filter(|&&place| place != Signed::NONE).map_or(NONE, |place| place.id())
    }

    #[inline]
    pub fn signed(&self, old: Signed) -> Signed {
        self.places[old.index()].flipped(old.negative())
    }

    pub fn pick<T>(&self, item: impl Fn(usize) -> T) -> Result<Vec<T>> {
        memory::collect(self.kept.iter().map(|&i| item(i as usize)))
    }

    pub fn rows<T: Zeroed>(&self, all: &Rows<T>, renumber: impl Fn(T) -> T) -> Result<Rows<T>> {
        let mut rows = Rows::zeros(self.kept.len(), all.width(), self.kept.iter().map(|&i| all.row(i).len()))?;
        let mut left = &mut rows.items[..];
        for run in self.runs(all) {
            front(&mut left, run.len()).iter_mut().zip(run).for_each(|(new, &old)| *new = renumber(old));
        }
        Ok(rows)
    }
}
