//! The coarse part of the preconditioner, which moves whole levels of nodes at once.
//!
//! The nodes are put in levels by a height. The excess below each level must cross to it, so the step
//! parts the two sides by that excess over the stiffness of the arcs between them. One such step
//! does what would take a step for each level if every node looked only at its neighbours.

use super::Link;

/// The share of the full step that is taken, which leaves room for the nodes' own steps.
const DAMPING: f64 = 0.9;

/// A cut with less stiffness than this has no arc, and only rounding left over from those below it.
const LEAST_STIFFNESS: f64 = 1e-6;

pub(super) struct Levels {
    /// The level of each node.
    of: Vec<u32>,
    /// How far a unit of excess parts each level from the next.
    compliances: Vec<f32>,
    /// The step of each level.
    steps: Vec<f32>,
}

impl Levels {
    /// Splits the range of the `heights` into `count` equal parts.
    pub(super) fn new(heights: &[f32], links: &[Link], count: usize) -> Self {
        let widen = |(low, high): (f32, f32), &own: &f32| (low.min(own), high.max(own));
        let (low, high) = heights.iter().fold((f32::MAX, f32::MIN), widen);
        let per_unit = count as f32 / (high - low);
        let level = |height: &f32| (((height - low) * per_unit) as u32).min(count as u32 - 1);
        let of: Vec<_> = heights.iter().map(level).collect();
        // By Cauchy–Schwarz, an arc across k cuts resists no more than k times its weight at each.
        let mut changes = vec![0.0; count];
        for link in links {
            let [from, to] = link.ends.map(|end| of[end as usize]);
            let stiffness = f64::from(link.weight) * f64::from(from.abs_diff(to));
            changes[from.min(to) as usize] += stiffness;
            changes[from.max(to) as usize] -= stiffness;
        }
        let compliance = |stiffness: &mut f64, change: &f64| {
            *stiffness += change;
            Some(if *stiffness > LEAST_STIFFNESS { (DAMPING / *stiffness) as f32 } else { 0.0 })
        };
        let compliances = changes.iter().scan(0.0, compliance).collect();
        Self { of, compliances, steps: vec![0.0; count] }
    }

    /// The step of each node's potential, for these excesses.
    pub(super) fn steps(&mut self, excess: &[f32]) -> impl Iterator<Item = f32> {
        self.steps.fill(0.0);
        self.of.iter().zip(excess).for_each(|(&level, own)| self.steps[level as usize] += own);
        let (mut below, mut step) = (0.0, 0.0);
        for (entry, compliance) in self.steps.iter_mut().zip(&self.compliances) {
            below += std::mem::replace(entry, step);
            step -= below * compliance;
        }
        self.of.iter().map(|&level| self.steps[level as usize])
    }
}
