//! The potentials, the slack that they leave each arc, and the ratio test.
//!
//! The test finds the least slack across a cut. Scanning one side of a large cut is slow, so the arcs
//! of small slack are kept in a *shortlist*, with a *floor* below which no other slack lies. If a
//! listed arc across the cut is below the floor, the least of them is the answer. So the list saves
//! time, and never changes a pivot.

use super::polytope::{Cost, Polytope};
use super::stars::Stars;
use super::tree::Tree;

/// The shortlist of m arcs starts with about this many times √m.
const LISTED: usize = 16;

/// One slack in this many is read to choose the floor.
const THINNING: usize = 13;

/// The arc that enters, and its slack. Ties go to the first arc, which is Bland's rule.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Blocker<C> {
    slack: C,
    pub arc: usize,
}

/// The cut of the tree arc above `top`, and whether the arcs that lose slack leave its subtree.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cut {
    pub top: usize,
    pub outward: bool,
}

#[derive(Debug)]
pub(super) struct Slacks<'a, C> {
    ends: &'a [[u32; 2]],
    costs: Vec<C>,
    potentials: Vec<C>,
    /// The arcs by their tails, and by their heads.
    stars: [Stars; 2],
    shortlist: Vec<usize>,
    is_listed: Vec<bool>,
    /// No arc outside the tree and the shortlist has less slack.
    floor: C,
    /// The arcs across the last cut, if it was scanned.
    across: Vec<Blocker<C>>,
    /// The arcs read in vain, or beyond a fresh list's length, since the list was drawn up.
    waste: usize,
}

impl<'a, C: Cost> Slacks<'a, C> {
    /// The slacks at π = 0.
    pub(super) fn new(polytope: &Polytope<'a, C>) -> Self {
        let (ends, nodes) = (polytope.ends, polytope.dimension() + 1);
        Self {
            ends,
            costs: polytope.costs.clone(),
            potentials: vec![C::default(); nodes],
            stars: [0, 1].map(|end| Stars::new(nodes, ends, end)),
            shortlist: Vec::new(),
            is_listed: vec![false; ends.len()],
            floor: C::default(),
            across: Vec::new(),
            waste: 0,
        }
    }

    pub(super) fn potentials(&self) -> &[C] {
        &self.potentials
    }

    fn slack(&self, arc: usize) -> C {
        let (mut slack, [tail, head]) = (self.costs[arc].clone(), self.ends[arc]);
        slack -= &self.potentials[tail as usize];
        slack += &self.potentials[head as usize];
        slack
    }

    /// The arc of least slack among those that lose some across the cut.
    pub(super) fn tightest(&mut self, tree: &Tree, cut: Cut) -> Option<Blocker<C>> {
        self.across.clear();
        let (nodes, below) = (self.potentials.len(), tree.subtree(cut.top).len());
        let scan_length = below.min(nodes - below) * self.ends.len() / nodes;
        if scan_length > self.shortlist.len() {
            if 2 * self.waste > self.ends.len() {
                self.draw_up_shortlist(tree);
            }
            self.waste += self.shortlist.len().saturating_sub(2 * self.fresh_length());
            let is_below = tree.is_below(cut.top);
            let crosses = |&&arc: &&usize| {
                let [tail, head] = self.ends[arc];
                (is_below(tail) == cut.outward) & (is_below(head) != cut.outward)
            };
            match self.shortlist.iter().filter(crosses).map(|&arc| self.blocker(arc)).min() {
                Some(best) if best.slack < self.floor => return Some(best),
                _ => self.waste += scan_length,
            }
        }
        self.scan_smaller_side(tree, cut);
        self.across.iter().min().cloned()
    }

    /// Moves the subtree until the `blocker` that was just found is tight, and the arc above it is not.
    pub(super) fn step(&mut self, tree: &Tree, cut: Cut, blocker: &Blocker<C>) {
        let mut rise = C::default();
        if cut.outward {
            rise += &blocker.slack
        } else {
            rise -= &blocker.slack
        }
        for &node in &tree.preorder()[tree.subtree(cut.top)] {
            self.potentials[node as usize] += &rise;
        }
        if self.across.is_empty() {
            self.floor -= &blocker.slack;
        }
        let mut bar = self.floor.clone();
        bar += &blocker.slack;
        let across = std::mem::take(&mut self.across);
        across.iter().filter(|own| own.slack < bar).for_each(|own| self.list_if_low(own.arc));
        self.across = across;
        self.list_if_low(tree.arc(cut.top));
    }

    fn blocker(&self, arc: usize) -> Blocker<C> {
        Blocker { slack: self.slack(arc), arc }
    }

    fn scan_smaller_side(&mut self, tree: &Tree, cut: Cut) {
        let (order, below) = (tree.preorder(), tree.subtree(cut.top));
        let is_subtree = 2 * below.len() <= order.len();
        let side = if is_subtree {
            [&order[below], &[]]
        } else {
            [&order[..below.start], &order[below.end..]]
        };
        let (stars, is_below) =
            (&self.stars[usize::from(is_subtree != cut.outward)], tree.is_below(cut.top));
        let mut across = std::mem::take(&mut self.across);
        for &node in side.into_iter().flatten() {
            for other in stars.of(node).iter().filter(|other| is_below(other.node) != is_subtree) {
                across.push(self.blocker(other.arc as usize));
            }
        }
        self.across = across;
    }

    fn fresh_length(&self) -> usize {
        LISTED * self.ends.len().isqrt()
    }

    fn draw_up_shortlist(&mut self, tree: &Tree) {
        let ends = self.ends;
        let is_loose = |&arc: &usize| ends[arc].iter().all(|&end| tree.arc(end as usize) != arc);
        let sample = (0..ends.len()).step_by(THINNING).filter(is_loose);
        let mut sample: Vec<_> = sample.map(|arc| self.slack(arc)).collect();
        let rank = (self.fresh_length() / THINNING).min(sample.len() / 2);
        if rank < sample.len() {
            self.floor = sample.select_nth_unstable(rank).1.clone();
        }
        self.shortlist.drain(..).for_each(|arc| self.is_listed[arc] = false);
        (0..ends.len()).filter(is_loose).for_each(|arc| self.list_if_low(arc));
        self.waste = 0;
    }

    fn list_if_low(&mut self, arc: usize) {
        if !self.is_listed[arc] && self.slack(arc) < self.floor {
            self.is_listed[arc] = true;
            self.shortlist.push(arc);
        }
    }
}
