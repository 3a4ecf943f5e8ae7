//! Indices, signs and chains.
//!
//! [`Vertex`], [`Edge`], [`Face`] and [`Cell`] are always in the caller's numbering, counted from zero.
//! The algorithms hold a complex's inner numbers as a `Signed` or a bare `u32`. Input, and the maps back to the caller,
//! use those two types for the caller's numbers.

use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Mixer};
use crate::runtime::options::Agreed;
use std::sync::atomic::AtomicU32;

macro_rules! index_types {
    ($($(#[$doc:meta])* $name:ident),*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl Agreed for $name {}

        impl From<u32> for $name {
            fn from(index: u32) -> Self {
                Self(index)
            }
        }

        impl From<$name> for u32 {
            fn from(index: $name) -> Self {
                index.0
            }
        }
    )*};
}

index_types! {
    /// The index of a vertex.
    Vertex,
    /// The index of an edge, which runs from its first vertex to its second.
    Edge,
    /// The index of a face, which is bounded by its vertices in the order listed.
    Face,
    /// The index of a cell.
    Cell
}

/// An integer multiple of an edge or a face. A look-up gives its sign as the coefficient 1 or −1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term<I> {
    /// The edge or face.
    pub index: I,
    /// How often it is taken; negative against its orientation.
    pub coefficient: i32,
}

impl<I> Term<I> {
    /// `coefficient` times `index`.
    pub fn new(index: I, coefficient: i32) -> Self {
        Self { index, coefficient }
    }
}

/// A batch of chains. As an input, terms may repeat, be zero and come in any order. In a result they are
/// distinct and not zero.
#[derive(Clone)]
pub struct Chains<I> {
    /// Terms never move once stored, so neither growing nor joining batches copies them.
    blocks: Vec<Vec<Term<I>>>,
    rows: Vec<Row>,
}

/// The ranks must agree only on the number of chains, since each gives its own terms. An empty batch hashes as an
/// option that is left out does.
impl<I> Agreed for &Chains<I> {
    fn feed(&self, mixer: &mut Mixer) {
        self.rows.iter().for_each(|_| true.feed(mixer));
    }
}

#[derive(Clone, Copy)]
struct Row {
    block: u32,
    start: u32,
    len: usize,
}

impl<I> Default for Chains<I> {
    fn default() -> Self {
        Self { blocks: Vec::new(), rows: Vec::new() }
    }
}

impl<I: Copy> Chains<I> {
    /// A batch without chains.
    pub fn new() -> Self {
        Self::default()
    }

    /// A batch with a copy of each chain.
    pub fn from_chains<C: AsRef<[Term<I>]>>(chains: impl IntoIterator<Item = C>) -> Result<Self> {
        let mut all = Self::new();
        chains.into_iter().try_for_each(|chain| all.push(chain.as_ref()))?;
        Ok(all)
    }

    /// Adds a chain at the end.
    pub fn push(&mut self, chain: &[Term<I>]) -> Result<()> {
        self.push_terms(chain.iter().copied())
    }

    #[inline]
    pub(crate) fn push_terms(&mut self, terms: impl ExactSizeIterator<Item = Term<I>>) -> Result<()> {
        const LARGEST_BLOCK: usize = 2 << 20;
        let len = terms.len();
        if self.blocks.last().is_none_or(|block| block.capacity() - block.len() < len) {
            let grown = self.blocks.last().map_or(0, |block| (4 * block.capacity()).min(LARGEST_BLOCK));
            self.blocks.try_push(memory::with_capacity(grown.max(len))?)?;
        }
        let block = self.blocks.len() - 1;
        let start = if len == 0 { 0 } else { self.blocks[block].len() as u32 };
        self.rows.try_push(Row { block: block as u32, start, len })?;
        // A plain loop is faster here: `extend` is not inlined, and would reload what the iterator captures for each
        // term.
        let block = &mut self.blocks[block];
        for term in terms {
            block.push(term);
        }
        Ok(())
    }

    /// The batch of sparse vectors that are already in the caller's numbering.
    pub(crate) fn from_vectors<V: AsRef<[(u32, i64)]>>(vectors: impl IntoIterator<Item = V>) -> Result<Self>
    where
        I: From<u32>,
    {
        let mut all = Self::new();
        for vector in vectors {
            vector.as_ref().iter().try_for_each(|term| super::sparse::narrow(term.1).map(drop))?;
            all.push_terms(vector.as_ref().iter().map(|&(index, value)| Term::new(index.into(), value as i32)))?;
        }
        Ok(all)
    }

    /// Joins batches that threads made. Each `(part, count)` takes the next `count` chains of that part.
    pub(crate) fn interleave(parts: Vec<Self>, order: impl Iterator<Item = (usize, usize)>) -> Result<Self> {
        let mut all = Self { blocks: Vec::new(), rows: memory::with_capacity(parts.iter().map(Self::len).sum())? };
        let mut rest = memory::with_capacity(parts.len())?;
        for part in parts {
            rest.push((all.blocks.len() as u32, part.rows.into_iter()));
            all.blocks.try_extend(part.blocks)?;
        }
        for (part, count) in order {
            let (shift, rows) = &mut rest[part];
            all.rows.extend(rows.take(count).map(|row| Row { block: row.block + *shift, ..row }));
        }
        Ok(all)
    }

    /// The number of chains.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// True if there are no chains.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The number of terms in all chains together.
    pub fn term_count(&self) -> usize {
        self.rows.iter().map(|row| row.len).sum()
    }

    /// The chains in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Term<I>]> + Clone {
        (0..self.len()).map(|i| &self[i])
    }
}

impl<I> std::ops::Index<usize> for Chains<I> {
    type Output = [Term<I>];

    fn index(&self, i: usize) -> &[Term<I>] {
        let row = self.rows[i];
        &self.blocks[row.block as usize][row.start as usize..][..row.len]
    }
}

impl<I: Copy + PartialEq> PartialEq for Chains<I> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<I: Copy + std::fmt::Debug> std::fmt::Debug for Chains<I> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// No vertex, edge, face or cell.
pub(crate) const NONE: u32 = u32::MAX;

/// An index with a sign in its lowest bit, which is set for minus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(crate) struct Signed(pub u32);

// SAFETY: it is a plain number.
#[allow(unsafe_code)]
unsafe impl memory::Zeroed for Signed {}

impl Signed {
    pub const NONE: Self = Self(NONE);

    /// Lets several threads write to one array.
    #[allow(unsafe_code)]
    pub fn shared(items: &mut [Self]) -> &[AtomicU32] {
        // SAFETY: both types are a `u32` in size and alignment, any bits are valid, and the borrow is exclusive.
        unsafe { std::slice::from_raw_parts(items.as_mut_ptr().cast(), items.len()) }
    }

    #[inline(always)]
    pub fn new(index: u32, negative: bool) -> Self {
        Self(index << 1 | u32::from(negative))
    }

    #[inline(always)]
    pub fn id(self) -> u32 {
        self.0 >> 1
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.id() as usize
    }

    #[inline(always)]
    pub fn negative(self) -> bool {
        self.0 & 1 == 1
    }

    /// 1 or −1.
    #[inline(always)]
    pub fn sign(self) -> i64 {
        1 - 2 * i64::from(self.0 & 1)
    }

    /// `x` times the sign.
    #[inline(always)]
    pub fn apply(self, x: f64) -> f64 {
        f64::from_bits(x.to_bits() ^ u64::from(self.0) << 63)
    }

    #[inline(always)]
    pub fn flipped(self, flip: bool) -> Self {
        Self(self.0 ^ u32::from(flip))
    }

    /// As a term of a sparse vector.
    #[inline(always)]
    pub fn pair(self) -> (u32, i64) {
        (self.id(), self.sign())
    }

    pub fn term<I: From<u32>>(self) -> Term<I> {
        Term::new(self.id().into(), self.sign() as i32)
    }
}
