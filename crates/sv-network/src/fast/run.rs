//! The phases of one solve, which can be paused between any two walks.
//!
//! 1. If the start suits it, the dual side walks to a feasible tree or to a cut.
//! 2. A flow that is still out of bounds is penalised, and the primal side walks until the
//!    imbalance is gone or a cut shows that it cannot go.
//! 3. The primal side walks to the optimum. After a dual walk that saw every arc, it is there.

use rand::RngCore as _;
use sv_model::{Ray, Verdict};
use sv_walk::{Budget, Rng, Stop, WalkEnd, seeded};
use tracing::debug;

use crate::dual::Dual;
use crate::numbers::{Int, Problem};
use crate::primal::{Pricing, Primal};
use crate::sifting::Sifting;
use crate::stars::Stars;
use crate::vertex::TreeVertex;

/// How a solve ended.
#[derive(Debug)]
pub(crate) enum End {
    Optimal,
    /// With the Farkas multipliers of a cut.
    Infeasible(Vec<f64>),
    /// With the slot whose cycle is a ray.
    Unbounded(u32),
}

impl End {
    /// The evidence, from the vertex at which the solve ended.
    pub(crate) fn verdict<N: Int>(self, problem: &Problem<N>, vertex: &TreeVertex<N>) -> Verdict {
        match self {
            Self::Optimal => Verdict::Optimal(vertex.optimum(problem)),
            Self::Infeasible(cut) => Verdict::farkas(cut),
            Self::Unbounded(slot) => Verdict::Unbounded(Ray::new(
                vertex.values(problem),
                vertex.direction(problem, slot),
            )),
        }
    }
}

/// What the primal side minimises.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Objective {
    /// The costs plus a penalty on the imbalance.
    BigM,
    /// The imbalance alone.
    Phase1,
    /// The costs of a feasible flow.
    Phase2,
}

enum Phase<N> {
    /// With whether the dual side sees every arc, so that its ray is a proof.
    Dual(Box<Dual<N>>, bool),
    Primal(Box<Primal<N>>, Objective),
}

/// How much a run has done.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Progress {
    /// The nodes and arcs visited.
    pub work: u64,
    /// The primal pivots, where a degenerate one counts for less.
    pub effort: f64,
}

pub(crate) struct Run<'a, N> {
    problem: &'a Problem<'a, N>,
    phase: Phase<N>,
    /// Present while some arcs wait outside the working set.
    sifting: Option<Sifting>,
    pricing: Pricing,
    rng: Rng,
    /// That of the phases that are over.
    past: Progress,
    /// Whether the dual side goes on however long it takes.
    persists: bool,
}

impl<'a, N: Int> Run<'a, N> {
    /// A solve that starts on the primal side.
    pub(super) fn primal(
        problem: &'a Problem<'a, N>,
        vertex: TreeVertex<N>,
        sifting: Option<Sifting>,
        pricing: Pricing,
        rng: &mut Rng,
    ) -> Self {
        let (phase, rng) = (primal_phase(problem, vertex, pricing), seeded(rng.next_u64()));
        Self { problem, phase, sifting, pricing, rng, past: Progress::default(), persists: false }
    }

    /// A solve that starts on the dual side, with the stars of all slots if they are at hand.
    /// Attractive arcs go to their other bounds, or are held if they have none.
    pub(super) fn dual(
        problem: &'a Problem<'a, N>,
        mut vertex: TreeVertex<N>,
        stars: Option<Stars<N>>,
        sifting: Option<Sifting>,
        pricing: Pricing,
        rng: &mut Rng,
    ) -> Self {
        let mut sees_all = sifting.is_none();
        let stars = stars.filter(|_| vertex.attractive().next().is_none()).unwrap_or_else(|| {
            vertex.turn_attractive();
            sees_all &= vertex.attractive().next().is_none();
            Stars::new(&vertex.arcs, |arc| arc.reduced_cost(&vertex.tree.potentials) >= N::ZERO)
        });
        debug!(arcs = vertex.arcs.movable().len(), sees_all, "walking the dual side");
        let phase = Phase::Dual(Box::new(Dual::new(vertex, stars)), sees_all);
        Self {
            problem,
            phase,
            sifting,
            pricing,
            rng: seeded(rng.next_u64()),
            past: Progress::default(),
            persists: false,
        }
    }

    /// A warm start: on the primal side if the tree is feasible, and else on the dual side.
    pub(crate) fn warm(
        problem: &'a Problem<'a, N>,
        vertex: TreeVertex<N>,
        sifting: Option<Sifting>,
        rng: &mut Rng,
    ) -> Self {
        if vertex.is_feasible() {
            Self::primal(problem, vertex, sifting, Pricing::NearOptimum, rng)
        } else {
            Self::dual(problem, vertex, None, sifting, Pricing::NearOptimum, rng)
        }
    }

    /// Keeps the dual side from handing its tree over, for another run walks the primal side.
    /// The network is congested, so pivots flip many bounds, and exact weights pay.
    pub(super) fn persisting(mut self) -> Self {
        if let Phase::Dual(dual, _) = &mut self.phase {
            dual.has_exact_weights = true;
        }
        Self { persists: true, ..self }
    }

    pub(super) fn progress(&self) -> Progress {
        let (work, effort) = match &self.phase {
            Phase::Dual(dual, _) => (dual.work(), 0.0),
            Phase::Primal(primal, _) => (primal.work(), primal.effort),
        };
        Progress { work: self.past.work + work, effort: self.past.effort + effort }
    }

    /// The vertex reached. The run cannot go on without it.
    pub(super) fn take_vertex(&mut self) -> TreeVertex<N> {
        self.past = self.progress();
        match &mut self.phase {
            Phase::Dual(dual, _) => std::mem::take(&mut dual.vertex),
            Phase::Primal(primal, _) => primal.take_vertex(),
        }
    }

    /// Walks to the end.
    pub(crate) fn finish(&mut self, budget: &mut Budget) -> Result<End, Stop> {
        loop {
            if let Some(end) = self.advance(u64::MAX, budget)? {
                return Ok(end);
            }
        }
    }

    /// Walks to the end, or until the work of all phases reaches `limit`.
    pub(super) fn advance(&mut self, limit: u64, budget: &mut Budget) -> Result<Option<End>, Stop> {
        loop {
            let (left, before) = (limit.saturating_sub(self.past.work), budget.pivots());
            let end = match &mut self.phase {
                Phase::Dual(dual, sees_all) => {
                    let most = if self.persists { u64::MAX } else { dual.work_limit() };
                    let end =
                        dual.optimise(&mut self.rng, budget, |dual| dual.work() >= left.min(most));
                    budget.record_phase1(if *sees_all { 0 } else { budget.pivots() - before });
                    match (end?, dual.ray) {
                        (WalkEnd::Paused, _) if dual.work() < most => return Ok(None),
                        (WalkEnd::Unbounded, Some(ray)) if *sees_all => {
                            Some(End::Infeasible(dual.vertex.multipliers([ray.node], ray.outward)))
                        }
                        _ => self.leave_dual_side(),
                    }
                }
                Phase::Primal(primal, objective) => {
                    let (objective, end) =
                        (*objective, primal.optimise(&mut self.rng, budget, left));
                    let spent = budget.pivots() - before;
                    budget.record_phase1(if objective == Objective::Phase1 { spent } else { 0 });
                    match (end?, primal.ray) {
                        (WalkEnd::Paused, _) => return Ok(None),
                        (_, Some(slot)) if objective == Objective::Phase2 => {
                            Some(End::Unbounded(slot))
                        }
                        (_, Some(_)) => self.drop_costs(),
                        (_, None) => self.leave_optimum(objective, budget)?,
                    }
                }
            };
            if end.is_some() {
                return Ok(end);
            }
        }
    }

    fn leave_dual_side(&mut self) -> Option<End> {
        let mut vertex = self.take_vertex();
        if vertex.is_feasible() {
            vertex.replace_artificials();
        } else if self.pricing == Pricing::NearOptimum {
            self.pricing = Pricing::Gain;
        }
        self.phase = primal_phase(self.problem, vertex, self.pricing);
        None
    }

    /// The costs lead onto a ray, which proves nothing until the flow is feasible.
    fn drop_costs(&mut self) -> Option<End> {
        let mut vertex = self.take_vertex();
        if self.sifting.take().is_some() {
            vertex.admit_all(self.problem);
        }
        vertex.set_costs(|_, _| N::ZERO);
        self.phase = Phase::Primal(Box::new(Primal::new(vertex, self.pricing)), Objective::Phase1);
        None
    }

    /// Goes on from the optimum of `objective` on the working set.
    fn leave_optimum(
        &mut self,
        objective: Objective,
        budget: &mut Budget,
    ) -> Result<Option<End>, Stop> {
        if self.sifting.is_some() {
            budget.check()?;
            budget.charge(1)?;
        }
        let (problem, mut vertex) = (self.problem, self.take_vertex());
        if objective == Objective::Phase1 {
            vertex.set_costs(|arcs, slot| arcs.model_cost(problem, slot));
        }
        let (mut next, mut end) = (objective, None);
        if objective != Objective::Phase2 && vertex.is_balanced() {
            vertex.replace_artificials();
            next = Objective::Phase2;
        } else if self.sifting.as_ref().is_some_and(|it| it.admit_attractive(problem, &mut vertex))
        {
            self.past.work += problem.arcs() as u64;
        } else if objective == Objective::Phase2 {
            end = Some(End::Optimal);
        } else {
            end = Some(End::Infeasible(vertex.penalised_multipliers()));
        }
        self.phase = Phase::Primal(Box::new(Primal::new(vertex, self.pricing)), next);
        Ok(end)
    }
}

/// The primal side at `vertex`, which is penalised if it is not feasible.
fn primal_phase<N: Int>(
    problem: &Problem<N>,
    mut vertex: TreeVertex<N>,
    pricing: Pricing,
) -> Phase<N> {
    let objective = if vertex.is_feasible() { Objective::Phase2 } else { Objective::BigM };
    if objective == Objective::BigM {
        vertex.penalise(problem.penalty());
    }
    debug!(arcs = vertex.arcs.movable().len(), ?objective, "walking the primal side");
    Phase::Primal(Box::new(Primal::new(vertex, pricing)), objective)
}
