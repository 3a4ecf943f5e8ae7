//! Many short lists in one array.

use super::chain::Signed;
use super::sparse::Sparse;
use crate::runtime::error::{Error, Result};
use crate::runtime::memory::{self, Grow, Zeroed};

/// Rows of one width need no offsets, which keeps the tetrahedral case small and fast.
pub(crate) struct Rows<T> {
    /// The length of every row, or zero if `starts` gives them.
    width: usize,
    starts: Vec<u32>,
    pub items: Vec<T>,
}

impl<T: Copy> Rows<T> {
    pub fn uniform(width: usize, items: Vec<T>) -> Self {
        Self { width, starts: Vec::new(), items }
    }

    /// No rows yet. With a width, every row that is pushed must have it.
    pub fn empty(width: Option<usize>, rows: usize) -> Result<Self> {
        if let Some(width) = width {
            return Ok(Self::uniform(width, memory::with_capacity(width * rows)?));
        }
        let mut starts = memory::with_capacity(rows + 1)?;
        starts.push(0);
        Ok(Self { width: 0, starts, items: Vec::new() })
    }

    #[inline(always)]
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) -> Result<()> {
        self.items.try_extend(row)?;
        if self.width == 0 {
            self.starts.try_push(u32::try_from(self.items.len()).map_err(|_| Error::OVERFLOW)?)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn width(&self) -> Option<usize> {
        (self.width != 0).then_some(self.width)
    }

    pub fn len(&self) -> usize {
        self.width().map_or_else(|| self.starts.len() - 1, |width| self.items.len() / width)
    }

    /// Where row `i` starts in `items`; `i` may be the number of rows.
    #[inline(always)]
    pub fn start(&self, i: usize) -> usize {
        if self.width == 0 { self.starts[i] as usize } else { i * self.width }
    }

    #[inline(always)]
    pub fn row(&self, i: u32) -> &[T] {
        &self.items[self.start(i as usize)..self.start(i as usize + 1)]
    }

    #[inline(always)]
    pub fn prefetch_start(&self, i: u32) {
        memory::prefetch(&self.starts, i as usize);
    }

    /// As [`Self::row`], for hot loops that are compiled once for the width `W` and once, with zero, for any rows.
    #[inline(always)]
    pub fn row_of<const W: usize>(&self, i: u32) -> &[T] {
        if W == 0 { self.row(i) } else { &self.items[i as usize * W..][..W] }
    }

    pub fn copied(&self) -> Result<Self> {
        Ok(Self { width: self.width, starts: memory::copied(&self.starts)?, items: memory::copied(&self.items)? })
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: u32) -> &mut [T] {
        let range = self.start(i as usize)..self.start(i as usize + 1);
        &mut self.items[range]
    }

    /// A table of some of the rows.
    pub fn picked(&self, rows: &[u32]) -> Result<Self> {
        let mut picked = Self::empty(self.width(), rows.len())?;
        rows.iter().try_for_each(|&i| picked.push(self.row(i).iter().copied()))?;
        Ok(picked)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        (0..self.len() as u32).map(|i| self.row(i))
    }
}

impl<T: Zeroed> Rows<T> {
    /// `n` rows of zeros: of one width, or else of the given lengths.
    pub fn zeros(n: usize, width: Option<usize>, lengths: impl Iterator<Item = usize>) -> Result<Self> {
        if let Some(width) = width {
            return Ok(Self::uniform(width, memory::zeros(n * width)?));
        }
        let mut starts = memory::with_capacity(n + 1)?;
        let mut total = 0;
        starts.push(0);
        for length in lengths.take(n) {
            total += length;
            starts.push(u32::try_from(total).map_err(|_| Error::OVERFLOW)?);
        }
        Ok(Self { width: 0, starts, items: memory::zeros(total)? })
    }

    /// Sorts `(row, item)` pairs into `n` rows, keeping their order within each row.
    pub fn group<P: Iterator<Item = (u32, T)>>(n: usize, pairs: impl Fn() -> P) -> Result<Self> {
        let mut starts = memory::zeros::<u32>(n + 2)?;
        let mut total = 0usize;
        pairs().for_each(|(row, _)| {
            starts[row as usize + 2] = starts[row as usize + 2].wrapping_add(1);
            total += 1;
        });
        u32::try_from(total).map_err(|_| Error::OVERFLOW)?;
        for i in 2..n + 2 {
            starts[i] += starts[i - 1];
        }
        let mut items = memory::zeros(total)?;
        pairs().for_each(|(row, item)| {
            let next = &mut starts[row as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        starts.pop();
        Ok(Self { width: 0, starts, items })
    }
}

impl Rows<Signed> {
    /// The transpose of an incidence table with `n` columns.
    pub fn transposed(&self, n: usize) -> Result<Self> {
        Self::group(n, || {
            (0..).zip(self.iter()).flat_map(|(i, row)| row.iter().map(move |s| (s.id(), Signed::new(i, s.negative()))))
        })
    }

    /// As [`Self::transposed`], but far quicker: it fills in only the columns that some of the vectors have.
    pub fn transposed_at(&self, n: usize, vectors: &[Sparse]) -> Result<Self> {
        let mut wanted = memory::zeros::<u64>(n.div_ceil(64))?;
        vectors.iter().flatten().for_each(|term| wanted[term.0 as usize / 64] |= 1 << (term.0 % 64));
        let mut found = Vec::new();
        let mut row = 0;
        for (at, item) in
            self.items.iter().enumerate().filter(|item| wanted[item.1.index() / 64] >> (item.1.id() % 64) & 1 == 1)
        {
            match self.width() {
                Some(width) => row = at / width,
                None => row += self.starts[row + 1..].iter().take_while(|&&start| start as usize <= at).count(),
            }
            found.try_push((item.id(), Signed::new(row as u32, item.negative())))?;
        }
        Self::group(n, || found.iter().copied())
    }
}
