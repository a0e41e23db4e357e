//! A spanning tree rooted at the ground, with the flow on its arcs and the potentials they give.
//!
//! A tree arc is known by its lower end. The nodes are threaded on a ring in depth-first order, so
//! a subtree is one stretch of the ring, and so is the rest of the tree.

mod cycle;
mod exchange;
mod renumber;
mod ring;

pub(crate) use self::cycle::{Climb, Cycle, Place};
pub(crate) use self::renumber::inverse;
use self::ring::{Ring, Stretch};
use crate::arcs::Arcs;
use crate::numbers::Int;

/// What a climb reads of a node, kept apart so that more of it stays in the cache.
#[derive(Debug, Clone, Copy)]
struct Link {
    parent: u32,
    /// The nodes in its subtree.
    size: u32,
}

/// A node's arc to its parent.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Node<N> {
    pub slot: u32,
    /// The last of the node's subtree on the ring.
    last: u32,
    /// How much more may flow toward the parent. Negative when the arc is beyond a bound.
    pub up: N,
    /// How much more may flow from the parent.
    pub down: N,
}

impl<N: Int> Node<N> {
    pub(crate) fn new(slot: u32, up: N, down: N) -> Self {
        Self { slot, last: 0, up, down }
    }

    #[inline]
    pub(crate) fn is_infeasible(&self) -> bool {
        self.up.min(self.down) < N::ZERO
    }

    #[inline]
    pub(crate) fn send_up(&mut self, amount: N) {
        self.up -= amount;
        self.down += amount;
    }
}

/// Takes the ground's potential, the last, back to zero before its drift could overflow.
#[inline]
pub(crate) fn limit_drift<N: Int>(potentials: &mut [N]) {
    if let Some(&offset) = potentials.last().filter(|offset| offset.abs() > N::INFINITE >> 2) {
        potentials.iter_mut().for_each(|potential| *potential -= offset);
    }
}

/// Sends each node's excess to the ground. `upward` is as for [`Tree::new`].
pub(crate) fn route<N: Int>(nodes: &mut [Node<N>], upward: &[(u32, u32)], mut excess: Vec<N>) {
    for &(node, parent) in upward {
        let amount = excess[node as usize];
        nodes[node as usize].send_up(amount);
        excess[parent as usize] += amount;
    }
}

/// Each list has an entry for every node, and last for the ground.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tree<N> {
    links: Vec<Link>,
    pub nodes: Vec<Node<N>>,
    /// Duals that give each tree arc a reduced cost of zero, all offset by that of the ground.
    pub potentials: Vec<N>,
    pub ring: Ring,
}

impl<N: Int> Tree<N> {
    /// Threads `nodes`. `upward` lists all but the ground as (node, parent), each before its parent.
    pub(crate) fn new(mut nodes: Vec<Node<N>>, upward: &[(u32, u32)], arcs: &Arcs<N>) -> Self {
        let count = nodes.len();
        let root = count as u32 - 1;
        let (mut links, mut ring) =
            (vec![Link { parent: root, size: 1 }; count], Ring::unlinked(count));
        (0..).zip(&mut nodes).for_each(|(index, node)| node.last = index);
        for &(node, parent) in upward {
            links[node as usize].parent = parent;
            links[parent as usize].size += links[node as usize].size;
            ring.link(nodes[parent as usize].last, node);
            nodes[parent as usize].last = nodes[node as usize].last;
        }
        ring.link(nodes[root as usize].last, root);
        let mut tree = Self { links, nodes, potentials: vec![N::ZERO; count], ring };
        upward.iter().rev().for_each(|&(node, _)| tree.price_node(node, arcs));
        tree
    }

    #[inline]
    pub(crate) fn root(&self) -> u32 {
        self.nodes.len() as u32 - 1
    }

    #[inline]
    pub(crate) fn parent(&self, node: u32) -> u32 {
        self.links[node as usize].parent
    }

    /// The number of nodes in a subtree.
    #[inline]
    pub(crate) fn size(&self, node: u32) -> u32 {
        self.links[node as usize].size
    }

    /// Every node with a tree arc.
    #[inline]
    pub(crate) fn branches(&self) -> &[Node<N>] {
        &self.nodes[..self.nodes.len() - 1]
    }

    /// Every node but the ground, with its parent, and before it.
    pub(crate) fn upward(&self) -> Vec<(u32, u32)> {
        let backward = self.preorder().into_iter().rev().skip(1);
        backward.map(|node| (node, self.parent(node))).collect()
    }

    /// Computes the potentials afresh, with the ground's at zero.
    pub(crate) fn price(&mut self, arcs: &Arcs<N>) {
        let root = self.root();
        self.potentials[root as usize] = N::ZERO;
        for &node in &self.preorder()[..root as usize] {
            self.price_node(node, arcs);
        }
    }

    /// Computes a node's potential from its parent's.
    #[inline]
    fn price_node(&mut self, node: u32, arcs: &Arcs<N>) {
        let arc = arcs.list[self.nodes[node as usize].slot as usize];
        let rise = std::hint::select_unpredictable(arc.from == node, arc.cost, -arc.cost);
        self.potentials[node as usize] = self.potentials[self.parent(node) as usize] + rise;
    }

    /// Sends each node's excess to the ground.
    pub(crate) fn route(&mut self, excess: Vec<N>) {
        let upward = self.upward();
        route(&mut self.nodes, &upward, excess);
    }

    #[inline]
    pub(crate) fn subtree(&self, node: u32) -> Stretch {
        Stretch { first: node, last: self.nodes[node as usize].last, count: self.size(node) }
    }

    /// The nodes outside a subtree.
    #[inline]
    pub(crate) fn complement(&self, node: u32) -> Stretch {
        Stretch {
            first: self.ring.next(self.nodes[node as usize].last),
            last: self.ring.previous(node),
            count: self.nodes.len() as u32 - self.size(node),
        }
    }

    /// The number of nodes on the smaller side of the cut of the arc above `node`.
    #[inline]
    pub(crate) fn cut_size(&self, node: u32) -> u32 {
        self.size(node).min(self.nodes.len() as u32 - self.size(node))
    }

    /// The nodes to touch, and what to add to them, so that a subtree gains `rise` on the rest.
    #[inline]
    pub(crate) fn smaller_side(&self, node: u32, rise: N) -> (Stretch, N) {
        if self.size(node) == self.cut_size(node) {
            (self.subtree(node), rise)
        } else {
            (self.complement(node), -rise)
        }
    }

    /// Raises the potentials of a subtree against the rest.
    #[inline]
    pub(crate) fn raise(&mut self, node: u32, rise: N) {
        let (stretch, rise) = self.smaller_side(node, rise);
        let potentials = &mut self.potentials[..];
        self.ring.visit(stretch, |node| potentials[node as usize] += rise);
        limit_drift(potentials);
    }
}
