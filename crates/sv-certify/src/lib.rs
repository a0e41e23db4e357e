//! Checks an answer against the untouched model, knowing nothing of how it was found.
//!
//! For min cᵀx with bounds on x and on Ax, multipliers y give reduced costs d = c − Aᵀy. Each yᵢ
//! and dⱼ *rests on* a bound: the lower if it is positive, the upper if negative. The sum of each
//! times its bound is below the objective of every feasible point. So:
//!
//! - a feasible point that stands on every such bound is optimal;
//! - if the sum is positive when c is taken as 0, no point is feasible;
//! - a direction r that leaves no bound and has cᵀr < 0 makes a feasible program unbounded.
//!
//! [`check`] tests this in floats, [`check_exact`] in rationals, and [`verify`] tests all that a
//! saved [`Solution`](sv_model::Solution) claims.
//!
//! ```
//! use sv_model::{Bounds, Lp, Matrix, Optimum, Verdict};
//!
//! // Minimise 0.1x with 2x ≥ 6 and x ≥ 0.
//! let at_least = |limit| Bounds::from_iter([(limit, f64::INFINITY)]);
//! let matrix = Matrix::from_entries(1, 1, [(0, 0, 2.0)])?;
//! let lp = Lp::new(matrix, vec![0.1], at_least(0.0), at_least(6.0))?;
//!
//! let claim = |x| Verdict::Optimal(Optimum::new(vec![x], vec![0.05], None));
//! let proof = sv_certify::check(&lp, &claim(3.0))?;
//! assert_eq!(proof.exact.map(|objective| objective.to_string()).as_deref(), Some("3/10"));
//! assert!(sv_certify::check(&lp, &claim(4.0)).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod conditions;
mod decimals;
mod floats;
mod fractions;
mod integrality;
mod leeway;
mod outcome;
mod screen;
mod tolerance;
mod verify;
mod widening;

use sv_model::{Lp, Rational, Verdict, decimal, rational};

use leeway::Leeway;

pub use integrality::{check_point, first_fractional, first_fractional_exact};
pub use leeway::{has_computed_limit, max_violation, shortfall};
pub use outcome::{Place, Proof, Rejection};
pub use verify::verify;
pub use widening::Widening;

/// Checks a verdict given in floats.
///
/// An optimum whose data and answer are integers or short decimals is proved exactly, and its
/// [`Proof::exact`] is set. Otherwise each sum may miss by a small share of its own terms, so the
/// verdict holds for a program that near, and the duality gap is within 1e-8 × (1 + |objective|).
///
/// # Errors
///
/// If the evidence does not prove the verdict, has the wrong length, or holds a number that is not
/// finite.
pub fn check(lp: &Lp, verdict: &Verdict) -> Result<Proof, Rejection> {
    check_by(lp, verdict, 1, || floats::check(lp, verdict, Leeway::NONE))
}

/// As [`check`], where a point may also miss a limit that was computed in floats by 1e-12 × max(1,
/// its size), and any by `tolerance` × (1 + its size). [`Proof::max_violation`] then reports the miss.
///
/// # Errors
///
/// As [`check`].
pub fn check_within(
    lp: &Lp,
    verdict: &Verdict,
    tolerance: Option<f64>,
) -> Result<Proof, Rejection> {
    check_on_threads(lp, verdict, tolerance, 1)
}

/// As [`check_within`], with a second thread for a large program if `threads` is above 1. The result
/// does not depend on it.
///
/// # Errors
///
/// As [`check`].
pub fn check_on_threads(
    lp: &Lp,
    verdict: &Verdict,
    tolerance: Option<f64>,
    threads: usize,
) -> Result<Proof, Rejection> {
    let in_floats = |leeway| floats::check(lp, verdict, leeway);
    check_by(lp, verdict, threads, || Leeway::least_that_passes(tolerance, in_floats))
}

/// Tries short decimals, then the check `in_floats`, and then fractions.
fn check_by(
    lp: &Lp,
    verdict: &Verdict,
    threads: usize,
    in_floats: impl FnOnce() -> Result<Proof, Rejection>,
) -> Result<Proof, Rejection> {
    conditions::check_shape(lp, verdict, |number| number.is_finite())?;
    if let Verdict::Optimal(best) = verdict
        && let Some(objective) = decimals::prove_optimal(lp, best, threads)
    {
        return Ok(Proof::of_exact(objective));
    }
    in_floats().or_else(|rejection| {
        if rests_on_rounding(lp, verdict) {
            return Err(rejection);
        }
        let literal = verdict.map(|&number| rational::exact(number).unwrap_or_default());
        fractions::check(lp, &literal).map_err(|_| rejection)
    })
}

/// Whether a margin too thin for floats to see may be no more than the rounding of the data.
fn rests_on_rounding(lp: &Lp, verdict: &Verdict) -> bool {
    let any_computed = |numbers: &[f64]| numbers.iter().any(|&number| decimal::is_computed(number));
    let (columns, rows) = (lp.column_bounds(), lp.row_bounds());
    any_computed(lp.matrix().values())
        || match verdict {
            Verdict::Infeasible(conflict) => leeway::Conflict::new(lp, conflict).is_rounding(),
            _ => [lp.costs(), &columns.lower, &columns.upper, &rows.lower, &rows.upper]
                .into_iter()
                .any(any_computed),
        }
}

/// Checks a verdict given in fractions, with no tolerance. Each number of the program stands for
/// its shortest decimal.
///
/// # Errors
///
/// If the evidence does not prove the verdict, or has the wrong length.
pub fn check_exact(lp: &Lp, verdict: &Verdict<Rational>) -> Result<Proof, Rejection> {
    conditions::check_shape(lp, verdict, |_| true)?;
    fractions::check(lp, verdict)
}
