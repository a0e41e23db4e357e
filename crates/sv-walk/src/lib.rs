//! The shadow vertex walk, written once over a basis trait.
//!
//! A basis implements [`ShadowBasis`], which gives it the [`walk()`], and [`Polyhedron`], which
//! lets a [`Pilot`] aim its walks. An [`LpEngine`] holds a whole linear program with its basis, and
//! keeps both between solves. Every pivot is paid for from a [`Budget`].
//!
//! ```
//! use sv_walk::{Budget, ShadowBasis, Stop, WalkEnd, walk};
//!
//! /// A polygon's lower hull, given by the number of its edges that are still ahead.
//! struct Hull(u32);
//!
//! impl ShadowBasis for Hull {
//!     type Edge = ();
//!     type Blocker = ();
//!
//!     fn next_shadow_edge(&mut self) -> Option<()> {
//!         (self.0 > 0).then_some(())
//!     }
//!     fn ratio_test(&mut self, _: &()) -> Option<()> {
//!         Some(())
//!     }
//!     fn pivot(&mut self, _: (), _: ()) -> Result<(), Stop> {
//!         self.0 -= 1;
//!         Ok(())
//!     }
//!     fn keep_ray(&mut self, _: ()) {}
//! }
//!
//! let mut budget = Budget::unlimited();
//! assert_eq!(walk(&mut Hull(3), u64::MAX, &mut budget)?, WalkEnd::Optimal);
//! assert_eq!(budget.pivots(), 3);
//! # Ok::<(), Stop>(())
//! ```

mod budget;
mod change;
mod engine;
mod pilot;
mod random;
mod rounds;
mod stop;
mod unit_box;
mod walk;

pub use budget::{Budget, Cancel, Progress, TreeProgress};
pub use change::Change;
pub use engine::{LpEngine, SolveEnd};
pub use pilot::{Phase, Pilot, Polyhedron, Reaiming, Shape, walk_reaimed};
pub use random::{Rng, seeded, unit_draw};
pub use rounds::{Rounds, walk_rounds};
pub use stop::Stop;
pub use unit_box::unit_box;
pub use walk::{ShadowBasis, Walk, WalkEnd, walk};
