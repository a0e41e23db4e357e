//! The choice of start and side, and the race on congested networks.

use rand::Rng as _;
use sv_model::Verdict;
use sv_walk::{Budget, Pilot, Reaiming, Stop, seeded};

use crate::common::{Data, INF, solve, whole};

/// A ring of `width` nodes at each of `length` levels. All the supply goes from the first node to the
/// last, over narrow arcs that skip levels or along a dear path through every node.
fn torus(seed: u64, width: u32, length: u32, supply: f64) -> Data {
    let (rng, nodes, mut data) = (&mut seeded(seed), width * length, Data::default());
    for node in 0..nodes {
        let own = supply * (f64::from(node == 0) - f64::from(node == nodes - 1));
        data.balances.push(own, own);
        for jump in 1..=5 {
            let head = (node + jump * width).min(nodes - 1);
            data.arc([node, head], whole(rng, 1, 9999), 0.0, whole(rng, 1, 4000 >> jump));
        }
        let beside = node / width * width + rng.random_range(0..width);
        data.arc([node, beside], whole(rng, 0, 8), 0.0, whole(rng, 1, 4000));
        data.arc([node, (node + 1).min(nodes - 1)], 5000.0, 0.0, 1e5);
    }
    data
}

/// Gives each node two cheapest arcs. The primal side then starts, and gets into trouble.
fn with_ties(mut data: Data) -> Data {
    for arc in (5..data.ends.len()).step_by(7) {
        data.arc(data.ends[arc], data.costs[arc], 0.0, 100.0);
    }
    data
}

fn pilot(seed: u64, threads: usize, budget: Budget) -> Reaiming {
    Reaiming::new(seed, budget.with_threads(threads))
}

#[test]
fn a_second_thread_changes_neither_the_answer_nor_the_counts() {
    for (seed, (width, length, supply)) in
        (0..).zip([(16, 150, 3e4), (40, 40, 9e4), (30, 50, 9e3), (30, 50, 1e6)])
    {
        let data = with_ties(torus(seed, width, length, supply));
        let [alone, helped] = [1, 2].map(|threads| {
            let mut pilot = pilot(seed, threads, Budget::unlimited());
            (solve(&data, None, &mut pilot), pilot.budget().pivots(), pilot.budget().walks())
        });
        assert_eq!(alone, helped);
        assert_eq!(matches!(alone.0, Verdict::Optimal(_)), supply < 1e6);
        assert!(alone.1 < 12 * u64::from(width * length), "{} pivots", alone.1);
    }
}

#[test]
fn a_race_keeps_to_the_pivot_limit() {
    let data = with_ties(torus(0, 16, 150, 3e4));
    for (threads, limit) in [(1, 9000), (2, 9000), (2, 10)] {
        let mut pilot = pilot(0, threads, Budget::unlimited().with_pivot_limit(limit));
        let stop = sv_network::solve(&data.network(), None, &mut pilot).err();
        assert_eq!(stop, Some(Stop::PivotLimit));
        assert_eq!(pilot.budget().pivots(), limit);
    }
}

#[test]
fn estimated_potentials_leave_few_pivots_on_a_congested_network() {
    for (seed, (width, length)) in (0..).zip([(4, 600), (16, 150), (40, 60)]) {
        let data = torus(seed, width, length, 1500.0 * f64::from(width));
        let mut pilot = pilot(seed, 1, Budget::unlimited());
        assert!(matches!(solve(&data, None, &mut pilot), Verdict::Optimal(_)));
        let pivots = pilot.budget().pivots();
        assert!(pivots < 2 * u64::from(width * length), "{pivots} pivots");
    }
}

#[test]
fn estimated_potentials_leave_few_pivots_for_a_fleet_of_any_size() {
    let (stations, periods) = (30, 100);
    for vehicles in [Some(2.0), Some(20.0), None] {
        let (rng, depot, mut data) = (&mut seeded(0), stations * periods, Data::default());
        for node in 0..depot {
            let supply = vehicles.filter(|_| node < stations).unwrap_or(0.0);
            data.balances.push(supply, supply);
            data.arc([node, depot.min(node + stations)], 1.0, 0.0, INF);
            for is_loaded in [true, true, true, false, false] {
                let trip = rng.random_range(stations..4 * stations);
                let (cost, capacity) = match is_loaded {
                    true => (-whole(rng, 1, 400), whole(rng, 1, 3)),
                    false => (whole(rng, 1, 100), INF),
                };
                data.arc([node, depot.min(node + trip)], cost, 0.0, capacity);
            }
        }
        let total = vehicles.unwrap_or(0.0) * f64::from(stations);
        data.balances.push(-total, -total);
        for station in (0..stations).filter(|_| vehicles.is_none()) {
            data.arc([depot, station], 5000.0, 0.0, INF);
        }
        let mut pilot = pilot(0, 1, Budget::unlimited());
        assert!(matches!(solve(&data, None, &mut pilot), Verdict::Optimal(_)));
        let pivots = pilot.budget().pivots();
        assert!(pivots < 3 * u64::from(depot), "{pivots} pivots for {vehicles:?}");
    }
}

#[test]
fn congested_networks_of_every_kind_get_proved_verdicts() {
    let mut seen = [0; 3];
    for seed in 0..300 {
        let rng = &mut seeded(seed);
        let (width, length) = (rng.random_range(1..5), rng.random_range(20..40));
        let mut data = torus(seed, width, length, [8e3, 3e4, 2e5][seed as usize % 3]);
        let nodes = width * length;
        for _ in 0..rng.random_range(0..8) {
            let (arc, node) = (rng.random_range(0..data.ends.len()), rng.random_range(0..nodes));
            match rng.random_range(0..7) {
                0 => data.bounds.upper[arc] = INF,
                1 => data.bounds.lower[arc] = -INF,
                2 => data.costs[arc] *= -1e6,
                3 => data.balances.upper[node as usize] += 500.0,
                4 => data.arc([node, nodes], 1e5, 0.0, INF),
                5 => data.arc([node, node / 2], whole(rng, -90_000, 9), 0.0, INF),
                _ => data.balances.push(0.0, 0.0),
            }
        }
        if seed % 4 == 0 {
            data = data.map(|cost| cost / 7e9, |flow| flow * 1e9);
        }
        let verdict = solve(&data, None, &mut pilot(seed, 1, Budget::unlimited()));
        seen[match verdict {
            Verdict::Optimal(_) => 0,
            Verdict::Infeasible(_) => 1,
            Verdict::Unbounded(_) => 2,
        }] += 1;
    }
    assert!(seen.iter().all(|&count| count >= 3), "{seen:?}");
}

#[test]
fn the_start_is_optimal_on_a_line_and_for_shortest_paths() {
    let (rng, nodes) = (&mut seeded(0), 3000);
    let (mut line, mut paths) = (Data::default(), Data::default());
    let mut carried = 0.0;
    for node in 0..nodes {
        let onward = if node + 1 < nodes { whole(rng, -9, 9) * 2.0 + 1.0 } else { 0.0 };
        line.balances.push(onward - carried, onward - carried);
        carried = onward;
        let next = (node + 1).min(nodes - 1);
        for (ends, capacity) in [([node, next], 4.0), ([node, next], 50.0), ([next, node], 50.0)] {
            line.arc(ends, whole(rng, 10, 19), 0.0, capacity);
        }
        let supply = if node == 0 { f64::from(nodes - 1) } else { -1.0 };
        paths.balances.push(supply, supply);
        for head in [next, rng.random_range(0..nodes), rng.random_range(0..nodes)] {
            paths.arc([node, head], whole(rng, 1, 999), 0.0, f64::INFINITY);
        }
    }
    for data in [line, paths] {
        let mut pilot = pilot(0, 1, Budget::unlimited());
        assert!(matches!(solve(&data, None, &mut pilot), Verdict::Optimal(_)));
        assert_eq!(pilot.budget().pivots(), 0);
    }
}
