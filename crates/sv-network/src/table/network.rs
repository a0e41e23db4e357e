//! Finds the table in a network, whatever the order of its nodes and arcs.

use std::borrow::Cow;

use sv_model::{Basis, Bounds, Infeasibility, Network, Optimum, Position, Verdict};
use sv_walk::{Pilot, Stop};
use tracing::debug;

use super::costs::Costs;
use super::exact::{self, Part, Ties};
use super::masses::Masses;

/// With fewer arcs a node, the working set would be the whole network.
const LEAST_DEGREE: usize = 12;

/// A table may have this many cells for each arc. The others are forbidden.
const MOST_CELLS: usize = 4;

/// A range counts as one amount if it is within this share of 1 + its size, as a widened limit is.
const NARROW: f64 = 1e-5;

/// The verdict on `network`, or `None` if it is no table or needs the ordinary tree.
pub(crate) fn solve_network(
    network: &Network,
    pilot: &mut dyn Pilot,
) -> Result<Option<Verdict>, Stop> {
    let Some(lines) = Lines::of(network) else { return Ok(None) };
    if let Some(proof) = exact::imbalance(network.balances()) {
        return Ok(Some(proof));
    }
    let balances: Bounds =
        lines.nodes.iter().map(|&node| network.balances().get(node as usize)).collect();
    let Some(masses) = masses(lines.rows, &balances) else { return Ok(None) };
    let Some(layout) = Layout::of(network, lines) else { return Ok(None) };
    debug!(rows = masses.rows, columns = layout.costs().columns, "the network is a table");
    let mut part = Part::default();
    match exact::solve(layout.costs(), &masses, &balances, Ties::Settled, &mut part, pilot) {
        Ok(Verdict::Optimal(best)) => {
            let mut values = vec![0.0; network.arcs()];
            part.ends
                .iter()
                .zip(best.values)
                .for_each(|(&ends, flow)| values[layout.arc(ends)] = flow);
            let basis = layout.basis(network, &part);
            Ok(Some(Verdict::Optimal(Optimum::new(
                values,
                layout.by_node(&best.duals),
                Some(basis),
            ))))
        }
        Ok(Verdict::Infeasible(Infeasibility::Farkas(sides))) => {
            Ok(Some(Verdict::farkas(layout.by_node(&sides))))
        }
        Ok(_) | Err(Stop::Numerical(_)) => Ok(None),
        Err(stop) => {
            pilot.budget().record_basis(layout.basis(network, &part));
            Err(stop)
        }
    }
}

/// What the walks in floats take for these balances. A line that must ship within a wide range is
/// taken to ship the least, so it is refused unless the other side is free to follow.
fn masses(rows: usize, balances: &Bounds) -> Option<Masses> {
    let shipped = |(node, (lower, upper)): (usize, (f64, f64))| {
        if node < rows { (lower, upper) } else { (-upper, -lower) }
    };
    let ranges: Vec<_> = balances.iter().enumerate().map(shipped).collect();
    let optional: Vec<_> =
        ranges.iter().map(|&(least, most)| least <= 0.0 && least < most).collect();
    let amounts = ranges
        .iter()
        .zip(&optional)
        .map(|(range, &optional)| if optional { range.1 } else { range.0 });
    let mut masses = Masses { rows, amounts: amounts.collect(), optional };
    let (sides, totals) = (masses.sides(), masses.totals());
    for (own, other) in [(0, 1), (1, 0)] {
        let follows = !masses.optional[sides[other].clone()].contains(&false);
        for node in sides[own].clone() {
            let (least, most) = ranges[node];
            if masses.optional[node] {
                masses.amounts[node] = most.min(2.0 * totals[other]);
            } else if !follows && most - least > NARROW * (1.0 + least) {
                return None;
            }
            if least > most || !(0.0..f64::INFINITY).contains(&masses.amounts[node]) {
                return None;
            }
        }
    }
    Some(masses)
}

/// The nodes of a bipartite network as rows and columns, each in the order of their first arcs.
struct Lines {
    rows: usize,
    /// The node of each row, and then of each column.
    nodes: Vec<u32>,
    /// Whether there is an arc for each cell, and they come row by row.
    is_in_order: bool,
}

impl Lines {
    fn of(network: &Network) -> Option<Self> {
        if network.arcs() <= LEAST_DEGREE * network.nodes() {
            return None;
        }
        const UNSEEN: u8 = 2;
        let (mut side_of, mut sides) = (vec![UNSEEN; network.nodes()], [Vec::new(), Vec::new()]);
        let all = network.ends();
        let first_row = &all[..all.iter().take_while(|ends| ends[0] == all[0][0]).count()];
        let is_row = |row: &[[u32; 2]]| {
            let fits =
                |(own, first): (&[u32; 2], &[u32; 2])| (own[0] ^ row[0][0]) | (own[1] ^ first[1]);
            row.len() == first_row.len()
                && row.iter().zip(first_row).map(fits).fold(0, |all, own| all | own) == 0
        };
        let has_rows = all.chunks(first_row.len()).all(is_row);
        // The first row and the first column then meet every node.
        let step = if has_rows { first_row.len() } else { 1 };
        for ends in first_row.iter().chain(all.iter().step_by(step)) {
            for (side, &node) in (0..).zip(ends) {
                // The ground has no entry.
                let seen = side_of.get_mut(node as usize)?;
                if *seen != side {
                    (*seen == UNSEEN).then_some(())?;
                    *seen = side;
                    sides[usize::from(side)].push(node);
                }
            }
        }
        let is_full = sides[0].len().checked_mul(sides[1].len())? / MOST_CELLS <= network.arcs();
        let is_in_order = has_rows && sides[0].len() * sides[1].len() == all.len();
        (is_full && !side_of.contains(&UNSEEN)).then(|| Self {
            rows: sides[0].len(),
            nodes: sides.concat(),
            is_in_order,
        })
    }
}

/// Where a network's nodes and arcs are in its table.
struct Layout<'a> {
    lines: Lines,
    /// The row or column of each node, counted as in [`Lines::nodes`].
    places: Vec<u32>,
    costs: Cow<'a, [f64]>,
    /// The arc of each cell, unless the arcs come row by row.
    arcs: Option<Vec<u32>>,
}

impl<'a> Layout<'a> {
    /// `None` if two arcs share a cell, or an arc has a bound that the balances do not imply.
    fn of(network: &'a Network, lines: Lines) -> Option<Self> {
        let (bounds, balances) = (network.arc_bounds(), network.balances());
        let is_implied = |(&[tail, head], &upper): (&[u32; 2], &f64)| {
            upper >= balances.upper[tail as usize] || upper >= -balances.lower[head as usize]
        };
        let all_are =
            |limits: &[f64], value: f64| limits.iter().fold(true, |all, &own| all & (own == value));
        let greatest =
            |limits: &[f64]| limits.iter().fold(0.0, |most: f64, own| most.max(own.abs()));
        let ample = greatest(&balances.lower).max(greatest(&balances.upper));
        let is_ample = |limit: f64| limit >= ample && all_are(&bounds.upper, limit);
        if !all_are(&bounds.lower, 0.0)
            || !(is_ample(bounds.upper[0])
                || network.ends().iter().zip(&bounds.upper).all(is_implied))
        {
            return None;
        }
        let mut places = vec![0; lines.nodes.len()];
        (0..).zip(&lines.nodes).for_each(|(place, &node)| places[node as usize] = place);
        let (tails, heads) = lines.nodes.split_at(lines.rows);
        let cells = tails.len() * heads.len();
        if lines.is_in_order {
            return Some(Self { lines, places, costs: Cow::Borrowed(network.costs()), arcs: None });
        }
        let mut arcs = vec![u32::MAX; cells];
        for (arc, ends) in (0..).zip(network.ends()) {
            let [row, column] = ends.map(|node| places[node as usize] as usize);
            arcs[row * heads.len() + column - lines.rows] = arc;
        }
        let costs: Vec<_> = arcs
            .iter()
            .map(|&arc| network.costs().get(arc as usize).copied().unwrap_or(f64::INFINITY))
            .collect();
        let is_simple = arcs.iter().filter(|&&arc| arc != u32::MAX).count() == network.arcs();
        is_simple.then_some(Self { lines, places, costs: Cow::Owned(costs), arcs: Some(arcs) })
    }

    fn costs(&self) -> Costs<'_> {
        Costs {
            rows: self.lines.rows,
            columns: self.places.len() - self.lines.rows,
            cells: &self.costs,
        }
    }

    /// The network's arc for that of a [`Part`].
    fn arc(&self, [tail, head]: [u32; 2]) -> usize {
        let cell = tail as usize * self.costs().columns + head as usize - self.lines.rows;
        self.arcs.as_ref().map_or(cell, |arcs| arcs[cell] as usize)
    }

    fn by_node<T: Copy>(&self, by_line: &[T]) -> Vec<T> {
        self.places.iter().map(|&place| by_line[place as usize]).collect()
    }

    /// The network's basis for that of `part`, or the basis of all rows if it has none.
    fn basis(&self, network: &Network, part: &Part) -> Basis {
        let mut columns = vec![Position::Lower; network.arcs()];
        let Some(basis) = &part.basis else {
            return Basis { rows: vec![Position::Basic; network.nodes()], columns };
        };
        part.ends
            .iter()
            .zip(&basis.columns)
            .for_each(|(&ends, &position)| columns[self.arc(ends)] = position);
        Basis { rows: self.by_node(&basis.rows), columns }
    }
}
