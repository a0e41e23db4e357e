//! Reads the flows, the duals and a spanning tree out of the forest and the cut.

use sv_model::{Basis, Optimum, Position};

use super::problem::{Problem, Start};
use super::shape::{Kind, Role};
use crate::numbers::{Int, Scale};

/// A basic solution, built one variable at a time.
pub(super) struct Answer<'a, N> {
    problem: &'a Problem<'a>,
    scale: Scale,
    /// What each node has still to give back.
    excesses: Vec<N>,
    values: Vec<f64>,
    positions: Vec<Position>,
    /// The union-find forest of the basic variables. The highest node of a set stands for it.
    sets: Vec<u32>,
    basic: usize,
    /// Whether every flow is within its bounds, none is on a missing bound, and the rounded bounds
    /// do no harm.
    is_sound: bool,
}

impl<'a, N: Int> Answer<'a, N> {
    /// The basic solution that the walks have reached, and whether it is sound. It is then
    /// optimal, if they have ended with this `source_side`.
    pub(super) fn read(
        problem: &'a Problem<'a>,
        scale: Scale,
        reached: Start<N>,
        source_side: &[bool],
    ) -> (Optimum, bool) {
        let (shape, Start { walker, slacks, terminal_excesses }) = (&problem.shape, reached);
        let mut excesses: Vec<N> = walker.forest.nodes.iter().map(|node| node.excess).collect();
        for (terminal, excess) in shape.terminals.iter().zip(terminal_excesses) {
            excesses[terminal.node as usize] = excess;
        }
        // The answer can have their memory.
        drop((slacks, walker.forest, walker.graph.halves, walker.graph.starts));
        let mut answer = Self {
            problem,
            scale,
            values: vec![0.0; shape.variables()],
            positions: vec![Position::Lower; shape.variables()],
            sets: (0..excesses.len() as u32).collect(),
            excesses,
            basic: 0,
            is_sound: true,
        };
        shape.terminals.iter().for_each(|terminal| answer.enter(terminal.variable));
        answer.place_all(&walker.graph.capacities);
        answer.balance_terminals();
        let sides = shape.potentials.iter().zip(source_side);
        let mut potentials: Vec<i8> =
            sides.map(|(potential, &is_high)| potential.low + i8::from(is_high)).collect();
        answer.span(&mut potentials);
        if problem.is_rounded() {
            answer.weigh_lost_digits(&potentials);
        }
        answer.finish(&potentials)
    }

    #[inline]
    fn find(&mut self, mut node: u32) -> u32 {
        while self.sets[node as usize] != node {
            let above = self.sets[self.sets[node as usize] as usize];
            self.sets[node as usize] = above;
            node = above;
        }
        node
    }

    /// Makes a variable basic, unless it would close a cycle.
    #[inline]
    fn enter(&mut self, variable: usize) {
        let [tail, head] = self.problem.shape.ends(variable);
        let (first, second) = (self.find(tail), self.find(head));
        if first != second {
            self.sets[first.min(second) as usize] = first.max(second);
            self.positions[variable] = Position::Basic;
            self.basic += 1;
        }
    }

    #[inline(always)]
    fn rest(&mut self, variable: usize, on_upper: bool) {
        let (lower, upper) = self.problem.shape.bounds(variable);
        let (position, value) =
            if on_upper { (Position::Upper, upper) } else { (Position::Lower, lower) };
        self.is_sound &= value.abs() < self.problem.survey.reading.far;
        (self.positions[variable], self.values[variable]) = (position, self.problem.seen(value));
    }

    /// Records a flow that is this far below its upper bound and above its lower.
    #[inline(always)]
    fn place(&mut self, variable: usize, flow: N, [above, below]: [N; 2]) {
        if above == N::ZERO || below == N::ZERO {
            self.rest(variable, below != N::ZERO);
        } else if flow == N::ZERO && above.is_infinite() && below.is_infinite() {
            self.positions[variable] = Position::Zero;
        } else {
            self.values[variable] = self.scale.undo(flow);
            self.enter(variable);
            self.is_sound &= self.positions[variable] == Position::Basic;
        }
    }

    fn place_all(&mut self, capacities: &[N]) {
        let (problem, scale) = (self.problem, self.scale);
        let mut edges = capacities.as_chunks().0.iter().copied();
        let mut next_edge = || edges.next().unwrap_or([N::ZERO; 2]);
        let upper = problem.shape.network.arc_bounds().upper.as_slice();
        for (arc, &kind) in problem.kinds.iter().enumerate().filter(|own| *own.1 != Kind::Other) {
            let [forward, backward] = next_edge();
            let reverse =
                if kind == Kind::Pair { problem.scaled(scale, upper[arc + 1]) } else { N::ZERO };
            if backward != reverse {
                let (arc, room) =
                    if backward > reverse { (arc, forward) } else { (arc + 1, backward) };
                let flow = (backward - reverse).abs();
                self.place(arc, flow, [room, flow]);
            }
        }
        for &(variable, role) in &problem.others {
            let variable = variable as usize;
            match role {
                Role::Edge => {
                    let (now, (first, [_, below])) =
                        (next_edge(), problem.first_flow::<N>(scale, variable, role));
                    self.place(variable, first + (now[1] - below), now);
                }
                Role::Lower | Role::Upper => self.rest(variable, role == Role::Upper),
                _ => self.give_back(variable, role),
            }
        }
    }

    /// Lets an arc of the source take back what it can of a node's excess, or one of the sink its
    /// deficit.
    #[inline]
    fn give_back(&mut self, variable: usize, role: Role) {
        let [tail, head] = self.problem.shape.ends(variable);
        let (tail, head) = (tail as usize, head as usize);
        let wanted = match role {
            Role::FromSource | Role::FromSink => -self.excesses[head],
            _ => self.excesses[tail],
        };
        if (if role.starts_full() { -wanted } else { wanted }) <= N::ZERO {
            return self.rest(variable, role.starts_full());
        }
        let (first, [above, below]) = self.problem.first_flow::<N>(self.scale, variable, role);
        let change = wanted.max(-below).min(above);
        self.excesses[tail] -= change;
        self.excesses[head] += change;
        self.place(variable, first + change, [above - change, below + change]);
    }

    fn balance_terminals(&mut self) {
        let (problem, scale) = (self.problem, self.scale);
        for terminal in &problem.shape.terminals {
            let ([tail, head], (lower, upper)) =
                (problem.shape.ends(terminal.variable), problem.shape.bounds(terminal.variable));
            let excess = self.excesses[terminal.node as usize];
            let flow = if terminal.node == tail { excess } else { -excess };
            self.excesses[tail as usize] -= flow;
            self.excesses[head as usize] += flow;
            self.values[terminal.variable] = scale.undo(flow);
            self.is_sound &=
                -flow <= problem.scaled(scale, -lower) && flow <= problem.scaled(scale, upper);
        }
        self.is_sound &=
            self.excesses[..problem.shape.network.nodes()].iter().all(|&left| left == N::ZERO);
    }

    /// Completes the spanning tree with variables of reduced cost zero, by Kruskal's method.
    ///
    /// What they cannot join to the ground lies on one side of the cut and has no arc to that
    /// side's terminal. It may change sides, which gives it potential 0, and lets a row join it.
    fn span(&mut self, potentials: &mut [i8]) {
        let shape = &self.problem.shape;
        let (arcs, nodes) = (shape.network.arcs(), shape.network.nodes());
        // In this order each node comes after its parent, and so ends up pointing at its set.
        for node in (0..nodes).rev() {
            self.sets[node] = self.sets[self.sets[node] as usize];
            if potentials[node] == 0 && self.sets[node] as usize != nodes {
                self.enter(arcs + node);
            }
        }
        let mut arcs_left = shape.network.ends().iter().enumerate();
        while self.basic < nodes {
            let sets = self.sets.as_slice();
            let joins = |&(arc, &[tail, head]): &(usize, &[u32; 2])| {
                let [tail, head] = [tail as usize, head as usize];
                sets[tail] != sets[head] && shape.cost(arc) == potentials[tail] - potentials[head]
            };
            let Some((arc, _)) = arcs_left.find(joins) else { break };
            self.enter(arc);
        }
        if self.basic == nodes {
            return;
        }
        for (node, potential) in (0..nodes).zip(potentials) {
            if self.find(node as u32) != nodes as u32 {
                *potential = 0;
            }
        }
        (0..nodes).for_each(|node| self.enter(arcs + node));
    }

    /// Rounding a bound does no harm if that keeps the flow within the true bound, and all
    /// such bounds together would change the objective by less than its rounding.
    fn weigh_lost_digits(&mut self, potentials: &[i8]) {
        let (problem, mut objective, mut gap) = (self.problem, 0.0, 0.0);
        for (variable, position) in self.positions.iter_mut().enumerate() {
            let ([tail, head], (lower, upper)) =
                (problem.shape.ends(variable), problem.shape.bounds(variable));
            let cost = problem.shape.cost(variable);
            let reduced = cost - potentials[tail as usize] + potentials[head as usize];
            objective += f64::from(cost) * self.values[variable];
            self.is_sound &= lower <= problem.seen(lower) && problem.seen(upper) <= upper;
            let (side, bound) =
                if reduced < 0 { (Position::Upper, upper) } else { (Position::Lower, lower) };
            if reduced != 0 && *position != Position::Basic && problem.seen(bound) != bound {
                *position = side;
                gap += (f64::from(reduced) * (bound - problem.seen(bound))).abs();
            }
        }
        self.is_sound &= gap <= f64::EPSILON / 2.0 * objective.abs();
    }

    fn finish(mut self, potentials: &[i8]) -> (Optimum, bool) {
        let (network, gain) = (self.problem.shape.network, self.problem.shape.gain);
        let duals =
            potentials[..network.nodes()].iter().map(|&own| f64::from(own) * gain).collect();
        let mut rows = self.positions.split_off(network.arcs());
        for ((row, &potential), (lower, upper)) in
            rows.iter_mut().zip(potentials).zip(network.balances().iter())
        {
            if lower == upper && potential < 0 && *row == Position::Lower {
                *row = Position::Upper;
            }
        }
        self.values.truncate(network.arcs());
        (
            Optimum::new(self.values, duals, Some(Basis { columns: self.positions, rows })),
            self.is_sound,
        )
    }
}
