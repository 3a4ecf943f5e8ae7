//! The map between the caller's numbers and signs of edges or faces and the inner ones.

use super::Names;
use crate::algebra::chain::{Chains, Signed, Term};
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::culprit;
use crate::runtime::error::{Error, Result, error};
use crate::runtime::memory;

pub(crate) struct Numbering {
    /// How many the caller has, in the whole mesh.
    pub count: usize,
    /// Both are empty where the two numberings agree.
    outer: Vec<Signed>,
    /// `Signed::NONE` for what lies outside the complex.
    inner: Vec<Signed>,
}

impl Numbering {
    pub fn own(count: usize) -> Self {
        Self { count, outer: Vec::new(), inner: Vec::new() }
    }

    /// From two maps that are each other's inverse.
    pub fn new(outer: Vec<Signed>, inner: Vec<Signed>) -> Self {
        Self { count: inner.len(), outer, inner }
    }

    /// The numbering of a part, whose inner index `i` is `kept[i]` here.
    pub fn part(&self, kept: &[u32]) -> Result<Self> {
        let outer = memory::collect(kept.iter().map(|&i| self.outer(i)))?;
        let mut inner = memory::filled(self.count, Signed::NONE)?;
        (0..).zip(&outer).for_each(|(i, outer)| inner[outer.index()] = Signed::new(i, outer.negative()));
        Ok(Self::new(outer, inner))
    }

    #[inline(always)]
    pub fn outer(&self, inner: u32) -> Signed {
        if self.inner.is_empty() { Signed::new(inner, false) } else { self.outer[inner as usize] }
    }

    /// A signed inner index as the caller's term.
    pub fn term<I: From<u32>>(&self, inner: Signed) -> Term<I> {
        self.outer(inner.id()).flipped(inner.negative()).term()
    }

    /// `None` for an index that is out of range or outside the complex.
    #[inline(always)]
    pub fn inner(&self, outer: u32) -> Option<Signed> {
        if self.inner.is_empty() {
            return ((outer as usize) < self.count).then(|| Signed::new(outer, false));
        }
        self.inner.get(outer as usize).copied().filter(|&inner| inner != Signed::NONE)
    }

    /// Hands each term of a caller's chain to `take`, in the inner numbering. A zero term may lie outside.
    #[inline]
    pub fn import_each<I: Copy + Into<u32>>(
        &self,
        chain: &[Term<I>],
        what: &str,
        names: &Names,
        mut take: impl FnMut(u32, i64),
    ) -> Result<()> {
        for term in chain {
            let outer = term.index.into();
            match self.inner(outer) {
                Some(inner) => take(inner.id(), inner.sign() * i64::from(term.coefficient)),
                None if term.coefficient == 0 && (outer as usize) < self.count => {}
                None => return Err(self.refusal(outer, what, names, chain.iter().map(|term| term.index.into()))),
            }
        }
        Ok(())
    }

    /// Why `outer`, which came with `all`, has no inner index.
    #[cold]
    pub fn refusal(&self, outer: u32, what: &str, names: &Names, all: impl Iterator<Item = u32>) -> Error {
        if (outer as usize) < self.count {
            return error!(Argument, "{what} {} lies outside {}", names.number(outer), culprit::regions());
        }
        names.out_of_range(what, outer, self.count, all)
    }

    pub fn import<I: Copy + Into<u32>>(&self, chain: &[Term<I>], what: &str, names: &Names) -> Result<Sparse> {
        let mut terms = memory::with_capacity(chain.len())?;
        self.import_each(chain, what, names, |index, value| terms.push((index, value)))?;
        sparse::tidy(terms)
    }

    /// Appends an inner chain with distinct terms to a batch of the caller's.
    #[inline]
    pub fn export<I: Copy + From<u32>>(&self, chain: &[(u32, i64)], batch: &mut Chains<I>) -> Result<()> {
        sparse::narrow(chain.iter().fold(0, |bits, term| bits | term.1.abs()))?;
        batch.push_terms(chain.iter().map(|&(index, value)| {
            let outer = self.outer(index);
            Term::new(outer.id().into(), (outer.sign() * value) as i32)
        }))
    }

    pub fn export_all<I: Copy + From<u32>>(&self, chains: &[Sparse]) -> Result<Chains<I>> {
        let mut batch = Chains::new();
        chains.iter().try_for_each(|chain| self.export(chain, &mut batch))?;
        Ok(batch)
    }
}
