//! A borrowed table of costs, and the passes that price it, in vector lanes and on two threads.

use pulp::{Arch, Simd, WithSimd};
use sv_model::join;

/// The classes into which a pass splits each row, by the column's remainder. With half as many, the
/// working set misses so many cells that more passes are needed.
pub(super) const ROW_CLASSES: usize = 16;

/// The classes into which each of the two halves of a pass splits a column, by the row's remainder.
const HALF_CLASSES: usize = 4;

/// With fewer cells, a pass is over before a thread has started.
const SHARED_CELLS: usize = 1 << 18;

/// One number for each of a row's classes.
type Stripe = [f64; ROW_CLASSES];

/// Costs, row by row. A forbidden cell costs +∞. There is at least one row and one column.
#[derive(Debug, Clone, Copy)]
pub(super) struct Costs<'a> {
    pub rows: usize,
    pub columns: usize,
    pub cells: &'a [f64],
}

/// The cell of least reduced cost in each class of each row and column.
///
/// A cell is held as a *key*: its reduced cost, with row XOR column in place of the last bits. So a
/// plain minimum finds the cell too, and rows whose costs all tie do not all choose one column. The
/// key of a forbidden cell is NaN, which no minimum takes.
#[derive(Debug, Default)]
pub(super) struct Minima {
    /// The bits of a key that name its cell.
    mask: u64,
    in_rows: Vec<Stripe>,
    /// A key for every column, class by class.
    in_columns: Vec<f64>,
}

impl Minima {
    /// The keys of the rows.
    pub(super) fn row_keys(&self) -> &[f64] {
        self.in_rows.as_flattened()
    }

    /// The least key of each column.
    pub(super) fn column_keys(&self) -> impl Iterator<Item = f64> {
        let least_of = |column| {
            self.in_columns[column..]
                .iter()
                .copied()
                .step_by(self.columns())
                .fold(f64::INFINITY, least)
        };
        (0..self.columns()).map(least_of)
    }

    /// Visits, once each, the row and column of the cells whose keys are below `bar`.
    pub(super) fn for_each_below(&self, bar: f64, mut visit: impl FnMut(usize, usize)) {
        for class in 0..ROW_CLASSES {
            for (row, keys) in self.in_rows.iter().enumerate().filter(|(_, keys)| keys[class] < bar)
            {
                visit(row, self.partner(keys[class], row));
            }
        }
        for keys in self.in_columns.chunks(self.columns()) {
            for (column, &key) in keys.iter().enumerate().filter(|&(_, &key)| key < bar) {
                let row = self.partner(key, column);
                if !self.is_in_row(row, column) {
                    visit(row, column);
                }
            }
        }
    }

    /// Whether a cell is the least of a class.
    pub(super) fn holds(&self, row: usize, column: usize) -> bool {
        let class = row % HALF_CLASSES + HALF_CLASSES * usize::from(row >= self.in_rows.len() / 2);
        self.is_in_row(row, column)
            || self.partner(self.in_columns[class * self.columns() + column], column) == row
    }

    fn is_in_row(&self, row: usize, column: usize) -> bool {
        self.partner(self.in_rows[row][column % ROW_CLASSES], row) == column
    }

    fn columns(&self) -> usize {
        self.in_columns.len() / (2 * HALF_CLASSES)
    }

    /// The column of a key of this row, or the row of a key of this column.
    fn partner(&self, key: f64, line: usize) -> usize {
        (key.to_bits() & self.mask) as usize ^ line
    }
}

/// What a pass does with each row's dual before it prices the row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum RowDuals {
    Kept,
    /// Lowered until the row has no negative reduced cost.
    Lowered,
}

impl<'a> Costs<'a> {
    #[inline]
    pub(super) fn row(&self, row: usize) -> &'a [f64] {
        &self.cells[row * self.columns..][..self.columns]
    }

    #[inline]
    pub(super) fn at(&self, row: usize, column: usize) -> f64 {
        self.cells[row * self.columns + column]
    }

    /// For each column, the least of cost − dual over these (row, dual).
    pub(super) fn column_minima(&self, rows: impl Iterator<Item = (usize, f64)>) -> Vec<f64> {
        let mut minima = vec![f64::INFINITY; self.columns];
        for (row, dual) in rows {
            for (minimum, cost) in minima.iter_mut().zip(self.row(row)) {
                *minimum = least(*minimum, cost - dual);
            }
        }
        minima
    }

    /// Fills `minima` for the `duals` of the rows and then the columns. The result does not depend
    /// on `threads`.
    pub(super) fn price(
        &self,
        duals: &mut [f64],
        rule: RowDuals,
        minima: &mut Minima,
        threads: usize,
    ) {
        minima.mask = self.rows.max(self.columns).next_power_of_two() as u64 - 1;
        minima.in_rows.resize(self.rows, [0.0; ROW_CLASSES]);
        minima.in_columns.clear();
        minima.in_columns.resize(2 * HALF_CLASSES * self.columns, f64::INFINITY);
        let (costs, mask, middle) = (*self, minima.mask, self.rows / 2);
        let (row_duals, column_duals) = duals.split_at_mut(self.rows);
        let column_duals = &*column_duals;
        let half = |first, row_duals, in_rows, in_columns| {
            let half =
                Half { costs, first, row_duals, column_duals, rule, mask, in_rows, in_columns };
            move || Arch::new().dispatch(half)
        };
        let row_duals = row_duals.split_at_mut(middle);
        let in_rows = minima.in_rows.split_at_mut(middle);
        let in_columns = minima.in_columns.split_at_mut(HALF_CLASSES * self.columns);
        join(
            if self.cells.len() < SHARED_CELLS { 1 } else { threads },
            half(0, row_duals.0, in_rows.0, in_columns.0),
            half(middle, row_duals.1, in_rows.1, in_columns.1),
        );
    }
}

/// The pricing of consecutive rows, which have half of each column's classes to themselves.
struct Half<'a> {
    costs: Costs<'a>,
    first: usize,
    row_duals: &'a mut [f64],
    column_duals: &'a [f64],
    rule: RowDuals,
    mask: u64,
    in_rows: &'a mut [Stripe],
    in_columns: &'a mut [f64],
}

impl WithSimd for Half<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (columns, duals) = (self.costs.columns, self.column_duals);
        for (row, (own, in_row)) in (self.first..).zip(self.row_duals.iter_mut().zip(self.in_rows))
        {
            let costs = self.costs.row(row);
            if self.rule == RowDuals::Lowered {
                let minimum = least(*own, row_minimum(simd, costs, duals));
                *own = if minimum.is_finite() { minimum } else { 0.0 };
            }
            let in_columns = &mut self.in_columns[row % HALF_CLASSES * columns..][..columns];
            *in_row = price_row(simd, costs, (row, *own), duals, self.mask, in_columns);
        }
    }
}

/// Offers each of a row's keys to its column, and gives the least of each class.
#[inline(always)]
fn price_row<S: Simd>(
    simd: S,
    costs: &[f64],
    (row, own): (usize, f64),
    duals: &[f64],
    mask: u64,
    in_columns: &mut [f64],
) -> Stripe {
    let (costs, duals) = (costs.as_chunks::<ROW_CLASSES>(), duals.as_chunks::<ROW_CLASSES>());
    let in_columns = in_columns.as_chunks_mut::<ROW_CLASSES>();
    let names: [u64; ROW_CLASSES] = std::array::from_fn(|class| (row ^ class) as u64);
    let (owns, kept) = (simd.splat_f64s(own), simd.splat_u64s(!mask));
    let (mut stripe, mut first) = ([f64::INFINITY; ROW_CLASSES], 0);
    for ((costs, duals), in_columns) in costs.0.iter().zip(duals.0).zip(in_columns.0) {
        let (costs, duals) = (S::as_simd_f64s(costs).0, S::as_simd_f64s(duals).0);
        let (in_row, in_columns) =
            (S::as_mut_simd_f64s(&mut stripe).0, S::as_mut_simd_f64s(in_columns).0);
        for at in 0..costs.len() {
            let reduced = simd.sub_f64s(simd.sub_f64s(costs[at], duals[at]), owns);
            let high = simd.and_u64s(simd.transmute_u64s_f64s(reduced), kept);
            let name = simd.xor_u64s(S::as_simd_u64s(&names).0[at], simd.splat_u64s(first));
            let key = simd.transmute_f64s_u64s(simd.or_u64s(high, name));
            in_row[at] = least_in_lanes(simd, in_row[at], key);
            in_columns[at] = least_in_lanes(simd, in_columns[at], key);
        }
        first += ROW_CLASSES as u64;
    }
    // A copy, so that the stripe above is never indexed by a variable and stays in registers.
    let mut in_row = stripe;
    for (class, ((cost, dual), in_column)) in
        costs.1.iter().zip(duals.1).zip(in_columns.1).enumerate()
    {
        let key =
            f64::from_bits((cost - dual - own).to_bits() & !mask | (row ^ class) as u64 ^ first);
        (*in_column, in_row[class]) = (least(*in_column, key), least(in_row[class], key));
    }
    in_row
}

/// The least of cost − dual.
#[inline(always)]
fn row_minimum<S: Simd>(simd: S, costs: &[f64], duals: &[f64]) -> f64 {
    let mut stripe = [f64::INFINITY; ROW_CLASSES];
    let minima = S::as_mut_simd_f64s(&mut stripe).0;
    let (costs, duals) = (costs.as_chunks::<ROW_CLASSES>(), duals.as_chunks::<ROW_CLASSES>());
    for (costs, duals) in costs.0.iter().zip(duals.0) {
        let (costs, duals) = (S::as_simd_f64s(costs).0, S::as_simd_f64s(duals).0);
        for at in 0..costs.len() {
            minima[at] = least_in_lanes(simd, minima[at], simd.sub_f64s(costs[at], duals[at]));
        }
    }
    for at in 1..minima.len() {
        minima[0] = least_in_lanes(simd, minima[0], minima[at]);
    }
    let rest = costs.1.iter().zip(duals.1).map(|(cost, dual)| cost - dual);
    rest.fold(simd.reduce_min_f64s(minima[0]), least)
}

/// The lesser, and `kept` if `offered` is NaN. Unlike `f64::min`, it is one instruction.
#[inline(always)]
pub(super) fn least(kept: f64, offered: f64) -> f64 {
    if offered < kept { offered } else { kept }
}

#[inline(always)]
fn least_in_lanes<S: Simd>(simd: S, kept: S::f64s, offered: S::f64s) -> S::f64s {
    simd.select_f64s(simd.less_than_f64s(offered, kept), offered, kept)
}
