//! The exact proof of an optimum whose numbers are integers or short decimals, as in a network.
//!
//! Times a power of ten such numbers are whole, and floats add and multiply whole numbers without
//! error while the terms' total size is small enough. So one pass over the columns is a proof. It
//! starts with no decimal places, and starts again with more when a number needs them.

use std::ops::Range;

use sv_model::decimal::{self, DIGITS_LIMIT};
use sv_model::{Lp, Optimum, Rational, join, rational};

/// The finest grid tried. Two of them multiply to a power of ten that a float holds exactly.
const FINEST: f64 = 1e9;

/// The share of its size by which an answer's number may be rounded onto the grid. Any point
/// serves as the witness, so this only keeps the witness near the answer.
const SNAP: f64 = 1e-14;

/// Columns are taken this many at a time, so that several simple loops share one read of memory.
const BLOCK: usize = u128::BITS as usize;

/// With this many entries and several to a row, the columns are checked in two halves side by side.
const SHARED_ENTRIES: usize = 1 << 16;
const SHARED_DEGREE: usize = 4;

/// The powers of ten that make each kind of number whole. Costs use `matrix` × `duals`.
struct Grids {
    matrix: f64,
    values: f64,
    duals: f64,
}

/// Why a pass ended early: a number of this kind is off its grid, or there is no proof.
enum Miss {
    Entry(f64),
    Value(f64),
    Dual(f64),
    Cost(f64),
    NoProof,
}

/// The exact objective, or `None` if this way gives no proof. The lengths must be right.
pub(crate) fn prove_optimal(lp: &Lp, best: &Optimum, threads: usize) -> Option<Rational> {
    let mut grids = Grids { matrix: 1.0, values: 1.0, duals: 1.0 };
    let total = loop {
        match prove_on_grids(lp, best, &grids, threads) {
            Ok(total) => break total,
            Err(Miss::Entry(entry)) => {
                refine(&mut grids.matrix, |grid| decimal::digits(entry, grid))?
            }
            Err(Miss::Value(value)) => refine(&mut grids.values, |grid| snapped(value, grid))?,
            Err(Miss::Dual(dual)) => refine(&mut grids.duals, |grid| snapped(dual, grid))?,
            Err(Miss::Cost(cost)) => {
                refine(&mut grids.duals, |grid| decimal::digits(cost, grid * grids.matrix))?;
            }
            Err(Miss::NoProof) => return None,
        }
    };
    let scale: u128 =
        [grids.matrix, grids.values, grids.duals].map(|grid| grid as u128).iter().product();
    let linear = Rational::from_parts(total.into(), scale.into());
    Some(linear + rational::exact(lp.offset())?)
}

/// Moves to the next finer grid on which a number fits.
fn refine(grid: &mut f64, fit: impl Fn(f64) -> Option<f64>) -> Option<()> {
    while *grid < FINEST {
        *grid *= 10.0;
        if fit(*grid).is_some() {
            return Some(());
        }
    }
    None
}

/// A number of the answer times `grid`, if that is whole but for rounding.
#[inline]
fn snapped(number: f64, grid: f64) -> Option<f64> {
    let scaled = decimal::round(number * grid);
    let error = (scaled - number * grid).abs();
    (scaled.abs() < DIGITS_LIMIT && error <= (SNAP * scaled.abs()).min(1e-3)).then_some(scaled)
}

/// Whether a value is within its bounds, and on the one where its multiplier rests.
#[inline]
fn complementary(value: f64, multiplier: f64, (lower, upper): (f64, f64)) -> bool {
    (lower <= value)
        & (value <= upper)
        & ((multiplier <= 0.0) | (value == lower))
        & ((multiplier >= 0.0) | (value == upper))
}

/// Numbers of the program times `grid`, or the first that this does not make whole. One beyond
/// [`DIGITS_LIMIT`] may get through, but then so is any product that it is in, unless that is zero.
fn data<'a>(numbers: &'a [f64], grid: f64, room: &'a mut Vec<f64>) -> Result<&'a [f64], f64> {
    // Loops without an early exit are vectorised.
    if grid == 1.0
        && numbers.iter().fold(true, |all, &number| all & (decimal::round(number) == number))
    {
        return Ok(numbers);
    }
    room.clear();
    room.extend(numbers.iter().map(|number| decimal::round(number * grid)));
    let pairs = numbers.iter().zip(room.iter());
    if pairs.fold(true, |all, (&number, scaled)| all & (scaled / grid == number)) {
        return Ok(room);
    }
    Err(numbers
        .iter()
        .copied()
        .find(|&number| decimal::digits(number, grid).is_none())
        .unwrap_or(f64::NAN))
}

/// Checks every condition, and returns the objective times all three grids.
fn prove_on_grids(lp: &Lp, best: &Optimum, grids: &Grids, threads: usize) -> Result<i128, Miss> {
    let mut duals = best.duals.clone();
    for dual in &mut duals {
        *dual = snapped(*dual, grids.duals).ok_or(Miss::Dual(*dual))?;
    }
    let (columns, entries) = (lp.columns(), lp.matrix().nonzeros());
    let pass = |columns| Pass::run(lp, &best.values, &duals, grids, columns);
    // The sums are exact, so their order does not matter.
    let whole = if threads > 1 && entries >= SHARED_ENTRIES.max(SHARED_DEGREE * lp.rows()) {
        let middle = columns / (2 * BLOCK) * BLOCK;
        let (first, second) = join(threads, || pass(0..middle), || pass(middle..columns));
        first?.merge(second?)?
    } else {
        pass(0..columns)?
    };
    if whole.rows_hold() { Ok(whole.objective) } else { Err(Miss::NoProof) }
}

/// One pass over some columns, on fixed grids.
struct Pass<'a> {
    lp: &'a Lp,
    values: &'a [f64],
    grids: &'a Grids,
    duals: &'a [f64],
    /// Each row's activity so far, and the total size of its terms.
    activities: Vec<[f64; 2]>,
    objective: i128,
}

impl<'a> Pass<'a> {
    fn run(
        lp: &'a Lp,
        values: &'a [f64],
        duals: &'a [f64],
        grids: &'a Grids,
        columns: Range<usize>,
    ) -> Result<Self, Miss> {
        let activities = vec![[0.0; 2]; lp.rows()];
        let mut pass = Self { lp, values, grids, duals, activities, objective: 0 };
        let (mut cost_room, mut entry_room) = (Vec::new(), Vec::new());
        let starts = lp.matrix().starts();
        for first in columns.clone().step_by(BLOCK) {
            let block = first..columns.end.min(first + BLOCK);
            let costs =
                data(&lp.costs()[block.clone()], grids.matrix * grids.duals, &mut cost_room);
            let span = starts[block.start] as usize..starts[block.end] as usize;
            let entries = data(&lp.matrix().values()[span], grids.matrix, &mut entry_room);
            pass.check_block(block, entries.map_err(Miss::Entry)?, costs.map_err(Miss::Cost)?)?;
        }
        Ok(pass)
    }

    fn merge(mut self, other: Self) -> Result<Self, Miss> {
        let sums = self.activities.as_flattened_mut().iter_mut();
        sums.zip(other.activities.as_flattened()).for_each(|(sum, more)| *sum += more);
        self.objective = self.objective.checked_add(other.objective).ok_or(Miss::NoProof)?;
        Ok(self)
    }

    /// Prices the columns. Most lie idle at a lower bound of zero, and need nothing more.
    fn check_block(
        &mut self,
        block: Range<usize>,
        entries: &[f64],
        costs: &[f64],
    ) -> Result<(), Miss> {
        let (matrix, bounds) = (self.lp.matrix(), self.lp.column_bounds());
        let starts = &matrix.starts()[block.start..=block.end];
        let (offset, duals) = (starts[0] as usize, self.duals);
        let rows = &matrix.indices()[offset..offset + entries.len()];
        let [values, lower, upper] =
            [self.values, &bounds.lower, &bounds.upper].map(|all| &all[block.clone()]);

        let (mut reduced, mut sizes) = ([0.0; BLOCK], [0.0; BLOCK]);
        let prices = reduced.iter_mut().zip(&mut sizes).zip(costs);
        // Arcs are worth their own case, which has no inner loop.
        if starts.iter().zip(&starts[1..]).fold(true, |all, (start, end)| all & (end - start == 2))
        {
            let arcs = rows.as_chunks::<2>().0.iter().zip(entries.as_chunks::<2>().0);
            for (((reduced, size), &cost), (rows, entries)) in prices.zip(arcs) {
                (*reduced, *size) = reduced_cost(cost, rows, entries, duals);
            }
        } else {
            for (((reduced, size), &cost), ends) in prices.zip(starts.windows(2)) {
                let span = ends[0] as usize - offset..ends[1] as usize - offset;
                (*reduced, *size) = reduced_cost(cost, &rows[span.clone()], &entries[span], duals);
            }
        }
        let small = sizes.iter().fold(true, |all, &size| all & (size < DIGITS_LIMIT));
        let mut is_busy = [false; BLOCK];
        let columns = values.iter().zip(&reduced).zip(lower.iter().zip(upper));
        for (is_busy, ((&value, &reduced), (&lower, &upper))) in is_busy.iter_mut().zip(columns) {
            *is_busy = !((value == 0.0) & (lower == 0.0) & (upper >= 0.0) & (reduced >= 0.0));
        }

        let mut busy = bits(&is_busy);
        while busy != 0 {
            let at = busy.trailing_zeros() as usize;
            busy &= busy - 1;
            let value = snapped(values[at], self.grids.values).ok_or(Miss::Value(values[at]))?;
            let product = i128::from(costs[at] as i64) * i128::from(value as i64);
            self.objective = self.objective.checked_add(product).ok_or(Miss::NoProof)?;
            if !complementary(value / self.grids.values, reduced[at], (lower[at], upper[at])) {
                return Err(Miss::NoProof);
            }
            for entry in starts[at] as usize - offset..starts[at + 1] as usize - offset {
                let [activity, size] = &mut self.activities[rows[entry] as usize];
                *activity += entries[entry] * value;
                *size += (entries[entry] * value).abs();
            }
        }
        if small { Ok(()) } else { Err(Miss::NoProof) }
    }

    fn rows_hold(&self) -> bool {
        let grid = self.grids.matrix * self.grids.values;
        let mut rows = self.activities.iter().zip(self.duals).zip(self.lp.row_bounds().iter());
        rows.all(|((&[activity, size], &dual), bounds)| {
            size < DIGITS_LIMIT && complementary(activity / grid, dual, bounds)
        })
    }
}

/// A bit for each flag. The product gathers the low bits of eight bytes in its top byte.
#[inline]
fn bits(flags: &[bool; BLOCK]) -> u128 {
    let byte = |eight: &[bool; 8]| {
        (u64::from_le_bytes(eight.map(u8::from)).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    };
    let eights = flags.as_chunks().0;
    u128::from_le_bytes(std::array::from_fn(|at| byte(&eights[at])))
}

/// A column's reduced cost, and the total size of its terms.
#[inline(always)]
fn reduced_cost(cost: f64, rows: &[u32], entries: &[f64], duals: &[f64]) -> (f64, f64) {
    rows.iter().zip(entries).fold((cost, cost.abs()), |(sum, size), (&row, entry)| {
        let term = entry * duals[row as usize];
        (sum - term, size + term.abs())
    })
}

#[cfg(test)]
mod tests {
    use sv_model::{Bounds, Matrix};

    use super::*;

    #[test]
    fn a_fault_in_any_column_is_found_on_one_thread_and_on_two() {
        // Parallel arcs of one cost between two nodes, of which every third carries a unit.
        let columns = SHARED_ENTRIES / 2 + 77;
        let cells = (0..columns).flat_map(|column| [(0, column, 1.0), (1, column, -1.0)]);
        let values: Vec<_> = (0..columns).map(|column| f64::from(column % 3 == 0)).collect();
        let total: f64 = values.iter().sum();
        let lp = Lp::new(
            Matrix::from_entries(2, columns, cells).unwrap(),
            vec![0.5; columns],
            (0..columns).map(|_| (0.0, 1.0)).collect(),
            Bounds::from_iter([(total, total), (-total, -total)]),
        )
        .unwrap();
        let best = Optimum::new(values, vec![0.5, 0.0], None);
        for threads in [1, 2] {
            assert_eq!(prove_optimal(&lp, &best, threads), rational::exact(total / 2.0));
            for column in (0..BLOCK).chain(columns - BLOCK..columns) {
                let (mut moved, mut repriced) = (best.clone(), lp.clone());
                moved.values[column] = 1.0 - moved.values[column];
                assert_eq!(prove_optimal(&lp, &moved, threads), None);
                repriced.set_cost(column, best.values[column]).unwrap();
                assert_eq!(prove_optimal(&repriced, &best, threads), None);
            }
        }
    }
}
