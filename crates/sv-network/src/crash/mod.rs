//! Builds the vertex that the walks start from: a given basis, or a crash basis.

mod estimate;
mod forest;
mod leaves;
mod paths;
mod potentials;
mod radix_heap;

use sv_model::{Basis, Position};
use sv_walk::{Budget, Rng};

pub(crate) use self::estimate::Congestion;
use crate::arcs::Arcs;
use crate::numbers::{Int, Problem};
use crate::stars::Stars;
use crate::tree::{self, Tree};
use crate::vertex::TreeVertex;

/// Which arcs get a slot, besides the basic ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slots {
    /// Every arc, so that any bound can be changed later.
    All,
    /// Those whose bounds differ.
    Unfixed,
    /// Those that do not rest on a lower bound. Sifting admits the others.
    Sifted,
}

/// A vertex in the making: every variable is at rest, and there is no tree yet.
#[derive(Clone)]
pub(crate) struct Builder<'a, N> {
    problem: &'a Problem<'a, N>,
    pub vertex: TreeVertex<N>,
    /// What each node has left to send.
    excess: Vec<N>,
    /// The slots of the variables that were given as basic.
    basic: Vec<u32>,
    /// Those of them whose variables are free.
    free: Vec<u32>,
}

impl<'a, N: Int> Builder<'a, N> {
    /// Rests every variable where `basis` has it, or as near as its bounds allow. Variables that it
    /// does not list are new: their arcs are not basic and their rows are.
    pub(crate) fn new(problem: &'a Problem<'a, N>, basis: &Basis, slots: Slots) -> Self {
        let sifted = slots == Slots::Sifted;
        let (nodes, arcs) = (problem.nodes(), problem.arcs());
        let vertex = TreeVertex {
            arcs: Arcs::new(problem, if sifted { 0 } else { arcs }),
            tree: Tree::default(),
            resting: vec![Position::Lower; arcs],
            row_slots: Vec::with_capacity(nodes),
        };
        let mut start = Self {
            problem,
            vertex,
            excess: vec![N::ZERO; nodes + 1],
            basic: Vec::new(),
            free: Vec::new(),
        };
        for node in 0..nodes {
            start.load_row(node, basis.rows.get(node).copied().unwrap_or(Position::Basic));
        }
        if problem.survey.plain && !problem.survey.may_fix && !sifted && basis.columns.is_empty() {
            start.vertex.arcs.push_all_at_zero(problem);
            start.vertex.resting.fill(Position::Basic);
            return start;
        }
        let idle = sifted && problem.survey.plain;
        for arc in 0..if idle { basis.columns.len().min(arcs) } else { arcs } {
            let position = basis.columns.get(arc).copied().unwrap_or(Position::Lower);
            if !(idle && position == Position::Lower) {
                start.load_arc(arc, position, slots);
            }
        }
        start
    }

    fn load_row(&mut self, node: usize, position: Position) {
        let variable = self.problem.arcs() + node;
        let (lower, upper) = self.problem.bounds(variable);
        let slot = if lower == upper {
            self.carry(variable, lower);
            self.basic.extend((position == Position::Basic).then_some(node as u32));
            node as u32
        } else {
            self.load(variable, lower, upper, position)
        };
        self.vertex.row_slots.push(slot);
    }

    #[inline]
    fn load_arc(&mut self, arc: usize, position: Position, slots: Slots) {
        let (lower, upper) = self.problem.bounds(arc);
        let waits = slots == Slots::Sifted && position == Position::Lower && lower != -N::INFINITE;
        if waits || (lower == upper && position != Position::Basic && slots != Slots::All) {
            self.carry(arc, lower);
        } else {
            self.load(arc, lower, upper, position);
            self.vertex.resting[arc] = Position::Basic;
        }
    }

    /// Gives a variable a slot, or two if it is free, and returns the first.
    #[inline]
    fn load(&mut self, variable: usize, lower: N, upper: N, position: Position) -> u32 {
        let (problem, arcs) = (self.problem, &mut self.vertex.arcs);
        let (has_lower, has_upper) = (lower != -N::INFINITE, upper != N::INFINITE);
        let reversed = has_upper && (position == Position::Upper || !has_lower);
        let capacity = if has_lower && has_upper { upper - lower } else { N::INFINITE };
        let slot = arcs.push(problem, variable, capacity, reversed);
        if has_lower || has_upper {
            self.carry(variable, if reversed { upper } else { lower });
        } else {
            arcs.push(problem, variable, capacity, true);
            let reversible = position == Position::Basic && problem.surcharge(variable) == N::ZERO;
            self.free.extend(reversible.then_some(slot));
        }
        if position == Position::Basic {
            self.basic.push(slot);
        }
        slot
    }

    #[inline]
    fn carry(&mut self, variable: usize, flow: N) {
        if flow != N::ZERO {
            let [tail, head] = self.problem.ends(variable);
            self.excess[tail as usize] -= flow;
            self.excess[head as usize] += flow;
        }
    }

    /// Replaces the basic variables by a forest of short paths to the nodes that lack flow, from
    /// which the leaves of the graph hang. It leaves `stars` out of date.
    pub(crate) fn follow_paths(&mut self, stars: &Stars<N>) {
        let peeled = leaves::peel(&mut self.vertex.arcs, stars, &mut self.excess);
        self.basic = paths::forest(&self.vertex, stars, &peeled);
        self.free.clear();
    }

    /// Whether there is one source or one sink and no negative cost, so that a forest of shortest
    /// paths is optimal unless capacities bind.
    pub(crate) fn is_shortest_paths(&self) -> bool {
        let (sources, sinks) = paths::count_terminals(&self.excess);
        sources.min(sinks) == 1 && self.problem.survey.costs.least >= 0.0
    }

    /// Whether a tree of rows alone would be infeasible, or become so when the arcs of negative cost
    /// went to their second bounds.
    pub(crate) fn needs_dual(&self) -> bool {
        let arcs = &self.vertex.arcs;
        let broken = self.vertex.row_slots.iter().zip(0..).any(|(&slot, node)| {
            let ((up, down), excess) = (arcs.rooms_at_rest(slot, node), self.excess[node as usize]);
            excess > up || -excess > down
        });
        broken
            || arcs
                .movable()
                .any(|slot| arcs.list[slot].cost < N::ZERO && !arcs.capacities[slot].is_infinite())
    }

    /// Whether the supplies must cross many narrow arcs, and how many.
    pub(crate) fn congestion(&self, stars: &Stars<N>, rng: &mut Rng) -> Option<Congestion> {
        Congestion::of(&self.vertex.arcs, stars, &self.excess, rng)
    }

    /// Hangs nodes by artificial arcs whose costs are such that no arc is attractive, or none that lacks a
    /// second bound. Returns false, and changes nothing, if no such costs are soon found.
    pub(crate) fn offset_negative_costs(&mut self, stars: &Stars<N>) -> bool {
        let potentials = potentials::feasible(self.problem, &self.vertex.arcs, stars);
        potentials.map(|potentials| self.set_potentials(&potentials)).is_some()
    }

    /// The same with costs that are near an estimate of the optimal potentials.
    pub(crate) fn estimate_potentials(
        &mut self,
        stars: &Stars<N>,
        congestion: &Congestion,
        budget: &mut Budget,
    ) -> bool {
        let arcs = &self.vertex.arcs;
        let estimate = congestion.potentials(arcs, stars, &self.excess, budget);
        let potentials = potentials::near(self.problem, arcs, stars, &estimate, congestion.wide());
        potentials.map(|potentials| self.set_potentials(&potentials)).is_some()
    }

    fn set_potentials(&mut self, potentials: &[N]) {
        let ground = potentials[self.problem.nodes()];
        for (node, slot) in self.basic.iter_mut().enumerate() {
            if potentials[node] != ground {
                *slot = node as u32;
                self.vertex.arcs.list[node].cost = ground - potentials[node];
            }
        }
    }

    /// Drops the basic variables that close cycles, and adds rows until the rest span the nodes.
    pub(crate) fn repair(&mut self) {
        self.basic = forest::spanning(&self.vertex, &self.basic);
    }

    /// The vertex whose tree is the basic variables, which must span the nodes.
    pub(crate) fn finish(self) -> TreeVertex<N> {
        let Self { problem, mut vertex, excess, basic, free } = self;
        let (mut nodes, upward) = forest::hang(&vertex.arcs, problem.nodes(), &basic);
        if !free.is_empty() {
            // A free variable that starts in the tree may run backward, and so never leaves.
            for node in &mut nodes[..problem.nodes()] {
                if free.binary_search(&node.slot).is_ok() {
                    (node.up, node.down) = (N::INFINITE, N::INFINITE);
                }
            }
        }
        tree::route(&mut nodes, &upward, excess);
        vertex.tree = Tree::new(nodes, &upward, &vertex.arcs);
        vertex
    }
}
