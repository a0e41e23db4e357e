//! What a graph is like, as far as the choice of side goes. Each measure is taken over all nodes or
//! arcs, or over a random sample, so that none rests on how they are numbered.
//!
//! The dual side takes fewer pivots, but each scans every arc on one side of a cut. That pays where
//! most of those arcs cross the cut, as in a random graph, and not on a road map or a grid, where
//! only the rim's do. It also needs costs that tell the crossing arcs apart.

use rand::Rng as _;
use sv_model::Network;
use sv_walk::Rng;

use crate::numbers::Int;
use crate::stars::Stars;

/// The nodes or arcs that each test looks at, unless the graph is small.
const SAMPLE: usize = 512;

/// The balls that are grown. The median counts, for sources and sinks are not typical.
const BALLS: usize = 3;

/// A node with this many times the mean degree is a hub. Paths through one say nothing of the rest.
const HUB: f64 = 16.0;

/// The least share of a ball that its rim must be. A random graph has over a half, and a grid in
/// three dimensions about a quarter.
const RIM: f64 = 0.4;

/// A ball of this size whose rim is below this share will not get a wide one, and is grown no further.
const FLAT_BALL: usize = 2000;
const FLAT_RIM: f64 = 0.15;

/// A supply that would fill this many typical arcs makes a network congested.
const CONGESTED: f64 = 8.0;

/// How the capacities compare with the flow.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Capacities {
    /// Nearly all are the same, as in tracking, where an arc is either empty or full.
    Unit,
    /// A single node's supply or demand fills many arcs.
    Congested,
    /// They are missing, or wide enough for most supplies.
    Wide,
}

pub(super) fn capacities(network: &Network, rng: &mut Rng) -> Capacities {
    let width = |_| {
        let (lower, upper) = network.arc_bounds().get(rng.random_range(0..network.arcs()));
        upper - lower
    };
    let mut widths: Vec<f64> =
        (0..SAMPLE.min(network.arcs())).map(width).filter(|&width| width > 0.0).collect();
    widths.sort_unstable_by(f64::total_cmp);
    let Some(&median) = widths.get(widths.len() / 2) else { return Capacities::Wide };
    let forced =
        network.balances().iter().map(|(lower, upper)| lower.max(-upper)).fold(0.0, f64::max);
    let congested = forced >= CONGESTED * median;
    let is_unit = median.is_finite() && widths[0] == widths[widths.len() * 9 / 10];
    if is_unit && (congested || (forced == 0.0 && network.costs().iter().any(|&cost| cost < 0.0))) {
        Capacities::Unit
    } else if congested {
        Capacities::Congested
    } else {
        Capacities::Wide
    }
}

/// Whether most nodes that have a choice of arcs have one cheapest.
pub(super) fn has_few_ties<N: Int>(stars: &Stars<N>, ground: u32, rng: &mut Rng) -> bool {
    let nodes = (0..SAMPLE.min(ground as usize)).map(|_| rng.random_range(0..ground));
    let (mut choices, mut tied) = (0, 0);
    for star in nodes.map(|node| stars.at(node, true)).filter(|star| star.len() > 1) {
        let least = star.iter().map(|half| half.cost).min();
        choices += 1;
        tied += usize::from(star.iter().filter(|half| Some(half.cost) == least).count() > 1);
    }
    2 * tied <= choices
}

/// Whether most balls that breadth-first search grows to the `wanted` size have much of themselves on
/// their rims.
pub(super) fn expands<N: Int>(stars: &Stars<N>, ground: u32, wanted: usize, rng: &mut Rng) -> bool {
    let hub = (HUB * stars.mean_degree()) as usize;
    let mut seen = vec![false; ground as usize + 1];
    seen[ground as usize] = true;
    let mut has_wide_rim = |centre: u32| {
        let (mut ball, mut inside) = (vec![centre], 0);
        let mut is_new = |node: &u32| !std::mem::replace(&mut seen[*node as usize], true);
        is_new(&centre);
        let rim = |ball: &[u32], inside: usize| (ball.len() - inside) as f64 / ball.len() as f64;
        while inside < ball.len() && ball.len() <= wanted {
            if ball.len() > FLAT_BALL && rim(&ball, inside) < FLAT_RIM {
                break;
            }
            for index in std::mem::replace(&mut inside, ball.len())..ball.len() {
                let star = stars.around(ball[index]);
                if star.len() <= hub {
                    ball.extend(star.iter().map(|half| half.other).filter(&mut is_new));
                }
            }
        }
        ball.iter().for_each(|&node| seen[node as usize] = false);
        // Without its hubs the graph may be in small pieces, whose cuts are quick to scan.
        (inside == ball.len() && ball.len() <= wanted) || rim(&ball, inside) >= RIM
    };
    ground == 0
        || 2 * (0..BALLS).filter(|_| has_wide_rim(rng.random_range(0..ground))).count() > BALLS
}
