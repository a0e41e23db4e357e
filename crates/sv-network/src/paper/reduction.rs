//! One round after another of the repeated algorithm, as `sv_reduce::Reduction` runs them on a
//! dense tableau.
//!
//! Projecting onto a facet contracts its arc. On the face, a set C of merged nodes has the one
//! coordinate 1_C/√|C|, and the root's set has none. So an arc between the sets U and V has length
//! √(1/|U| + 1/|V|), and c₀ has the entries b(C)/√|C|, where b(C) is the set's supply.
//!
//! Each round renormalises c₀, so c has the same few bits however large the supplies are.

use std::ops::AddAssign;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use sv_walk::{Budget, Rng, Rounds, Stop, Walk, WalkEnd, unit_draw};

use super::polytope::{Cost, Polytope};
use super::vertex::{Multipliers, Vertex};

/// A draw for c or w is one of about this many equally spaced values, or more.
const GRID: f64 = (1_u64 << 32) as f64;

/// The leading bits of the supplies from which their norm is taken, which a float can hold.
const LEADING_BITS: isize = 60;

/// A vertex, and the face that it is confined to.
#[derive(Debug)]
pub(super) struct Reduction<'a, C> {
    vertex: Vertex<'a, C>,
    supplies: &'a [IBig],
    /// For each node, the node that names its set. The root names its own.
    sets: Vec<usize>,
    /// For each name but the root, the set's size |C| and supply b(C). They are zero for other nodes.
    sizes: Vec<usize>,
    set_supplies: Vec<IBig>,
}

impl<'a, C: Cost> Reduction<'a, C> {
    pub(super) fn new(polytope: &Polytope<'a, C>) -> Self {
        let dimension = polytope.dimension();
        Self {
            vertex: Vertex::new(polytope),
            supplies: polytope.supplies,
            sets: (0..=dimension).collect(),
            sizes: vec![1; dimension],
            set_supplies: polytope.supplies.to_vec(),
        }
    }

    pub(super) fn vertex(&self) -> &Vertex<'a, C> {
        &self.vertex
    }

    /// The flow for c₀ on each node's arc to its parent.
    pub(super) fn true_flows(&self) -> Vec<IBig> {
        self.flows(self.supplies.to_vec())
    }

    /// The flow for these supplies on each node's arc to its parent.
    fn flows<T>(&self, mut supplies: Vec<T>) -> Vec<T>
    where
        T: Default + for<'t> AddAssign<&'t T> + std::ops::Neg<Output = T>,
    {
        let tree = self.vertex.tree();
        for node in tree.preorder()[1..].iter().rev().map(|&node| node as usize) {
            let subtree = std::mem::take(&mut supplies[node]);
            if let Some(parent) = supplies.get_mut(tree.parent(node)) {
                *parent += &subtree;
            }
            supplies[node] = if self.vertex.points_up(node) { subtree } else { -subtree };
        }
        supplies
    }

    /// The length on the face of a node's arc to its parent, unless that arc is fixed.
    fn length(&self, node: usize) -> Option<f64> {
        let tree = self.vertex.tree();
        let share = |end| self.sizes.get(self.sets[end]).map_or(0.0, |&size| 1.0 / size as f64);
        let is_free = !self.vertex.is_fixed(tree.arc(node));
        is_free.then(|| (share(node) + share(tree.parent(node))).sqrt())
    }

    /// Step 1 of Algorithm 1: pert(c₀, φ), as a supply for each set, on a grid of whole numbers.
    ///
    /// Any interval of length 1/φ that holds an entry of c₀ and lies in [−1, 1] will do. The one
    /// below the entry adds a little demand, which leaves the nodes that need no flow on their walls.
    fn perturbed_supplies(&self, phi: f64, rng: &mut Rng) -> Vec<i128> {
        let longest = self.set_supplies.iter().map(|own| own.unsigned_abs().bit_len()).max();
        let Some(longest @ 1..) = longest else { return vec![0; self.sizes.len()] };
        let lead = LEADING_BITS - longest as isize;
        let entry = |(supply, &size): (&IBig, &usize)| {
            shifted(supply, lead) as f64 / (size.max(1) as f64).sqrt()
        };
        let entries: Vec<_> = self.set_supplies.iter().zip(&self.sizes).map(entry).collect();
        let norm = entries.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
        let refinement = (GRID * phi / norm).log2().ceil();
        let width = norm * refinement.exp2() / phi;
        let draw = |set: usize| {
            let side = if entries[set] < -norm / 2.0 { 1.0 } else { -1.0 };
            let noise = side * unit_draw(rng) * width * (self.sizes[set] as f64).sqrt();
            shifted(&self.set_supplies[set], lead + refinement as isize) + noise as i128
        };
        (0..self.sizes.len()).map(draw).collect()
    }

    /// Merges the sets at the ends of a node's arc to its parent.
    fn contract(&mut self, node: usize) {
        let tree = self.vertex.tree();
        let (lower, upper) = (self.sets[node], self.sets[tree.parent(node)]);
        self.vertex.fix(tree.arc(node));
        self.sets.iter_mut().filter(|set| **set == lower).for_each(|set| *set = upper);
        let size = std::mem::take(&mut self.sizes[lower]);
        let supply = std::mem::take(&mut self.set_supplies[lower]);
        if upper != self.vertex.tree().root() {
            self.sizes[upper] += size;
            self.set_supplies[upper] += supply;
        }
    }
}

/// ⌊number · 2^bits⌋, which must fit.
fn shifted(number: &IBig, bits: isize) -> i128 {
    let whole = if bits < 0 { number >> bits.unsigned_abs() } else { number << bits as usize };
    whole.try_into().expect("c₀ is renormalised")
}

impl<C: Cost> Walk for Reduction<'_, C> {
    fn walk(&mut self, length: u64, budget: &mut Budget) -> Result<WalkEnd, Stop> {
        self.vertex.walk(length, budget)
    }
}

impl<C: Cost> Rounds for Reduction<'_, C> {
    /// Steps 1 to 4. With −w = Σλₖuₖ over the tight unit rows, each free arc carries λ ÷ its length.
    fn aim_perturbed(&mut self, phi: f64, rng: &mut Rng) -> Result<(), Stop> {
        let flows = self.flows(self.perturbed_supplies(phi, rng));
        for (node, target) in flows.into_iter().enumerate() {
            let weight = self.length(node).map_or(0.0, |length| GRID * unit_draw(rng) / length);
            let multipliers = Multipliers { target, weight: weight.ceil() as i64 };
            self.vertex.set_multipliers(self.vertex.tree().arc(node), multipliers);
        }
        Ok(())
    }

    fn is_optimal(&mut self) -> Result<bool, Stop> {
        Ok(self.true_flows().iter().all(|flow| *flow >= IBig::ZERO))
    }

    /// The multiplier of a unit row is its arc's flow times its length.
    fn fix_facet(&mut self) -> Result<bool, Stop> {
        if self.set_supplies.iter().all(IBig::is_zero) {
            return Ok(false);
        }
        let multiplier = |node| {
            let flow = self.vertex.multipliers(self.vertex.tree().arc(node)).target;
            Some((node, flow as f64 * self.length(node)?))
        };
        let largest =
            (0..self.sizes.len()).filter_map(multiplier).max_by(|a, b| a.1.total_cmp(&b.1));
        Ok(largest.map(|(node, _)| self.contract(node)).is_some())
    }
}
