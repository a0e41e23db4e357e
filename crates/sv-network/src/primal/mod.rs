//! The shadow walk on the polyhedron of flows.
//!
//! The tight constraints at a vertex are the bounds on which arcs rest, so the paper's w adds μρ to
//! the cost of leaving each such bound, with ρ random. As μ falls, the first arc whose reduced cost
//! reaches zero enters. Each reduced cost is affine in μ, and is kept as its value at μ = 0 and its
//! *level* at the present μ, which no pivot changes.

mod candidates;
#[cfg(test)]
mod tests;

use sv_walk::{Budget, Rng, ShadowBasis, Stop, WalkEnd, walk};

use self::candidates::CandidateList;
pub(crate) use self::candidates::Pricing;
use crate::arcs::Arc;
use crate::draws::steep_draw;
use crate::numbers::Int;
use crate::tree::{Cycle, inverse};
use crate::vertex::{Step, TreeVertex};

/// The pivots of a walk. By then the steep edges of its face are used up.
const LENGTH: u64 = 16;

/// ρ is scaled so that the face's edges, best first, have breakpoints about this factor apart.
/// Their reduced costs would not order them: many are nearly equal, for each saves a penalty.
const SPACING: f64 = 0.6;

/// The nodes are numbered anew after the pivots have visited each this many times.
const RENUMBERING: usize = 200;

/// A tree of this many nodes is in the cache anyway.
const CACHED_NODES: usize = 2000;

/// Degenerate pivots are common even where this side is the faster, so they say less of its trouble.
const DEGENERATE: f64 = 0.25;

/// A resting arc that may enter during this walk.
#[derive(Debug, Clone, Copy)]
struct Edge<N> {
    arc: Arc<N>,
    slot: u32,
    reduced: f64,
    level: f64,
}

pub(crate) struct Primal<N> {
    vertex: TreeVertex<N>,
    /// The network's number for each node of the vertex. Empty until they differ.
    names: Vec<u32>,
    /// The nodes that pivots have visited.
    visits: u64,
    /// The same when the nodes were last numbered.
    numbered_at: u64,
    /// The pivots so far, where a degenerate one counts for [`DEGENERATE`].
    pub effort: f64,
    /// The edges of the face that is walked. Every other resting arc is held on its bound.
    edges: Vec<Edge<N>>,
    /// The factor by which μ has fallen since the levels were computed.
    fall: f64,
    cycle: Cycle,
    candidates: CandidateList,
    /// The slot whose cycle is a ray, once one is found.
    pub ray: Option<u32>,
}

impl<N: Int> Primal<N> {
    /// A walker at `vertex`, which must be feasible.
    pub(crate) fn new(vertex: TreeVertex<N>, pricing: Pricing) -> Self {
        Self {
            candidates: CandidateList::new(vertex.arcs.movable().len(), pricing),
            vertex,
            names: Vec::new(),
            visits: 0,
            numbered_at: 0,
            effort: 0.0,
            edges: Vec::new(),
            fall: 1.0,
            cycle: Cycle::default(),
            ray: None,
        }
    }

    /// Chooses a face and draws its w, with μ = 1 above every breakpoint. False at the optimum.
    fn aim(&mut self, rng: &mut Rng) -> bool {
        let face = self.candidates.refill(&self.vertex, &self.edges, self.visits);
        self.edges.clear();
        let mut breakpoint = 1.0;
        self.edges.extend(face.iter().map(|candidate| {
            breakpoint *= SPACING;
            let slot = candidate.slot;
            let reduced = self.vertex.reduced_cost(slot as usize).to_f64();
            let rho = -reduced / breakpoint * steep_draw(rng);
            Edge { arc: self.vertex.arcs.list[slot as usize], slot, reduced, level: reduced + rho }
        }));
        self.fall = 1.0;
        !self.edges.is_empty()
    }

    /// The nodes and arcs visited so far.
    pub(crate) fn work(&self) -> u64 {
        self.candidates.work + self.visits
    }

    /// Numbers the nodes in depth-first order, if the pivots have done enough work to pay for that.
    /// Cycles and subtrees then lie in few cache lines, however the network was numbered.
    fn renumber_if_due(&mut self) {
        let TreeVertex { tree, arcs, .. } = &mut self.vertex;
        let price = RENUMBERING * (tree.nodes.len() + arcs.list.len() / 8);
        if tree.nodes.len() > CACHED_NODES && self.visits - self.numbered_at > price as u64 {
            let order = tree.preorder();
            tree.renumber(&order, arcs);
            let name = |&node: &u32| self.names.get(node as usize).copied().unwrap_or(node);
            (self.names, self.numbered_at) = (order.iter().map(name).collect(), self.visits);
        }
    }

    /// The vertex reached, in the network's own numbering. The walker cannot go on without it.
    pub(crate) fn take_vertex(&mut self) -> TreeVertex<N> {
        let mut vertex = std::mem::take(&mut self.vertex);
        if !self.names.is_empty() {
            vertex.tree.renumber(&inverse(&self.names), &mut vertex.arcs);
        }
        vertex
    }

    /// Walks to the optimum or a ray. It pauses between two walks once its work reaches `limit`.
    pub(crate) fn optimise(
        &mut self,
        rng: &mut Rng,
        budget: &mut Budget,
        limit: u64,
    ) -> Result<WalkEnd, Stop> {
        while self.work() < limit {
            self.renumber_if_due();
            if !self.aim(rng) {
                return Ok(WalkEnd::Optimal);
            }
            budget.charge(1)?;
            if walk(self, LENGTH, budget)? == WalkEnd::Unbounded {
                return Ok(WalkEnd::Unbounded);
            }
        }
        Ok(WalkEnd::Paused)
    }
}

impl<N: Int> ShadowBasis for Primal<N> {
    /// An index into the edges.
    type Edge = usize;
    type Blocker = Step<N>;

    #[inline]
    fn next_shadow_edge(&mut self) -> Option<usize> {
        let (potentials, fall) = (&self.vertex.tree.potentials[..], self.fall);
        // The first to reach zero has the least level for its gain.
        let (mut first, mut level, mut gain) = (None, 1.0, 0.0);
        for (index, edge) in self.edges.iter_mut().enumerate() {
            let fallen = edge.reduced + fall * (edge.level - edge.reduced);
            edge.level = if fallen > 0.0 { fallen } else { 0.0 };
            edge.reduced = edge.arc.reduced_cost(potentials).to_f64();
            if edge.level * gain < level * -edge.reduced {
                (first, level, gain) = (Some(index), edge.level, -edge.reduced);
            }
        }
        self.fall = gain / (level + gain);
        first
    }

    #[inline]
    fn ratio_test(&mut self, &edge: &usize) -> Option<Step<N>> {
        self.vertex.longest_step(self.edges[edge].slot, &mut self.cycle)
    }

    #[inline]
    fn pivot(&mut self, edge: usize, step: Step<N>) -> Result<(), Stop> {
        let moved =
            step.leaving.map_or(0, |place| self.vertex.tree.cut_size(self.cycle.node(place)));
        self.visits += 2 * self.cycle.length() as u64 + u64::from(moved);
        self.effort += if step.amount == N::ZERO { DEGENERATE } else { 1.0 };
        let rested = self.vertex.advance(self.edges[edge].slot, &self.cycle, step);
        if self.vertex.arcs.is_artificial(rested) {
            self.edges.swap_remove(edge);
        } else {
            let arc = self.vertex.arcs.list[rested as usize];
            self.edges[edge] = Edge { arc, slot: rested, reduced: 0.0, level: 0.0 };
        }
        Ok(())
    }

    fn keep_ray(&mut self, edge: usize) {
        self.ray = Some(self.edges[edge].slot);
    }
}
