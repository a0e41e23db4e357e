//! An estimate of the optimal potentials of a congested network, from a fixed number of passes.
//!
//! There the potentials have a long slope, which pivots build slowly, for each moves half the nodes a
//! little. From about the right slope, the dual side has only local imbalances to mend.
//!
//! The passes are steps of the primal-dual hybrid gradient method (Chambolle and Pock, 2011), in
//! floats and in units of a typical cost and capacity. They stop short of a feasible flow, and only
//! their potentials are kept. Those may be as wrong as they like without harm to the answer.

mod congestion;
mod levels;

use sv_walk::Budget;

pub(crate) use self::congestion::Congestion;
use self::congestion::Typical;
use self::levels::Levels;
use crate::arcs::Arcs;
use crate::numbers::Int;
use crate::stars::Stars;

/// The weights and the levels are renewed for each stage. More passes cost more than they save.
const STAGES: i32 = 6;
const STEPS_PER_STAGE: usize = 10;

/// The Jacobi sweeps that turn whole depths into smooth heights, and their share of a full step.
const SMOOTHING_SWEEPS: usize = 8;
const SMOOTHING: f32 = 0.8;

/// The levels for each unit of depth. A typical arc must span several.
const LEVELS_PER_DEPTH: f32 = 16.0;

/// An arc's weight is WEIGHT × its width ÷ (softness + |reduced cost|). So an arc that stays on a
/// bound does not hold its ends back. The softness falls by a factor each stage.
const WEIGHT: f32 = 0.3;
const SOFTENING: f32 = 0.7;

/// A width is the lesser of the capacity and `idle` + WIDTH × flow. Empty wide arcs must not outweigh
/// the narrow ones, so `idle` is their ratio in number times IDLE_SHARE, within IDLE_RANGE.
const WIDTH: f32 = 3.0;
const IDLE_SHARE: f64 = 0.7;
const IDLE_RANGE: (f64, f64) = (0.4, 3.0);

/// The share of a full Jacobi step that each node takes.
const DAMPING: f32 = 0.5;

/// An arc with this many typical capacities would carry far too much on its upper bound.
const WIDE: f64 = 300.0;

#[derive(Debug, Clone, Copy)]
struct Link {
    ends: [u32; 2],
    cost: f32,
    capacity: f32,
    flow: f32,
    /// The change of its flow for each unit of reduced cost.
    weight: f32,
}

impl Link {
    #[inline]
    fn drop(&self, heights: &[f32]) -> f32 {
        heights[self.ends[0] as usize] - heights[self.ends[1] as usize]
    }

    #[inline]
    fn carry(&self, flow: f32, excess: &mut [f32]) {
        excess[self.ends[0] as usize] -= flow;
        excess[self.ends[1] as usize] += flow;
    }
}

struct Gradient {
    links: Vec<Link>,
    /// The width of a wide arc with no flow.
    idle: f32,
    supplies: Vec<f32>,
    potentials: Vec<f32>,
    /// The potentials with their last step taken twice.
    ahead: Vec<f32>,
    excess: Vec<f32>,
    /// One over the total weight of each node's arcs.
    compliances: Vec<f32>,
}

impl Congestion {
    /// The capacity from which an arc should not start on its upper bound.
    pub(super) fn wide<N: Int>(&self) -> N {
        N::from_f64(WIDE * self.typical.capacity).min(N::INFINITE >> 1)
    }

    /// The estimate, in scaled costs. It may hold any floats. It is cut short if the `budget` stops the
    /// solve, which the first pivot then reports.
    pub(super) fn potentials<N: Int>(
        &self,
        arcs: &Arcs<N>,
        stars: &Stars<N>,
        excess: &[N],
        budget: &mut Budget,
    ) -> Vec<f64> {
        let mut heights = self.all_depths(stars);
        let deepest = heights.iter().copied().fold(1.0, f32::max);
        let count = ((LEVELS_PER_DEPTH * deepest) as usize).min(heights.len());
        let mut gradient = Gradient::new(self.typical, arcs, excess);
        gradient.weigh(|link, _| 1.0 + link.drop(&heights).abs());
        gradient.smooth(&mut heights);
        for stage in (0..STAGES).take_while(|_| budget.check().is_ok()) {
            if stage > 0 {
                let softness = SOFTENING.powi(stage);
                gradient.weigh(|link, own| softness + (link.cost - link.drop(own)).abs());
                heights.copy_from_slice(&gradient.potentials);
            }
            let mut levels = Levels::new(&heights, &gradient.links, count);
            (0..STEPS_PER_STAGE).for_each(|_| gradient.step(&mut levels));
        }
        gradient.potentials.iter().map(|&own| f64::from(own) * self.typical.cost).collect()
    }
}

impl Gradient {
    fn new<N: Int>(units: Typical, arcs: &Arcs<N>, excess: &[N]) -> Self {
        let amount = |amount: &N| (amount.to_f64() / units.capacity) as f32;
        let link = |slot: usize| Link {
            ends: [arcs.list[slot].from, arcs.list[slot].to],
            cost: (arcs.list[slot].cost.to_f64() / units.cost) as f32,
            capacity: amount(&arcs.capacities[slot]),
            flow: 0.0,
            weight: 0.0,
        };
        let zeros = || vec![0.0; excess.len()];
        Self {
            links: arcs.movable().map(link).collect(),
            idle: (IDLE_SHARE * units.narrow / (1.0 - units.narrow))
                .clamp(IDLE_RANGE.0, IDLE_RANGE.1) as f32,
            supplies: excess.iter().map(amount).collect(),
            potentials: zeros(),
            ahead: zeros(),
            excess: zeros(),
            compliances: zeros(),
        }
    }

    /// Renews the weights. `slack` gives the divisor of each, from the arc and the potentials.
    fn weigh(&mut self, slack: impl Fn(&Link, &[f32]) -> f32) {
        let totals = &mut self.compliances;
        totals.fill(0.0);
        for link in &mut self.links {
            let width = link.capacity.min(self.idle + WIDTH * link.flow);
            link.weight = WEIGHT * width / slack(link, &self.potentials);
            link.ends.iter().for_each(|&end| totals[end as usize] += link.weight);
        }
        totals.iter_mut().filter(|total| **total > 0.0).for_each(|total| *total = total.recip());
    }

    fn smooth(&mut self, heights: &mut [f32]) {
        for _ in 0..SMOOTHING_SWEEPS {
            self.excess.fill(0.0);
            for link in &self.links {
                link.carry(link.weight * link.drop(heights), &mut self.excess);
            }
            for ((height, excess), compliance) in
                heights.iter_mut().zip(&self.excess).zip(&self.compliances)
            {
                *height += SMOOTHING * excess * compliance;
            }
        }
    }

    /// Moves each flow against its reduced cost, and then each potential with its node's excess.
    fn step(&mut self, levels: &mut Levels) {
        let Self { links, supplies, potentials, ahead, excess, compliances, .. } = self;
        excess.copy_from_slice(supplies);
        let (prices, left) = (&ahead[..], &mut excess[..ahead.len()]);
        for link in links {
            let flow = link.flow + link.weight * (link.drop(prices) - link.cost);
            // Unlike `clamp`, these are one instruction each.
            let flow = if flow > 0.0 { flow } else { 0.0 };
            link.flow = if flow < link.capacity { flow } else { link.capacity };
            link.carry(link.flow, left);
        }
        let own = excess.iter().zip(&*compliances).map(|(excess, give)| DAMPING * excess * give);
        let steps = own.zip(levels.steps(excess)).map(|(own, shared)| own + shared);
        for ((potential, ahead), step) in potentials.iter_mut().zip(ahead).zip(steps) {
            *potential += step;
            *ahead = *potential + step;
        }
    }
}
