//! A first matching, by the greedy rule of Karp and Sipser (1981).
//!
//! A node with one possible partner loses nothing by taking it. When there is none such, any node
//! takes its partner that has the fewest others. On a sparse random graph that leaves few mergers.

use super::forest::Forest;
use super::residual::{Half, Residual};
use crate::numbers::Int;

struct Greedy {
    /// 1 for a node with an excess, −1 for one with a deficit, and 0 once it has had its turn.
    signs: Vec<i8>,
    /// The neighbours of the opposite sign.
    partners: Vec<u32>,
    /// The nodes that are down to one.
    leaves: Vec<u32>,
}

/// Pairs excesses with deficits along single edges, if all have one size. Each node must be alone in
/// its tree. Returns whether most nodes were paired, so that the problem is a matching.
pub(super) fn match_greedily<N: Int>(graph: &mut Residual<N>, forest: &mut Forest<N>) -> bool {
    let mut sizes =
        forest.nodes.iter().map(|node| node.excess.abs()).filter(|&size| size != N::ZERO);
    let Some(unit) = sizes.next().filter(|&unit| sizes.all(|size| size == unit)) else {
        return false;
    };
    let (mut greedy, mut rest) = (Greedy::new(graph, forest), 0..forest.nodes.len() as u32);
    let mut paired = 0;
    while let Some(node) = greedy.leaves.pop().or_else(|| rest.next()) {
        let sign = greedy.signs[node as usize];
        if sign == 0 {
            continue;
        }
        let forward = |half: &Half| half.index ^ u32::from(sign < 0);
        let is_partner = |half: &&Half| {
            greedy.signs[half.head as usize] == -sign
                && graph.capacities[forward(half) as usize] >= unit
        };
        let partners = graph.star(node).iter().filter(is_partner);
        let best = partners.min_by_key(|half| greedy.partners[half.head as usize]).copied();
        greedy.remove(node, graph);
        let Some(half) = best else { continue };
        greedy.remove(half.head, graph);
        paired += 2;
        (forest[node].excess, forest[half.head].excess) = (N::ZERO, N::ZERO);
        graph.send(forward(&half) as usize, unit);
        if graph.capacities[forward(&half) as usize] > N::ZERO {
            forest.link(node, half.head, half.index, false);
        }
    }
    2 * paired > forest.nodes.len()
}

impl Greedy {
    fn new<N: Int>(graph: &Residual<N>, forest: &Forest<N>) -> Self {
        let signs: Vec<_> =
            forest.nodes.iter().map(|node| node.excess.cmp(&N::ZERO) as i8).collect();
        let count = |(node, &sign): (u32, &i8)| {
            let opposite = |half: &&Half| signs[half.head as usize] * sign < 0;
            if sign == 0 { 0 } else { graph.star(node).iter().filter(opposite).count() as u32 }
        };
        let partners: Vec<_> = (0..).zip(&signs).map(count).collect();
        let leaves = (0..signs.len() as u32).filter(|&node| partners[node as usize] == 1).collect();
        Self { signs, partners, leaves }
    }

    fn remove<N: Int>(&mut self, node: u32, graph: &Residual<N>) {
        let sign = std::mem::take(&mut self.signs[node as usize]);
        for half in graph.star(node) {
            let is_partner = self.signs[half.head as usize] == -sign;
            self.partners[half.head as usize] -= u32::from(is_partner);
            if is_partner & (self.partners[half.head as usize] == 1) {
                self.leaves.push(half.head);
            }
        }
    }
}
