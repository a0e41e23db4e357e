//! The residual graph, as a forward star.

use crate::numbers::Int;

/// One direction of an edge. Edge e has the halves 2e and 2e + 1.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Half {
    pub head: u32,
    pub index: u32,
}

/// Edges, with the flow that each can still take in either direction.
pub(super) struct Residual<N> {
    /// Node v's halves are `halves[starts[v]..starts[v + 1]]`.
    pub starts: Vec<u32>,
    pub halves: Vec<Half>,
    /// The residual capacity of each half, by its index.
    pub capacities: Vec<N>,
}

/// Sorts the halves of `edges`, each a [tail, head], into the empty list `halves`. It turns the nodes'
/// `degrees` into their [starts](Residual::starts).
pub(super) fn sort_into_stars(
    edges: impl Iterator<Item = [u32; 2]>,
    degrees: &mut Vec<u32>,
    halves: &mut Vec<Half>,
) {
    let mut total = 0;
    degrees.push(0);
    for end in degrees.iter_mut() {
        total += *end;
        *end = total;
    }
    halves.resize(total as usize, Half::default());
    let (starts, halves, mut index) = (&mut degrees[..], &mut halves[..], 0);
    edges.for_each(|[tail, head]| {
        for (from, head) in [(tail, head), (head, tail)] {
            let start = &mut starts[from as usize];
            *start -= 1;
            halves[*start as usize] = Half { head, index };
            index += 1;
        }
    });
}

impl<N: Int> Residual<N> {
    /// Sends `amount` along the half with this index.
    #[inline]
    pub(super) fn send(&mut self, index: usize, amount: N) {
        self.capacities[index] -= amount;
        self.capacities[index ^ 1] += amount;
    }

    /// The halves that leave `node`.
    #[inline]
    pub(super) fn star(&self, node: u32) -> &[Half] {
        &self.halves[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}
