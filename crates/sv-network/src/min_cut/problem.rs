//! A network of the right [`Shape`] as a cut problem in integers.

use sv_model::join;

use super::forest::Forest;
use super::pseudoflow::Pseudoflow;
use super::residual::{self, Residual};
use super::shape::{Kind, Role, Roles, Shape};
use crate::numbers::{Extent, Int, Scale, Survey};

/// A float of at least this many units of a binary scale is a whole number of them.
const WHOLE_UNITS: f64 = (1_u64 << 52) as f64;

/// The role of each variable, and what is needed to scale the bounds.
pub(super) struct Problem<'a> {
    pub shape: Shape<'a>,
    pub kinds: Vec<Kind>,
    pub others: Vec<(u32, Role)>,
    pub survey: Survey,
    /// The extent of the bounds, with those that stand in for missing ones.
    pub extent: Extent,
    /// Stands in for the missing bound on which a source's or sink's arc should start. No flow
    /// reaches it unless the network is unbounded.
    big: f64,
    /// A bound of less than this size loses digits when it is scaled.
    least: f64,
}

/// The start of the walks: every arc of the source and the sink is saturated.
pub(super) struct Start<N> {
    pub walker: Pseudoflow<N>,
    /// What each node can give back to the source, and to the sink.
    pub slacks: Vec<[N; 2]>,
    /// The excess of each terminal, which the forest does not hold.
    pub terminal_excesses: Vec<N>,
}

impl<'a> Problem<'a> {
    /// The problem and the degree of each node, unless an arc would stay on a missing bound.
    pub(super) fn new(shape: Shape<'a>, roles: Roles, survey: Survey) -> Option<(Self, Vec<u32>)> {
        let (Roles { kinds, others, degrees }, mut missing) = (roles, 0.0);
        for &(variable, role) in others.iter().filter(|other| other.1 != Role::Edge) {
            let (lower, upper) = shape.bounds(variable as usize);
            if (if role.starts_full() { upper } else { -lower }) >= survey.reading.far {
                missing += (!matches!(role, Role::Lower | Role::Upper)).then_some(1.0)?;
            }
        }
        let total = survey.flows.total;
        let big = if total > 0.0 { 2.0 * total } else { 1.0 };
        let extent = Extent { total: total + missing * big, ..survey.flows };
        let widest = extent.total.is_finite().then(|| Scale::new::<i128>(extent))?;
        let least = if widest.is_exact() { 0.0 } else { WHOLE_UNITS / widest.unit() };
        Some((Self { shape, kinds, others, survey, extent, big, least }, degrees))
    }

    /// Whether any bound could lose digits.
    pub(super) fn is_rounded(&self) -> bool {
        self.least > 0.0
    }

    /// A bound as the walks read it: rounded toward zero, if it has digits below the scale's unit.
    #[inline]
    pub(super) fn seen(&self, bound: f64) -> f64 {
        if bound.abs() < self.least {
            let unit = self.least / WHOLE_UNITS;
            (bound / unit).trunc() * unit
        } else {
            bound
        }
    }

    /// An upper bound as an integer.
    #[inline(always)]
    pub(super) fn scaled<N: Int>(&self, scale: Scale, upper: f64) -> N {
        if upper >= self.survey.reading.far { N::INFINITE } else { scale.apply(self.seen(upper)) }
    }

    /// A variable's first flow, and how far that is below its upper bound and above its lower. An
    /// edge starts on its lower bound, or else on its upper, or else at zero.
    #[inline(always)]
    pub(super) fn first_flow<N: Int>(
        &self,
        scale: Scale,
        variable: usize,
        role: Role,
    ) -> (N, [N; 2]) {
        let (lower, upper) = self.shape.bounds(variable);
        let (lower, upper) = (-self.scaled::<N>(scale, -lower), self.scaled::<N>(scale, upper));
        let flow = match role {
            role if role.starts_full() && upper.is_infinite() => scale.apply(self.big),
            role if role.starts_full() => upper,
            _ if !(-lower).is_infinite() => lower,
            Role::Edge if upper.is_infinite() => N::ZERO,
            Role::Edge => upper,
            _ => -scale.apply::<N>(self.big),
        };
        (flow, [upper - flow, flow - lower])
    }

    /// `None` unless each node could give back its own excess or deficit, which makes sure that
    /// whatever the walks leave can be given back too.
    pub(super) fn start<N: Int>(
        &self,
        scale: Scale,
        mut starts: Vec<u32>,
        threads: usize,
    ) -> Option<Start<N>> {
        let (shape, count) = (&self.shape, starts.iter().sum::<u32>() as usize);
        let plain =
            shape.network.ends().iter().zip(&self.kinds).filter(|own| *own.1 != Kind::Other);
        let others = self.others.iter().filter(|other| other.1 == Role::Edge);
        let edges = plain.map(|own| *own.0).chain(others.map(|own| shape.ends(own.0 as usize)));
        // Allocated here, so that this thread can use the memory again.
        let (mut halves, mut capacities) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let ((mut forest, slacks), ()) = join(
            threads,
            || self.fill(scale, &mut capacities),
            || residual::sort_into_stars(edges, &mut starts, &mut halves),
        );
        forest[shape.network.ground()].excess = N::ZERO;
        let set_aside = shape
            .terminals
            .iter()
            .map(|terminal| std::mem::take(&mut forest[terminal.node].excess));
        let terminal_excesses = set_aside.collect();
        let graph = Residual { starts, halves, capacities };
        let mut nodes = forest.nodes.iter().zip(&slacks);
        nodes
            .all(|(node, &[source, sink])| -sink <= node.excess && node.excess <= source)
            .then(|| Start { walker: Pseudoflow::new(graph, forest), slacks, terminal_excesses })
    }

    /// Lists what each edge can take forward and backward, and gives the nodes' excesses and slacks.
    fn fill<N: Int>(&self, scale: Scale, capacities: &mut Vec<N>) -> (Forest<N>, Vec<[N; 2]>) {
        let (shape, upper) = (&self.shape, self.shape.network.arc_bounds().upper.as_slice());
        let capacity = |arc: usize| self.scaled::<N>(scale, upper[arc]);
        for (arc, kind) in self.kinds.iter().enumerate() {
            match kind {
                Kind::Single => capacities.extend([capacity(arc), N::ZERO]),
                Kind::Pair => capacities.extend([capacity(arc), capacity(arc + 1)]),
                Kind::Other => {}
            }
        }
        let nodes = shape.potentials.len();
        let (mut forest, mut slacks) = (Forest::new(nodes), vec![[N::ZERO; 2]; nodes]);
        for &(variable, role) in &self.others {
            let [tail, head] = shape.ends(variable as usize);
            let (flow, [above, below]) = self.first_flow::<N>(scale, variable as usize, role);
            forest[tail].excess -= flow;
            forest[head].excess += flow;
            let mut widen = |node: u32, side: usize, more: N| {
                let slack = &mut slacks[node as usize][side];
                *slack = N::INFINITE.min(*slack + more);
            };
            match role {
                Role::Edge => capacities.extend([above, below]),
                Role::FromSource => widen(head, 0, below),
                Role::ToSource => widen(tail, 0, above),
                Role::ToSink => widen(tail, 1, below),
                Role::FromSink => widen(head, 1, above),
                Role::Lower | Role::Upper => {}
            }
        }
        (forest, slacks)
    }
}
