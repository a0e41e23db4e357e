//! How far the supplies must travel, and how many arcs they will fill on the way.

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
const NARROW_ONE_IN: usize = 4;

/// An arc with less than this share of the typical capacity is no shortcut for the bulk of the flow.
const SHORTCUT: f64 = 0.25;

/// On shorter paths, the potentials have no long slope that is worth an estimate.
const LEAST_HOPS: f64 = 2.0;

const UNREACHED: f32 = -1.0;

/// A network whose supplies cross many arcs, each too narrow for them.
#[derive(Debug)]
pub(crate) struct Congestion {
    /// The mean size of a cost.
    pub(super) cost: f64,
    /// The median of the capacities that can bind.
    pub(super) capacity: f64,
    /// The fewest arcs, none of them very narrow, that lead to each node from one with a supply.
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
        let supply: f64 = excess.iter().map(|own| own.to_f64().max(0.0)).sum();
        let slots = (0..SAMPLE.min(arcs.movable().len())).map(|_| rng.random_range(arcs.movable()));
        let (costs, mut narrow): (Vec<f64>, Vec<f64>) = slots
            .map(|slot| (arcs.list[slot].cost.abs().to_f64(), arcs.capacities[slot].to_f64()))
            .unzip();
        narrow.retain(|&capacity| 0.0 < capacity && capacity < supply);
        let middle = narrow.len().checked_sub(1)? / 2;
        let capacity = *narrow.select_nth_unstable_by(middle, f64::total_cmp).1;
        let cost = costs.iter().sum::<f64>() / costs.len() as f64;
        if NARROW_ONE_IN * narrow.len() < costs.len()
            || supply < LEAST_SUPPLY * capacity
            || cost == 0.0
        {
            return None;
        }
        let mut depths: Vec<_> =
            excess.iter().map(|&own| if own > N::ZERO { 0.0 } else { UNREACHED }).collect();
        let least = N::from_f64(SHORTCUT * capacity);
        let is_wide = |half: &Half<N>| arcs.capacities[half.slot as usize] >= least;
        search(&mut depths, |node| stars.at(node, true), is_wide);
        let travel = |(own, &depth): (&N, &f32)| -own.to_f64() * f64::from(depth.max(0.0));
        let travel: f64 = excess.iter().zip(&depths).map(travel).sum();
        let load = travel / (capacity * excess.len() as f64);
        (travel >= LEAST_HOPS * supply).then_some(Self { cost, capacity, depths, load })
    }

    /// The depths, where a node that has none takes one from its neighbours.
    pub(super) fn all_depths<N: Int>(&self, stars: &Stars<N>) -> Vec<f32> {
        let mut depths = self.depths.clone();
        search(&mut depths, |node| stars.around(node), |_| true);
        depths.iter().map(|depth| depth.max(0.0)).collect()
    }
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
