//! A forest of short paths to the nodes that lack flow, or from those that have it.
//!
//! Each node hangs by the first arc of its cheapest path to such a node, as one pass of Dijkstra's
//! method finds it. Capacities and amounts are ignored. If no cost is negative, no reduced cost is.

use std::cmp::Ordering;

use super::leaves::Peeled;
use super::radix_heap::RadixHeap;
use crate::numbers::Int;
use crate::stars::Stars;
use crate::vertex::TreeVertex;

/// The forest grows from the sources if the sinks outnumber them by more than this factor.
const FORWARD: usize = 2;

struct Search<'a, N> {
    stars: &'a Stars<N>,
    /// The cost of each node's best path so far, and −∞ once it is settled.
    distances: Vec<N>,
    /// Whether the paths start at the roots, or end at them.
    forward: bool,
    slots: Vec<u32>,
    queue: RadixHeap<N>,
}

impl<N: Int> Search<'_, N> {
    #[inline]
    fn reach_from(&mut self, node: usize, distance: N) {
        for arc in self.stars.at(node as u32, self.forward) {
            let through = distance + arc.cost;
            if through < self.distances[arc.other as usize] {
                self.distances[arc.other as usize] = through;
                self.slots[arc.other as usize] = arc.slot;
                self.queue.push(through, arc.other);
            }
        }
    }

    fn grow(&mut self, roots: &[usize]) {
        roots.iter().for_each(|&root| self.distances[root] = -N::INFINITE);
        roots.iter().for_each(|&root| self.reach_from(root, N::ZERO));
        while let Some(node) = self.queue.pop() {
            let distance = std::mem::replace(&mut self.distances[node as usize], -N::INFINITE);
            if distance != -N::INFINITE {
                self.reach_from(node as usize, distance);
            }
        }
    }
}

/// The number of nodes that have flow to send, and of those that lack some.
pub(super) fn count_terminals<N: Int>(excess: &[N]) -> (usize, usize) {
    let count = |wanted| excess.iter().filter(|excess| (*excess).cmp(&N::ZERO) == wanted).count();
    (count(Ordering::Greater), count(Ordering::Less))
}

/// The slot by which each node hangs. A root, or a node that no path joins to one, hangs by its row.
pub(super) fn forest<N: Int>(
    vertex: &TreeVertex<N>,
    stars: &Stars<N>,
    peeled: &Peeled<N>,
) -> Vec<u32> {
    let (ground, excess) = (vertex.row_slots.len(), &peeled.excess);
    let (sources, sinks) = count_terminals(excess);
    let forward = FORWARD * sources < sinks || (sources == 1 && sinks > 1);
    let mut search = Search {
        forward,
        stars,
        distances: vec![N::INFINITE; ground + 1],
        slots: vertex.row_slots.clone(),
        queue: RadixHeap::new(),
    };
    for (node, slot) in peeled.slots.iter().enumerate() {
        if let Some(slot) = *slot {
            (search.slots[node], search.distances[node]) = (slot, -N::INFINITE);
        }
    }
    let roots: Vec<usize> = (0..=ground)
        .filter(|&node| {
            node == ground || if forward { excess[node] > N::ZERO } else { excess[node] < N::ZERO }
        })
        .collect();
    search.grow(&roots);
    search.slots
}
