//! Two runs take turns, and the first to end gives the verdict.
//!
//! Turns are measured in work and not in time, so the winner does not depend on the threads. With a
//! second thread, the run that waits works ahead. It keeps the bills, and pays them when its turn comes.

use std::cell::LazyCell;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};

use sv_model::join;
use sv_walk::{Budget, Cancel, Stop};

use super::run::{End, Progress, Run};
use crate::numbers::Int;
use crate::vertex::TreeVertex;

/// The work between two looks at whose turn it is: about a millisecond.
const SLICE: u64 = 1 << 18;

/// The primal side is in trouble after this many pivots a node. It needs one or two where it is the
/// faster side, and twenty or more where arcs fill one by one.
const PRIMAL_TROUBLE: f64 = 2.5;

/// After k times that many pivots, its rival gets k³ times its work, up to this many times.
const MOST_SHARE: f64 = 16.0;

/// The dual side is in trouble after this much work an arc. From a good estimate it needs 50 to 400.
const DUAL_TROUBLE: u64 = 1000;

/// The side that is expected to win, with the size by which its trouble is measured.
#[derive(Debug, Clone, Copy)]
pub(super) enum Favourite {
    Primal { nodes: usize },
    Dual { arcs: usize },
}

impl Favourite {
    /// The rival's work, as a multiple of what the favourite has `done`.
    fn share(self, done: Progress) -> f64 {
        match self {
            Self::Primal { nodes } if done.effort >= PRIMAL_TROUBLE * nodes as f64 => {
                (done.effort / (PRIMAL_TROUBLE * nodes as f64)).powi(3).min(MOST_SHARE)
            }
            Self::Dual { arcs } if done.work >= DUAL_TROUBLE * arcs as u64 => 0.5,
            _ => 0.0,
        }
    }
}

/// A slice that was worked ahead.
struct Bill {
    /// Budgets whose difference is what the slice spent.
    spent: [Budget; 2],
    progress: Progress,
    end: Option<End>,
}

/// A run, and the slices that it has worked ahead.
struct Lane<'a, 'b, N> {
    /// Built when it is first needed.
    run: LazyCell<Run<'a, N>, Box<dyn FnOnce() -> Run<'a, N> + Send + 'b>>,
    bills: VecDeque<Bill>,
}

impl<'a, 'b, N: Int> Lane<'a, 'b, N> {
    fn new(begin: impl FnOnce() -> Run<'a, N> + Send + 'b) -> Self {
        Self { run: LazyCell::new(Box::new(begin)), bills: VecDeque::new() }
    }

    fn slice(&mut self, budget: &mut Budget) -> Result<(Progress, Option<End>), Stop> {
        let run = &mut *self.run;
        let end = run.advance(run.progress().work + SLICE, budget)?;
        Ok((run.progress(), end))
    }

    /// Takes a turn, which lasts until the end or until `is_over`.
    fn lead(
        &mut self,
        budget: &mut Budget,
        is_over: impl Fn(Progress) -> bool,
    ) -> Result<(Progress, Option<End>), Stop> {
        loop {
            let (progress, end) = match self.bills.pop_front() {
                Some(Bill { spent, progress, end }) => {
                    pay(budget, &spent).map(|()| (progress, end))?
                }
                None => self.slice(budget)?,
            };
            if end.is_some() || is_over(progress) {
                return Ok((progress, end));
            }
        }
    }

    /// Works ahead until the other lane's turn is `over`, or the race is `decided`.
    fn follow(&mut self, over: &AtomicBool, decided: &Cancel) {
        let mut budget = Budget::unlimited().with_cancel(decided.clone());
        while !over.load(Ordering::Relaxed)
            && self.bills.back().is_none_or(|bill| bill.end.is_none())
        {
            let before = budget.clone();
            let Ok((progress, end)) = self.slice(&mut budget) else { return };
            self.bills.push_back(Bill { spent: [before, budget.clone()], progress, end });
        }
    }
}

/// Charges `budget` for a slice, and stops at the pivot at which the slice itself would have.
fn pay(budget: &mut Budget, [before, after]: &[Budget; 2]) -> Result<(), Stop> {
    let mut trial = budget.clone();
    if let Err(stop) = (before.pivots()..after.pivots()).try_for_each(|_| trial.spend()) {
        *budget = trial;
        return Err(stop);
    }
    budget.absorb(before, after);
    budget.charge(0)
}

fn turn<N: Int>(
    leader: &mut Lane<N>,
    follower: &mut Lane<N>,
    budget: &mut Budget,
    is_over: impl Fn(Progress) -> bool,
) -> Result<(Progress, Option<End>), Stop> {
    let (over, decided, threads) = (AtomicBool::new(false), Cancel::new(), budget.threads());
    let lead = || {
        let outcome = leader.lead(budget, is_over);
        over.store(true, Ordering::Relaxed);
        if !matches!(outcome, Ok((_, None))) {
            decided.cancel();
        }
        outcome
    };
    join(threads, lead, || follower.follow(&over, &decided)).0
}

/// Runs the favourite alone until it is in trouble, and then both. Returns how the race ended, and
/// the vertex of the run that ended it.
pub(super) fn race<'a, N: Int>(
    side: Favourite,
    favourite: Run<'a, N>,
    rival: impl FnOnce() -> Run<'a, N> + Send,
    budget: &mut Budget,
) -> (Result<End, Stop>, TreeVertex<N>) {
    let (mut favourite, mut rival) = (Lane::new(|| favourite), Lane::new(rival));
    let mut reached = favourite.lead(budget, |done| side.share(done) > 0.0);
    loop {
        let done = match reached {
            Ok((done, None)) => done,
            Ok((_, Some(end))) => return (Ok(end), favourite.run.take_vertex()),
            Err(stop) => return (Err(stop), favourite.run.take_vertex()),
        };
        let next = done.work + done.work / 4;
        let work = (side.share(done) * next as f64) as u64;
        match turn(&mut rival, &mut favourite, budget, |done| done.work >= work) {
            Ok((_, None)) => {}
            Ok((_, Some(end))) => return (Ok(end), rival.run.take_vertex()),
            Err(stop) => return (Err(stop), rival.run.take_vertex()),
        }
        reached = turn(&mut favourite, &mut rival, budget, |done| done.work >= next);
    }
}
