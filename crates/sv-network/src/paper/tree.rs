//! A rooted spanning tree in which one arc can be exchanged for another.
//!
//! The nodes are listed in preorder, so a subtree is one range of the list.

use std::ops::Range;

const NONE: u32 = u32::MAX;

#[derive(Debug, Clone, Copy)]
struct Node {
    parent: u32,
    /// The arc to the parent.
    arc: u32,
    /// The number of nodes in the subtree.
    size: u32,
}

#[derive(Debug)]
pub(super) struct Tree {
    /// The root is the last.
    nodes: Vec<Node>,
    preorder: Vec<u32>,
    /// Each node's index in the preorder.
    places: Vec<u32>,
}

impl Tree {
    /// The tree in which each node hangs on a (parent, arc). A parent is an earlier node or the root.
    pub(super) fn new(hooks: impl Iterator<Item = (usize, usize)>) -> Self {
        let node = |(parent, arc)| Node { parent: parent as u32, arc: arc as u32, size: 1 };
        let mut nodes: Vec<_> = hooks.map(node).collect();
        let root = nodes.len();
        nodes.push(Node { parent: NONE, arc: NONE, size: 1 });
        for node in (0..root).rev() {
            let Node { parent, size, .. } = nodes[node];
            nodes[parent as usize].size += size;
        }
        let (mut preorder, mut places) = (vec![root as u32; root + 1], vec![0; root + 1]);
        let mut next_child = vec![1; root + 1];
        for (node, &Node { parent, size, .. }) in nodes[..root].iter().enumerate() {
            places[node] = next_child[parent as usize];
            next_child[parent as usize] += size;
            next_child[node] = places[node] + 1;
            preorder[places[node] as usize] = node as u32;
        }
        Self { nodes, preorder, places }
    }

    pub(super) fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    pub(super) fn parent(&self, node: usize) -> usize {
        self.nodes[node].parent as usize
    }

    /// The arc between a node and its parent.
    pub(super) fn arc(&self, node: usize) -> usize {
        self.nodes[node].arc as usize
    }

    /// Every node, each before its children. The root is the first.
    pub(super) fn preorder(&self) -> &[u32] {
        &self.preorder
    }

    /// Where the subtree of `top` is in the preorder.
    pub(super) fn subtree(&self, top: usize) -> Range<usize> {
        let first = self.places[top] as usize;
        first..first + self.nodes[top].size as usize
    }

    /// A test of whether a node is in the subtree of `top`.
    pub(super) fn is_below(&self, top: usize) -> impl Fn(u32) -> bool {
        let (places, first, size) = (&self.places[..], self.places[top], self.nodes[top].size);
        move |node| places[node as usize].wrapping_sub(first) < size
    }

    /// The lowest common ancestor.
    pub(super) fn join(&self, mut first: usize, second: usize) -> usize {
        while !self.is_below(first)(second as u32) {
            first = self.parent(first);
        }
        first
    }

    /// Cuts off the subtree of `top`, and hangs it on `outer` by `arc`, from its node `inner`. Those
    /// two meet at `join`.
    pub(super) fn exchange(
        &mut self,
        top: usize,
        [inner, outer]: [usize; 2],
        join: usize,
        arc: usize,
    ) {
        self.move_in_preorder(top, inner, outer);
        let moved = self.nodes[top].size;
        self.resize_path(self.parent(top), join, |size| size - moved);
        self.resize_path(outer, join, |size| size + moved);
        // The path from `inner` up to `top` turns over.
        let (mut node, mut hook) =
            (inner, Node { parent: outer as u32, arc: arc as u32, size: moved });
        while hook.parent as usize != top {
            let old = std::mem::replace(&mut self.nodes[node], hook);
            hook = Node { parent: node as u32, arc: old.arc, size: moved - old.size };
            node = old.parent as usize;
        }
    }

    /// Lists the subtree of `top` from `inner`, as the first or the last child of `outer`.
    fn move_in_preorder(&mut self, top: usize, inner: usize, outer: usize) {
        let (mut node, mut listed) = (inner, self.preorder[self.subtree(inner)].to_vec());
        while node != top {
            let (below, own) = (self.subtree(node), self.subtree(self.parent(node)));
            listed.extend_from_slice(&self.preorder[own.start..below.start]);
            listed.extend_from_slice(&self.preorder[below.end..own.end]);
            node = self.parent(node);
        }
        let (old, family) = (self.subtree(top), self.subtree(outer));
        let is_first = old.start.abs_diff(family.start) < old.end.abs_diff(family.end);
        let gap = if is_first { family.start + 1 } else { family.end };
        let start = if gap <= old.start {
            self.preorder.copy_within(gap..old.start, gap + old.len());
            gap
        } else {
            self.preorder.copy_within(old.end..gap, old.start);
            gap - old.len()
        };
        self.preorder[start..][..listed.len()].copy_from_slice(&listed);
        let changed = gap.min(old.start)..gap.max(old.end);
        for (place, &node) in (changed.start as u32..).zip(&self.preorder[changed]) {
            self.places[node as usize] = place;
        }
    }

    fn resize_path(&mut self, mut node: usize, ancestor: usize, resize: impl Fn(u32) -> u32) {
        while node != ancestor {
            self.nodes[node].size = resize(self.nodes[node].size);
            node = self.parent(node);
        }
    }
}
