//! Sparse integer vectors in the inner numbering, with checked arithmetic.

use crate::runtime::error::{Error, Result};
use crate::runtime::memory::{self, Grow};

/// `(index, value)` pairs. A *tidy* vector is sorted, and has neither repeats nor zeros.
pub(crate) type Sparse = Vec<(u32, i64)>;

/// `sum + a * b`, kept away from `i64::MIN` so that it can be negated.
#[inline]
pub(crate) fn add_product(sum: i64, a: i64, b: i64) -> Result<i64> {
    a.checked_mul(b).and_then(|product| product.checked_add(sum)).filter(|&x| x != i64::MIN).ok_or(Error::OVERFLOW)
}

/// A coefficient of a result. The range is symmetric, so a change of sign never overflows.
#[inline]
pub(crate) fn narrow(x: i64) -> Result<i32> {
    if x.unsigned_abs() <= i32::MAX as u64 { Ok(x as i32) } else { Err(Error::OVERFLOW) }
}

/// Sorts, adds up repeats and drops zeros.
pub(crate) fn tidy(mut terms: Sparse) -> Result<Sparse> {
    terms.sort_unstable_by_key(|term| term.0);
    let mut kept = 0;
    for i in 0..terms.len() {
        if kept > 0 && terms[kept - 1].0 == terms[i].0 {
            terms[kept - 1].1 = add_product(terms[kept - 1].1, 1, terms[i].1)?;
        } else {
            terms[kept] = terms[i];
            kept += 1;
        }
    }
    terms.truncate(kept);
    terms.retain(|term| term.1 != 0);
    Ok(terms)
}

/// The tidy sum of any terms.
pub(crate) fn gather(terms: impl IntoIterator<Item = (u32, i64)>) -> Result<Sparse> {
    tidy(memory::collect(terms)?)
}

/// The value of a tidy vector at an index.
pub(crate) fn at(vector: &[(u32, i64)], index: u32) -> i64 {
    vector.binary_search_by_key(&index, |term| term.0).map_or(0, |i| vector[i].1)
}

/// `a + k b` for tidy vectors.
pub(crate) fn add(a: &[(u32, i64)], k: i64, b: &[(u32, i64)]) -> Result<Sparse> {
    let mut sum = memory::with_capacity(a.len() + b.len())?;
    let mut rest = a.iter().copied().peekable();
    for &(index, value) in b {
        while let Some(term) = rest.next_if(|term| term.0 < index) {
            sum.push(term);
        }
        let value = add_product(rest.next_if(|term| term.0 == index).map_or(0, |term| term.1), k, value)?;
        if value != 0 {
            sum.push((index, value));
        }
    }
    sum.extend(rest);
    Ok(sum)
}

/// The tidy sum of `k × vector(i)` over the pairs `(i, k)`.
pub(crate) fn combine<V: IntoIterator<Item = (u32, i64)>>(
    pairs: &[(u32, i64)],
    mut vector: impl FnMut(u32) -> V,
) -> Result<Sparse> {
    let mut terms = Sparse::new();
    for &(i, k) in pairs {
        for (index, value) in vector(i) {
            terms.try_push((index, add_product(0, k, value)?))?;
        }
    }
    tidy(terms)
}

/// The sum of the absolute values.
pub(crate) fn weight(vector: &[(u32, i64)]) -> u64 {
    vector.iter().fold(0, |sum, term| sum.saturating_add(term.1.unsigned_abs()))
}

/// The largest absolute value.
pub(crate) fn largest(vector: &[(u32, i64)]) -> i64 {
    vector.iter().fold(0, |largest, term| largest.max(term.1.abs()))
}

/// A list of vectors, indexed so that their products with another vector cost no more than the overlap.
pub(crate) struct Pairing {
    /// `(index, vector, value)`, sorted.
    entries: Vec<(u32, u32, i64)>,
    /// Where the entries of each index start.
    starts: memory::Map<u32, usize>,
}

impl Pairing {
    pub fn new(vectors: &[Sparse]) -> Result<Self> {
        let all = (0..).zip(vectors).flat_map(|(i, vector)| vector.iter().map(move |&(index, x)| (index, i, x)));
        let mut entries = memory::collect(all)?;
        entries.sort_unstable();
        let mut starts = memory::Map::default();
        for (k, entry) in entries.iter().enumerate() {
            memory::entry(&mut starts, entry.0, k)?;
        }
        Ok(Self { entries, starts })
    }

    /// `(vector, value)` for each listed vector that has this index.
    pub fn at(&self, index: u32) -> impl Iterator<Item = (u32, i64)> {
        let start = self.starts.get(&index).copied().unwrap_or(self.entries.len());
        self.entries[start..].iter().take_while(move |entry| entry.0 == index).map(|entry| (entry.1, entry.2))
    }

    /// The product of each listed vector with `other`.
    pub fn with(&self, other: &[(u32, i64)]) -> Result<Sparse> {
        combine(other, |index| self.at(index))
    }
}

/// The greatest normal power of two that is at most `x`, or the least one. Dividing by it does not round.
pub(crate) fn power_of_two(x: f64) -> f64 {
    f64::from_bits(x.max(f64::MIN_POSITIVE).to_bits() & 0x7FF << 52)
}

pub(crate) fn copy_all(vectors: &[Sparse]) -> Result<Vec<Sparse>> {
    memory::try_collect(vectors.iter().map(|vector| memory::copied(vector)))
}
