//! The map between the caller's numbers and signs of edges or faces and the inner ones.

use crate::algebra::chain::{Chains, Signed, Term};
use crate::algebra::sparse::{self, Sparse};
use crate::mesh::Names;
use crate::runtime::culprit;
use crate::runtime::error::{Error, Result, error};
use crate::runtime::memory::{self, Grow};

pub(crate) struct Numbering {
    /// How many the caller has, in the whole mesh.
    pub count: usize,
    /// Both are empty where the two numberings agree.
    outer: Vec<Signed>,
    /// `Signed::NONE` for what lies outside the complex.
    inner: Vec<Signed>,
    /// After gluing: the caller's further edges or faces that an inner one stands for. Sorted.
    partners: Vec<(u32, Signed)>,
    /// True if several inner ones have one number, as the two sides of an inner face of Γ do.
    has_twins: bool,
}

impl Numbering {
    pub fn own(count: usize) -> Self {
        Self { count, ..Self::new(Vec::new(), Vec::new()) }
    }

    /// From two maps that are each other's inverse.
    pub fn new(outer: Vec<Signed>, inner: Vec<Signed>) -> Self {
        Self { count: inner.len(), outer, inner, partners: Vec::new(), has_twins: false }
    }

    /// The numbering of a part, whose inner index `i` is `kept[i]` here. `merged` pairs further indices here with the
    /// part's that they are glued to.
    pub fn part(&self, kept: &[u32], merged: &[(u32, Signed)]) -> Result<Self> {
        let outer = memory::collect(kept.iter().map(|&i| self.outer(i)))?;
        let mut partners =
            memory::collect(merged.iter().map(|&(old, new)| (new.id(), self.outer(old).flipped(new.negative()))))?;
        partners.sort_unstable();
        let mut inner = memory::filled(self.count, Signed::NONE)?;
        for (i, outer) in (0..).zip(outer.iter().copied()).chain(partners.iter().copied()) {
            inner[outer.index()] = Signed::new(i, outer.negative());
        }
        Ok(Self { partners, ..Self::new(outer, inner) })
    }

    pub fn copied(&self) -> Result<Self> {
        let outer = memory::copied(&self.outer)?;
        let inner = memory::copied(&self.inner)?;
        Ok(Self { outer, inner, partners: memory::copied(&self.partners)?, ..*self })
    }

    /// Appends a copy of each of the `origins`, which points the same way. It gets a new number, or else its origin's.
    pub fn add_copies(&mut self, origins: &[u32], new_numbers: bool) -> Result<()> {
        if self.inner.is_empty() && !new_numbers {
            self.outer = memory::collect((0..self.count as u32).map(|i| Signed::new(i, false)))?;
            self.inner = memory::copied(&self.outer)?;
        }
        for &origin in origins.iter().filter(|_| new_numbers) {
            if !self.inner.is_empty() {
                let negative = self.outer(origin).negative();
                self.inner.try_push(Signed::new(self.outer.len() as u32, negative))?;
                self.outer.try_push(Signed::new(self.count as u32, negative))?;
            }
            self.count += 1;
        }
        if !new_numbers {
            origins.iter().try_for_each(|&origin| self.outer.try_push(self.outer[origin as usize]))?;
            self.has_twins |= !origins.is_empty();
        }
        Ok(())
    }

    /// In a part of a doubled mesh that has both copies alike, the twin of an inner edge or face.
    pub fn twin(&self, inner: u32) -> Signed {
        let outer = self.outer(inner);
        let twin = self.inner(((outer.index() + self.count / 2) % self.count) as u32);
        twin.expect("both copies are alike").flipped(outer.negative())
    }

    /// Each inner index that has partners, with one of them.
    pub fn partners(&self) -> &[(u32, Signed)] {
        &self.partners
    }

    /// The partners of an inner index.
    #[inline]
    pub fn partners_of(&self, inner: u32) -> impl Iterator<Item = Signed> {
        let first = self.partners.partition_point(|partner| partner.0 < inner);
        self.partners[first..].iter().take_while(move |partner| partner.0 == inner).map(|partner| partner.1)
    }

    /// All that an inner index stands for: [`Self::outer`], and then its partners.
    #[inline]
    pub fn outers(&self, inner: u32) -> impl Iterator<Item = Signed> {
        std::iter::once(self.outer(inner)).chain(self.partners_of(inner))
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

    /// Inner fields in the caller's numbering. All periodic partners of an edge or face get its value.
    pub fn export_fields<I: Copy + From<u32>>(&self, fields: &[Sparse]) -> Result<Chains<I>> {
        if self.partners.is_empty() {
            return self.export_all(fields);
        }
        let spread = |field: &Sparse| sparse::combine(field, |inner| self.outers(inner).map(Signed::pair));
        Chains::from_vectors(memory::try_collect(fields.iter().map(spread))?)
    }

    /// Inner chains in the caller's numbering. Of a set of periodic partners, only one gets the term.
    pub fn export_all<I: Copy + From<u32>>(&self, chains: &[Sparse]) -> Result<Chains<I>> {
        if self.has_twins {
            let added = |chain: &Sparse| sparse::combine(chain, |inner| [self.outer(inner).pair()]);
            return Chains::from_vectors(memory::try_collect(chains.iter().map(added))?);
        }
        let mut batch = Chains::new();
        chains.iter().try_for_each(|chain| self.export(chain, &mut batch))?;
        Ok(batch)
    }
}
