//! Seeded cuts in every form, against the ordinary tree and the checker.

use std::borrow::Cow::Owned;

use rand::{Rng as _, SeedableRng, seq::SliceRandom};
use sv_model::{Basis, Bounds, ModelError, Network, Position, Verdict};
use sv_walk::{Budget, Pilot, Reaiming, Rng, Stop};

use super::{MaxFlowError, Reached, max_flow, solve_network, walk_forest};
use crate::fast;

const INF: f64 = f64::INFINITY;

#[derive(Debug, Clone)]
struct Draft {
    /// The ends, cost and bounds of each arc.
    arcs: Vec<([u32; 2], f64, (f64, f64))>,
    balances: Vec<(f64, f64)>,
}

impl Draft {
    fn network(&self) -> Network<'static> {
        let ends = self.arcs.iter().map(|arc| arc.0).collect();
        let costs = self.arcs.iter().map(|arc| arc.1).collect();
        let bounds: Bounds = self.arcs.iter().map(|arc| arc.2).collect();
        Network::new(
            Owned(ends),
            Owned(costs),
            Owned(bounds),
            Owned(self.balances.iter().copied().collect()),
        )
        .unwrap()
    }
}

fn pilot() -> Reaiming {
    Reaiming::new(0, Budget::unlimited())
}

/// Draws one kind of number: small, large, decimal, float, or floats of any size.
fn amounts(rng: &mut Rng) -> fn(&mut Rng) -> f64 {
    let kinds: [fn(&mut Rng) -> f64; 6] = [
        |rng| rng.random_range(0..=2).into(),
        |rng| rng.random_range(0..=50).into(),
        |rng| rng.random_range(0..1_u64 << 50) as f64,
        |rng| f64::from(rng.random_range(0..=500)) / 100.0,
        |rng| rng.random(),
        |rng| (-200.0 * rng.random::<f64>().powi(8)).exp(),
    ];
    kinds[rng.random_range(0..kinds.len())]
}

/// Costless arcs among `nodes`, with loops, parallel arcs and reverse arcs. Node 0 is the source
/// and node 1 the sink, and in some graphs they have many arcs.
fn graph(rng: &mut Rng, nodes: u32) -> Draft {
    let mut pick = |choices: &[f64]| choices[rng.random_range(0..choices.len())];
    let (open, paired, terminal) = (pick(&[0.0, 0.0, 0.2]), pick(&[0.0, 0.7]), pick(&[0.0, 0.2]));
    let (amount, reach) = (amounts(rng), rng.random_range(2..=nodes));
    let mut arcs = Vec::new();
    for _ in 0..rng.random_range(0..5 * nodes) {
        let near = rng.random_range(0..nodes);
        let tail = if rng.random_bool(terminal) { 0 } else { near };
        let head =
            if rng.random_bool(terminal) { 1 } else { (near + rng.random_range(0..reach)) % nodes };
        for ends in
            [[tail, head], [head, tail]].into_iter().take(1 + usize::from(rng.random_bool(paired)))
        {
            arcs.push((ends, 0.0, (0.0, if rng.random_bool(open) { INF } else { amount(rng) })));
        }
    }
    if rng.random_bool(0.3) {
        arcs.shuffle(rng);
    }
    Draft { arcs, balances: vec![(0.0, 0.0); nodes as usize] }
}

/// A maximum flow in one of the ways that people write it.
fn flow(rng: &mut Rng, nodes: u32) -> Draft {
    let (mut draft, gain, ground) =
        (graph(rng, nodes), [-1.0, -0.3][rng.random_range(0..2)], nodes);
    let end = rng.random_range(0..2);
    match rng.random_range(0..6) {
        0 | 1 => draft.arcs.push(([1, 0], gain, (0.0, INF))),
        2 => draft.arcs.push(([1, 0], gain, (0.0, [3.0, 100.0, 1e30][rng.random_range(0..3)]))),
        3 => {
            draft.arcs.push(([ground, 0], if end == 0 { gain } else { 0.0 }, (0.0, INF)));
            draft.arcs.push(([1, ground], if end == 1 { gain } else { 0.0 }, (0.0, INF)));
        }
        form => {
            draft.arcs.retain(|arc| arc.0[1] != 0 && arc.0[0] != 1 && arc.0 != [0, 1]);
            draft.arcs.extend([([0, 2], 0.0, (0.0, 1.0)), ([0, 3], 0.0, (0.0, 1.0))]);
            draft.arcs.extend([([2, 1], 0.0, (0.0, 1.0)), ([3, 1], 0.0, (0.0, 1.0))]);
            draft
                .arcs
                .iter_mut()
                .filter(|arc| arc.0[end] == end as u32)
                .for_each(|arc| arc.1 = gain);
            if form == 4 {
                draft.balances[..2].copy_from_slice(&[(0.0, INF), (-INF, 0.0)]);
            } else {
                let ends = draft.arcs.iter_mut().flat_map(|arc| &mut arc.0);
                ends.filter(|end| **end < 2).for_each(|end| *end = ground);
            }
        }
    }
    draft
}

/// The dual of a closure in variables from 0 to 1, of which some may be complemented or tied.
fn closure(rng: &mut Rng, nodes: u32) -> Draft {
    let (amount, share) = (amounts(rng), [0.0, 0.5, 1.0][rng.random_range(0..3)]);
    let complemented: Vec<bool> = (0..nodes).map(|_| rng.random_bool(share)).collect();
    let mut draft = Draft { arcs: Vec::new(), balances: Vec::new() };
    for (node, &is_complemented) in (0..).zip(&complemented) {
        let weight = amount(rng) * if rng.random() { 1.0 } else { -1.0 };
        draft.arcs.push((
            if is_complemented { [nodes, node] } else { [node, nodes] },
            1.0,
            (weight, INF),
        ));
        draft.balances.push(if is_complemented { (-INF, 0.0) } else { (0.0, INF) });
    }
    for _ in 0..rng.random_range(0..3 * nodes) {
        let ends = [rng.random_range(0..nodes), rng.random_range(0..nodes)];
        let cost =
            f64::from(complemented[ends[1] as usize]) - f64::from(complemented[ends[0] as usize]);
        draft.arcs.push((ends, cost, (if rng.random_bool(0.05) { -INF } else { 0.0 }, INF)));
    }
    draft
}

/// A largest b-matching, with a row for each node and a gain on each arc.
fn matching(rng: &mut Rng, nodes: u32) -> Draft {
    let (left, open, degree) = (nodes / 2, rng.random(), rng.random_range(1..=2));
    let capacity = [1.0, 1.0, 2.0, INF][rng.random_range(0..4)];
    let balance = |node| {
        let (least, most) =
            (if open { -INF } else { 0.0 }, f64::from(rng.random_range(1..=degree)));
        if node < left { (least, most) } else { (-most, -least) }
    };
    let balances = (0..nodes).map(balance).collect();
    let arc =
        |_| ([rng.random_range(0..left), rng.random_range(left..nodes)], -1.0, (0.0, capacity));
    Draft { arcs: (0..2 * nodes).map(arc).collect(), balances }
}

/// Any network whose costs are 0 or ±1. Few are cuts.
fn anything(rng: &mut Rng, _: u32) -> Draft {
    let nodes = rng.random_range(1..5);
    let bounds = |rng: &mut Rng| {
        let mut pick = |choices: &[f64]| choices[rng.random_range(0..choices.len())];
        (pick(&[0.0, 0.0, 0.0, 0.0, -1.0, 1.0, -INF]), pick(&[0.0, 1.0, 2.0, 3.0, INF, INF]))
    };
    let balances =
        (0..nodes).map(|_| if rng.random() { (0.0, 0.0) } else { bounds(rng) }).collect();
    let count = rng.random_range(1..8);
    let arc = |_| {
        let ends = [rng.random_range(0..=nodes), rng.random_range(0..=nodes)];
        (ends, [0.0, 0.0, 0.0, -1.0, 1.0][rng.random_range(0..5)], bounds(rng))
    };
    Draft { arcs: (0..count).map(arc).collect(), balances }
}

#[track_caller]
fn assert_spans(network: &Network, basis: &Basis) {
    let rows = (0..network.ground()).map(|node| [network.ground(), node]);
    let variables =
        network.ends().iter().copied().chain(rows).zip(basis.columns.iter().chain(&basis.rows));
    let mut sets: Vec<u32> = (0..=network.ground()).collect();
    for (ends, _) in variables.filter(|own| *own.1 == Position::Basic) {
        let [first, second] = ends.map(|end| sets[end as usize]);
        assert_ne!(first, second, "a cycle in {basis:?} for {network:?}");
        sets.iter_mut().filter(|set| **set == first).for_each(|set| *set = second);
    }
    assert!(sets.iter().all(|&set| set == sets[0]), "{basis:?} does not span {network:?}");
}

/// Whether the network is taken for a cut, or else unbounded. A verdict must be proved, and an
/// optimum must be the ordinary tree's, with a basis that gives its flows and duals.
fn is_solved_rightly(draft: &Draft) -> bool {
    let network = draft.network();
    let Some(verdict) = solve_network(&network, &mut pilot()).unwrap() else {
        return matches!(fast::solve(&network, None, &mut pilot()), Ok(Verdict::Unbounded(_)));
    };
    let lp = network.to_lp().unwrap();
    let proof = sv_certify::check(&lp, &verdict)
        .unwrap_or_else(|why| panic!("{why}: {verdict:?} for {draft:?}"));
    let Verdict::Optimal(best) = verdict else { return true };
    let ordinary = fast::solve(&network, Some(&Basis::default()), &mut pilot()).unwrap();
    let other = sv_certify::check(&lp, &ordinary).unwrap();
    let (objective, expected) = (proof.objective.unwrap(), other.objective.unwrap());
    assert!((objective - expected).abs() <= 1e-12 * (1.0 + expected.abs()), "{draft:?}");
    assert!(
        other.exact.is_none() || proof.exact.is_none() || proof.exact == other.exact,
        "{draft:?}"
    );
    let basis = best.basis.as_ref().unwrap();
    assert_spans(&network, basis);
    let is_on = |value: f64, bound: f64| (value - bound).abs() < 1e-25;
    let potential = |node: u32| best.duals.get(node as usize).copied().unwrap_or(0.0);
    for ((&([tail, head], cost, (lower, upper)), &position), &value) in
        draft.arcs.iter().zip(&basis.columns).zip(&best.values)
    {
        assert_eq!(position, position.within(lower, upper), "{draft:?}");
        assert!(lower <= value && value <= upper, "{draft:?}");
        match position {
            Position::Lower => assert!(is_on(value, lower), "{draft:?}"),
            Position::Upper => assert!(is_on(value, upper), "{draft:?}"),
            Position::Zero => assert_eq!(value, 0.0),
            Position::Basic => assert_eq!(cost, potential(tail) - potential(head), "{draft:?}"),
        }
    }
    for ((&position, &dual), &(lower, upper)) in
        basis.rows.iter().zip(&best.duals).zip(&draft.balances)
    {
        assert_eq!(position, position.within(lower, upper), "{draft:?}");
        assert!(
            dual == 0.0 || position == if dual > 0.0 { Position::Lower } else { Position::Upper },
            "{draft:?}"
        );
    }
    true
}

/// How many of `count` networks of a family are bounded and not taken for cuts.
fn refusals(family: fn(&mut Rng, u32) -> Draft, count: u64) -> usize {
    let draft = |seed| {
        let mut rng = Rng::seed_from_u64(seed);
        let nodes = rng.random_range(4..if seed % 20 == 0 { 400 } else { 25 });
        family(&mut rng, nodes)
    };
    (0..count).filter(|&seed| !is_solved_rightly(&draft(seed))).count()
}

#[test]
fn maximum_flows_are_solved_however_they_are_written() {
    assert_eq!(refusals(flow, 2500), 0);
}

#[test]
fn closures_are_solved() {
    assert_eq!(refusals(closure, 1000), 0);
}

#[test]
fn matchings_are_solved() {
    assert_eq!(refusals(matching, 600), 0);
}

#[test]
fn the_greedy_start_leaves_few_mergers_in_a_sparse_matching() {
    let rng = &mut Rng::seed_from_u64(0);
    let mut draft = matching(rng, 4000);
    // Below e arcs a node, there is nearly always a node with one partner.
    draft.arcs.truncate(4000);
    for (node, limits) in draft.balances.iter_mut().enumerate() {
        *limits = if node < 2000 { (0.0, 1.0) } else { (-1.0, 0.0) };
    }
    assert!(is_solved_rightly(&draft));
    let mut pilot = pilot();
    solve_network(&draft.network(), &mut pilot).unwrap();
    assert!(pilot.budget().pivots() < 100, "{}", pilot.budget().pivots());
}

#[test]
fn whole_numbers_need_no_help_from_the_spanning_tree() {
    for seed in 0..1500 {
        let mut draft =
            [flow, closure, matching][seed as usize % 3](&mut Rng::seed_from_u64(seed), 60);
        let whole =
            |bound: f64| if bound.is_finite() { (bound * 9.0).round() % 1e9 } else { bound };
        for (_, _, (lower, upper)) in &mut draft.arcs {
            // A flow without infinite capacities is bounded.
            let most = if seed % 3 == 0 { upper.min(1e6) } else { *upper };
            (*lower, *upper) = (whole(*lower), whole(most));
        }
        let reached = walk_forest(&draft.network(), &mut pilot());
        assert!(matches!(reached, Ok(Some(Reached::Optimum(_)))), "{draft:?}");
    }
}

#[test]
fn splits_are_charged_to_the_allowance() {
    let network = path(&mut Rng::seed_from_u64(0), (1..20).rev().map(f64::from)).network();
    let mut pilot = pilot();
    pilot.budget().set_allowance(Some(1000));
    solve_network(&network, &mut pilot).unwrap();
    assert!(pilot.budget().allowance() < Some(1000 - pilot.budget().pivots() - 15));
}

#[test]
fn other_networks_are_refused_or_solved_rightly() {
    assert!((1000..19_000).contains(&refusals(anything, 20_000)));
}

/// Arcs between all neighbours in a row of nodes, in a random order and under random names.
fn path(rng: &mut Rng, capacities: impl Iterator<Item = f64>) -> Draft {
    let capacities: Vec<f64> = capacities.collect();
    let mut names: Vec<u32> = (0..=capacities.len() as u32).collect();
    names.shuffle(rng);
    let mut arcs: Vec<_> = names
        .windows(2)
        .zip(capacities)
        .map(|(ends, most)| ([ends[0], ends[1]], 0.0, (0.0, most)))
        .collect();
    arcs.push(([names[names.len() - 1], names[0]], -1.0, (0.0, INF)));
    arcs.shuffle(rng);
    Draft { arcs, balances: vec![(0.0, 0.0); names.len()] }
}

#[test]
fn a_path_takes_linear_work() {
    let profiles: [fn(u32) -> u32; 4] =
        [|at| 1 + at, |at| 9000 - at, |_| 7, |at| 1 + at * at % 977];
    for profile in profiles {
        let network =
            path(&mut Rng::seed_from_u64(0), (0..5000).map(profile).map(f64::from)).network();
        let mut pilot = pilot();
        pilot.budget().set_allowance(Some(4 * 5000));
        assert!(matches!(solve_network(&network, &mut pilot), Ok(Some(Verdict::Optimal(_)))));
    }
}

#[test]
fn a_stop_leaves_a_basis_to_go_on_from() {
    let mut stops = 0;
    for seed in 0..600 {
        let mut rng = Rng::seed_from_u64(seed);
        let network = [flow, closure, matching][seed as usize % 3](&mut rng, 30).network();
        let limit = rng.random_range(0..30);
        let mut limited = Reaiming::new(0, Budget::unlimited().with_pivot_limit(limit));
        let Err(stop) = solve_network(&network, &mut limited) else { continue };
        assert_eq!((stop, limited.budget().pivots()), (Stop::PivotLimit, limit));
        let basis = limited.budget().take_basis().unwrap();
        assert_spans(&network, &basis);
        let verdict = fast::solve(&network, Some(&basis), &mut pilot()).unwrap();
        sv_certify::check(&network.to_lp().unwrap(), &verdict).unwrap();
        stops += 1;
    }
    assert!(stops > 100);
}

#[test]
fn a_spent_allowance_is_passed_up_and_the_published_algorithm_finishes() {
    let network = path(&mut Rng::seed_from_u64(0), (1..20).rev().map(f64::from)).network();
    let short = || {
        let mut pilot = pilot();
        pilot.budget().set_allowance(Some(5));
        pilot
    };
    assert_eq!(solve_network(&network, &mut short()), Err(Stop::Allowance));
    let verdict = crate::solve(&network, None, &mut short()).unwrap();
    assert_eq!(
        sv_certify::check(&network.to_lp().unwrap(), &verdict).unwrap().objective,
        Some(-1.0)
    );
}

#[test]
fn arrays_give_the_cheapest_of_all_cuts() {
    for seed in 0..1000 {
        let arcs = graph(&mut Rng::seed_from_u64(seed), 7).arcs;
        let [tails, heads] =
            [0, 1].map(|end| arcs.iter().map(|arc| arc.0[end]).collect::<Vec<_>>());
        let capacities: Vec<f64> = arcs.iter().map(|arc| arc.2.1).collect();
        let capacity = |inside: &dyn Fn(u32) -> bool| {
            arcs.iter()
                .filter(|arc| inside(arc.0[0]) && !inside(arc.0[1]))
                .map(|arc| arc.2.1)
                .sum::<f64>()
        };
        let least =
            (0..32).map(|set| capacity(&|node| (4 * set + 1) >> node & 1 == 1)).fold(INF, f64::min);
        match max_flow(7, &tails, &heads, &capacities, [0, 1], &mut pilot()) {
            Ok(best) => {
                assert_eq!(best.flows.len(), arcs.len());
                for found in [best.value, capacity(&|node| best.source_side[node as usize])] {
                    assert!(
                        (found - least).abs() <= 1e-14 * least,
                        "{found} for {least}: {arcs:?}"
                    );
                }
            }
            Err(error) => assert_eq!((error, least), (MaxFlowError::Unbounded, INF), "{arcs:?}"),
        }
    }
}

#[test]
fn a_tiny_capacity_is_dropped_only_where_the_value_cannot_show_it() {
    let flows = |large: f64| {
        let (tails, heads, capacities) =
            ([0, 0, 2, 3], [1, 2, 1, 2], [large, 1e-200, 1.0 / 3.0, 1.0]);
        max_flow(4, &tails, &heads, &capacities, [0, 1], &mut pilot()).unwrap().flows
    };
    assert_eq!(flows(0.5), [0.5, 0.0, 0.0, 0.0]);
    assert_eq!(flows(0.0), [0.0, 1e-200, 1e-200, 0.0]);
}

#[test]
fn bad_arrays_are_named() {
    let refusal = |heads: &[u32], capacity, terminals| {
        max_flow(2, &[0], heads, &[capacity], terminals, &mut pilot()).unwrap_err()
    };
    let beyond = MaxFlowError::Data(ModelError::OutOfRange { what: "node", index: 2 });
    assert_eq!(refusal(&[2], 1.0, [0, 1]), beyond);
    assert_eq!(refusal(&[1], 1.0, [0, 2]), beyond);
    assert_eq!(refusal(&[1], 1.0, [1, 1]), MaxFlowError::SameTerminals);
    assert_eq!(refusal(&[1], -1.0, [0, 1]), MaxFlowError::NegativeCapacity(0));
    assert!(matches!(refusal(&[], 1.0, [0, 1]), MaxFlowError::Data(ModelError::Length { .. })));
    assert!(matches!(refusal(&[1], f64::NAN, [0, 1]), MaxFlowError::Data(_)));
}
