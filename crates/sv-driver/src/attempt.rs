//! One try at a checked verdict: walk, check, and mend a near miss.

use sv_model::{Basis, Engine};
use sv_walk::Pilot;
use tracing::info;

use crate::Navigator;
use crate::judge::{Checked, Failure, Judge};
use crate::route::Route;

/// Mending starts from the rejected basis, on the untouched numbers, with tight tolerances.
const MEND: Route<'static> = Route::Sparse { presolve: false, scale: false, careful: true };

/// How a try, or a whole search, ended.
pub(crate) struct Outcome {
    pub(crate) found: Result<Checked, Failure>,
    /// The engine that ran last.
    pub(crate) engine: Engine,
    /// Whether the paper's bound on expected pivots covers the route.
    pub(crate) guaranteed: bool,
}

/// Runs `route` and checks its answer. A rejected optimum is factored afresh from its basis, and
/// where the sparse engine `may_pivot`, it walks on from there. It never does once the tree has
/// handed over, for no allowance would bound its pivots.
pub(crate) fn attempt(
    judge: &Judge<'_>,
    route: Route<'_>,
    start: Option<&Basis>,
    may_pivot: bool,
    navigator: &mut Navigator,
) -> Result<Checked, Failure> {
    info!(engine = %route.engine(), warm = start.is_some(), "walking");
    let had_allowance = navigator.budget().allowance().is_some();
    let failure = match judge.check(route.run(judge.lp(), start, navigator)?) {
        Ok(checked) => return Ok(checked),
        Err(failure) => failure,
    };
    let Some(basis) = failure.basis() else { return Err(failure) };
    let may_pivot = may_pivot && had_allowance == navigator.budget().allowance().is_some();
    let pilot = if may_pivot { navigator } else { &mut Navigator::standing_still() };
    let mended = MEND.run(judge.lp(), Some(basis), pilot).map_err(Failure::from);
    match mended.and_then(|verdict| judge.check(verdict)) {
        Err(Failure::Numerical { .. }) => judge.tolerate(failure),
        Err(Failure::Stopped(_)) if !may_pivot => judge.tolerate(failure),
        settled => settled,
    }
}
