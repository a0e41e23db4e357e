//! Candidate-list pricing, which chooses the face of a walk: the best few edges in a sample of the
//! arcs, and in what is left of the last list.

use super::Edge;
use crate::arcs::Arc;
use crate::numbers::Int;
use crate::stride::Stride;
use crate::tree::Climb;
use crate::vertex::TreeVertex;

/// Slots are sampled in runs of this many, which share cache lines.
const RUN: usize = 64;

/// A sample of m slots has up to this many times √m. Larger ones save few pivots.
const SAMPLE: f64 = 2.5;

/// The same near an optimum.
const WIDE_SAMPLE: f64 = 60.0;

/// Where pivots are cheap, a sample ends early: once it fills the face, and has taken this many times the
/// work of a walk.
const PRICING_SHARE: f64 = 1.5;

/// The work of a walk besides its cycles and subtrees, and of a candidate, in arcs priced.
const WALK_WORK: f64 = 600.0;
const CANDIDATE_WORK: usize = 12;

/// The walks over which their work is averaged.
const MEMORY: f64 = 16.0;

/// A sample grows by up to this factor until it fills the face.
const GROWTH: usize = 4;

/// The edges of a face. Every pivot prices them all.
pub(super) const FACE: usize = 20;

/// A cycle is followed for this many arcs. Following it further costs more than it saves.
const HORIZON: u32 = 8;

/// What the list favours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pricing {
    /// The least reduced cost.
    Gain,
    /// The least reduced cost for each arc of its cycle. In a long thin graph this keeps the tree
    /// from growing strands side by side, between which every cycle is long.
    ShortCycles,
    /// The least reduced cost in a wide sample. A changed cost makes a whole cut attractive, and
    /// any arc across it but the best disturbs a tree that was nearly right.
    NearOptimum,
}

/// An attractive arc. Its merit is a positive float, whose bits sort as it does.
#[derive(Debug, Clone, Copy)]
pub(super) struct Candidate {
    pub slot: u32,
    merit: f64,
}

#[derive(Debug)]
pub(super) struct CandidateList {
    pricing: Pricing,
    runs: Stride,
    /// The runs in a sample.
    sample: usize,
    list: Vec<Candidate>,
    climbs: Vec<Climb>,
    /// The nodes that pivots had visited at the last refill, and a recent mean for one walk.
    visits: u64,
    walk_work: f64,
    /// The arcs priced so far.
    pub work: u64,
}

impl CandidateList {
    pub(super) fn new(slots: usize, pricing: Pricing) -> Self {
        let factor = if pricing == Pricing::NearOptimum { WIDE_SAMPLE } else { SAMPLE };
        Self {
            pricing,
            runs: Stride::new(slots.div_ceil(RUN)),
            sample: (factor * (slots as f64).sqrt()) as usize / RUN + 1,
            list: Vec::new(),
            climbs: Vec::new(),
            visits: 0,
            walk_work: 0.0,
            work: 0,
        }
    }

    /// The best arcs, in order, of the next sample and of those `kept` from the last face. There
    /// are none only if no slot is attractive. `visits` counts the nodes that all pivots have visited.
    pub(super) fn refill<N: Int>(
        &mut self,
        vertex: &TreeVertex<N>,
        kept: &[Edge<N>],
        visits: u64,
    ) -> &[Candidate] {
        self.list.clear();
        self.list.extend(
            kept.iter()
                .map(|edge| Candidate::new(vertex, edge.slot))
                .filter(|entry| entry.merit > 0.0),
        );
        let last_walk = visits - std::mem::replace(&mut self.visits, visits);
        self.walk_work += (last_walk as f64 - self.walk_work) / MEMORY;
        self.sample(vertex);
        if self.pricing == Pricing::ShortCycles {
            self.divide_by_length(vertex);
        }
        let order = |entry: &Candidate| !entry.merit.to_bits();
        if self.list.len() > FACE {
            self.list.select_nth_unstable_by_key(FACE, order);
            self.list.truncate(FACE);
        }
        self.list.sort_unstable_by_key(order);
        &self.list
    }

    /// Adds the attractive slots of the next runs.
    fn sample<N: Int>(&mut self, vertex: &TreeVertex<N>) {
        let (movable, potentials) = (vertex.arcs.movable(), &vertex.tree.potentials[..]);
        let kept = self.list.len();
        let share =
            if self.pricing == Pricing::NearOptimum { f64::INFINITY } else { PRICING_SHARE };
        let allowed = share * (self.walk_work + WALK_WORK);
        for done in 0..self.runs.count() {
            let needed = if done < GROWTH * self.sample { FACE } else { 1 };
            let found = self.list.len() - kept;
            let is_dear = (done * RUN + CANDIDATE_WORK * found) as f64 > allowed;
            if (done >= self.sample || is_dear) && found >= needed {
                break;
            }
            self.work += RUN as u64;
            let first = movable.start + self.runs.advance() * RUN;
            let run = &vertex.arcs.list[first..movable.end.min(first + RUN)];
            let mark = |hits: u64, arc: &Arc<N>| {
                hits << 1 | u64::from(arc.reduced_cost(potentials) < N::ZERO)
            };
            let mut hits = run.iter().rev().fold(0, mark);
            for place in
                self.list[..kept].iter().map(|entry| (entry.slot as usize).wrapping_sub(first))
            {
                hits &= !(u64::from(place < RUN) << (place % RUN));
            }
            while hits != 0 {
                self.list.push(Candidate::new(vertex, first as u32 + hits.trailing_zeros()));
                hits &= hits - 1;
            }
        }
    }

    fn divide_by_length<N: Int>(&mut self, vertex: &TreeVertex<N>) {
        let arcs = self.list.iter().map(|entry| vertex.arcs.list[entry.slot as usize]);
        self.climbs.clear();
        self.climbs.extend(arcs.map(|arc| Climb { ends: [arc.from, arc.to], steps: 1 }));
        (0..HORIZON).for_each(|_| vertex.tree.climb(&mut self.climbs));
        for (entry, climb) in self.list.iter_mut().zip(&self.climbs) {
            entry.merit /= f64::from(climb.steps);
        }
    }
}

impl Candidate {
    #[inline]
    fn new<N: Int>(vertex: &TreeVertex<N>, slot: u32) -> Self {
        Self { slot, merit: -vertex.reduced_cost(slot as usize).to_f64() }
    }
}
