//! Distance labels, which break the ties of the ratio test and order the roots.
//!
//! A label is at most the length of the shortest residual path to a deficit. Labels never fall, and
//! a child's is its parent's or one more. The children with their parent's label come first.

use std::collections::VecDeque;

use super::forest::{Forest, NONE};
use super::invariants;
use super::residual::Residual;
use crate::numbers::Int;

/// The label of a node that is out of play, since no residual edge leads from it to one in play.
pub(super) const CLOSED: u32 = u32::MAX;

/// The label of a node that can reach no deficit, and that no excess is known to reach.
const UNREACHED: u32 = u32::MAX - 1;

/// The nodes of one label.
#[derive(Debug, Clone, Copy)]
struct Level {
    count: u32,
    /// The top of the stack of roots with an excess.
    first: u32,
}

const EMPTY: Level = Level { count: 0, first: NONE };

pub(super) struct Labels {
    pub of: Vec<u32>,
    levels: Vec<Level>,
    /// No queued root has a higher label.
    highest: usize,
    /// Holds the roots instead, if they are to be taken first in, first out.
    pub fifo: Option<VecDeque<u32>>,
    /// Scratch space for searches.
    found: Vec<u32>,
}

impl Labels {
    pub(super) fn new(nodes: usize) -> Self {
        Self { of: vec![0; nodes], levels: Vec::new(), highest: 0, fifo: None, found: Vec::new() }
    }

    /// Queues a root that has gained an excess.
    #[inline]
    pub(super) fn enqueue<N>(&mut self, forest: &mut Forest<N>, root: u32) {
        if let Some(fifo) = &mut self.fifo {
            return fifo.push_back(root);
        }
        let label = self.of[root as usize] as usize;
        forest[root].next = std::mem::replace(&mut self.levels[label].first, root);
        self.highest = self.highest.max(label);
    }

    /// Takes the newest of the roots with the highest label, or else the oldest root.
    #[inline]
    pub(super) fn dequeue<N>(&mut self, forest: &Forest<N>) -> Option<u32> {
        if let Some(fifo) = &mut self.fifo {
            return std::iter::from_fn(|| fifo.pop_front())
                .find(|&root| self.of[root as usize] != CLOSED);
        }
        loop {
            let level = &mut self.levels[self.highest];
            let root = level.first;
            if root == NONE {
                self.highest = self.highest.checked_sub(1)?;
                continue;
            }
            level.first = forest[root].next;
            if self.of[root as usize] != CLOSED {
                return Some(root);
            }
        }
    }

    /// Counts `raised` nodes as having one more than `label`. The caller has changed their labels.
    #[inline]
    pub(super) fn count_raised(&mut self, label: u32, raised: u32) {
        self.levels[label as usize].count -= raised;
        self.count(label as usize + 1, raised);
    }

    #[inline]
    fn count(&mut self, label: usize, more: u32) {
        if label >= self.levels.len() {
            self.levels.resize(label + 1, EMPTY);
        }
        self.levels[label].count += more;
    }

    /// The gap heuristic: whether no node has the label below this one's, so that it can reach no
    /// deficit.
    #[inline]
    pub(super) fn is_above_gap(&self, node: u32) -> bool {
        let below = self.of[node as usize].checked_sub(1);
        below.is_some_and(|label| self.levels[label as usize].count == 0)
    }

    /// Whether the labels and the forest are as the module describes.
    pub(super) fn are_valid<N: Int>(&self, graph: &Residual<N>, forest: &Forest<N>) -> bool {
        invariants::hold(graph, forest, &self.of, UNREACHED)
    }

    /// Closes all that `root`, which can reach no deficit, can reach.
    pub(super) fn close<N: Int>(&mut self, graph: &Residual<N>, root: u32) {
        let Self { of, levels, found, .. } = self;
        let mut close = |label: &mut u32| {
            if let Some(level) = levels.get_mut(std::mem::replace(label, CLOSED) as usize) {
                level.count -= 1;
            }
        };
        close(&mut of[root as usize]);
        found.clear();
        found.push(root);
        while let Some(node) = found.pop() {
            for half in graph.star(node) {
                let label = &mut of[half.head as usize];
                if *label != CLOSED && graph.capacities[half.index as usize] > N::ZERO {
                    close(label);
                    found.push(half.head);
                }
            }
        }
    }

    /// Gives the nodes in play the labels 0 and 1, which need no search.
    pub(super) fn flatten<N: Int>(&mut self, graph: &Residual<N>, forest: &mut Forest<N>) {
        for (label, node) in self.of.iter_mut().zip(&forest.nodes).filter(|own| *own.0 != CLOSED) {
            *label = u32::from(node.child == NONE && node.excess >= N::ZERO);
        }
        self.requeue(graph, forest);
    }

    /// Global relabelling: the highest valid labels, by breadth-first search from the deficits.
    pub(super) fn renew<N: Int>(&mut self, graph: &Residual<N>, forest: &mut Forest<N>) {
        let Self { of, found, .. } = self;
        let reach = |of: &mut [u32], found: &mut Vec<u32>, mut node: u32, label: u32| {
            while node != NONE && of[node as usize] == UNREACHED {
                of[node as usize] = label;
                found.push(node);
                node = forest[node].parent;
            }
        };
        of.iter_mut().for_each(|label| *label = UNREACHED.max(*label));
        found.clear();
        for (node, _) in (0..).zip(&forest.nodes).filter(|own| own.1.excess < N::ZERO) {
            reach(of, found, node, 0);
        }
        let mut done = 0;
        while let Some(&node) = found.get(done) {
            let label = of[node as usize] + 1;
            for half in graph.star(node) {
                if of[half.head as usize] == UNREACHED
                    && graph.capacities[half.index as usize ^ 1] > N::ZERO
                {
                    reach(of, found, half.head, label);
                }
            }
            done += 1;
        }
        self.requeue(graph, forest);
    }

    /// Restores all that depends on the labels.
    fn requeue<N: Int>(&mut self, graph: &Residual<N>, forest: &mut Forest<N>) {
        self.fifo.iter_mut().for_each(VecDeque::clear);
        self.levels.clear();
        self.levels.push(EMPTY);
        self.highest = 0;
        for node in 0..self.of.len() as u32 {
            let label = self.of[node as usize];
            if label == CLOSED {
                continue;
            }
            let own = forest[node];
            if label == UNREACHED {
                if own.excess > N::ZERO {
                    self.close(graph, node);
                }
                continue;
            }
            self.count(label as usize, 1);
            forest[node].scanned = 0;
            if own.excess > N::ZERO {
                self.enqueue(forest, node);
            } else if own.parent != NONE
                && self.of[own.parent as usize] == label
                && forest[own.parent].child != node
            {
                forest.cut(node);
                forest.link(node, own.parent, own.up, true);
            }
        }
        debug_assert!(self.are_valid(graph, forest));
    }
}
