//! The shadow walk on the dual polyhedron, whose points are potentials.
//!
//! The tight constraints at a vertex are the tree arcs, so the paper's w widens the bounds of each
//! by μρ, with ρ random. For large μ the tree's flow is feasible. As μ falls, the first tree arc to
//! meet a bound leaves, and the cheapest arc across its cut enters. The room between a flow and a
//! bound is affine in μ: the tree holds its exact value at μ = 0, and a [`Slope`] the rest.

mod aim;
mod cut;
mod edit;
mod queue;
#[cfg(test)]
mod tests;

use std::hint::select_unpredictable;

use sv_walk::{Rng, ShadowBasis, Stop, seeded};

use self::cut::{Crossing, Cut};
use self::queue::Queue;
use crate::draws::steep_draw;
use crate::numbers::Int;
use crate::stars::Stars;
use crate::tree::{Cycle, Node, Place, Tree};
use crate::vertex::TreeVertex;

/// An arc on a cycle costs about as much time as this many arcs in a cut.
const CYCLE_WORK: u64 = 8;

/// With no more slots than this, every cut is quick to scan, and exact weights pay.
const SMALL: usize = 10_000;

/// Stands for a slope that is not positive.
const LEAST_SLOPE: f64 = 1e-100;

/// How fast the rooms of a tree arc grow with μ.
#[derive(Debug, Clone, Copy)]
struct Slope {
    up: f64,
    down: f64,
    /// The walk in which they were drawn. An arc that a walk has not touched draws when it is.
    walk: u64,
}

/// A tree arc that meets a bound at this μ.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Breakpoint {
    pub node: u32,
    /// Whether the node's subtree has too much flow, and not too little.
    pub outward: bool,
    mu: f64,
}

pub(crate) struct Dual<N> {
    pub vertex: TreeVertex<N>,
    stars: Stars<N>,
    cut: Cut<N>,
    cycle: Cycle,
    slopes: Vec<Slope>,
    /// How fast the bounds of each slot that left the tree in this walk part with μ.
    widths: Vec<f32>,
    widened: Vec<u32>,
    /// The breakpoint of each infeasible tree arc. Between walks, any positive number will do.
    queue: Queue,
    infeasible: Vec<u32>,
    walk: u64,
    draws: Rng,
    /// Whether ρ is an edge's length and not its square. That takes fewer pivots, on larger cuts.
    pub has_exact_weights: bool,
    /// The bound flips that are yet to be charged.
    flips: u64,
    /// By how much the pivots have raised the objective, in scaled cost times scaled flow.
    pub gain: f64,
    /// The tree arc that no other can relieve, once one is found.
    pub ray: Option<Breakpoint>,
}

impl<N: Int> Dual<N> {
    /// A walker at `vertex`. Arcs that are not in `stars` stay on their bounds; none in it is attractive.
    pub(crate) fn new(vertex: TreeVertex<N>, stars: Stars<N>) -> Self {
        let (tree, arcs) = (&vertex.tree, &vertex.arcs);
        let count = tree.nodes.len();
        Self {
            cut: Cut::new(tree, &stars),
            stars,
            cycle: Cycle::default(),
            slopes: vec![Slope { up: 0.0, down: 0.0, walk: 1 }; count],
            widths: vec![0.0; arcs.list.len()],
            widened: Vec::new(),
            queue: infeasible(tree),
            infeasible: Vec::new(),
            walk: 1,
            draws: seeded(0),
            has_exact_weights: arcs.list.len() <= SMALL,
            flips: 0,
            gain: 0.0,
            ray: None,
            vertex,
        }
    }

    /// Draws the ρ of the arc above `node`. Its edge moves the potentials on one side of its cut, so
    /// its squared length is the smaller side's size: the dual steepest-edge weight.
    #[inline]
    fn draw(&mut self, node: u32, damping: f64) {
        let size = f64::from(self.vertex.tree.cut_size(node));
        let weight = if self.has_exact_weights { size.sqrt() } else { size };
        let rho = damping * weight * steep_draw(&mut self.draws);
        self.slopes[node as usize] = Slope { up: rho, down: rho, walk: self.walk };
    }

    /// The μ at which the arc above `node` meets the bound that it breaks at μ = 0.
    #[inline]
    fn breakpoint(&self, node: u32) -> f64 {
        let (rooms, slope) = (&self.vertex.tree.nodes[node as usize], &self.slopes[node as usize]);
        let slope = select_unpredictable(rooms.up < N::ZERO, slope.up, slope.down);
        // Rounding may leave a slope that is not positive. That arc is overdue.
        -rooms.up.min(rooms.down).to_f64() / if slope > LEAST_SLOPE { slope } else { LEAST_SLOPE }
    }

    /// Brings the queue up to date on the arc above `node`.
    #[inline]
    fn enqueue(&mut self, node: u32) {
        let mu = self.breakpoint(node) as f32;
        let due = self.vertex.tree.nodes[node as usize].is_infeasible();
        let least = f32::MIN_POSITIVE;
        self.queue.set(node, select_unpredictable(due, if mu > least { mu } else { least }, 0.0));
    }

    /// Sends `amount` + μ·`rate` round the traced cycle.
    #[inline]
    fn push(&mut self, cycle: &Cycle, amount: N, rate: f64) {
        self.cut.work += CYCLE_WORK * cycle.length() as u64;
        for (path, amount, rate) in
            [(&cycle.falling, -amount, -rate), (&cycle.rising, amount, rate)]
        {
            for &node in path {
                if self.slopes[node as usize].walk != self.walk {
                    self.draw(node, 1.0);
                }
                let slope = &mut self.slopes[node as usize];
                (slope.up, slope.down) = (slope.up - rate, slope.down + rate);
                self.vertex.tree.nodes[node as usize].send_up(amount);
                self.enqueue(node);
            }
        }
    }

    #[inline]
    fn set_width(&mut self, slot: u32, width: f64) {
        self.widths[slot as usize] = width as f32;
        self.widened.push(slot);
    }

    /// Bound flipping: takes an arc to its other bound. That bound is made to meet the first at `mu`, so that no
    /// flow jumps.
    fn flip(&mut self, slot: u32, mu: f64, cycle: &mut Cycle) {
        let (arc, capacity) =
            (self.vertex.arcs.list[slot as usize], self.vertex.arcs.capacities[slot as usize]);
        let rate = -capacity.to_f64() / mu;
        self.vertex.tree.trace(arc.from, arc.to, cycle);
        self.push(cycle, capacity, rate);
        self.set_width(slot, rate);
        self.vertex.arcs.turn(slot);
        self.stars.turn(slot, self.vertex.arcs.list[slot as usize]);
    }

    /// Rests the arc above `node` on the bound it has met, and lets `entering` carry the rest.
    #[inline]
    fn exchange(
        &mut self,
        Breakpoint { node, outward, .. }: Breakpoint,
        entering: u32,
        cycle: &mut Cycle,
    ) {
        let Node { slot: leaving, up, down, .. } = self.vertex.tree.nodes[node as usize];
        let (slope, arc) = (self.slopes[node as usize], self.vertex.arcs.list[entering as usize]);
        let (amount, rate) = if outward { (-up, -slope.up) } else { (-down, -slope.down) };
        self.vertex.tree.trace(arc.from, arc.to, cycle);
        self.push(cycle, amount, rate);

        self.set_width(leaving, slope.up + slope.down);
        let index = |path: &[u32]| path.iter().take_while(|&&other| other != node).count();
        let far = f64::from(self.widths[entering as usize]) - rate;
        let (place, up, down) = if outward {
            (Place::Falling(index(&cycle.falling)), far, rate)
        } else {
            (Place::Rising(index(&cycle.rising)), rate, far)
        };
        let mut carried = Slope { up, down, walk: self.walk };
        for &node in cycle.split(place).0 {
            let old = std::mem::replace(&mut self.slopes[node as usize], carried);
            (carried.up, carried.down) = (old.down, old.up);
        }
        self.vertex.tree.exchange(&self.vertex.arcs, entering, amount, cycle, place);
        cycle.split(place).0.iter().for_each(|&node| self.enqueue(node));
    }
}

/// A queue of the infeasible tree arcs, whose breakpoints are yet to be drawn.
fn infeasible<N: Int>(tree: &Tree<N>) -> Queue {
    let mut queue = Queue::new(tree.nodes.len());
    (0..)
        .zip(tree.branches())
        .filter(|(_, node)| node.is_infeasible())
        .for_each(|(at, _)| queue.set(at, 1.0));
    queue
}

impl<N: Int> ShadowBasis for Dual<N> {
    type Edge = Breakpoint;
    type Blocker = Crossing<N>;

    #[inline]
    fn next_shadow_edge(&mut self) -> Option<Breakpoint> {
        let node = self.queue.first()?;
        let outward = self.vertex.tree.nodes[node as usize].up < N::ZERO;
        Some(Breakpoint { node, outward, mu: self.breakpoint(node) })
    }

    #[inline]
    fn ratio_test(&mut self, edge: &Breakpoint) -> Option<Crossing<N>> {
        let TreeVertex { arcs, tree, .. } = &mut self.vertex;
        let Node { slot, up, down, .. } = tree.nodes[edge.node as usize];
        // Pointing away from the bound it has met, the leaving arc is not among those sought.
        if !arcs.is_artificial(slot)
            && arcs.point_from(slot, if edge.outward { tree.parent(edge.node) } else { edge.node })
        {
            self.stars.turn(slot, arcs.list[slot as usize]);
        }
        self.cut.open(tree, edge.node, edge.outward);
        self.cut.cheapest(&tree.potentials, &self.stars, &arcs.capacities, -up.min(down))
    }

    #[inline]
    fn pivot(&mut self, edge: Breakpoint, entering: Crossing<N>) -> Result<(), Stop> {
        self.cut.close(&mut self.vertex.tree, entering.reduced);
        let mut cycle = std::mem::take(&mut self.cycle);
        let Node { up, down, .. } = self.vertex.tree.nodes[edge.node as usize];
        self.gain -= entering.reduced.to_f64() * up.min(down).to_f64();
        while let Some(passed) = self.cut.passed() {
            self.gain -= (entering.reduced - passed.reduced).to_f64() * passed.capacity.to_f64();
            self.flips += 1;
            self.flip(passed.slot, edge.mu, &mut cycle);
        }
        self.exchange(edge, entering.slot, &mut cycle);
        self.cycle = cycle;
        Ok(())
    }

    fn keep_ray(&mut self, edge: Breakpoint) {
        self.cut.close(&mut self.vertex.tree, N::ZERO);
        self.ray = Some(edge);
    }
}
