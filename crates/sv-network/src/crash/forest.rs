//! From a list of slots to a rooted spanning tree.

use crate::arcs::Arcs;
use crate::numbers::Int;
use crate::tree::Node;
use crate::vertex::TreeVertex;

/// The slots of a spanning tree: as many of `wanted` as close no cycle, and then rows.
pub(super) fn spanning<N: Int>(vertex: &TreeVertex<N>, wanted: &[u32]) -> Vec<u32> {
    let mut leaders: Vec<u32> = (0..=vertex.row_slots.len() as u32).collect();
    let joins = |&slot: &u32| {
        let arc = vertex.arcs.list[slot as usize];
        let (first, second) = (leader(&mut leaders, arc.from), leader(&mut leaders, arc.to));
        leaders[first.min(second) as usize] = first.max(second);
        first != second
    };
    wanted.iter().chain(&vertex.row_slots).copied().filter(joins).collect()
}

/// The node that stands for a component. Halves the path to it on the way.
fn leader(leaders: &mut [u32], mut node: u32) -> u32 {
    while leaders[node as usize] != node {
        leaders[node as usize] = leaders[leaders[node as usize] as usize];
        node = leaders[node as usize];
    }
    node
}

/// Roots a spanning tree at the ground, with every arc at rest. Gives each node's arc, and each
/// (node, parent) before its parent's.
///
/// Leaves are peeled off one by one; the exclusive or of the slots left at a leaf is the slot of its only arc.
pub(super) fn hang<N: Int>(
    arcs: &Arcs<N>,
    ground: usize,
    slots: &[u32],
) -> (Vec<Node<N>>, Vec<(u32, u32)>) {
    let mut meeting = vec![(0_u32, 0_u32); ground + 1];
    for &slot in slots {
        let arc = arcs.list[slot as usize];
        for end in [arc.from, arc.to] {
            let (degree, mixed) = &mut meeting[end as usize];
            (*degree, *mixed) = (*degree + 1, *mixed ^ slot);
        }
    }
    let mut nodes = vec![Node::default(); ground + 1];
    let mut upward = Vec::with_capacity(ground);
    for mut leaf in 0..ground {
        while let (1, slot) = meeting[leaf]
            && leaf != ground
        {
            let arc = arcs.list[slot as usize];
            let parent = arc.from ^ arc.to ^ leaf as u32;
            let (up, down) = arcs.rooms_at_rest(slot, leaf as u32);
            nodes[leaf] = Node::new(slot, up, down);
            upward.push((leaf as u32, parent));
            meeting[leaf].0 = 0;
            leaf = parent as usize;
            meeting[leaf] = (meeting[leaf].0 - 1, meeting[leaf].1 ^ slot);
        }
    }
    (nodes, upward)
}
