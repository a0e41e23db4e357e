//! Chooses the first route, hands over to the published algorithm when the allowance is spent, and
//! restarts on other routes until an answer passes the check.

use sv_model::{Basis, Engine, Verdict, join};
use sv_structure::NetworkForm;
use sv_walk::{Cancel, Pilot, Stop};

use crate::attempt::{Outcome, attempt};
use crate::judge::{Checked, Failure, Judge};
use crate::route::{Route, is_dense};
use crate::{Navigator, Options, SolveError, exact, paper};

/// The tableau is a last resort only up to this many entries, where a pivot takes a millisecond.
const RESORT_TABLEAU_ENTRIES: usize = 4_000_000;

/// Spaces the seeds of restarts far from those that users try next: 2⁶⁴ over the golden ratio.
const SEED_STRIDE: u64 = 0x9E37_79B9_7F4A_7C15;

/// Searches in floats, finishes in fractions where that is asked for or needed, and begins again
/// after each conflict that the judge forgives.
pub(crate) fn search_forgivingly(
    judge: &mut Judge<'_>,
    options: &Options,
    navigator: &mut Navigator,
) -> Result<Outcome, SolveError> {
    let mut guaranteed = true;
    loop {
        let search = Search::new(judge, options);
        if options.engine == Engine::Network && !search.has_network() {
            return Err(SolveError::NotANetwork);
        }
        let mut outcome = search.run(navigator);
        drop(search);
        let wants_exact = match &outcome.found {
            Ok(_) => options.exact,
            Err(Failure::Numerical { .. }) => options.exact || exact::is_affordable(judge.lp()),
            Err(_) => false,
        };
        if wants_exact {
            let before = navigator.budget().pivots();
            outcome.found = exact::finish(judge, &outcome.found, options, navigator);
            guaranteed &= navigator.budget().pivots() == before;
        }
        guaranteed &= outcome.guaranteed;
        match &outcome.found {
            Err(Failure::Forgivable(conflict)) => judge.forgive(conflict),
            _ => return Ok(Outcome { guaranteed, ..outcome }),
        }
    }
}

/// The search for a checked floating-point verdict on one program.
pub(crate) struct Search<'a> {
    judge: &'a Judge<'a>,
    options: &'a Options,
    form: Option<NetworkForm<'a>>,
}

impl<'a> Search<'a> {
    /// Looks for a network in the judge's program if the options allow the tree engine.
    pub(crate) fn new(judge: &'a Judge<'a>, options: &'a Options) -> Self {
        let wanted = matches!(options.engine, Engine::Auto | Engine::Network);
        Self { judge, options, form: wanted.then(|| sv_structure::recognise(judge.lp())).flatten() }
    }

    /// Whether a network was found.
    pub(crate) fn has_network(&self) -> bool {
        self.form.is_some()
    }

    pub(crate) fn run(&self, navigator: &mut Navigator) -> Outcome {
        let first = self.first_try(navigator);
        if self.ends_search(&first) { first } else { self.restart(first, navigator) }
    }

    fn allows(&self, engine: Engine) -> bool {
        self.options.engine == Engine::Auto || self.options.engine == engine
    }

    /// The route on which the published algorithm can solve the program, if there is one.
    fn published_route(&self) -> Option<Route<'_>> {
        let fits = || self.allows(Engine::Tableau) && paper::fits(self.judge.lp());
        self.form
            .as_ref()
            .map(Route::Tree)
            .or_else(|| fits().then_some(Route::Tableau { scale: true }))
    }

    fn fast_route(&self) -> Route<'_> {
        let tableau = match self.options.engine {
            Engine::Auto => self.options.start.is_none() && is_dense(self.judge.lp()),
            engine => engine == Engine::Tableau,
        };
        match &self.form {
            Some(form) => Route::Tree(form),
            None if tableau => Route::Tableau { scale: true },
            None => Route::Sparse { presolve: self.options.presolve, scale: true, careful: false },
        }
    }

    /// The fast walks, and the published algorithm if they spend their allowance.
    fn first_try(&self, navigator: &mut Navigator) -> Outcome {
        let (lp, published) = (self.judge.lp(), self.published_route());
        let guaranteed = published.is_some();
        let mut route =
            published.filter(|_| navigator.follows_paper()).unwrap_or(self.fast_route());
        if let Some(crossed) = lp.crossed_bounds() {
            let found = self.judge.check(Verdict::Infeasible(crossed));
            return Outcome { found, engine: route.engine(), guaranteed };
        }
        if guaranteed {
            navigator.allow_fast_walks(Route::allowance(lp));
        }
        let mut found = self.attempt(route, self.options.start.as_ref(), navigator);
        let is_spent = navigator.budget().allowance().is_none_or(|left| left == 0);
        if let Some(published) = published.filter(|_| is_spent && !navigator.follows_paper()) {
            navigator.hand_over();
            // The tree hands over by itself.
            if self.form.is_none() && matches!(found, Err(Failure::Numerical { .. })) {
                route = published;
                found = self.attempt(route, None, navigator);
            }
        }
        Outcome { found, engine: route.engine(), guaranteed }
    }

    fn attempt(
        &self,
        route: Route<'_>,
        start: Option<&Basis>,
        navigator: &mut Navigator,
    ) -> Result<Checked, Failure> {
        // Pivots on the sparse engine after the published algorithm would be outside its bound.
        let is_published = navigator.follows_paper() && route.engine() != Engine::Sparse;
        attempt(self.judge, route, start, self.allows(Engine::Sparse) && !is_published, navigator)
    }

    fn ends_search(&self, outcome: &Outcome) -> bool {
        match outcome.found {
            Err(Failure::Numerical { .. }) => false,
            Err(Failure::Stopped(Stop::TooLarge { .. })) => self.options.engine != Engine::Auto,
            _ => true,
        }
    }

    /// The routes to try after the first has failed, each with a new seed, the most promising first.
    /// If the sparse engine `gave_up`, its factors are not accurate enough, and the tableau leads.
    fn further_routes(&self, gave_up: bool) -> Vec<Route<'_>> {
        let (lp, mut routes) = (self.judge.lp(), Vec::new());
        if self.allows(Engine::Sparse) {
            let careful = |presolve, scale| Route::Sparse { presolve, scale, careful: true };
            let presolve = self.options.presolve;
            routes.extend([careful(false, true), careful(presolve, true), careful(false, false)]);
        } else {
            routes.extend([self.fast_route(); 2]);
        }
        if self.options.engine == Engine::Tableau {
            routes.push(Route::Tableau { scale: false });
        } else if self.allows(Engine::Tableau)
            && lp.rows().saturating_mul(lp.columns()) <= RESORT_TABLEAU_ENTRIES
        {
            routes.insert(if gave_up { 0 } else { routes.len() }, Route::Tableau { scale: true });
        }
        routes
    }

    /// Tries the further routes, and gives the first in their order that ends the search. If none
    /// does, it gives the first failure that has a basis, from which exact arithmetic can go on.
    fn restart(&self, first: Outcome, navigator: &mut Navigator) -> Outcome {
        let has_basis = |own: &Outcome| own.found.as_ref().is_err_and(|own| own.basis().is_some());
        let routes = self.further_routes(first.engine == Engine::Sparse && !has_basis(&first));
        let seeds = (1_u64..)
            .map(|restart| self.options.seed.wrapping_add(restart.wrapping_mul(SEED_STRIDE)));
        let restarts: Vec<_> = routes.into_iter().zip(seeds).collect();
        // Restarts that run side by side could each spend what is left of a pivot limit.
        let abreast = self.options.pivot_limit.is_none() && navigator.budget().threads() > 1;
        let mut failed = Outcome { guaranteed: false, ..first };
        for pair in restarts.chunks(if abreast { 2 } else { 1 }) {
            let origin = navigator.clone();
            for (branch, outcome) in self.race(pair, &origin) {
                navigator.absorb(&origin, &branch);
                if self.ends_search(&outcome) {
                    return outcome;
                }
                if has_basis(&outcome) && !has_basis(&failed) {
                    failed = outcome;
                }
            }
        }
        failed
    }

    /// Runs one restart, or two side by side. If the first ends the search the second is cancelled,
    /// and the caller does not count its work. So answer and counts are those of running them in turn.
    fn race(&self, pair: &[(Route<'_>, u64)], origin: &Navigator) -> Vec<(Navigator, Outcome)> {
        let overtaken = Cancel::new();
        let run = |&(route, seed): &(Route<'_>, u64)| {
            let mut branch = origin.branch(seed, overtaken.clone());
            let found = self.attempt(route, None, &mut branch);
            (branch, Outcome { found, engine: route.engine(), guaranteed: false })
        };
        let lead = || {
            let first = run(&pair[0]);
            if self.ends_search(&first.1) {
                overtaken.cancel();
            }
            first
        };
        let (first, second) = join(pair.len(), lead, || pair.get(1).map(run));
        std::iter::once(first).chain(second).collect()
    }
}
