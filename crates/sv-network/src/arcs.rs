//! The arcs that the walks work on, each in a numbered *slot*.
//!
//! An arc outside the tree rests on a bound, and is stored pointing the way its flow can change.
//! So it is worth entering exactly when its reduced cost is negative, and reaching its other bound
//! turns it round. A free variable is two opposite arcs that rest at zero.
//!
//! Slot v, for each node v, is the node's *artificial arc*: an arc to the ground that may hold a
//! subtree up but never re-enters the tree. It is the node's row if that is an equation.

use std::ops::Range;

use crate::numbers::{Int, Problem};

/// Marks a slot that points from its variable's head to its tail.
const REVERSED: u32 = 1 << 31;

/// What pricing reads of an arc.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Arc<N> {
    pub from: u32,
    pub to: u32,
    pub cost: N,
}

impl<N: Int> Arc<N> {
    #[inline]
    pub(crate) fn reduced_cost(&self, potentials: &[N]) -> N {
        self.cost - potentials[self.from as usize] + potentials[self.to as usize]
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Arcs<N> {
    pub list: Vec<Arc<N>>,
    /// The distance between each arc's bounds.
    pub capacities: Vec<N>,
    /// Each slot's variable, and whether it is [`REVERSED`].
    labels: Vec<u32>,
    artificials: usize,
}

impl<N: Int> Arcs<N> {
    /// The artificial arcs alone, with room for `more` arcs.
    pub(crate) fn new(problem: &Problem<N>, more: usize) -> Self {
        let artificials = problem.nodes();
        let mut arcs = Self {
            list: Vec::with_capacity(artificials + more),
            capacities: Vec::with_capacity(artificials + more),
            labels: Vec::with_capacity(artificials + more),
            artificials,
        };
        for node in 0..artificials {
            arcs.push(problem, problem.arcs() + node, N::ZERO, false);
        }
        arcs
    }

    /// Gives a variable the next slot, pointing away from its upper bound if `reversed`.
    #[inline]
    pub(crate) fn push(
        &mut self,
        problem: &Problem<N>,
        variable: usize,
        capacity: N,
        reversed: bool,
    ) -> u32 {
        let [from, to] = problem.ends(variable);
        let slot = self.list.len() as u32;
        self.list.push(Arc { from, to, cost: N::ZERO });
        self.capacities.push(capacity.min(N::INFINITE));
        self.labels.push(variable as u32);
        if reversed {
            self.turn(slot);
        }
        self.list[slot as usize].cost = self.model_cost(problem, slot as usize);
        slot
    }

    /// As [`push`](Self::push) for every arc of a [plain](crate::numbers::Survey::plain) network, at rest
    /// on zero. It is the commonest start, and these loops need no test of each arc's bounds.
    pub(crate) fn push_all_at_zero(&mut self, problem: &Problem<N>) {
        let (network, first) = (problem.network, self.list.len());
        let arc = |(&[from, to], &cost): (&[u32; 2], &f64)| Arc {
            from,
            to,
            cost: problem.cost_scale.apply(cost),
        };
        self.list.extend(network.ends().iter().zip(network.costs()).map(arc));
        self.capacities
            .extend(network.arc_bounds().upper.iter().map(|&own| problem.scaled_upper(own)));
        self.labels.extend(0..network.arcs() as u32);
        if problem.survey.reading.surcharge > 0.0 {
            for slot in first..self.list.len() {
                self.list[slot].cost = self.model_cost(problem, slot);
            }
        }
    }

    /// The slots that are not artificial.
    #[inline]
    pub(crate) fn movable(&self) -> Range<usize> {
        self.artificials..self.list.len()
    }

    #[inline]
    pub(crate) fn is_artificial(&self, slot: u32) -> bool {
        (slot as usize) < self.artificials
    }

    #[inline]
    pub(crate) fn variable(&self, slot: usize) -> usize {
        (self.labels[slot] & !REVERSED) as usize
    }

    /// Whether the slot points from its variable's head to its tail.
    #[inline]
    pub(crate) fn is_reversed(&self, slot: usize) -> bool {
        self.labels[slot] & REVERSED != 0
    }

    /// How much may flow away from `node`, and toward it, on an arc that is at rest.
    #[inline]
    pub(crate) fn rooms_at_rest(&self, slot: u32, node: u32) -> (N, N) {
        let capacity = self.capacities[slot as usize];
        if self.list[slot as usize].from == node {
            (capacity, N::ZERO)
        } else {
            (N::ZERO, capacity)
        }
    }

    /// Rests an arc on its other bound.
    #[inline]
    pub(crate) fn turn(&mut self, slot: u32) {
        let arc = &mut self.list[slot as usize];
        *arc = Arc { from: arc.to, to: arc.from, cost: -arc.cost };
        self.labels[slot as usize] ^= REVERSED;
    }

    /// Turns an arc, if need be, to point away from `node`. Returns whether it turned.
    #[inline]
    pub(crate) fn point_from(&mut self, slot: u32, node: u32) -> bool {
        let wrong = self.list[slot as usize].from != node;
        if wrong {
            self.turn(slot);
        }
        wrong
    }

    /// A variable's cost, as the cost of moving the way that its `slot` points.
    #[inline]
    pub(crate) fn directed(&self, slot: usize, cost: N) -> N {
        if self.is_reversed(slot) { -cost } else { cost }
    }

    /// The cost that the problem gives to moving the way that `slot` points.
    #[inline]
    pub(crate) fn model_cost(&self, problem: &Problem<N>, slot: usize) -> N {
        let variable = self.variable(slot);
        let cost = self.directed(slot, problem.cost(variable));
        if self.capacities[slot].is_infinite() { cost + problem.surcharge(variable) } else { cost }
    }
}
