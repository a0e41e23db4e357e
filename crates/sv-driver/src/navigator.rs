//! The repeated shadow vertex algorithm, and the re-aimed walks that `auto` tries before it.

use sv_core::{Budget, Cancel, Phase, Pilot, Polyhedron, Rng, Stop, WalkEnd, seeded, walk_reaimed};
use sv_model::{Method, Stats};
use sv_walk::walk_rounds;
use tracing::debug;

use crate::Options;
use crate::schedule::{Schedule, doublings};

/// Who finishes a solve whose allowance is spent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum FallBack {
    /// The navigator, if the polyhedron in hand can fix facets.
    InPlace,
    /// The caller, who is sent [`Stop::Allowance`].
    Caller,
    /// The caller has taken over, and every walk is now the paper's.
    HandedOver,
}

/// The [`Pilot`] behind [`solve`](crate::solve). It takes any engine's polyhedron to its optimum.
///
/// Under [`Method::Auto`] it aims at c₀ until the allowance is spent, and then runs the repeated
/// algorithm on the same polyhedron, from the vertex reached. If the polyhedron takes only re-aimed
/// walks, it ends in [`Stop::Allowance`] instead.
#[derive(Debug, Clone)]
pub struct Navigator {
    method: Method,
    fall_back: FallBack,
    all_rounds: bool,
    reaim_allowance: Option<u64>,
    first_phi: Option<f64>,
    rng: Rng,
    budget: Budget,
}

impl Navigator {
    /// A pilot with the method, seed and limits of `options`. Its clock starts now.
    pub fn new(options: &Options) -> Self {
        Self::with_budget(options, options.budget())
    }

    pub(crate) fn with_budget(options: &Options, mut budget: Budget) -> Self {
        budget.set_allowance(options.reaim_allowance.filter(|_| options.method == Method::Auto));
        Self {
            method: options.method,
            fall_back: FallBack::InPlace,
            all_rounds: options.all_rounds,
            reaim_allowance: options.reaim_allowance,
            first_phi: None,
            rng: seeded(options.seed),
            budget,
        }
    }

    /// Starts every schedule at this φ, for a caller who knows δ. Values below 1 count as 1. The
    /// spanning tree has no schedule, since it knows its own δ.
    pub fn with_first_phi(mut self, phi: f64) -> Self {
        self.first_phi = Some(phi.max(1.0));
        self
    }

    /// The work done so far. The engine and the seed are left at their defaults.
    pub fn stats(&self) -> Stats {
        let mut stats = self.budget.stats();
        stats.method = self.method;
        stats
    }

    /// Gives the fast walks `default` steps in all, unless they have an allowance already. When it is
    /// spent they end in [`Stop::Allowance`], and the caller should [hand over](Self::hand_over).
    pub fn allow_fast_walks(&mut self, default: u64) {
        if !self.follows_paper() {
            self.budget.set_allowance(self.budget.allowance().or(Some(default)));
            self.fall_back = FallBack::Caller;
        }
    }

    /// Lifts the allowance, and follows the paper from now on.
    pub fn hand_over(&mut self) {
        self.budget.set_allowance(None);
        self.fall_back = FallBack::HandedOver;
    }

    /// A pilot that may not pivot, under which an engine only factors and tests its start basis.
    pub(crate) fn standing_still() -> Self {
        Self::with_budget(&Options::default(), Budget::unlimited().with_pivot_limit(0))
    }

    /// A copy that draws from `seed` and also heeds `cancel`, to be [absorbed](Self::absorb) later.
    /// It is for a restart, so it has the fast walks back, and hands over to no one.
    pub(crate) fn branch(&self, seed: u64, cancel: Cancel) -> Self {
        let mut budget = self.budget.clone().with_cancel(cancel);
        budget.set_allowance(None);
        Self { rng: seeded(seed), budget, fall_back: FallBack::InPlace, ..self.clone() }
    }

    /// Counts the work that `branch` has done since it was branched from `origin`.
    pub(crate) fn absorb(&mut self, origin: &Self, branch: &Self) {
        self.budget.absorb(&origin.budget, &branch.budget);
    }

    /// The generator and the budget at once, for a walk that is aimed elsewhere.
    pub(crate) fn parts(&mut self) -> (&mut Rng, &mut Budget) {
        (&mut self.rng, &mut self.budget)
    }

    fn follow_method(
        &mut self,
        polyhedron: &mut dyn Polyhedron,
        phase: Phase,
    ) -> Result<WalkEnd, Stop> {
        if self.follows_paper() {
            return self.double_phi_until_optimal(polyhedron, phase);
        }
        let whole_solve = self.budget.allowance();
        let allowance =
            whole_solve.or(self.reaim_allowance).unwrap_or(polyhedron.shape().allowance());
        match walk_reaimed(polyhedron, allowance, &mut self.rng, &mut self.budget) {
            Ok(WalkEnd::Paused) | Err(Stop::Allowance) => {}
            end => return end,
        }
        if self.fall_back == FallBack::Caller && whole_solve.is_some() {
            return Err(Stop::Allowance);
        }
        debug!(allowance, "the paper's schedule takes over");
        self.budget.set_allowance(None);
        match self.double_phi_until_optimal(polyhedron, phase) {
            Err(Stop::Unsupported(_)) => Err(Stop::Allowance),
            end => end,
        }
    }

    /// Runs the repeated algorithm for φ₀, φ₁, … until its vertex is optimal for c₀.
    fn double_phi_until_optimal(
        &mut self,
        polyhedron: &mut dyn Polyhedron,
        phase: Phase,
    ) -> Result<WalkEnd, Stop> {
        let shape = polyhedron.shape();
        let first = self.first_phi.unwrap_or_else(|| Schedule::of(shape, phase).first(shape));
        for phi in doublings(first) {
            debug!(phi, ?phase, pivots = self.budget.pivots(), "repeated shadow vertex algorithm");
            let end = walk_rounds(polyhedron, phi, self)?;
            polyhedron.release_facets()?;
            if end == WalkEnd::Unbounded || polyhedron.is_optimal()? {
                return Ok(end);
            }
        }
        Err(Stop::Numerical(
            "phi grew beyond what 64-bit floats resolve, and no vertex was optimal",
        ))
    }
}

impl Pilot for Navigator {
    fn optimise(&mut self, polyhedron: &mut dyn Polyhedron, phase: Phase) -> Result<WalkEnd, Stop> {
        let before = self.budget.pivots();
        let end = self.follow_method(polyhedron, phase);
        if phase == Phase::One {
            self.budget.record_phase1(self.budget.pivots() - before);
        }
        end
    }

    fn follows_paper(&self) -> bool {
        self.method == Method::Paper || self.fall_back == FallBack::HandedOver
    }

    fn all_rounds(&self) -> bool {
        self.all_rounds
    }

    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn rng(&mut self) -> &mut Rng {
        &mut self.rng
    }
}
