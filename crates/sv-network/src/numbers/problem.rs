//! A network's data as scaled integers, converted when they are asked for.
//!
//! The *variables* are the arcs, followed by one for each node's net outflow. The latter is an arc
//! from the ground to the node, with no cost.

use sv_model::Network;

use super::survey::give;
use super::{Int, Scale, Survey};

/// A network seen through its scales.
#[derive(Debug)]
pub(crate) struct Problem<'a, N> {
    pub network: &'a Network<'a>,
    pub survey: Survey,
    pub cost_scale: Scale,
    pub flow_scale: Scale,
    balances: Vec<(N, N)>,
}

impl<'a, N: Int> Problem<'a, N> {
    pub(crate) fn new(network: &'a Network<'a>, survey: Survey) -> Self {
        let (cost_scale, flow_scale) =
            (Scale::new::<N>(survey.costs), Scale::decimal::<N>(survey.flows));
        let mut problem = Self { network, survey, cost_scale, flow_scale, balances: Vec::new() };
        problem.balances = network.balances().iter().map(|pair| problem.scaled(pair)).collect();
        problem
    }

    #[inline]
    fn scaled(&self, (lower, upper): (f64, f64)) -> (N, N) {
        (-self.scaled_upper(-lower), self.scaled_upper(upper))
    }

    /// An upper bound, which is [`INFINITE`](Int::INFINITE) if it is far.
    #[inline(always)]
    pub(crate) fn scaled_upper(&self, bound: f64) -> N {
        if bound >= self.survey.reading.far { N::INFINITE } else { self.flow_scale.apply(bound) }
    }

    /// The number of nodes, which is also the index of the ground.
    #[inline]
    pub(crate) fn nodes(&self) -> usize {
        self.network.nodes()
    }

    #[inline]
    pub(crate) fn arcs(&self) -> usize {
        self.network.arcs()
    }

    /// A variable's [tail, head].
    #[inline]
    pub(crate) fn ends(&self, variable: usize) -> [u32; 2] {
        let row = || [self.network.ground(), (variable - self.arcs()) as u32];
        self.network.ends().get(variable).copied().unwrap_or_else(row)
    }

    #[inline]
    pub(crate) fn cost(&self, variable: usize) -> N {
        self.network.costs().get(variable).map_or(N::ZERO, |&cost| self.cost_scale.apply(cost))
    }

    /// What is added to the cost of moving a variable in a direction in which it has no bound.
    #[inline]
    pub(crate) fn surcharge(&self, variable: usize) -> N {
        match (self.survey.reading.surcharge, self.network.costs().get(variable)) {
            (share @ f64::MIN_POSITIVE.., Some(&cost)) => self.cost_scale.apply(share * give(cost)),
            _ => N::ZERO,
        }
    }

    /// A variable's bounds, with ±[`INFINITE`](Int::INFINITE) for a missing one.
    #[inline]
    pub(crate) fn bounds(&self, variable: usize) -> (N, N) {
        match variable.checked_sub(self.arcs()) {
            Some(node) => self.balances[node],
            None if self.survey.plain => {
                (N::ZERO, self.scaled_upper(self.network.arc_bounds().upper[variable]))
            }
            None => self.scaled(self.network.arc_bounds().get(variable)),
        }
    }

    /// The sum of the costs' sizes, scaled.
    pub(crate) fn cost_total(&self) -> f64 {
        self.survey.costs.total * self.cost_scale.unit()
    }

    /// Whether no bound was rounded or left out.
    pub(crate) fn has_true_bounds(&self) -> bool {
        !self.survey.flows.has_far && !self.survey.may_round_bounds(self.network)
    }

    /// The cost of a unit of imbalance: more than any path can save.
    pub(crate) fn penalty(&self) -> N {
        N::from_f64(4.0 * (self.cost_total() + self.cost_scale.grain()))
    }
}
