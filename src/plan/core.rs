//! The core: what each symbol's column leaves on the leftover rows, as a small matrix in diagonal form.

use super::{Plan, Replay, Smith};
use crate::algebra::chain::Signed;
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};

pub(crate) struct Core {
    pub smith: Smith,
    /// The leftover rows that some symbol meets, and the place of each in that list.
    pub rows: Vec<u32>,
    places: Map<u32, u32>,
}

impl Core {
    /// Uses the leftover rows that `count`. The others must follow from those, or be checked by the caller.
    pub fn new(plan: &Plan, columns: &Rows<Signed>, replay: &mut Replay, count: impl Fn(u32) -> bool) -> Result<Self> {
        let mut rows = Vec::new();
        let mut places = Map::default();
        let mut matrix = Vec::<Sparse>::new();
        for (symbol, &column) in (0..).zip(&plan.symbols) {
            replay.add_column(plan, columns.row(column), 1);
            replay.run(plan)?;
            for &(row, value) in replay.leftover.iter().filter(|term| count(term.0)) {
                let place = *memory::entry(&mut places, row, rows.len() as u32)? as usize;
                if place == rows.len() {
                    rows.try_push(row)?;
                    matrix.try_push(Sparse::new())?;
                }
                matrix[place].try_push((symbol, value))?;
            }
        }
        Ok(Self { smith: Smith::new(matrix, plan.symbols.len())?, rows, places })
    }

    /// The part of a replay's leftover that lies in the core's rows, by their places.
    pub fn restrict(&self, leftover: &[(u32, i64)]) -> Result<Sparse> {
        memory::collect(leftover.iter().filter_map(|&(row, value)| Some((*self.places.get(&row)?, value))))
    }

    /// Replays what was added with the symbols set to `values`, which join the solution.
    pub fn replay_with(plan: &Plan, columns: &Rows<Signed>, replay: &mut Replay, values: &[(u32, i64)]) -> Result<()> {
        let column = |symbol: u32| plan.symbols[symbol as usize];
        for &(symbol, value) in values {
            sparse::narrow(value).inspect_err(|_| replay.discard())?;
            replay.add_column(plan, columns.row(column(symbol)), -value);
        }
        replay.run(plan)?;
        replay.solution.try_extend(values.iter().map(|&(symbol, value)| (column(symbol), value)))
    }

    /// An integer basis of the solutions for a right-hand side of zero, each tidy.
    pub fn kernel(&self, plan: &Plan, columns: &Rows<Signed>, replay: &mut Replay) -> Result<Vec<Sparse>> {
        self.solutions(plan, columns, replay, self.smith.free.iter().copied())
    }

    /// The values of all unknowns that belong to some columns of the diagonal form, each tidy.
    pub fn solutions(
        &self,
        plan: &Plan,
        columns: &Rows<Signed>,
        replay: &mut Replay,
        chosen: impl Iterator<Item = u32>,
    ) -> Result<Vec<Sparse>> {
        memory::try_collect(chosen.map(|column| {
            Self::replay_with(plan, columns, replay, &self.smith.kernel_vector(column)?)?;
            sparse::gather(replay.solution.iter().copied())
        }))
    }
}
