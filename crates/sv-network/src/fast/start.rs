//! Where the walks start, and on which side.

use rand::RngCore as _;
use sv_model::Basis;
use sv_walk::{Budget, Pilot, Rng, Stop, seeded};

use super::race::{Favourite, race};
use super::run::{End, Run};
use super::shape::{self, Capacities};
use crate::crash::{Builder, Congestion, Slots};
use crate::numbers::{Int, Problem};
use crate::primal::Pricing;
use crate::sifting::Sifting;
use crate::stars::Stars;
use crate::vertex::TreeVertex;

/// From this [load](Congestion::load) on, the dual side is the favourite. A planar grid with a load of
/// 0.3 is four times as fast on the primal side, and a fleet with 0.7 ten times as slow.
const HEAVY_LOAD: f64 = 0.5;

/// From this load on, the primal side has a rival. It is not even the favourite in a long graph that
/// is far from planar, where a ball of [`SMALL_BALL`] nodes expands.
const LIGHT_LOAD: f64 = 0.02;
const SMALL_BALL: usize = 200;

/// With more arcs at a node than this, as in an interval cover, measuring the candidates' cycles costs
/// more than it saves.
const HIGH_DEGREE: f64 = 18.0;

/// A run, and its side if it is the favourite of a race.
type Start<'a, N> = (Run<'a, N>, Option<Favourite>);

/// Walks from `basis`, or else from the crash basis and on the side that suit the graph. Returns how
/// that ended, and where.
pub(super) fn run<N: Int>(
    problem: &Problem<N>,
    basis: Option<&Basis>,
    pilot: &mut dyn Pilot,
) -> (Result<End, Stop>, TreeVertex<N>) {
    let rng = &mut seeded(pilot.rng().next_u64());
    let (mut run, favourite) = match basis {
        Some(basis) => (warm(problem, basis, rng), None),
        None => cold(problem, rng, pilot.budget()),
    };
    match favourite {
        Some(side) => race(side, run, || rival(problem, side, rng), pilot.budget()),
        None => (run.finish(pilot.budget()), run.take_vertex()),
    }
}

fn slots(sifting: Option<&Sifting>) -> Slots {
    if sifting.is_some() { Slots::Sifted } else { Slots::Unfixed }
}

fn warm<'a, N: Int>(problem: &'a Problem<N>, basis: &Basis, rng: &mut Rng) -> Run<'a, N> {
    let sifting = Sifting::if_dense(problem.network);
    let mut builder = Builder::new(problem, basis, slots(sifting.as_ref()));
    builder.repair();
    let mut vertex = builder.finish();
    if let Some(sifting) = &sifting {
        sifting.admit_cheapest(problem, &mut vertex);
    }
    Run::warm(problem, vertex, sifting, rng)
}

/// The other side than the favourite's, on every arc.
fn rival<'a, N: Int>(problem: &'a Problem<N>, favourite: Favourite, rng: &mut Rng) -> Run<'a, N> {
    let mut builder = Builder::new(problem, &Basis::default(), Slots::Unfixed);
    let stars = Stars::new(&builder.vertex.arcs, |_| true);
    if let Favourite::Dual { .. } = favourite {
        builder.follow_paths(&stars);
        return Run::primal(problem, builder.finish(), None, Pricing::ShortCycles, rng);
    }
    let congestion = builder.congestion(&stars, rng);
    racing_dual(problem, builder, stars, congestion, rng, &mut Budget::unlimited())
}

fn racing_dual<'a, N: Int>(
    problem: &'a Problem<N>,
    mut builder: Builder<N>,
    stars: Stars<N>,
    congestion: Option<Congestion>,
    rng: &mut Rng,
    budget: &mut Budget,
) -> Run<'a, N> {
    if !congestion.is_some_and(|own| builder.estimate_potentials(&stars, &own, budget)) {
        builder.offset_negative_costs(&stars);
    }
    Run::dual(problem, builder.finish(), Some(stars), None, Pricing::Gain, rng).persisting()
}

fn cold<'a, N: Int>(problem: &'a Problem<N>, rng: &mut Rng, budget: &mut Budget) -> Start<'a, N> {
    let capacities = shape::capacities(problem.network, rng);
    let sifting = Sifting::if_dense(problem.network);
    let mut builder = Builder::new(problem, &Basis::default(), slots(sifting.as_ref()));
    if let Some(sifting) = &sifting {
        sifting.admit_cheapest(problem, &mut builder.vertex);
    }
    let (stars, ground) = (Stars::new(&builder.vertex.arcs, |_| true), problem.network.ground());
    let has_few_ties = shape::has_few_ties(&stars, ground, rng);
    let congestion =
        if has_few_ties && sifting.is_none() { builder.congestion(&stars, rng) } else { None };
    let load = congestion.as_ref().map_or(0.0, |congestion| congestion.load);
    let expands = shape::expands(&stars, ground, problem.nodes() / 4, rng);
    if load >= HEAVY_LOAD
        || (load >= LIGHT_LOAD && !expands && shape::expands(&stars, ground, SMALL_BALL, rng))
    {
        let run = racing_dual(problem, builder, stars, congestion, rng, budget);
        return (run, Some(Favourite::Dual { arcs: problem.arcs() }));
    }
    let by_gain = expands || sifting.is_some() || stars.mean_degree() > HIGH_DEGREE;
    let pricing = if by_gain { Pricing::Gain } else { Pricing::ShortCycles };
    let suits_dual = (expands || capacities == Capacities::Unit)
        && has_few_ties
        && builder.needs_dual()
        && (capacities == Capacities::Unit || !builder.is_shortest_paths());
    if !(suits_dual && builder.offset_negative_costs(&stars)) {
        builder.follow_paths(&stars);
        let has_rival = capacities == Capacities::Congested || load >= LIGHT_LOAD;
        let run = Run::primal(problem, builder.finish(), sifting, pricing, rng);
        return (run, has_rival.then_some(Favourite::Primal { nodes: problem.nodes() }));
    }
    let mut vertex = builder.finish();
    // Where cycles of negative cost abound, far more arcs than a tree's will carry flow.
    if sifting.is_some() && 4 * vertex.attractive().count() > vertex.arcs.movable().len() {
        vertex.admit_all(problem);
        return (Run::dual(problem, vertex, None, None, pricing, rng), None);
    }
    (Run::dual(problem, vertex, Some(stars), sifting, pricing, rng), None)
}
