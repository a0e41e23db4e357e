//! What a caller can ask of a solve.

use std::fmt;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use sv_model::{Basis, Engine, Lp, Method};
use sv_walk::{Budget, Cancel, Progress};

/// A program with fewer rows and entries than this gains nothing from a second thread, and may be
/// solved in the time that it takes to count the cores.
const SMALL: usize = 1 << 13;

/// The settings of a solve. Start from [`Options::default`] and assign to the fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// How the walks are aimed.
    pub method: Method,
    /// How the basis is stored.
    pub engine: Engine,
    /// Fixes every random draw. On one machine a seed gives one answer, whatever the thread count.
    pub seed: u64,
    /// The most threads that a solve may use, the caller's included. With `None`, one for each core,
    /// or as many as the rayon pool has if the caller is inside one.
    pub threads: Option<usize>,
    /// Stops the solve after this long.
    pub time_limit: Option<Duration>,
    /// Stops the solve after this many pivots.
    pub pivot_limit: Option<u64>,
    /// Drops the model's integer marks.
    pub relax: bool,
    /// Finishes and proves the answer in rational arithmetic.
    pub exact: bool,
    /// Reduces the model before the sparse engine sees it. On by default.
    pub presolve: bool,
    /// Runs all n rounds of the paper's schedule, even once the vertex is optimal.
    pub all_rounds: bool,
    /// A basis to start from. Only the paper's method on the tableau does not use it.
    pub start: Option<Basis>,
    /// The pivots, bound flips and pricing passes that the fast walks get in all before the published
    /// algorithm takes over. With `None`, 10,000 + 50 s log₂ s, where s = rows + columns.
    pub reaim_allowance: Option<u64>,
    /// Lets each bound and limit be missed by this much × (1 + its size), if the model is infeasible
    /// as written. With `None`, only the rounding of computed numbers is forgiven.
    pub tolerance: Option<f64>,
    /// Solves an integer program by branch and cut.
    pub branch: bool,
    /// The relative gap at which branch and cut calls a solution optimal. 1e-6 by default.
    pub gap: f64,
    /// Stops branch and cut after this many nodes.
    pub node_limit: Option<u64>,
    /// Stops the solve when triggered.
    pub cancel: Cancel,
    /// Called at the first pivot and then up to ten times a second, possibly from another thread.
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Options {
    /// A budget with these limits, whose clock starts now.
    pub fn budget(&self) -> Budget {
        self.budget_on(self.thread_count())
    }

    pub(crate) fn budget_on(&self, threads: usize) -> Budget {
        let budget = Budget::unlimited()
            .with_pivot_limit(self.pivot_limit.unwrap_or(u64::MAX))
            .with_time_limit(self.time_limit.unwrap_or(Duration::MAX))
            .with_threads(threads)
            .with_cancel(self.cancel.clone());
        match &self.progress {
            Some(observer) => budget.with_observer(Arc::clone(observer)),
            None => budget,
        }
    }

    /// The threads that a solve of `lp` may use.
    pub(crate) fn threads_for(&self, lp: &Lp) -> usize {
        let is_plain = (self.method, self.engine) == (Method::Auto, Engine::Auto) && !self.branch;
        let is_small = lp.rows() + lp.matrix().nonzeros() < SMALL;
        if is_plain && is_small { 1 } else { self.thread_count() }
    }

    /// More threads than cores never help, and very many take long to start.
    pub(crate) fn thread_count(&self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let pool = || rayon::current_thread_index().map(|_| rayon::current_num_threads());
        match self.threads.filter(|&threads| threads > 0).or_else(pool) {
            Some(1) => 1,
            asked => asked.unwrap_or(usize::MAX).min(*CORES.get_or_init(cores)),
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            engine: Engine::Auto,
            seed: 0,
            threads: None,
            time_limit: None,
            pivot_limit: None,
            relax: false,
            exact: false,
            presolve: true,
            all_rounds: false,
            start: None,
            reaim_allowance: None,
            tolerance: None,
            branch: false,
            gap: 1e-6,
            node_limit: None,
            cancel: Cancel::new(),
            progress: None,
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Options")
            .field("method", &self.method)
            .field("engine", &self.engine)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
