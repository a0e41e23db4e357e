//! The entry points: from a model to its checked solution.

use rayon::prelude::*;
use sv_model::{Method, Model, Solution};
use sv_walk::Pilot;
use tracing::info;

use crate::attempt::Outcome;
use crate::judge::Judge;
use crate::resolve::Kept;
use crate::search::search_forgivingly;
use crate::{Navigator, Options, SolveError, answer, branch};

/// Solves a model. A verdict is reported only once it has passed the check against `model` itself.
pub fn solve(model: &Model, options: &Options) -> Result<Solution, SolveError> {
    solve_with(model, options, None)
}

/// Solves each model as [`solve`] would, several at a time. Each has the limits to itself.
///
/// With no thread count in the options, a caller that is inside a rayon pool lends that pool.
pub fn solve_batch(models: &[Model], options: &Options) -> Vec<Result<Solution, SolveError>> {
    let threads = options.thread_count().min(models.len());
    let alone = Options { threads: Some(1), ..options.clone() };
    let side_by_side = || models.par_iter().map(|model| solve(model, &alone)).collect();
    if options.threads.is_none() && rayon::current_thread_index().is_some() {
        return side_by_side();
    }
    match (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build()) {
        Some(Ok(pool)) => pool.install(side_by_side),
        _ => models.iter().map(|model| solve(model, options)).collect(),
    }
}

/// As [`solve`], with a first try on the engine that a [`Solver`](crate::Solver) has `kept`.
pub(crate) fn solve_with(
    model: &Model,
    options: &Options,
    kept: Option<&mut Kept>,
) -> Result<Solution, SolveError> {
    let lp = model.lp();
    let mut navigator = Navigator::with_budget(options, options.budget_on(options.threads_for(lp)));
    check_options(model, options)?;
    info!(rows = lp.rows(), columns = lp.columns(), nonzeros = lp.matrix().nonzeros(), "solving");
    let mut judge = Judge::new(lp, options);
    let resolved = kept.and_then(|kept| {
        kept.engine.take_if(|_| options.exact || options.method == Method::Paper);
        let suits = !options.exact && options.method == Method::Auto;
        suits.then(|| kept.attempt(&judge, options, &mut navigator))?
    });
    let Outcome { found, engine, guaranteed } = match resolved {
        Some(outcome) => outcome,
        None => search_forgivingly(&mut judge, options, &mut navigator)?,
    };
    let mut solution = match found {
        Ok(checked) => answer::checked(model, checked),
        Err(failure) => answer::failed(lp, failure, navigator.budget().take_basis())?,
    };
    solution.relaxed = options.relax;
    solution.tolerance = options.tolerance.filter(|_| !options.exact);
    if !options.relax {
        answer::require_integers(model, &mut solution);
    }
    solution.stats = navigator.stats();
    (solution.stats.engine, solution.stats.seed) = (engine, options.seed);
    solution.stats.guaranteed = guaranteed;
    if branch::is_wanted(model, options) {
        solution = branch::finish(model, solution, options, &navigator);
    }
    info!(status = %solution.status, pivots = solution.stats.pivots, "done");
    Ok(solution)
}

fn check_options(model: &Model, options: &Options) -> Result<(), SolveError> {
    let numbers = [("tolerance", options.tolerance.unwrap_or(0.0)), ("gap", options.gap)];
    if let Some((name, _)) = numbers.iter().find(|own| !(0.0..f64::INFINITY).contains(&own.1)) {
        return Err(SolveError::OutOfRange(name));
    }
    if options.exact && branch::is_wanted(model, options) {
        return Err(SolveError::ExactBranching);
    }
    let model = (model.lp().rows(), model.lp().columns());
    match options.start.as_ref().map(|start| (start.rows.len(), start.columns.len())) {
        Some(basis) if basis != model => Err(SolveError::BasisSize { basis, model }),
        _ => Ok(()),
    }
}
