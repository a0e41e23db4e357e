//! The tree against the dense tableau, and against the paper's claims.

use rand::Rng as _;
use sv_core::Inequalities;
use sv_core::ndarray::Array2;
use sv_reduce::{Face, identify_facet};
use sv_walk::{Budget, Rng, Walk, WalkEnd, seeded};

use super::problem::Link;
use super::*;

/// Links of every kind, with supplies and capacities that spread over so many decades.
fn random_problem(decades: u32, rng: &mut Rng) -> Problem {
    sized_problem(rng.random_range(3..10), decades, rng)
}

fn sized_problem(nodes: usize, decades: u32, rng: &mut Rng) -> Problem {
    let amount = |rng: &mut Rng| {
        IBig::from(10).pow(rng.random_range(0..=decades) as usize) * rng.random_range(1..10)
    };
    let mut problem = Problem { supplies: vec![IBig::ZERO; nodes], links: Vec::new() };
    for _ in 0..3 * nodes {
        let tail = rng.random_range(0..nodes);
        let head = (tail + rng.random_range(1..nodes)) % nodes;
        let flow = amount(rng) * rng.random_range(0..2);
        let capacity = rng.random_bool(0.3).then(|| &flow + amount(rng));
        let cost = rng.random_range(if capacity.is_some() { -9 } else { 0 }..20).into();
        problem.supplies[tail] += &flow;
        problem.supplies[head] -= &flow;
        problem.links.push(Link { tail, head, cost, capacity });
    }
    problem
}

fn with_polytope(problem: &Problem, rng: &mut Rng, test: impl FnOnce(Polytope<i128>, &mut Rng)) {
    let origin = vec![IBig::ZERO; problem.nodes()];
    let split = Split::new(problem, &origin).unwrap();
    test(split.polytope(rng), rng);
}

fn length(vector: &[f64]) -> f64 {
    vector.iter().map(|entry| entry * entry).sum::<f64>().sqrt()
}

fn unit(vector: Vec<f64>) -> Vec<f64> {
    vector.iter().map(|entry| entry / length(&vector)).collect()
}

fn sorted(mut rows: Vec<usize>) -> Vec<usize> {
    rows.sort_unstable();
    rows
}

/// A tree, and a dense tableau of the same polytope that is given the tree's c and w.
struct Twins<'a> {
    tree: Reduction<'a, i128>,
    tableau: sv_core::Vertex,
    face: Face,
    /// A, before its rows are given length 1.
    rows: Array2<f64>,
    supplies: Vec<f64>,
}

impl<'a> Twins<'a> {
    /// The ε-parts are too fine for floats, so coarser ones take their place.
    fn new(polytope: &mut Polytope<'a, i128>, rng: &mut Rng) -> Self {
        let unit_cost = polytope.costs.iter().max().unwrap() >> 10;
        for cost in polytope.costs.iter_mut().filter(|cost| **cost > 0) {
            *cost = ((*cost / unit_cost) << 20) + rng.random_range(1..1 << 20);
        }
        let size = (polytope.ends.len(), polytope.dimension());
        let rows = Array2::from_shape_fn(size, |(arc, node)| {
            let [tail, head] = polytope.ends[arc].map(|end| f64::from(end as usize == node));
            tail - head
        });
        let limits = polytope.costs.iter().map(|&cost| cost as f64).collect();
        let system = Inequalities::new(rows.clone(), limits).unwrap();
        let tight: Vec<_> = polytope.first_tree.iter().map(|&arc| arc as usize).collect();
        Self {
            tree: Reduction::new(polytope),
            tableau: sv_core::Vertex::new(&system, &tight, rng).unwrap(),
            face: Face::whole(&system),
            rows,
            supplies: polytope.supplies.iter().map(|supply| supply.to_f64().value()).collect(),
        }
    }

    fn tree_arcs(&self) -> Vec<usize> {
        let tree = self.tree.vertex().tree();
        sorted((0..tree.root()).map(|node| tree.arc(node)).collect())
    }

    /// Aims both at the tree's draws. Returns c, and each free tight row's λ times 2³².
    fn aim(&mut self, phi: f64, rng: &mut Rng) -> (Vec<f64>, Vec<f64>) {
        self.tree.aim_perturbed(phi, rng).unwrap();
        let mut target = sv_core::ndarray::Array1::zeros(self.supplies.len());
        let (mut weights, mut draws) = (Vec::new(), Vec::new());
        for arc in self.tableau.tight() {
            let (row, multipliers) = (self.rows.row(arc), self.tree.vertex().multipliers(arc));
            target.scaled_add(multipliers.target as f64, &row);
            let weight = multipliers.weight as f64 * row.dot(&row).sqrt();
            weights.push(weight);
            draws.extend(Some(weight * self.face.length(arc)).filter(|&draw| draw > 0.0));
        }
        let target = self.face.lift_direction(&unit(self.face.project(&target.to_vec())));
        self.tableau.aim(&target, &weights).unwrap();
        (target, draws)
    }

    /// Walks both a pivot at a time, and returns the number of pivots.
    fn walk_in_step(&mut self) -> u64 {
        let budget = &mut Budget::unlimited();
        loop {
            let end = self.tableau.walk(1, &mut Budget::unlimited()).unwrap();
            assert_eq!(self.tree.walk(1, budget).unwrap(), end, "the walks end apart");
            assert_eq!(self.tree_arcs(), sorted(self.tableau.tight()), "the walks part");
            if end == WalkEnd::Optimal {
                return budget.pivots();
            }
        }
    }

    /// Lets each fix the facet of its own choice.
    fn fix_facets(&mut self, target: &[f64]) {
        let place = identify_facet(&self.tableau, &self.face, target).unwrap();
        let arc = self.tableau.tight()[place];
        self.tableau.fix(place);
        assert!(self.face.fix(arc) && self.tree.fix_facet().unwrap());
        assert!(self.tree.vertex().is_fixed(arc), "the facets differ");
    }

    /// c₀ on the face, unless it vanishes there.
    fn objective(&self) -> Option<Vec<f64>> {
        Some(self.face.project(&self.supplies)).filter(|own| length(own) > 1e-6).map(unit)
    }
}

#[test]
fn the_tree_and_the_tableau_walk_the_same_vertices_and_fix_the_same_facets() {
    let (mut first_pivots, mut later_pivots) = (0, 0);
    for seed in 0..400 {
        let rng = &mut seeded(seed);
        with_polytope(&random_problem(3, rng), rng, |mut polytope, rng| {
            let mut twins = Twins::new(&mut polytope, rng);
            let mut pivots = &mut first_pivots;
            while twins.objective().is_some() {
                // A φ this small keeps the later rounds walking.
                let (target, _) = twins.aim(8.0, rng);
                *pivots += twins.walk_in_step();
                twins.fix_facets(&target);
                pivots = &mut later_pivots;
            }
        });
    }
    assert!(first_pivots > 1000 && later_pivots > 1000, "{first_pivots} {later_pivots}");
}

#[test]
fn c_and_w_are_drawn_in_the_unit_rows_of_the_face() {
    let (mut lambdas, mut noises) = (Vec::new(), Vec::new());
    for seed in 0..100 {
        let rng = &mut seeded(seed);
        with_polytope(&random_problem(4, rng), rng, |mut polytope, rng| {
            let (mut twins, phi) = (Twins::new(&mut polytope, rng), 100.0);
            while let Some(objective) = twins.objective() {
                let (target, draws) = twins.aim(phi, rng);
                lambdas.extend(draws.iter().map(|draw| draw / 2_f64.powi(32)));
                // Scaling c to length 1 has removed the noise along c₀, which is one dimension.
                let drawn = twins.face.project(&target);
                let noise: Vec<_> = drawn.iter().zip(objective).map(|(c, c0)| c - c0).collect();
                if noise.len() > 1 {
                    noises.push((phi * length(&noise)).powi(2) / (noise.len() - 1) as f64);
                }
                twins.walk_in_step();
                twins.fix_facets(&target);
            }
        });
    }
    // A uniform draw from (0, 1] has the mean 1/2, and its square 1/3.
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    assert!(lambdas.iter().all(|&lambda| lambda < 1.000_001));
    assert!((mean(&lambdas) - 0.5).abs() < 0.02, "{}", mean(&lambdas));
    assert!((mean(&noises) - 1.0 / 3.0).abs() < 0.05, "{}", mean(&noises));
}

/// The last vertex lies on every facet that was fixed, so it is enough that it is optimal.
#[test]
fn every_facet_fixed_is_tight_at_the_optimum_with_the_first_phi() {
    let mut astray = 0;
    for seed in 0..600 {
        let rng = &mut seeded(seed);
        let problem = random_problem([0, 15, 60][seed as usize % 3], rng);
        with_polytope(&problem, rng, |polytope, rng| {
            let mut reduction = Reduction::new(&polytope);
            loop {
                reduction.aim_perturbed(phi(polytope.dimension()), rng).unwrap();
                reduction.walk(u64::MAX, &mut Budget::unlimited()).unwrap();
                astray += usize::from(!reduction.is_optimal().unwrap());
                if !reduction.fix_facet().unwrap() {
                    break;
                }
            }
            assert!(reduction.is_optimal().unwrap(), "seed {seed}");
        });
    }
    assert!(astray > 600, "the walks alone must not be what finds the optimum: {astray}");
}

/// With no tie, only the arc of least slack across the cut leaves every slack at zero or above.
#[test]
fn every_vertex_is_feasible_where_the_shortlist_decides() {
    for seed in 0..6 {
        let rng = &mut seeded(seed);
        with_polytope(&sized_problem(300, 2, rng), rng, |polytope, rng| {
            let (mut reduction, budget) = (Reduction::new(&polytope), &mut Budget::unlimited());
            reduction.aim_perturbed(phi(polytope.dimension()), rng).unwrap();
            while reduction.walk(1, budget).unwrap() == WalkEnd::Paused {
                let (tree, potentials) =
                    (reduction.vertex().tree(), reduction.vertex().potentials());
                for (arc, (ends, cost)) in polytope.ends.iter().zip(&polytope.costs).enumerate() {
                    let slack = cost - potentials[ends[0] as usize] + potentials[ends[1] as usize];
                    let is_basic = ends.iter().any(|&end| tree.arc(end as usize) == arc);
                    assert_eq!(slack.signum(), i128::from(!is_basic), "seed {seed}");
                }
            }
            assert!(reduction.is_optimal().unwrap() && budget.pivots() > 500, "seed {seed}");
        });
    }
}
