//! How far the flow must travel, and how many arcs it will fill on the way.

use rand::Rng as _;
use sv_walk::Rng;

use crate::arcs::Arcs;
use crate::numbers::Int;
use crate::stars::{Half, Stars};

/// The arcs whose costs and capacities stand for all.
const SAMPLE: usize = 512;

/// The total supply must be this many typical capacities, and one arc in this many must be narrower
/// than it.
const LEAST_SUPPLY: f64 = 8.0;
const NARROW_ONE_IN: usize = 16;

/// An arc with less than this share of the typical capacity is no shortcut for the bulk of the flow.
const SHORTCUT: f64 = 0.25;

/// On shorter paths, the potentials have no long slope that is worth an estimate.
const LEAST_HOPS: f64 = 2.0;

/// The same for a circulation's mean depth, in units of log₂ n. A random graph has less.
const LEAST_DEPTH_IN_BITS: f64 = 0.5;

/// The share of the arcs with a gain that a circulation is taken to fill.
const FILLED: f64 = 0.5;

const UNREACHED: f32 = -1.0;

/// What a sample says of the arcs.
#[derive(Debug, Clone, Copy)]
pub(super) struct Typical {
    /// The mean size of a cost.
    pub cost: f64,
    /// The share of the arcs whose capacities can bind.
    pub narrow: f64,
    /// The median of those capacities.
    pub capacity: f64,
}

impl Typical {
    /// `None` unless some of the sampled (cost, capacity) have a cost, and enough can bind.
    fn of<N: Int>(sample: &[(N, N)], can_bind: impl Fn(N, N) -> bool) -> Option<Self> {
        let cost = sample.iter().map(|arc| arc.0.abs().to_f64()).sum::<f64>() / sample.len() as f64;
        let binding = sample.iter().filter(|arc| arc.1 > N::ZERO && can_bind(arc.0, arc.1));
        let mut capacities: Vec<_> = binding.map(|arc| arc.1).collect();
        let count = capacities.len();
        (cost > 0.0 && NARROW_ONE_IN * count > sample.len()).then(|| Self {
            cost,
            narrow: count as f64 / sample.len() as f64,
            capacity: capacities.select_nth_unstable(count / 2).1.to_f64(),
        })
    }
}

/// A network whose flow crosses many arcs, each too narrow for it.
#[derive(Debug)]
pub(crate) struct Congestion {
    pub(super) typical: Typical,
    /// The fewest arcs, none of them very narrow, that lead to each node from where the flow starts.
    depths: Vec<f32>,
    /// The typical arcs that the flow would fill on such paths, for each node of the network.
    pub load: f64,
}

impl Congestion {
    /// `None` unless the network is one, when each node has its `excess` to send.
    pub(crate) fn of<N: Int>(
        arcs: &Arcs<N>,
        stars: &Stars<N>,
        excess: &[N],
        rng: &mut Rng,
    ) -> Option<Self> {
        let slots = (0..SAMPLE.min(arcs.movable().len())).map(|_| rng.random_range(arcs.movable()));
        let sample: Vec<_> =
            slots.map(|slot| (arcs.list[slot].cost, arcs.capacities[slot])).collect();
        let supply: f64 = excess.iter().map(|own| own.to_f64().max(0.0)).sum();
        let Some(typical) = Typical::of(&sample, |_, capacity| capacity.to_f64() < supply)
            .filter(|typical| supply >= LEAST_SUPPLY * typical.capacity)
        else {
            return Self::of_circulation(arcs, stars, &sample);
        };
        let depths = depths(arcs, stars, typical.capacity, |node| excess[node as usize] > N::ZERO);
        let travel = |(own, &depth): (&N, &f32)| -own.to_f64() * f64::from(depth.max(0.0));
        let travel: f64 = excess.iter().zip(&depths).map(travel).sum();
        let load = travel / (typical.capacity * depths.len() as f64);
        (travel >= LEAST_HOPS * supply).then_some(Self { typical, depths, load })
    }

    /// With no supply to speak of, gains drive the flow. It comes round through a depot, if any.
    fn of_circulation<N: Int>(arcs: &Arcs<N>, stars: &Stars<N>, sample: &[(N, N)]) -> Option<Self> {
        let typical =
            Typical::of(sample, |cost, capacity| cost < N::ZERO && !capacity.is_infinite())?;
        let depot =
            (0..=arcs.movable().start as u32).max_by_key(|&node| stars.around(node).len())?;
        let depths = depths(arcs, stars, typical.capacity, |node| node == depot);
        let nodes = depths.len() as f64;
        let hops = depths.iter().map(|&depth| f64::from(depth)).sum::<f64>() / nodes;
        let load = FILLED * typical.narrow * arcs.movable().len() as f64 / nodes;
        (hops >= LEAST_DEPTH_IN_BITS * nodes.log2()).then_some(Self { typical, depths, load })
    }

    /// The depths, where a node that has none takes one from its neighbours.
    pub(super) fn all_depths<N: Int>(&self, stars: &Stars<N>) -> Vec<f32> {
        let mut depths = self.depths.clone();
        search(&mut depths, |node| stars.around(node), |_| true);
        depths.iter().map(|depth| depth.max(0.0)).collect()
    }
}

/// The fewest arcs that lead to each node from a source, without those far narrower than `typical`.
fn depths<N: Int>(
    arcs: &Arcs<N>,
    stars: &Stars<N>,
    typical: f64,
    is_source: impl Fn(u32) -> bool,
) -> Vec<f32> {
    let first = |node| if is_source(node) { 0.0 } else { UNREACHED };
    let mut depths: Vec<_> = (0..=arcs.movable().start as u32).map(first).collect();
    let least = N::from_f64(SHORTCUT * typical);
    let is_wide = |half: &Half<N>| arcs.capacities[half.slot as usize] >= least;
    search(&mut depths, |node| stars.at(node, true), is_wide);
    depths
}

/// Breadth-first search from the nodes that have a depth, along those arcs of each `star` that are open.
fn search<'a, N: Int>(
    depths: &mut [f32],
    star: impl Fn(u32) -> &'a [Half<N>],
    is_open: impl Fn(&Half<N>) -> bool,
) {
    let mut found: Vec<u32> =
        (0..depths.len() as u32).filter(|&node| depths[node as usize] != UNREACHED).collect();
    let mut done = 0;
    while let Some(&node) = found.get(done) {
        for half in star(node) {
            if depths[half.other as usize] == UNREACHED && is_open(half) {
                depths[half.other as usize] = depths[node as usize] + 1.0;
                found.push(half.other);
            }
        }
        done += 1;
    }
}
