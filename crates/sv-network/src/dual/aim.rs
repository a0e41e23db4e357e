//! Aims the dual walks, and runs one after another.

use rand::RngCore as _;
use sv_walk::{Budget, Rng, Stop, WalkEnd, seeded, walk};

use super::Dual;
use crate::numbers::Int;

/// A walk is 4 + min(2√k, 16) + k/8 pivots long, where k tree arcs are infeasible. Aiming takes a pass over
/// those, and the weights go stale as the cuts change.
fn length(infeasible: usize) -> u64 {
    (4 + (2 * infeasible.isqrt()).min(16) + infeasible / 8) as u64
}

/// A violation counts for at most this many times the mean. A source that feeds every node would
/// else gather them one by one, and scan all that it holds each time.
const OUTLIER: f64 = 8.0;

/// The work after which the dual side hands its tree to the primal side, as a multiple of m√n.
/// That side's whole solve takes about half as long.
const MOST_WORK: f64 = 8.0;

impl<N: Int> Dual<N> {
    /// Begins a walk, and returns the number of arcs that it has to mend. Each is in the queue, so the
    /// tree needs no pass. A feasible arc draws its ρ when the walk first touches it.
    fn redraw(&mut self, rng: &mut Rng) -> usize {
        self.walk += 1;
        self.draws = seeded(rng.next_u64());
        self.widened.drain(..).for_each(|slot| self.widths[slot as usize] = 0.0);
        let mut nodes = std::mem::take(&mut self.infeasible);
        self.queue.drain_into(&mut nodes);
        let violation = |dual: &Self, node: u32| {
            let rooms = &dual.vertex.tree.nodes[node as usize];
            -rooms.up.min(rooms.down).to_f64()
        };
        nodes.retain(|&node| violation(self, node) > 0.0);
        let total: f64 = nodes.iter().map(|&node| violation(self, node)).sum();
        let per_ceiling = nodes.len() as f64 / (OUTLIER * total);
        for &node in &nodes {
            self.draw(node, (violation(self, node) * per_ceiling).max(1.0));
            self.enqueue(node);
        }
        self.infeasible = nodes;
        self.infeasible.len()
    }

    /// Draws a new w, and returns the length of its walk: 0 if no tree arc is left to mend.
    pub(super) fn aim(&mut self, rng: &mut Rng) -> u64 {
        let count = self.redraw(rng);
        if count == 0 { 0 } else { length(count) }
    }

    /// The nodes and arcs visited so far.
    pub(crate) fn work(&self) -> u64 {
        self.cut.work
    }

    /// The work after which the primal side would be the quicker way to the end.
    pub(crate) fn work_limit(&self) -> u64 {
        let (slots, nodes) = (self.vertex.arcs.list.len(), self.vertex.tree.nodes.len());
        (MOST_WORK * slots as f64 * (nodes as f64).sqrt()) as u64
    }

    /// Walks to a feasible tree or a ray. It pauses between two walks if `pause` says so, and can
    /// go on after a pause or an error.
    pub(crate) fn optimise(
        &mut self,
        rng: &mut Rng,
        budget: &mut Budget,
        pause: impl Fn(&Self) -> bool,
    ) -> Result<WalkEnd, Stop> {
        loop {
            let length = self.aim(rng);
            if length == 0 {
                return Ok(WalkEnd::Optimal);
            }
            if pause(self) {
                return Ok(WalkEnd::Paused);
            }
            let end = walk(self, length, budget).inspect_err(|_| {
                // The budget stops a walk between its ratio test and its pivot.
                self.cut.close(&mut self.vertex.tree, N::ZERO);
            })?;
            budget.charge(1 + std::mem::take(&mut self.flips))?;
            if end == WalkEnd::Unbounded {
                return Ok(end);
            }
        }
    }
}
