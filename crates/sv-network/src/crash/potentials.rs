//! A first point of the dual polyhedron, where some costs are negative or there is an estimate.
//!
//! Potentials are lowered until no reduced cost is negative, as in the method of Bellman and Ford.
//! That ends unless a cycle has a negative cost.

use std::collections::VecDeque;

use crate::arcs::Arcs;
use crate::numbers::{Int, Problem};
use crate::stars::Stars;

/// The passes over the arcs spent on all of them, which is enough for a few layers.
const PASSES_OVER_ALL: usize = 3;

/// The passes spent on those with no second bound to rest on. About a tenth of a solve.
const PASSES_OVER_OPEN: usize = 40;

/// Potentials at which no arc is attractive, or else none without a second bound.
pub(super) fn feasible<N: Int>(
    problem: &Problem<N>,
    arcs: &Arcs<N>,
    stars: &Stars<N>,
) -> Option<Vec<N>> {
    let zeros = || vec![N::ZERO; problem.nodes() + 1];
    let open = |slot: usize| arcs.capacities[slot].is_infinite();
    lower(problem, arcs, stars, zeros(), PASSES_OVER_ALL, |_| true)
        .or_else(|| lower(problem, arcs, stars, zeros(), PASSES_OVER_OPEN, open))
}

/// Potentials near an `estimate`, at which no arc is attractive whose capacity is `wide` or more.
pub(super) fn near<N: Int>(
    problem: &Problem<N>,
    arcs: &Arcs<N>,
    stars: &Stars<N>,
    estimate: &[f64],
    wide: N,
) -> Option<Vec<N>> {
    let (highest, grain) =
        (estimate.iter().copied().fold(f64::MIN, f64::max), problem.cost_scale.grain());
    // Any float, even NaN, becomes a whole number of grains between zero and the lowest.
    let lowest = -problem.cost_total() / 2.0;
    let whole = |own: &f64| N::from_f64(((own - highest).max(lowest) / grain).ceil() * grain);
    let is_wide = |slot: usize| arcs.capacities[slot] >= wide;
    lower(problem, arcs, stars, estimate.iter().map(whole).collect(), PASSES_OVER_OPEN, is_wide)
}

fn lower<N: Int>(
    problem: &Problem<N>,
    arcs: &Arcs<N>,
    stars: &Stars<N>,
    mut potentials: Vec<N>,
    passes: usize,
    counts: impl Fn(usize) -> bool,
) -> Option<Vec<N>> {
    let (mut queued, mut queue) = (vec![false; potentials.len()], VecDeque::new());
    let is_attractive = |slot: usize| arcs.list[slot].reduced_cost(&potentials) < N::ZERO;
    for slot in arcs.movable().filter(|&slot| is_attractive(slot) && counts(slot)) {
        let head = arcs.list[slot].to;
        queue.extend((!std::mem::replace(&mut queued[head as usize], true)).then_some(head));
    }
    // No path is this cheap, so from zero only a cycle can lead below it.
    let floor = -(problem.penalty() >> 2);
    let mut work = passes * arcs.list.len();
    while let Some(node) = queue.pop_front() {
        let (star, own) = (stars.at(node, false), potentials[node as usize]);
        work = work.checked_sub(star.len()).filter(|_| own >= floor)?;
        queued[node as usize] = false;
        for half in star {
            let tail = half.other as usize;
            if own + half.cost < potentials[tail] && counts(half.slot as usize) {
                potentials[tail] = own + half.cost;
                queue.extend((!std::mem::replace(&mut queued[tail], true)).then_some(half.other));
            }
        }
    }
    Some(potentials)
}
