//! The one rule for limits that are missed by a hair.
//!
//! | Limit L | May be missed by |
//! |---|---|
//! | Computed in floats, so that it has 16 or 17 digits | 1e-12 × max(1, \|L\|) |
//! | Any, under a tolerance ε | ε × (1 + \|L\|) |
//!
//! The check lets a point pass a limit by that *leeway*. A conflict is forgiven if the tolerance
//! covers it, or if it has a computed limit and fails by at most 1e-12 × max(1, its largest limit).

use sv_model::{Bounds, Infeasibility, Lp, Shortfall, Side, decimal};

use crate::Place;
use crate::tolerance::SHARE;

/// What a computed limit may have lost, as a share of max(1, its size): some thousands of roundings.
const COMPUTED: f64 = 1e-12;

/// The limits that are looked at together.
const BLOCK: usize = 256;

/// How far limits may be missed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Leeway {
    /// The share by which a computed limit may be missed.
    rounding: f64,
    tolerance: f64,
}

impl Leeway {
    pub(crate) const NONE: Self = Self { rounding: 0.0, tolerance: 0.0 };

    /// That of computed limits alone.
    pub(crate) const ROUNDING: Self = Self { rounding: COMPUTED, tolerance: 0.0 };

    /// A tolerance that is negative or not finite counts as none.
    pub(crate) fn new(tolerance: Option<f64>) -> Self {
        let tolerance = tolerance.filter(|own| own.is_finite()).map_or(0.0, |own| own.max(0.0));
        Self { tolerance, ..Self::ROUNDING }
    }

    /// Runs `check` with the leeway of rounding, and with the tolerance only if that fails.
    pub(crate) fn least_that_passes<T, E>(
        tolerance: Option<f64>,
        check: impl Fn(Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let leeway = Self::new(tolerance);
        check(Self::ROUNDING)
            .or_else(|error| if leeway.tolerance > 0.0 { check(leeway) } else { Err(error) })
    }

    /// How far this limit may be missed.
    pub(crate) fn of(self, limit: f64) -> f64 {
        if !limit.is_finite() {
            return 0.0;
        }
        let rounding = if is_computed(limit) { self.rounding * limit.abs().max(1.0) } else { 0.0 };
        rounding.max(self.tolerance * (1.0 + limit.abs()))
    }
}

/// A subnormal float has too few bits to need 16 digits, and nobody types one.
fn is_computed(limit: f64) -> bool {
    limit.is_subnormal() || decimal::is_computed(limit)
}

/// Whether any of these limits was computed in floats, so that its rounding may be forgiven.
pub fn has_computed_limit(limits: &Bounds) -> bool {
    // Most limits are whole or missing, which a loop without an early exit sees in vector lanes.
    let has_fraction =
        |block: &&[f64]| block.iter().fold(false, |any, &own| any | (decimal::round(own) != own));
    let blocks = limits.lower.chunks(BLOCK).chain(limits.upper.chunks(BLOCK));
    blocks.filter(has_fraction).flatten().any(|&limit| is_computed(limit))
}

/// One limit of a [`Conflict`], with the size of its multiplier.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Member {
    pub(crate) place: Place,
    pub(crate) side: Side,
    pub(crate) weight: f64,
}

impl Member {
    pub(crate) fn limit(self, lp: &Lp) -> f64 {
        let (lower, upper) = self.place.bounds(lp);
        if self.side == Side::Lower { lower } else { upper }
    }
}

/// The limits on which a proof of infeasibility rests, with the largest row multiplier scaled to 1.
pub(crate) struct Conflict<'a> {
    lp: &'a Lp,
    pub(crate) members: Vec<Member>,
}

impl<'a> Conflict<'a> {
    /// It has no members if the proof does not fit the program or needs a limit that is missing.
    pub(crate) fn new(lp: &'a Lp, proof: &Infeasibility) -> Self {
        let both =
            |place| [Side::Lower, Side::Upper].map(|side| Member { place, side, weight: 1.0 });
        let mut members = match *proof {
            Infeasibility::CrossedColumn(at) if at < lp.columns() => both(Place::Column(at)).into(),
            Infeasibility::CrossedRow(at) if at < lp.rows() => both(Place::Row(at)).into(),
            Infeasibility::Farkas(ref rows) if rows.len() == lp.rows() => farkas_members(lp, rows),
            _ => Vec::new(),
        };
        // Multipliers in floats leave noise on sides that have no limit.
        members.retain(|member| member.limit(lp).is_finite() || member.weight > 1e-9);
        if members.iter().any(|member| !member.limit(lp).is_finite()) {
            members.clear();
        }
        Self { lp, members }
    }

    /// By how much the members' limits in `lp` fall short, and the total size of the terms.
    pub(crate) fn shortfall_in(&self, lp: &Lp) -> (f64, f64) {
        let signed = |member: &Member| {
            member.weight
                * if member.side == Side::Lower { member.limit(lp) } else { -member.limit(lp) }
        };
        let size = self.members.iter().map(|member| signed(member).abs()).sum();
        (compensated_sum(self.members.iter().map(signed)), size)
    }

    /// Whether the rounding of computed limits explains it.
    pub(crate) fn is_rounding(&self) -> bool {
        self.shortfall_in(self.lp).0 <= self.hair()
            && self.members.iter().any(|member| is_computed(member.limit(self.lp)))
    }

    /// Whether its limits have room to spare, so that it proves nothing.
    pub(crate) fn is_slack(&self) -> bool {
        self.shortfall_in(self.lp).0 < -self.hair()
    }

    fn hair(&self) -> f64 {
        let terms = self.members.iter().map(|own| own.weight * own.limit(self.lp).abs());
        COMPUTED * terms.fold(1.0, f64::max)
    }

    /// The least tolerance that covers it.
    pub(crate) fn least_tolerance(&self) -> f64 {
        let reach = self.members.iter().map(|own| own.weight * (1.0 + own.limit(self.lp).abs()));
        self.shortfall_in(self.lp).0 / reach.sum::<f64>()
    }
}

fn farkas_members(lp: &Lp, multipliers: &[f64]) -> Vec<Member> {
    let unit = multipliers.iter().fold(f64::MIN_POSITIVE, |most, own| most.max(own.abs()));
    let member = |place, multiplier: f64| {
        let side = if multiplier > 0.0 { Side::Lower } else { Side::Upper };
        (multiplier != 0.0).then_some(Member { place, side, weight: multiplier.abs() / unit })
    };
    let rows = (0..lp.rows()).filter_map(|row| member(Place::Row(row), multipliers[row]));
    let columns = (0..lp.columns()).filter_map(|column| {
        let terms = lp.matrix().entries(column).map(|(row, entry)| entry * multipliers[row]);
        let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), own| (sum + own, size + own.abs()));
        member(Place::Column(column), if sum.abs() > SHARE * size { -sum } else { 0.0 })
    });
    rows.chain(columns).collect()
}

/// Neumaier's summation, which keeps what each addition rounds away.
#[derive(Clone, Copy, Default)]
struct Compensated {
    sum: f64,
    lost: f64,
}

impl Compensated {
    fn plus(self, term: f64) -> Self {
        let sum = self.sum + term;
        let (large, small) =
            if self.sum.abs() >= term.abs() { (self.sum, term) } else { (term, self.sum) };
        Self { sum, lost: self.lost + ((large - sum) + small) }
    }

    fn total(self) -> f64 {
        self.sum + self.lost
    }
}

fn compensated_sum(terms: impl Iterator<Item = f64>) -> f64 {
    terms.fold(Compensated::default(), Compensated::plus).total()
}

/// By how much a proof of infeasibility holds, or `None` if it does not fit `lp`.
pub fn shortfall(lp: &Lp, proof: &Infeasibility) -> Option<Shortfall> {
    let conflict = Conflict::new(lp, proof);
    let mut shortfall = Shortfall::default();
    shortfall.amount = conflict.shortfall_in(lp).0;
    shortfall.tolerance = conflict.least_tolerance();
    (shortfall.amount > 0.0).then_some(shortfall)
}

/// The most by which a point is outside a bound or limit. Missing values count as zero.
pub fn max_violation(lp: &Lp, values: &[f64]) -> f64 {
    let mut activities = vec![Compensated::default(); lp.rows()];
    for (column, value) in (0..lp.columns()).zip(values).filter(|(_, value)| **value != 0.0) {
        for (row, entry) in lp.matrix().entries(column) {
            activities[row] = activities[row].plus(entry * value);
        }
    }
    let values = values.iter().chain(std::iter::repeat(&0.0));
    let columns = lp.column_bounds().iter().zip(values);
    let outside = columns.filter(|&((lower, upper), &value)| value < lower || value > upper);
    let columns = outside.map(|((lower, upper), value)| (lower - value).max(value - upper));
    // An infinite limit makes a NaN, which `max` passes over.
    let rows = lp.row_bounds().iter().zip(activities).map(|((lower, upper), activity)| {
        (-activity.plus(-lower).total()).max(activity.plus(-upper).total())
    });
    columns.chain(rows).fold(0.0, f64::max)
}
