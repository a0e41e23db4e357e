//! The ways from a linear program through an engine and back: prepare, walk, lift.

use sv_model::{Basis, Engine, Lp, Optimum, Verdict};
use sv_presolve::{presolve, scale};
use sv_structure::NetworkForm;
use sv_walk::{Pilot, Stop};
use tracing::info;

use crate::paper;

/// A tableau pivot touches every entry, at a tenth or less of the sparse engine's price for one.
/// Above this share of nonzeros the tableau is the faster.
const DENSE_SHARE: f64 = 0.25;

/// An engine, and how the program is prepared for it.
#[derive(Clone, Copy)]
pub(crate) enum Route<'a> {
    /// The spanning tree, on the graph that was recognised.
    Tree(&'a NetworkForm<'a>),
    /// The dense engine, or the published algorithm on its tableau if the pilot follows the paper.
    Tableau { scale: bool },
    /// The sparse LU.
    Sparse { presolve: bool, scale: bool, careful: bool },
}

impl Route<'_> {
    pub(crate) fn engine(self) -> Engine {
        match self {
            Self::Tree(_) => Engine::Network,
            Self::Tableau { .. } => Engine::Tableau,
            Self::Sparse { .. } => Engine::Sparse,
        }
    }

    /// The work that the fast walks get in all, on any route.
    pub(crate) fn allowance(lp: &Lp) -> u64 {
        sv_network::default_allowance(lp.rows(), lp.columns())
    }

    /// An unchecked verdict on `lp`. A start basis refers to `lp`, so it rules presolve out.
    pub(crate) fn run(
        self,
        lp: &Lp,
        start: Option<&Basis>,
        pilot: &mut dyn Pilot,
    ) -> Result<Verdict, Stop> {
        pilot.budget().take_basis();
        match self {
            Self::Tree(form) => form
                .solve_with(start, |network, start| sv_network::solve(network, start, pilot))
                .inspect_err(|_| lift_stopped_basis(pilot, |basis| form.map().lift_basis(basis))),
            Self::Tableau { .. } if pilot.follows_paper() => paper::solve(lp, pilot),
            Self::Tableau { scale } => scaled(lp, scale, |lp| sv_dense::solve(lp, start, pilot)),
            Self::Sparse { presolve, scale, careful } => {
                let mut settings = sv_sparse::Settings::default();
                settings.careful = careful;
                presolved(lp, presolve && start.is_none(), pilot, |lp, pilot| {
                    scaled(lp, scale, |lp| sv_sparse::solve(lp, start, &settings, pilot))
                })
            }
        }
    }
}

fn scaled(
    lp: &Lp,
    wanted: bool,
    solve: impl FnOnce(&Lp) -> Result<Verdict, Stop>,
) -> Result<Verdict, Stop> {
    if !wanted {
        return solve(lp);
    }
    let scaled = scale(lp);
    Ok(scaled.undo(solve(scaled.lp())?))
}

fn presolved(
    lp: &Lp,
    wanted: bool,
    pilot: &mut dyn Pilot,
    solve: impl FnOnce(&Lp, &mut dyn Pilot) -> Result<Verdict, Stop>,
) -> Result<Verdict, Stop> {
    if !wanted {
        return solve(lp, pilot);
    }
    let reduced = presolve(lp);
    let (rows, columns) = (reduced.lp().rows(), reduced.lp().columns());
    info!(rows, columns, "presolved");
    let postsolve_basis = |basis| {
        let stand_in = Optimum::new(vec![0.0; columns], vec![0.0; rows], Some(basis));
        match reduced.undo(lp, Verdict::Optimal(stand_in)) {
            Verdict::Optimal(lifted) => lifted.basis,
            _ => None,
        }
    };
    let verdict = solve(reduced.lp(), pilot);
    Ok(reduced.undo(lp, verdict.inspect_err(|_| lift_stopped_basis(pilot, postsolve_basis))?))
}

/// Restates the basis at which an engine was stopped in the terms of the program one step outside.
fn lift_stopped_basis(pilot: &mut dyn Pilot, lift: impl FnOnce(Basis) -> Option<Basis>) {
    if let Some(basis) = pilot.budget().take_basis().and_then(lift) {
        pilot.budget().record_basis(basis);
    }
}

/// Whether the tableau suits this matrix better than the sparse engine.
pub(crate) fn is_dense(lp: &Lp) -> bool {
    lp.matrix().nonzeros() as f64 > DENSE_SHARE * lp.rows() as f64 * lp.columns() as f64
}

/// The engine that [`Engine::Auto`] tries first, without a start basis: the tree for a network,
/// the tableau for a dense matrix, and the sparse engine for the rest.
pub fn choose_engine(lp: &Lp) -> Engine {
    match sv_structure::recognise(lp) {
        Some(_) => Engine::Network,
        None if is_dense(lp) => Engine::Tableau,
        None => Engine::Sparse,
    }
}
