//! The arcs at each node of a [`Polytope`](super::polytope::Polytope).

/// An arc as one of its ends sees it.
#[derive(Debug)]
pub(super) struct Neighbour {
    pub node: u32,
    pub arc: u32,
}

#[derive(Debug)]
pub(super) struct Stars {
    starts: Vec<usize>,
    neighbours: Vec<Neighbour>,
}

impl Stars {
    /// Groups the arcs by their tail if `end` is 0, and by their head if it is 1.
    pub(super) fn new(nodes: usize, ends: &[[u32; 2]], end: usize) -> Self {
        let mut arcs: Vec<_> = (0..ends.len() as u32).collect();
        arcs.sort_by_key(|&arc| ends[arc as usize][end]);
        let start = |node| arcs.partition_point(|&arc| (ends[arc as usize][end] as usize) < node);
        let neighbour = |&arc: &u32| Neighbour { node: ends[arc as usize][1 - end], arc };
        Self {
            starts: (0..=nodes).map(start).collect(),
            neighbours: arcs.iter().map(neighbour).collect(),
        }
    }

    pub(super) fn of(&self, node: u32) -> &[Neighbour] {
        &self.neighbours[self.starts[node as usize]..self.starts[node as usize + 1]]
    }
}
