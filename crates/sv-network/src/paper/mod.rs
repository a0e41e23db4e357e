//! The published algorithm on a spanning tree, in exact integers and linear memory.
//!
//! The dual of an uncapacitated flow problem is max bᵀπ with πᵤ − πᵥ ≤ cost for each arc (u, v).
//! That is the paper's form, with the potentials for x and the supplies for c₀. A vertex is a
//! spanning tree of tight arcs, and its multipliers for an objective are the tree's flows.
//!
//! | Step | Here | On the dense tableau |
//! |---|---|---|
//! | Phase 1 | [`phase1`] | `sv_phase1::Auxiliary` |
//! | A bounded polyhedron with no degenerate vertex | [`polytope`] | `sv_core::Vertex` |
//! | The walk's pivots | [`vertex`], [`slacks`] | `sv_core::Vertex` |
//! | c, w, the facet and the projection onto it | [`reduction`] | `sv_reduce::Reduction` |
//! | Back from the box to a basis | [`basis`] | `sv_core::Vertex::leave_box` |
//!
//! Both run the same [`walk`](sv_walk::walk) and [`walk_rounds`]. No step is shared with the
//! fast walks.

mod basis;
mod phase1;
mod polytope;
mod problem;
mod reduction;
mod slacks;
mod standard;
mod stars;
mod tree;
mod vertex;

use dashu_int::IBig;
use sv_model::{Bounds, Infeasibility, Network, Ray, Verdict};
use sv_walk::{Pilot, Rounds, Stop, walk_rounds};
use tracing::debug;

use crate::numbers::{Reading, Survey};
use phase1::Start;
use polytope::{Cost, Polytope, Split};
use problem::{Outcome, Problem};
use reduction::Reduction;
use standard::StandardForm;

/// Solves a network, reading each float as its shortest decimal. A cycle that gains only by the
/// rounding of its costs is surcharged, as it is for the fast walks.
pub(crate) fn solve(network: &Network, pilot: &mut dyn Pilot) -> Result<Verdict, Stop> {
    if let Some(crossed) = crossed_bounds(network) {
        return Ok(Verdict::Infeasible(crossed));
    }
    let mut reading = Reading::WHOLE;
    loop {
        let verdict = solve_as_read(network, reading, pilot)?;
        match Survey::new(network, reading).map(|survey| survey.reread(network, &verdict)) {
            Ok(Some(surcharged)) => reading = surcharged,
            Ok(None) | Err(_) => return Ok(verdict),
        }
    }
}

fn solve_as_read(
    network: &Network,
    reading: Reading,
    pilot: &mut dyn Pilot,
) -> Result<Verdict, Stop> {
    let (form, mut problem) = StandardForm::new(network, reading);
    problem.drop_implied_capacities();
    let before = pilot.budget().pivots();
    let start = phase1::feasible_potentials(&problem, pilot);
    let pivots = pilot.budget().pivots() - before;
    pilot.budget().record_phase1(pivots);
    let (potentials, cycle) = match start? {
        Start::Potentials(potentials) => (potentials, None),
        Start::NegativeCycle(cycle) => {
            // The network is unbounded if it has a flow at all, whatever that costs.
            problem.links.iter_mut().for_each(|link| link.cost = IBig::ZERO);
            (vec![IBig::ZERO; problem.nodes()], Some(cycle))
        }
    };
    Ok(match (minimise(&problem, &potentials, pilot)?, cycle) {
        (Outcome::Cut(inside), _) => Verdict::farkas(form.multipliers(&inside)),
        (Outcome::Optimal(flow), Some(cycle)) => {
            Verdict::Unbounded(Ray::new(form.values(&flow), form.direction(&cycle)))
        }
        (Outcome::Optimal(mut flow), None) => {
            let basic_rows = basis::span(&problem, &mut flow);
            Verdict::Optimal(form.optimum(&flow, &basic_rows))
        }
    })
}

fn crossed_bounds(network: &Network) -> Option<Infeasibility> {
    let first = |bounds: &Bounds| bounds.iter().position(|(lower, upper)| lower > upper);
    let node = || first(network.balances()).map(Infeasibility::CrossedRow);
    first(network.arc_bounds()).map(Infeasibility::CrossedColumn).or_else(node)
}

/// Phase 2, from `potentials` that leave no uncapacitated link a negative reduced cost.
fn minimise(
    problem: &Problem,
    potentials: &[IBig],
    pilot: &mut dyn Pilot,
) -> Result<Outcome, Stop> {
    let split = Split::new(problem, potentials)?;
    if split.fits_i128() {
        repeat_shadow_vertex::<i128>(&split, pilot)
    } else {
        repeat_shadow_vertex::<IBig>(&split, pilot)
    }
}

fn repeat_shadow_vertex<C: Cost>(split: &Split, pilot: &mut dyn Pilot) -> Result<Outcome, Stop> {
    // Only a tie between sums of the ε-parts, which have finitely many bits, takes a second try.
    loop {
        let polytope: Polytope<C> = split.polytope(pilot.rng());
        debug!(n = polytope.dimension(), m = polytope.ends.len(), "the paper's polytope");
        let mut reduction = Reduction::new(&polytope);
        walk_rounds(&mut reduction, phi(polytope.dimension()), pilot)?;
        if reduction.is_optimal()? {
            return Ok(split.read(reduction.vertex(), &reduction.true_flows()));
        }
    }
}

/// φ = 4n^{5/2}, twice the threshold 2n^{3/2}/δ for δ = 1/n, which every totally unimodular matrix
/// has. So φ is never doubled, and the rounding of c and of the rows' lengths does no harm.
fn phi(dimension: usize) -> f64 {
    4.0 * (dimension as f64).powf(2.5)
}

#[cfg(test)]
mod tests;
