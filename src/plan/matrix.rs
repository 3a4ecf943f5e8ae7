//! A sparse integer matrix under row operations, whose columns can be read too.

use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

pub(crate) struct Matrix {
    /// Tidy.
    rows: Vec<Sparse>,
    /// For each column, the rows that have an entry in it. The list may also hold repeats and rows that have lost
    /// theirs, which `column` drops.
    holders: Vec<Vec<u32>>,
}

impl Matrix {
    pub fn new(rows: Vec<Sparse>, n_columns: usize) -> Result<Self> {
        let mut holders = memory::filled(n_columns, Vec::new())?;
        for (i, row) in (0..).zip(&rows) {
            row.iter().try_for_each(|&(column, _)| holders[column as usize].try_push(i))?;
        }
        Ok(Self { rows, holders })
    }

    pub fn identity(n: usize) -> Result<Self> {
        Self::new(memory::try_collect((0..n as u32).map(|i| memory::copied(&[(i, 1)])))?, n)
    }

    pub fn row(&self, i: u32) -> &[(u32, i64)] {
        &self.rows[i as usize]
    }

    pub fn into_rows(self) -> Vec<Sparse> {
        self.rows
    }

    /// A column, tidy.
    pub fn column(&mut self, column: u32) -> Result<Sparse> {
        let holders = &mut self.holders[column as usize];
        holders.sort_unstable();
        holders.dedup();
        let mut entries = memory::with_capacity(holders.len())?;
        holders.retain(|&i| {
            let value = sparse::at(&self.rows[i as usize], column);
            entries.extend((value != 0).then_some((i, value)));
            value != 0
        });
        Ok(entries)
    }

    /// The product with a column vector.
    pub fn times(&mut self, vector: &[(u32, i64)]) -> Result<Sparse> {
        let mut terms = Sparse::new();
        for &(column, x) in vector {
            for (i, value) in self.column(column)? {
                terms.try_push((i, sparse::add_product(0, x, value)?))?;
            }
        }
        sparse::tidy(terms)
    }

    /// Adds `k` times row `source` to row `target`.
    pub fn add_row(&mut self, target: u32, k: i64, source: u32) -> Result<()> {
        let sum = sparse::add(self.row(target), k, self.row(source))?;
        self.set_row(target, sum)
    }

    pub fn negate_row(&mut self, i: u32) {
        self.rows[i as usize].iter_mut().for_each(|term| term.1 = -term.1);
    }

    /// Replaces a row by a tidy one.
    pub fn set_row(&mut self, i: u32, row: Sparse) -> Result<()> {
        let mut old = self.rows[i as usize].iter().map(|term| term.0).peekable();
        for &(column, _) in &row {
            while old.next_if(|&known| known < column).is_some() {}
            if old.peek() != Some(&column) {
                self.holders[column as usize].try_push(i)?;
            }
        }
        self.rows[i as usize] = row;
        Ok(())
    }
}
