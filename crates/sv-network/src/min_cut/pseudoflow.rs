//! Hochbaum's pseudoflow method (2008), as dual pivots. The highest label goes first, or in a
//! matching the oldest root.
//!
//! Every edge has reduced cost zero, so each basis is dual feasible. An edge outside the forest
//! rests on a bound, and one inside is strictly within its bounds. What is infeasible is the excess
//! of a root, which is the flow on the root's own row. That row leaves the basis, and a residual edge
//! out of its tree enters: a *merger*. The excess then moves to the new root, and each edge on the
//! way that it saturates leaves for the row of the node below it: a *split*.

use std::cmp::Ordering;

use sv_walk::{Budget, ShadowBasis, Stop, WalkEnd, walk};

use super::crash;
use super::forest::{Forest, NONE};
use super::labels::{CLOSED, Labels};
use super::residual::{Half, Residual};
use crate::numbers::Int;

/// The mergers in one walk. Splits and relabellings are charged to the budget between walks.
const WALK_LENGTH: u64 = 1024;

/// The first labels are worth a search if fewer than one node in this many has a deficit,
const FEW_DEFICITS: usize = 16;

/// or if more than one in this many has neither that nor an excess, as the air above a mine does.
const MANY_IDLE: usize = 8;

/// Visiting a node takes about as long as scanning this many halves.
const VISIT: usize = 4;

/// The labels are renewed after the work of this many sweeps over the graph.
const SWEEPS: usize = 12;

/// The work counted for a split that leaves no excess behind. Such splits abound where capacities
/// are equal, as in a matching. No trees grow there, and fresh labels are the only guide.
const EVEN_SPLIT: usize = 128;

/// A root with an excess, and the way out of its tree.
#[derive(Debug, Clone, Copy)]
pub(super) struct Merger {
    root: u32,
    from: u32,
    /// `None` if `from` has a deficit of its own.
    half: Option<Half>,
}

pub(super) struct Pseudoflow<N> {
    pub graph: Residual<N>,
    pub forest: Forest<N>,
    labels: Labels,
    /// The halves scanned since the last global relabelling, with a charge for each node visited.
    work: usize,
    work_limit: usize,
    /// The splits and global relabellings that the budget has not heard of.
    uncharged: u64,
}

impl<N: Int> Pseudoflow<N> {
    pub(super) fn new(graph: Residual<N>, forest: Forest<N>) -> Self {
        let nodes = forest.nodes.len();
        let work_limit = SWEEPS * (graph.halves.len() + VISIT * nodes);
        Self { graph, forest, labels: Labels::new(nodes), work: 0, work_limit, uncharged: 0 }
    }

    /// Moves excess to deficits until none that is left can reach one.
    pub(super) fn saturate(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        // Excesses cannot gather in a matching, and from the highest label they would wander one by one.
        self.labels.fifo =
            crash::match_greedily(&mut self.graph, &mut self.forest).then(Default::default);
        let count = |sign| {
            self.forest.nodes.iter().filter(|node| node.excess.cmp(&N::ZERO) == sign).count()
        };
        let (nodes, deficits, idle) =
            (self.forest.nodes.len(), count(Ordering::Less), count(Ordering::Equal));
        if deficits + idle == nodes {
            return Ok(());
        }
        self.drain(deficits * FEW_DEFICITS < nodes || idle * MANY_IDLE > nodes, budget)
    }

    /// The same among the nodes in play, whose first labels come from a search if one `pays`.
    fn drain(&mut self, pays: bool, budget: &mut Budget) -> Result<(), Stop> {
        if pays {
            self.labels.renew(&self.graph, &mut self.forest);
        } else {
            self.labels.flatten(&self.graph, &mut self.forest);
        }
        self.work = 0;
        while walk(self, WALK_LENGTH, budget)? == WalkEnd::Paused {
            budget.charge(std::mem::take(&mut self.uncharged))?;
        }
        debug_assert!(self.labels.are_valid(&self.graph, &self.forest));
        budget.charge(std::mem::take(&mut self.uncharged))
    }

    /// Whether each node can be reached from an excess. After [`saturate`](Self::saturate) these
    /// nodes are the least source side of a minimum cut.
    pub(super) fn source_side(&self) -> Vec<bool> {
        self.labels.of.iter().map(|&label| label == CLOSED).collect()
    }

    /// Flow recovery: moves the excess that is left until no node has more than it can `give_back`.
    /// A node that is not a root ends with all of that or with nothing, so the flow is a vertex.
    pub(super) fn recover(
        &mut self,
        give_back: impl Fn(usize) -> N,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let (mut in_play, mut deficits, mut has_excess) = (Vec::new(), 0, false);
        for (index, label) in self.labels.of.iter_mut().enumerate() {
            if std::mem::replace(label, CLOSED) == CLOSED {
                let excess = &mut self.forest.nodes[index].excess;
                (*label, *excess) = (0, *excess - give_back(index));
                deficits += usize::from(*excess < N::ZERO);
                has_excess |= *excess > N::ZERO;
                in_play.push(index as u32);
            }
        }
        let pays = deficits * FEW_DEFICITS < in_play.len();
        let outcome = if has_excess { self.drain(pays, budget) } else { Ok(()) };
        in_play.into_iter().for_each(|node| self.forest[node].excess += give_back(node as usize));
        outcome
    }

    /// Searches the nodes that have the root's label, depth first, and raises each that has no edge
    /// to a lower one.
    #[inline]
    fn find_merger(&mut self, root: u32) -> Option<Merger> {
        let (nodes, capacities) = (&mut self.forest.nodes[..], &self.graph.capacities[..]);
        let labels = &mut self.labels.of[..nodes.len()];
        let (label, mut from) = (labels[root as usize], root);
        let (mut raised, mut work) = (0, 0);
        let merger = loop {
            let node = &mut nodes[from as usize];
            if let Some(lower) = label.checked_sub(1) {
                let rest = &self.graph.star(from)[node.scanned as usize..];
                let found = rest.iter().position(|half| {
                    labels[half.head as usize] == lower && capacities[half.index as usize] > N::ZERO
                });
                let skipped = found.unwrap_or(rest.len());
                node.scanned += skipped as u32;
                work += skipped + VISIT;
                if found.is_some() {
                    break Some(Merger { root, from, half: Some(rest[skipped]) });
                }
            } else if node.excess < N::ZERO {
                break Some(Merger { root, from, half: None });
            }
            // `NONE` has no label.
            if labels.get(node.child as usize) == Some(&label) {
                from = node.child;
                continue;
            }
            (node.scanned, labels[from as usize], raised) = (0, label + 1, raised + 1);
            if from == root {
                break None;
            }
            let next = node.next;
            from = node.parent;
            nodes[from as usize].child = next;
        };
        self.work += work;
        self.labels.count_raised(label, raised);
        merger
    }

    /// Sends `amount` from `node` to its root, and splits off what cannot pass.
    #[inline]
    fn push(&mut self, mut node: u32, mut amount: N) {
        while self.forest[node].parent != NONE {
            let (parent, up) = (self.forest[node].parent, self.forest[node].up as usize);
            if self.graph.capacities[up] <= amount {
                self.forest.cut(node);
                amount = self.split(node, up, amount);
            }
            self.graph.send(up, amount);
            self.work += 1;
            node = parent;
        }
        self.deposit(node, amount);
    }

    /// Leaves at `root` what of `amount` the half `up` cannot take, and returns the rest.
    #[inline]
    fn split(&mut self, root: u32, up: usize, amount: N) -> N {
        let capacity = self.graph.capacities[up];
        self.deposit(root, amount - capacity);
        self.uncharged += 1;
        self.work += if capacity == amount { EVEN_SPLIT } else { 0 };
        capacity
    }

    #[inline]
    fn deposit(&mut self, root: u32, amount: N) {
        let before = self.forest[root].excess;
        self.forest[root].excess += amount;
        if before <= N::ZERO && before + amount > N::ZERO {
            self.labels.enqueue(&mut self.forest, root);
        }
    }
}

impl<N: Int> ShadowBasis for Pseudoflow<N> {
    type Edge = Merger;
    type Blocker = ();

    /// Which root is next depends on the labels that the search for a merger raises, so the search
    /// is made here.
    #[inline]
    fn next_shadow_edge(&mut self) -> Option<Merger> {
        loop {
            if self.work > self.work_limit {
                self.labels.renew(&self.graph, &mut self.forest);
                (self.work, self.uncharged) = (0, self.uncharged + 1);
            }
            let root = self.labels.dequeue(&self.forest)?;
            while self.work <= self.work_limit {
                if self.labels.is_above_gap(root) {
                    self.labels.close(&self.graph, root);
                    break;
                }
                if let Some(merger) = self.find_merger(root) {
                    return Some(merger);
                }
            }
        }
    }

    #[inline]
    fn ratio_test(&mut self, _: &Merger) -> Option<()> {
        Some(())
    }

    #[inline]
    fn pivot(&mut self, Merger { root, from, half }: Merger, (): ()) -> Result<(), Stop> {
        let excess = std::mem::take(&mut self.forest[root].excess);
        // A bound flip: the edge would leave as soon as it had entered.
        if let Some(Half { head, index }) = half
            && from == root
            && self.graph.capacities[index as usize] <= excess
        {
            let amount = self.split(root, index as usize, excess);
            self.graph.send(index as usize, amount);
            self.push(head, amount);
            return Ok(());
        }
        self.forest.evert(from);
        if let Some(half) = half {
            self.forest.link(from, half.head, half.index, false);
        }
        self.push(root, excess);
        Ok(())
    }

    fn keep_ray(&mut self, _: Merger) {}
}
