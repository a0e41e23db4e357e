//! Sifting: the working set of a dense network.
//!
//! An optimal tree has one arc a node, so of many arcs a node few matter. The walks see only the
//! arcs that have slots; the others wait on their lower bounds. That is a face of the polyhedron
//! of flows. When the walks reach its optimum, one pass prices the waiting arcs and gives slots to
//! the most attractive at each node.

mod pass;

use sv_model::{Network, Position};

use self::pass::{LISTED, Run, runs};
use crate::numbers::{Int, Problem};
use crate::stride::Stride;
use crate::vertex::TreeVertex;

/// With more arcs a node than this, a network is sifted.
const DENSE: usize = 24;

/// The cheapest arcs are crowded if fewer than one choice in this many repeats another.
const CROWDED: usize = 16;

/// The arcs a node that are then added from all over the table.
const SPREAD_ARCS: usize = 4;

/// The arcs whose capacities stand for all.
const CAPACITY_SAMPLE: usize = 256;

/// Whether the capacities are so small that the supplies must fill more arcs than a shortlist's.
fn is_choked(network: &Network) -> bool {
    let bounds = network.arc_bounds();
    let sample = (0..network.arcs()).step_by(network.arcs() / CAPACITY_SAMPLE + 1);
    let mean = sample.clone().map(|arc| bounds.upper[arc] - bounds.lower[arc]).sum::<f64>()
        / sample.len() as f64;
    let forced = network.balances().iter().map(|(lower, upper)| lower.max(-upper).max(0.0));
    forced.sum::<f64>() > mean * (LISTED * network.nodes()) as f64
}

/// Chooses the arcs that get slots.
#[derive(Debug)]
pub(crate) struct Sifting {
    runs: Vec<Run>,
}

impl Sifting {
    /// `None` unless the network has so many arcs that sifting pays.
    pub(crate) fn if_dense(network: &Network) -> Option<Self> {
        let dense = network.arcs() > DENSE * (network.nodes() + 1);
        (dense && !is_choked(network)).then(|| Self { runs: runs(network.ends()) })
    }

    /// Gives slots to each node's waiting arcs of least reduced cost.
    pub(crate) fn admit_cheapest<N: Int>(&self, problem: &Problem<N>, vertex: &mut TreeVertex<N>) {
        let arcs =
            self.shortlist(problem, vertex, f64::INFINITY, |arc| vertex.is_waiting(problem, arc));
        let before = vertex.arcs.list.len();
        arcs.iter().for_each(|&arc| vertex.admit(problem, arc));
        // If hardly an arc is chosen by both its ends, all nodes crowd round the same few. Arcs
        // from all over the table then give a rough flow, whose potentials choose better.
        let mutual = arcs.len() - (vertex.arcs.list.len() - before);
        if mutual * CROWDED < arcs.len() {
            let mut stride = Stride::new(problem.arcs());
            (0..SPREAD_ARCS * problem.nodes())
                .for_each(|_| vertex.admit(problem, stride.advance()));
        }
    }

    /// Gives slots to each node's most attractive waiting arcs. False if there are none.
    pub(crate) fn admit_attractive<N: Int>(
        &self,
        problem: &Problem<N>,
        vertex: &mut TreeVertex<N>,
    ) -> bool {
        // Floats only filter. They err by less than this, and the exact test follows.
        let potentials = &vertex.tree.potentials;
        let scale = problem.cost_scale;
        let error = 16.0 * f64::EPSILON * problem.penalty().to_f64()
            + f64::from(u8::from(!scale.is_exact()));
        let attractive = |arc: usize| {
            let [tail, head] = problem.ends(arc);
            problem.cost(arc) + potentials[head as usize] < potentials[tail as usize]
        };
        let sure = error < scale.grain() / 2.0;
        let bar = (error - scale.grain() / 2.0) / scale.unit();
        let arcs = self.shortlist(problem, vertex, bar, |arc| {
            vertex.is_waiting(problem, arc) && (sure || attractive(arc))
        });
        arcs.iter().for_each(|&arc| vertex.admit(problem, arc));
        !arcs.is_empty()
    }

    /// Each node's best arcs among those that are `wanted` and beat `bar`.
    fn shortlist<N: Int>(
        &self,
        problem: &Problem<N>,
        vertex: &TreeVertex<N>,
        bar: f64,
        wanted: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let (network, unit) = (problem.network, problem.cost_scale.unit());
        let (nodes, exact) = (network.nodes() + 1, &vertex.tree.potentials);
        let mut potentials: Vec<f64> =
            exact.iter().map(|&own| (own - exact[nodes - 1]).to_f64() / unit).collect();
        potentials.resize(nodes, 0.0);
        pass::best_arcs(network, &self.runs, potentials, bar, wanted)
    }
}

impl<N: Int> TreeVertex<N> {
    /// Gives a slot to every waiting arc.
    pub(crate) fn admit_all(&mut self, problem: &Problem<N>) {
        (0..problem.arcs()).for_each(|arc| self.admit(problem, arc));
    }

    #[inline]
    fn is_waiting(&self, problem: &Problem<N>, arc: usize) -> bool {
        let bounds = problem.network.arc_bounds();
        self.resting[arc] != Position::Basic
            && (!problem.survey.may_fix || bounds.lower[arc] < bounds.upper[arc])
    }

    fn admit(&mut self, problem: &Problem<N>, arc: usize) {
        if self.is_waiting(problem, arc) {
            self.resting[arc] = Position::Basic;
            let (lower, upper) = problem.bounds(arc);
            let capacity = if upper == N::INFINITE { upper } else { upper - lower };
            self.arcs.push(problem, arc, capacity, false);
        }
    }
}
