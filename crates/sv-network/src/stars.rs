//! The arcs at each node, split by the way they point.

use crate::arcs::{Arc, Arcs};
use crate::numbers::Int;

/// An arc as one of its ends sees it. The cost is stored here to spare a load in the ratio test.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Half<N> {
    pub cost: N,
    pub other: u32,
    pub slot: u32,
}

/// For node v, the arcs that leave it are `halves[starts[2v]..starts[2v + 1]]`, and those that
/// enter it follow.
#[derive(Debug)]
pub(crate) struct Stars<N> {
    starts: Vec<u32>,
    halves: Vec<Half<N>>,
    /// The index of each slot's half at its start, and at its end.
    places: Vec<[u32; 2]>,
}

impl<N: Int> Stars<N> {
    /// The stars of those movable arcs, loops apart, for which `include` holds.
    pub(crate) fn new(arcs: &Arcs<N>, include: impl Fn(&Arc<N>) -> bool) -> Self {
        let nodes = arcs.movable().start + 1;
        let included = || {
            let movable = arcs.movable().zip(&arcs.list[arcs.movable()]);
            movable.filter(|(_, arc)| arc.from != arc.to && include(arc))
        };
        let mut starts = vec![0_u32; 2 * nodes + 2];
        for (_, arc) in included() {
            starts[2 * arc.from as usize + 2] += 1;
            starts[2 * arc.to as usize + 3] += 1;
        }
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut halves = vec![Half::default(); starts[2 * nodes + 1] as usize];
        let mut places = vec![[0; 2]; arcs.list.len()];
        for (slot, arc) in included() {
            let mut add = |list: u32, other: u32| {
                let cursor = &mut starts[list as usize + 1];
                halves[*cursor as usize] = Half { cost: arc.cost, other, slot: slot as u32 };
                *cursor += 1;
                *cursor - 1
            };
            places[slot] = [add(2 * arc.from, arc.to), add(2 * arc.to + 1, arc.from)];
        }
        Self { starts, halves, places }
    }

    /// The arcs that leave `node`, or else those that enter it.
    #[inline]
    pub(crate) fn at(&self, node: u32, leaving: bool) -> &[Half<N>] {
        let list = 2 * node as usize + usize::from(!leaving);
        &self.halves[self.starts[list] as usize..self.starts[list + 1] as usize]
    }

    /// Loads the ends of some stars, so that the waits for memory overlap.
    #[inline]
    pub(crate) fn fetch(&self, nodes: &[u32], leaving: bool) {
        let ends = |&node: &u32| match self.at(node, leaving) {
            [first, .., last] => first.other ^ last.other,
            _ => 0,
        };
        std::hint::black_box(nodes.iter().map(ends).fold(0, |mixed, ends| mixed ^ ends));
    }

    /// Every arc that meets `node`.
    #[inline]
    pub(crate) fn around(&self, node: u32) -> &[Half<N>] {
        let list = 2 * node as usize;
        &self.halves[self.starts[list] as usize..self.starts[list + 2] as usize]
    }

    /// How many arcs meet a node, on average.
    pub(crate) fn mean_degree(&self) -> f64 {
        self.halves.len() as f64 / (self.starts.len() / 2 - 1) as f64
    }

    /// Follows the turning of the arc in `slot`, which now is `arc`.
    #[inline]
    pub(crate) fn turn(&mut self, slot: u32, arc: Arc<N>) {
        let [was_leaving, was_entering] = self.places[slot as usize];
        let (at_end, at_start) = (2 * arc.to as usize + 1, 2 * arc.from as usize + 1);
        self.starts[at_end] -= 1;
        let (entering, leaving) = (self.starts[at_end], self.starts[at_start]);
        self.starts[at_start] += 1;
        self.shift(entering, was_leaving, 0);
        self.shift(leaving, was_entering, 1);
        self.halves[entering as usize] = Half { cost: arc.cost, other: arc.from, slot };
        self.halves[leaving as usize] = Half { cost: arc.cost, other: arc.to, slot };
        self.places[slot as usize] = [leaving, entering];
    }

    #[inline]
    fn shift(&mut self, from: u32, to: u32, end: usize) {
        let half = self.halves[from as usize];
        self.halves[to as usize] = half;
        self.places[half.slot as usize][end] = to;
    }
}
