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

impl<N: Int> Residual<N> {
    /// Room for a graph with these degrees. It is valid once all its edges have been added.
    pub(super) fn with_degrees(mut degrees: Vec<u32>) -> Self {
        let mut total = 0;
        degrees.push(0);
        for end in &mut degrees {
            total += *end;
            *end = total;
        }
        let halves = vec![Half::default(); total as usize];
        Self { starts: degrees, capacities: Vec::with_capacity(halves.len()), halves }
    }

    /// Adds edges, each with its [tail, head] and what it can take forward and backward.
    #[inline(always)]
    pub(super) fn extend(&mut self, edges: impl Iterator<Item = ([u32; 2], [N; 2])>) {
        let (starts, halves) = (&mut self.starts[..], &mut self.halves[..]);
        let mut capacities = std::mem::take(&mut self.capacities);
        for ([tail, head], both) in edges {
            let index = capacities.len() as u32;
            capacities.extend_from_slice(&both);
            for (from, head, index) in [(tail, head, index), (head, tail, index + 1)] {
                let start = &mut starts[from as usize];
                *start -= 1;
                halves[*start as usize] = Half { head, index };
            }
        }
        self.capacities = capacities;
    }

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
