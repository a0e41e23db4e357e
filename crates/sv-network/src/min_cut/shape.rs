//! Recognises a network in which each node's potential need take only two values.
//!
//! Every cost must be 0 or ±g, and potentials are counted in units of g. Each node is given a *low*
//! potential of −1 or 0, which it has on the sink's side of the cut. On the source's side it has one
//! more. The low potentials are a guess from the costs; a bad one is noticed when the cut is posed.
//!
//! The *variables* are the arcs, and then each node's row as an arc to it from the ground.

use sv_model::{Bounds, Network};

/// Costs are compared in runs of this many, without a branch, since most are zero.
const RUN: usize = 64;

/// What an arc is to the loops that most arcs go through.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// An [edge](Role::Edge) whose lower bound is 0.
    Single,
    /// Such an edge together with the next arc, which is its reverse.
    Pair,
    /// The second arc of a pair, or one that has a [`Role`].
    Other,
}

/// The variables, sorted by what they are to the cut.
pub(super) struct Roles {
    /// One for each arc.
    pub kinds: Vec<Kind>,
    /// The variables that are neither single nor in a pair, apart from those that stay at a lower
    /// bound of 0 and those that balance a [`Terminal`].
    pub others: Vec<(u32, Role)>,
    /// The edges at each node.
    pub degrees: Vec<u32>,
}

/// What a variable is to the cut.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Its reduced cost is zero when both its ends are on one side.
    Edge,
    /// It stays on its lower bound, wherever the cut is.
    Lower,
    /// It stays on its upper bound.
    Upper,
    /// It feeds its head, and is on its upper bound unless that is on the source's side.
    FromSource,
    /// It drains its tail, and is on its lower bound unless that is on the source's side.
    ToSource,
    /// It drains its tail, and is on its upper bound unless that is on the sink's side.
    ToSink,
    /// It feeds its head, and is on its lower bound unless that is on the sink's side.
    FromSink,
}

impl Role {
    /// Whether the variable starts on its upper bound.
    #[inline]
    pub(super) fn starts_full(self) -> bool {
        matches!(self, Self::Upper | Self::FromSource | Self::ToSink)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Potential {
    pub low: i8,
    /// Whether it is `low` whatever the cut, as at the ground and the terminals.
    pub is_fixed: bool,
}

/// A source or sink that is a node, and the variable that makes up its balance.
#[derive(Debug, Clone, Copy)]
pub(super) struct Terminal {
    pub node: u32,
    pub variable: usize,
}

pub(super) struct Shape<'a> {
    pub network: &'a Network<'a>,
    /// The network's lists, with no `Cow` in the way of the loops.
    ends: &'a [[u32; 2]],
    costs: &'a [f64],
    lower: &'a [f64],
    upper: &'a [f64],
    /// The size g of the costs that are not zero.
    pub gain: f64,
    /// For each node, and then the ground.
    pub potentials: Vec<Potential>,
    /// In the order in which they can be balanced.
    pub terminals: Vec<Terminal>,
}

impl<'a> Shape<'a> {
    /// `None` unless the costs that are not zero have one size.
    pub(super) fn of(network: &'a Network<'a>) -> Option<Self> {
        let (costed, gain) = costed_arcs(network.costs())?;
        let mut potentials = vec![Potential { low: 0, is_fixed: false }; network.nodes() + 1];
        potentials[network.nodes()].is_fixed = true;
        let (ends, costs, Bounds { lower, upper }) =
            (network.ends(), network.costs(), network.arc_bounds());
        let mut shape =
            Self { network, ends, costs, lower, upper, gain, potentials, terminals: Vec::new() };
        match costed[..] {
            [arc] if shape.is_return_arc(arc as usize) => shape.fix_ends_of_return(arc as usize),
            _ => {
                shape.guess_low_potentials(&costed);
                shape.fix_unlimited_nodes();
            }
        }
        Some(shape)
    }

    pub(super) fn variables(&self) -> usize {
        self.network.arcs() + self.network.nodes()
    }

    /// A variable's [tail, head].
    #[inline(always)]
    pub(super) fn ends(&self, variable: usize) -> [u32; 2] {
        match self.ends.get(variable) {
            Some(&ends) => ends,
            None => [self.potentials.len() as u32 - 1, (variable - self.ends.len()) as u32],
        }
    }

    #[inline(always)]
    pub(super) fn bounds(&self, variable: usize) -> (f64, f64) {
        match variable.checked_sub(self.ends.len()) {
            Some(node) => self.network.balances().get(node),
            None => (self.lower[variable], self.upper[variable]),
        }
    }

    /// A variable's cost, in units of the gain.
    #[inline]
    pub(super) fn cost(&self, variable: usize) -> i8 {
        self.costs.get(variable).map_or(0, |&cost| i8::from(cost > 0.0) - i8::from(cost < 0.0))
    }

    pub(super) fn roles(&self) -> Roles {
        let (ends, potentials) = (self.ends, self.potentials.as_slice());
        let (costs, lower) = (&self.costs[..ends.len()], &self.lower[..ends.len()]);
        let (mut kinds, mut others) = (vec![Kind::Other; ends.len()], Vec::new());
        let mut degrees = vec![0; potentials.len()];
        let is_plain = |arc: usize| (costs[arc].to_bits() | lower[arc].to_bits()) << 1 == 0;
        let mut arc = 0;
        while let Some(&[tail, head]) = ends.get(arc) {
            let (from, to) = (potentials[tail as usize], potentials[head as usize]);
            let is_edge = (from.low == to.low) & !from.is_fixed & !to.is_fixed & is_plain(arc);
            if is_edge || self.sort(arc, &mut others) {
                degrees[tail as usize] += 1;
                degrees[head as usize] += 1;
                let is_pair =
                    is_edge && ends.get(arc + 1) == Some(&[head, tail]) && is_plain(arc + 1);
                kinds[arc] = if is_pair { Kind::Pair } else { Kind::Single };
                arc += usize::from(is_pair);
            }
            arc += 1;
        }
        for (row, (lower, upper)) in (ends.len()..).zip(self.network.balances().iter()) {
            if lower != upper {
                self.sort(row, &mut others);
            } else if lower != 0.0 && !self.is_balancing(row) {
                others.push((row as u32, Role::Lower));
            }
        }
        for &(edge, _) in others.iter().filter(|other| other.1 == Role::Edge) {
            self.ends(edge as usize).into_iter().for_each(|end| degrees[end as usize] += 1);
        }
        Roles { kinds, others, degrees }
    }

    /// Whether a variable is a [single](Kind::Single) edge. If not, it joins the `others` if need be.
    #[inline]
    fn sort(&self, variable: usize, others: &mut Vec<(u32, Role)>) -> bool {
        let role = self.role(variable);
        let rests = matches!(role, Role::Edge | Role::Lower) && self.bounds(variable).0 == 0.0;
        if !rests && !self.is_balancing(variable) {
            others.push((variable as u32, role));
        }
        rests && role == Role::Edge
    }

    #[inline]
    fn is_balancing(&self, variable: usize) -> bool {
        self.terminals.iter().any(|terminal| terminal.variable == variable)
    }

    #[inline]
    fn role(&self, variable: usize) -> Role {
        let [tail, head] = self.ends(variable);
        let (from, to) = (self.potentials[tail as usize], self.potentials[head as usize]);
        let (reduced, ground) =
            (self.cost(variable) - from.low + to.low, self.potentials.len() as u32 - 1);
        match (from.is_fixed, to.is_fixed, reduced) {
            (false, false, 0) => Role::Edge,
            (true, false, -1) => Role::FromSource,
            (false, true, 0) => Role::ToSink,
            // Flow into a terminal source, or out of a terminal sink, is of no use.
            (false, true, 1) if head == ground => Role::ToSource,
            (true, false, 0) if tail == ground => Role::FromSink,
            (.., 0..) => Role::Lower,
            _ => Role::Upper,
        }
    }

    /// Whether the network is a circulation that gains by `arc`, from its sink back to its source.
    fn is_return_arc(&self, arc: usize) -> bool {
        let (ends, ground) = (self.network.ends(), self.network.ground());
        // A loop has an empty column, and so both its ends at the ground.
        let is_grounded = |(arc, &[tail, head]): (usize, &[u32; 2])| {
            (tail == ground) != (head == ground) && self.bounds(arc) != (0.0, 0.0)
        };
        let meets_ground =
            || ends.as_flattened().iter().fold(false, |any, &end| any | (end == ground));
        self.cost(arc) < 0
            && ends[arc][0] != ends[arc][1]
            && !ends[arc].contains(&ground)
            && self.network.balances().iter().all(|limits| limits == (0.0, 0.0))
            && !(meets_ground() && ends.iter().enumerate().any(is_grounded))
    }

    /// The source is fixed only if no flow can fill the return arc.
    fn fix_ends_of_return(&mut self, arc: usize) {
        let (ends, upper) = (self.network.ends(), &self.network.arc_bounds().upper);
        let [sink, source] = ends[arc];
        let capacity = |end: usize, node: u32| {
            ends.iter().zip(upper).filter(|own| own.0[end] == node).map(|own| own.1).sum::<f64>()
        };
        if upper[arc] == f64::INFINITY || upper[arc] >= capacity(0, source).min(capacity(1, sink)) {
            self.fix(source, 1, arc);
        }
        self.fix(sink, 0, self.network.arcs() + sink as usize);
    }

    fn fix(&mut self, node: u32, potential: i8, variable: usize) {
        self.potentials[node as usize] = Potential { low: potential, is_fixed: true };
        self.terminals.push(Terminal { node, variable });
    }

    /// Flow that gains goes from a node of low potential −1 to one of 0. Arcs at the ground are the
    /// better evidence, and nodes with none follow the majority.
    fn guess_low_potentials(&mut self, costed: &[u32]) {
        let (ends, ground) = (self.network.ends(), self.network.ground());
        let (grounded, inner): (Vec<u32>, Vec<u32>) =
            costed.iter().partition(|&&arc| ends[arc as usize].contains(&ground));
        let mut guesses = vec![None; self.potentials.len()];
        for arc in inner.into_iter().chain(grounded) {
            let along = usize::from(self.cost(arc as usize) < 0);
            guesses[ends[arc as usize][1 - along] as usize] = Some(-1);
            guesses[ends[arc as usize][along] as usize] = Some(0);
        }
        guesses.pop();
        // A node with a range of its own may be a terminal, which says nothing of the others.
        let votes = |low: i8| {
            let voters = guesses
                .iter()
                .zip(self.network.balances().iter())
                .filter(|own| *own.0 == Some(low));
            voters.map(|(_, (lower, upper))| 1 + usize::from(lower == upper)).sum::<usize>()
        };
        let usual = -i8::from(votes(-1) > votes(0));
        for (potential, guess) in self.potentials.iter_mut().zip(&guesses) {
            potential.low = guess.unwrap_or(usual);
        }
    }

    /// Makes terminals of the first node with an unlimited supply and the first with an unlimited
    /// demand.
    fn fix_unlimited_nodes(&mut self) {
        let (ground, mut found) = (self.network.ground(), [false; 2]);
        for variable in 0..self.variables() {
            let [tail, head] = self.ends(variable);
            if tail != ground && head != ground {
                continue;
            }
            let (lower, upper) = self.bounds(variable);
            let (node, is_source) = match self.role(variable) {
                Role::FromSource if upper == f64::INFINITY => (head, true),
                Role::ToSource if lower == f64::NEG_INFINITY => (tail, true),
                Role::ToSink if upper == f64::INFINITY => (tail, false),
                Role::FromSink if lower == f64::NEG_INFINITY => (head, false),
                _ => continue,
            };
            if !std::mem::replace(&mut found[usize::from(is_source)], true) {
                self.fix(node, self.potentials[node as usize].low + i8::from(is_source), variable);
            }
        }
    }
}

/// The arcs that have a cost, and its size, if they have the same.
fn costed_arcs(costs: &[f64]) -> Option<(Vec<u32>, f64)> {
    let (mut costed, mut gain) = (Vec::new(), None);
    for (run, first) in costs.chunks(RUN).zip((0..).step_by(RUN)) {
        if run.iter().fold(false, |any, &cost| any | (cost != 0.0)) {
            for (arc, cost) in (first..).zip(run).filter(|own| *own.1 != 0.0) {
                (*gain.get_or_insert(cost.abs()) == cost.abs()).then(|| costed.push(arc))?;
            }
        }
    }
    Some((costed, gain?))
}
