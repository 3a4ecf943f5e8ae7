//! Exact diagonal form of a sparse integer matrix: U M V has at most one entry in each row and column.
//!
//! U and V are kept as lists of elementary operations, since their products can be dense where M is not.

use super::Matrix;
use crate::algebra::chain::NONE;
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// `x[to] += k * x[from]`.
#[derive(Clone, Copy)]
struct Operation {
    from: u32,
    to: u32,
    k: i64,
}

/// A product of operations, in the order in which they act on a vector.
struct Product {
    operations: Vec<Operation>,
    /// For each index, the times at which it is read.
    reads: Rows<u32>,
}

impl Product {
    fn new(n: usize, operations: impl Iterator<Item = Operation>) -> Result<Self> {
        let operations = memory::collect(operations)?;
        let reads = Rows::group(n, || operations.iter().map(|operation| operation.from).zip(0..))?;
        Ok(Self { operations, reads })
    }

    /// Visits only the operations that read an entry which has been set.
    fn apply(&self, vector: &[(u32, i64)]) -> Result<Sparse> {
        let mut values = Map::default();
        let mut due = BinaryHeap::new();
        let add = |values: &mut Map<u32, i64>, due: &mut BinaryHeap<_>, index, k, x, now: u32| -> Result<()> {
            if !values.contains_key(&index) {
                let reads = self.reads.row(index);
                let later = &reads[reads.partition_point(|&time| time < now)..];
                due.try_reserve(later.len())?;
                due.extend(later.iter().copied().map(Reverse));
            }
            let value = memory::entry(values, index, 0)?;
            *value = sparse::add_product(*value, k, x)?;
            Ok(())
        };
        vector.iter().try_for_each(|&(index, x)| add(&mut values, &mut due, index, 1, x, 0))?;
        while let Some(Reverse(time)) = due.pop() {
            let Operation { from, to, k } = self.operations[time as usize];
            let x = values[&from];
            if x != 0 {
                add(&mut values, &mut due, to, k, x, time)?;
            }
        }
        sparse::gather(values)
    }

    fn apply_transposed(&self, x: &mut [f64]) {
        for &Operation { from, to, k } in self.operations.iter().rev() {
            x[from as usize] += k as f64 * x[to as usize];
        }
    }
}

pub(crate) struct Smith {
    u: Product,
    v: Product,
    v_inverse_transposed: Product,
    /// For each row, the column and the value of its entry; `NONE` and zero for an empty row.
    diagonal: Vec<(u32, i64)>,
    /// The empty columns.
    pub free: Vec<u32>,
    /// The rows that were not yet empty after the passes with pivots ±1, with their entries at that time. There are
    /// seldom any.
    hard: Vec<(u32, Sparse)>,
}

impl Smith {
    pub fn new(rows: Vec<Sparse>, n_columns: usize) -> Result<Self> {
        let n_rows = rows.len();
        let mut work = Reducer {
            matrix: Matrix::new(rows, n_columns)?,
            on_rows: Vec::new(),
            on_columns: Vec::new(),
            diagonal: memory::filled(n_rows, (NONE, 0))?,
        };
        // Short columns and pivots ±1 first: these cause the least fill and no growth of the entries.
        let mut columns = memory::try_collect((0..n_columns as u32).map(|c| Ok((work.matrix.column(c)?.len(), c))))?;
        columns.sort_unstable();
        for _ in 0..2 {
            columns.iter().try_for_each(|&(_, column)| work.clear(column, true))?;
        }
        let left = (0..n_rows as u32).filter(|&row| !work.matrix.row(row).is_empty());
        let hard = memory::try_collect(left.map(|row| Ok((row, memory::copied(work.matrix.row(row))?))))?;
        columns.iter().try_for_each(|&(_, column)| work.clear(column, false))?;
        let mut used = memory::zeros::<bool>(n_columns)?;
        work.diagonal.iter().filter(|entry| entry.1 != 0).for_each(|entry| used[entry.0 as usize] = true);
        let backwards = work.on_columns.iter().rev();
        Ok(Self {
            u: Product::new(n_rows, work.on_rows.into_iter())?,
            v: Product::new(n_columns, backwards.clone().map(|&o| Operation { from: o.to, to: o.from, k: o.k }))?,
            v_inverse_transposed: Product::new(n_columns, backwards.map(|&o| Operation { k: -o.k, ..o }))?,
            diagonal: work.diagonal,
            hard,
            free: memory::collect((0..n_columns as u32).filter(|&column| !used[column as usize]))?,
        })
    }

    pub fn rank(&self) -> usize {
        self.diagonal.iter().filter(|entry| entry.1 != 0).count()
    }

    /// Marks as many independent rows of M as its rank.
    pub fn independent_rows(&self) -> Result<Vec<bool>> {
        let mut chosen = memory::collect(self.diagonal.iter().map(|entry| entry.1 != 0))?;
        // Euclid's algorithm adds the `hard` rows to each other, so their pivots do not show which of the original rows
        // are independent. Instead, keep each hard row that raises the rank of those kept before it.
        let mut kept = Vec::new();
        for (row, terms) in &self.hard {
            kept.try_push(memory::copied(terms)?)?;
            let rank = Self::new(sparse::copy_all(&kept)?, self.rank() + self.free.len())?.rank();
            chosen[*row as usize] = rank == kept.len();
            kept.truncate(rank);
        }
        Ok(chosen)
    }

    /// The columns and sizes of the entries beyond ±1: the orders of the cyclic groups in the cokernel's torsion.
    pub fn torsion(&self) -> impl Iterator<Item = (u32, i64)> {
        self.diagonal.iter().map(|entry| (entry.0, entry.1.abs())).filter(|entry| entry.1 > 1)
    }

    /// An integer y with M y = x, if there is one.
    pub fn solve(&self, x: &[(u32, i64)]) -> Result<Option<Sparse>> {
        let mut y = self.u.apply(x)?;
        for term in &mut y {
            let (column, divisor) = self.diagonal[term.0 as usize];
            if divisor == 0 || term.1 % divisor != 0 {
                return Ok(None);
            }
            *term = (column, term.1 / divisor);
        }
        self.v.apply(&y).map(Some)
    }

    /// A real x with Mᵀ x = y, provided that there is one. `y` is overwritten.
    pub fn solve_transposed(&self, y: &mut [f64]) -> Result<Vec<f64>> {
        self.v.apply_transposed(y);
        let quotient = |&(column, value): &(u32, i64)| y.get(column as usize).map_or(0.0, |y| y / value as f64);
        let mut x = memory::collect(self.diagonal.iter().map(quotient))?;
        self.u.apply_transposed(&mut x);
        Ok(x)
    }

    /// A column of V. Those of the free columns are an integer basis of the kernel.
    pub fn kernel_vector(&self, free: u32) -> Result<Sparse> {
        self.v.apply(&[(free, 1)])
    }

    /// A vector whose product is 1 with that kernel vector and 0 with the others.
    pub fn kernel_dual(&self, free: u32) -> Result<Sparse> {
        self.v_inverse_transposed.apply(&[(free, 1)])
    }
}

struct Reducer {
    /// Finished rows are emptied.
    matrix: Matrix,
    on_rows: Vec<Operation>,
    on_columns: Vec<Operation>,
    diagonal: Vec<(u32, i64)>,
}

impl Reducer {
    /// Takes pivots until the column is empty, or has no ±1 where only those are wanted.
    fn clear(&mut self, start: u32, only_units: bool) -> Result<()> {
        let mut column = start;
        loop {
            let entries = self.matrix.column(column)?;
            let best = entries.iter().min_by_key(|&&(row, value)| (value.abs(), self.matrix.row(row).len()));
            let Some(&(row, pivot)) = best.filter(|best| !only_units || best.1.abs() == 1) else { return Ok(()) };
            for &(other, value) in entries.iter().filter(|entry| entry.0 != row) {
                self.matrix.add_row(other, -(value / pivot), row)?;
                self.on_rows.try_push(Operation { from: row, to: other, k: -(value / pivot) })?;
            }
            if entries.iter().any(|entry| entry.1 % pivot != 0) {
                continue;
            }
            // The pivot is alone in its column, so operations on columns change only its row.
            let mut rest = memory::copied(self.matrix.row(row))?;
            for term in rest.iter_mut().filter(|term| term.0 != column && term.1 / pivot != 0) {
                self.on_columns.try_push(Operation { from: column, to: term.0, k: -(term.1 / pivot) })?;
                term.1 %= pivot;
            }
            rest.retain(|term| term.1 != 0);
            if rest.len() == 1 {
                self.diagonal[row as usize] = (column, pivot);
                rest.clear();
            }
            column = rest.iter().min_by_key(|term| term.1.abs()).map_or(start, |term| term.0);
            self.matrix.set_row(row, rest)?;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn times(rows: &[Vec<i64>], y: &[(u32, i64)]) -> Sparse {
        let product = |row: &Vec<i64>| y.iter().map(|&(j, y)| row[j as usize] * y).sum();
        (0..).zip(rows.iter().map(product)).filter(|term| term.1 != 0).collect()
    }

    fn smith(rows: &[Vec<i64>]) -> Smith {
        let tidy = |row: &Vec<i64>| sparse::gather((0..).zip(row.iter().copied())).unwrap();
        Smith::new(rows.iter().map(tidy).collect(), rows[0].len()).unwrap()
    }

    #[test]
    fn random_matrices_are_solved_and_their_kernels_have_duals() {
        for seed in 0..500 {
            let random = |i: u64, n: u64| (memory::mix(seed << 16 | i) % n) as i64;
            let m = 1 + random(1000, 5) as u64;
            let n = 1 + random(1001, 6) as u64;
            let entry = |i| if random(2000 + i, 3) == 0 { 0 } else { random(i, 13) - 6 };
            let rows: Vec<Vec<i64>> = (0..m).map(|i| (0..n).map(|j| entry(i * n + j)).collect()).collect();
            let form = smith(&rows);
            assert_eq!(form.rank() + form.free.len(), n as usize);

            let chosen = rows.iter().zip(form.independent_rows().unwrap()).filter(|row| row.1);
            let chosen: Vec<_> = chosen.map(|row| row.0.clone()).collect();
            assert!(chosen.len() == form.rank() && (chosen.is_empty() || smith(&chosen).rank() == form.rank()));

            let y: Sparse = (0..n).map(|j| (j as u32, random(3000 + j, 9) - 4)).collect();
            let x = times(&rows, &y);
            assert_eq!(times(&rows, &form.solve(&x).unwrap().unwrap()), x);

            for &a in &form.free {
                let vector = form.kernel_vector(a).unwrap();
                assert_eq!(times(&rows, &vector), []);
                for &b in &form.free {
                    let dual = form.kernel_dual(b).unwrap();
                    assert_eq!(dual.iter().map(|&(j, x)| x * sparse::at(&vector, j)).sum::<i64>(), i64::from(a == b));
                }
            }
        }
    }

    #[test]
    fn torsion_is_found_and_respected() {
        let form = smith(&[vec![2, 4], vec![6, 8]]);
        assert_eq!(form.torsion().map(|entry| entry.1).product::<i64>(), 8);
        assert!(form.solve(&[(0, 1)]).unwrap().is_none());
        assert_eq!(form.solve(&[(0, 2), (1, 6)]).unwrap(), Some(vec![(0, 1)]));
    }
}
