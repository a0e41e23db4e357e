//! The check that every verdict passes before it is reported, and the ways to fall short of one.

use sv_certify::{Proof, Widening};
use sv_model::{Basis, Infeasibility, Lp, Optimum, Rational, Verdict, rational};
use sv_walk::Stop;
use tracing::info;

use crate::Options;

/// A verdict that passed the check against the untouched program.
pub(crate) struct Checked {
    pub(crate) verdict: Verdict,
    pub(crate) proof: Proof,
    /// The fractions that `verdict` rounds, if it was found in exact arithmetic.
    pub(crate) exact: Option<Verdict<Rational>>,
}

/// Why there is no checked verdict.
pub(crate) enum Failure {
    /// A limit was reached, or the engine refused the model. Another try would do no better.
    Stopped(Stop),
    /// The program is infeasible only by a hair, so the limits of this conflict should be widened.
    Forgivable(Infeasibility),
    /// Rounding spoiled this try, or its walks got nowhere.
    Numerical {
        reason: String,
        /// The optimum that the check rejected, if there was one.
        rejected: Option<Box<Optimum>>,
    },
}

impl Failure {
    pub(crate) fn numerical(reason: impl ToString) -> Self {
        Self::Numerical { reason: reason.to_string(), rejected: None }
    }

    /// The basis of the rejected optimum.
    pub(crate) fn basis(&self) -> Option<&Basis> {
        match self {
            Self::Numerical { rejected: Some(optimum), .. } => optimum.basis.as_ref(),
            _ => None,
        }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Numerical(_) | Stop::Stalled | Stop::Allowance | Stop::Unsupported(_) => {
                Self::numerical(stop)
            }
            other => Self::Stopped(other),
        }
    }
}

/// Holds the untouched program, and the copy that the engines solve once a conflict is forgiven.
pub(crate) struct Judge<'a> {
    untouched: &'a Lp,
    /// `None` if nothing is forgiven.
    widening: Option<Widening<'a>>,
    tolerance: Option<f64>,
    threads: usize,
}

impl<'a> Judge<'a> {
    /// Forgives what the options allow.
    pub(crate) fn new(lp: &'a Lp, options: &Options) -> Self {
        if options.exact {
            return Self::strict(lp);
        }
        let (tolerance, threads) = (options.tolerance, options.threads_for(lp));
        Self { untouched: lp, widening: Some(Widening::new(lp, tolerance)), tolerance, threads }
    }

    /// Forgives no conflict.
    pub(crate) fn strict(lp: &'a Lp) -> Self {
        Self { untouched: lp, widening: None, tolerance: None, threads: 1 }
    }

    /// The program to solve.
    pub(crate) fn lp(&self) -> &Lp {
        self.widening.as_ref().map_or(self.untouched, Widening::lp)
    }

    /// Widens the limits of a conflict that came back as [`Failure::Forgivable`].
    pub(crate) fn forgive(&mut self, conflict: &Infeasibility) {
        info!("widening the limits of a conflict that fails by a hair");
        let absorbed = self.widening.as_mut().is_some_and(|widening| widening.absorb(conflict));
        debug_assert!(absorbed, "only a forgivable conflict is sent back");
    }

    /// Lets a verdict on [`lp`](Self::lp) through only if it proves itself on the untouched program.
    /// The tolerance counts only once a conflict needs it, so that it makes no other answer worse.
    pub(crate) fn check(&self, verdict: Verdict) -> Result<Checked, Failure> {
        self.check_within(verdict, self.tolerance.filter(|_| self.is_widened()))
    }

    /// Gives an optimum that could not be mended the benefit of the tolerance.
    pub(crate) fn tolerate(&self, failure: Failure) -> Result<Checked, Failure> {
        match failure {
            Failure::Numerical { rejected: Some(optimum), .. } if self.tolerance.is_some() => {
                self.check_within(Verdict::Optimal(*optimum), self.tolerance)
            }
            other => Err(other),
        }
    }

    /// As [`check`](Self::check), for a verdict in fractions.
    pub(crate) fn check_exact(&self, exact: Verdict<Rational>) -> Result<Checked, Failure> {
        let verdict = self.unless_forgivable(exact.map(rational::nearest))?;
        match sv_certify::check_exact(self.untouched, &exact) {
            Ok(proof) => Ok(Checked { verdict, proof, exact: Some(exact) }),
            Err(_) if self.is_widened() => self.check(verdict),
            Err(why) => {
                Err(Failure::numerical(format!("the exact answer failed its check: {why}")))
            }
        }
    }

    fn is_widened(&self) -> bool {
        self.widening.as_ref().is_some_and(Widening::is_widened)
    }

    /// A miss that is within the check's own rounding. It is still said where it may hide a conflict.
    fn miss(&self, verdict: &Verdict, proof: &Proof) -> Option<f64> {
        let (lp, point) = (self.untouched, verdict.point().filter(|_| proof.exact.is_none())?);
        let limits = [lp.row_bounds(), lp.column_bounds()];
        let may_hide = self.is_widened() || limits.into_iter().any(sv_certify::has_computed_limit);
        may_hide.then(|| sv_certify::max_violation(lp, point)).filter(|&miss| miss > 0.0)
    }

    fn unless_forgivable(&self, verdict: Verdict) -> Result<Verdict, Failure> {
        match (verdict, &self.widening) {
            (Verdict::Infeasible(conflict), Some(widening)) if widening.forgives(&conflict) => {
                Err(Failure::Forgivable(conflict))
            }
            (verdict, _) => Ok(verdict),
        }
    }

    fn check_within(&self, verdict: Verdict, tolerance: Option<f64>) -> Result<Checked, Failure> {
        let verdict = self.unless_forgivable(verdict)?;
        match sv_certify::check_on_threads(self.untouched, &verdict, tolerance, self.threads) {
            Ok(mut proof) => {
                proof.max_violation = proof.max_violation.or_else(|| self.miss(&verdict, &proof));
                Ok(Checked { verdict, proof, exact: None })
            }
            Err(rejection) => {
                info!(%rejection, "the check rejected an answer");
                let reason = format!("the answer failed its check: {rejection}");
                let rejected =
                    if let Verdict::Optimal(best) = verdict { Some(Box::new(best)) } else { None };
                Err(Failure::Numerical { reason, rejected })
            }
        }
    }
}
