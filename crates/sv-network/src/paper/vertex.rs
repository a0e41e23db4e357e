//! A vertex of the [`Polytope`], and its steps along the shadow.
//!
//! The tree maximises c − μw while each arc's flow for c, plus μ times that for −w, is not negative.
//! As μ falls, the first arc to reach zero leaves. Its two sides then move apart until an arc
//! across their cut becomes tight, and that one enters: a pivot of the dual network simplex method.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use sv_walk::{ShadowBasis, Stop};

use super::polytope::{Cost, Polytope};
use super::slacks::{Blocker, Cut, Slacks};
use super::tree::Tree;

/// A tree arc's multipliers.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Multipliers {
    /// The flow for c.
    pub target: i128,
    /// The flow for −w.
    pub weight: i64,
}

/// The μ = deficit / weight at which an arc's flow reaches zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Breakpoint {
    deficit: u128,
    weight: u64,
    arc: usize,
}

impl Ord for Breakpoint {
    /// The largest μ comes first, by exact cross-multiplication. Ties go to the first arc, here and
    /// in the ratio test, which is Bland's rule.
    fn cmp(&self, other: &Self) -> Ordering {
        let product = |long: u128, short: u64| {
            let low = u128::from(long as u64) * u128::from(short);
            ((long >> 64) * u128::from(short) + (low >> 64), low as u64)
        };
        (product(other.deficit, self.weight), self.arc)
            .cmp(&(product(self.deficit, other.weight), other.arc))
    }
}

impl PartialOrd for Breakpoint {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Debug)]
pub(super) struct Vertex<'a, C> {
    ends: &'a [[u32; 2]],
    tree: Tree,
    slacks: Slacks<'a, C>,
    /// For each arc; zero outside the tree.
    multipliers: Vec<Multipliers>,
    /// For each arc, whether it is a fixed facet.
    fixed: Vec<bool>,
    /// Those of the free tree arcs whose flow for c is negative.
    breakpoints: BTreeSet<Breakpoint>,
}

impl<'a, C: Cost> Vertex<'a, C> {
    /// The vertex π = 0.
    pub(super) fn new(polytope: &Polytope<'a, C>) -> Self {
        let ends = polytope.ends;
        let hook = |&arc: &u32| (ends[arc as usize][0] as usize, arc as usize);
        Self {
            ends,
            tree: Tree::new(polytope.first_tree.iter().map(hook)),
            slacks: Slacks::new(polytope),
            multipliers: vec![Multipliers::default(); ends.len()],
            fixed: vec![false; ends.len()],
            breakpoints: BTreeSet::new(),
        }
    }

    pub(super) fn tree(&self) -> &Tree {
        &self.tree
    }

    pub(super) fn potentials(&self) -> &[C] {
        self.slacks.potentials()
    }

    /// Whether a node's arc points to its parent.
    pub(super) fn points_up(&self, node: usize) -> bool {
        self.ends[self.tree.arc(node)][0] as usize == node
    }

    pub(super) fn multipliers(&self, arc: usize) -> Multipliers {
        self.multipliers[arc]
    }

    pub(super) fn is_fixed(&self, arc: usize) -> bool {
        self.fixed[arc]
    }

    /// Keeps a tree arc tight from now on. Its flow for c must not be negative.
    pub(super) fn fix(&mut self, arc: usize) {
        self.fixed[arc] = true;
    }

    pub(super) fn set_multipliers(&mut self, arc: usize, multipliers: Multipliers) {
        if let Some(old) = self.breakpoint(arc) {
            self.breakpoints.remove(&old);
        }
        self.multipliers[arc] = multipliers;
        self.breakpoints.extend(self.breakpoint(arc));
    }

    fn breakpoint(&self, arc: usize) -> Option<Breakpoint> {
        let Multipliers { target, weight } = self.multipliers[arc];
        (target < 0 && !self.fixed[arc]).then(|| {
            debug_assert!(weight > 0, "the tree maximises c − μw for some μ > 0");
            Breakpoint { deficit: target.unsigned_abs(), weight: weight.unsigned_abs(), arc }
        })
    }

    fn ends(&self, arc: usize) -> [usize; 2] {
        self.ends[arc].map(|end| end as usize)
    }

    /// The cut of a tree arc. The side of its head rises, so the arcs that leave that side lose slack.
    fn cut(&self, arc: usize) -> Cut {
        let [tail, head] = self.ends(arc);
        let outward = self.tree.arc(head) == arc;
        Cut { top: if outward { head } else { tail }, outward }
    }

    /// Subtracts `amount` round the cycle that `entering` closes at `join`, in that arc's direction.
    fn cancel_round_cycle(&mut self, entering: usize, join: usize, amount: Multipliers) {
        let [tail, head] = self.ends(entering);
        for (mut node, upward) in [(head, true), (tail, false)] {
            while node != join {
                self.subtract(self.tree.arc(node), amount, self.points_up(node) == upward);
                node = self.tree.parent(node);
            }
        }
        self.subtract(entering, amount, true);
    }

    fn subtract(&mut self, arc: usize, amount: Multipliers, forward: bool) {
        let Multipliers { target, weight } = self.multipliers[arc];
        let changed = if forward {
            Multipliers { target: target - amount.target, weight: weight - amount.weight }
        } else {
            Multipliers { target: target + amount.target, weight: weight + amount.weight }
        };
        self.set_multipliers(arc, changed);
    }
}

impl<C: Cost> ShadowBasis for Vertex<'_, C> {
    /// The arc that leaves.
    type Edge = usize;
    type Blocker = Blocker<C>;

    fn next_shadow_edge(&mut self) -> Option<usize> {
        self.breakpoints.first().map(|breakpoint| breakpoint.arc)
    }

    fn ratio_test(&mut self, &leaving: &usize) -> Option<Blocker<C>> {
        self.slacks.tightest(&self.tree, self.cut(leaving))
    }

    fn pivot(&mut self, leaving: usize, blocker: Blocker<C>) -> Result<(), Stop> {
        let (cut, [tail, head]) = (self.cut(leaving), self.ends(blocker.arc));
        self.slacks.step(&self.tree, cut, &blocker);
        let join = self.tree.join(tail, head);
        self.cancel_round_cycle(blocker.arc, join, self.multipliers[leaving]);
        let inner_and_outer = if cut.outward { [tail, head] } else { [head, tail] };
        self.tree.exchange(cut.top, inner_and_outer, join, blocker.arc);
        Ok(())
    }

    /// The box leaves no ray to keep.
    fn keep_ray(&mut self, _: usize) {}
}
