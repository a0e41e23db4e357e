//! Maximum flows, minimum cuts and closures.
//!
//! In these problems a node's potential takes one of two values, so the basis needs no potentials,
//! and all the work is in breaking ties. [`solve`](crate::solve) finds them by itself, and
//! [`max_flow`] takes one as arrays.

mod answer;
mod arrays;
mod crash;
mod forest;
mod invariants;
mod labels;
mod problem;
mod pseudoflow;
mod residual;
mod shape;
#[cfg(test)]
mod tests;

use sv_model::{Basis, Network, Verdict, join};
use sv_walk::{Pilot, Stop};
use tracing::debug;

use self::answer::Answer;
pub use self::arrays::{MaxFlow, MaxFlowError, max_flow};
use self::problem::Problem;
use self::shape::Shape;
use crate::fast;
use crate::numbers::{Int, Reading, Scale, Survey};

/// With fewer arcs, a pass over them is over before a thread has started.
const SHARED_ARCS: usize = 1 << 16;

/// The verdict on `network`, or `None` if it is not recognised as a cut problem.
pub(crate) fn solve_network(
    network: &Network,
    pilot: &mut dyn Pilot,
) -> Result<Option<Verdict>, Stop> {
    match walk_forest(network, pilot)? {
        Some(Reached::Optimum(verdict)) => Ok(Some(verdict)),
        Some(Reached::Start(basis)) => fast::solve(network, basis.as_ref(), pilot).map(Some),
        None => Ok(None),
    }
}

/// What the forest leaves.
enum Reached {
    Optimum(Verdict),
    /// A start for the spanning tree: the network is unbounded, or its numbers need more digits.
    Start(Option<Basis>),
}

fn threads(network: &Network, pilot: &mut dyn Pilot) -> usize {
    if network.arcs() < SHARED_ARCS { 1 } else { pilot.budget().threads() }
}

fn walk_forest(network: &Network, pilot: &mut dyn Pilot) -> Result<Option<Reached>, Stop> {
    let Some(shape) = Shape::of(network) else { return Ok(None) };
    let threads = threads(network, pilot);
    let (roles, survey) = join(threads, || shape.roles(), || Survey::new(network, Reading::NEAR));
    let survey = survey?;
    if survey.crossed(network).is_some() {
        return Ok(None);
    }
    let Some((problem, degrees)) = Problem::new(shape, roles, survey) else { return Ok(None) };
    match problem.extent.spare_bits::<i64>() {
        Some(_) => solve::<i64>(&problem, degrees, pilot),
        None => solve::<i128>(&problem, degrees, pilot),
    }
}

fn solve<N: Int>(
    problem: &Problem,
    degrees: Vec<u32>,
    pilot: &mut dyn Pilot,
) -> Result<Option<Reached>, Stop> {
    let (network, scale) = (problem.shape.network, Scale::new::<N>(problem.extent));
    let Some(mut start) = problem.start::<N>(scale, degrees, threads(network, pilot)) else {
        return Ok(None);
    };
    debug!(edges = start.walker.graph.halves.len() / 2, "posed the network as a cut");
    let saturated = start.walker.saturate(pilot.budget());
    let source_side = start.walker.source_side();
    let walked =
        saturated.and_then(|()| start.walker.recover(|node| start.slacks[node][0], pilot.budget()));
    let (mut best, is_sound) = Answer::read(problem, scale, start, &source_side);
    if let Err(stop) = walked {
        best.basis.take().into_iter().for_each(|basis| pilot.budget().record_basis(basis));
        return Err(stop);
    }
    let verdict = Verdict::Optimal(best);
    let stands = is_sound && problem.survey.reread(network, &verdict).is_none();
    Ok(Some(match verdict {
        Verdict::Optimal(best) if !stands => Reached::Start(best.basis),
        verdict => Reached::Optimum(verdict),
    }))
}
