//! Linear programs as users state them, and their answers.
//!
//! A [`Model`] has names, a sense and integer marks. Its numbers are an [`Lp`], which always
//! minimises and is all that an algorithm sees. A [`Network`] is an [`Lp`] whose matrix is a graph.
//! Algorithms answer with a [`Verdict`]; users get it inside a [`Solution`].
//!
//! ```
//! use sv_model::ModelBuilder;
//!
//! let mut plan = ModelBuilder::new();
//! let chairs = plan.column("chairs", 0.0..);
//! let tables = plan.column("tables", 0.0..=5.0);
//! plan.row("wood", (chairs + 4.0 * tables).at_most(32.0));
//! plan.maximize(20.0 * chairs + 90.0 * tables);
//! let model = plan.build()?;
//! assert_eq!(model.lp().costs(), [-20.0, -90.0]);
//! # Ok::<(), sv_model::ModelError>(())
//! ```

mod basis;
mod builder;
pub mod decimal;
mod error;
mod expression;
mod fraction;
mod growing;
mod join;
mod lp;
mod matrix;
mod model;
mod names;
mod network;
pub mod rational;
mod sensitivity;
mod solution;
mod verdict;

pub use basis::{Basis, Position};
pub use builder::ModelBuilder;
pub use error::{ModelError, ParseError};
pub use expression::{Constraint, Expression};
pub use fraction::Rational;
pub use join::join;
pub use lp::{Bounds, Lp};
pub use matrix::Matrix;
pub use model::{Column, Model, Objective, Row, Sense};
pub use names::Names;
pub use network::Network;
pub use sensitivity::{Conflict, Range, Ranges, Side};
pub use solution::{Engine, Method, Shortfall, Solution, Stats, Status};
pub use verdict::{Infeasibility, Optimum, Ray, Verdict};
