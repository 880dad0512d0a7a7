//! Symbolic Term Exploration: finds a term of a grammar that solves a problem.
//!
//! Terms are built bottom-up as vectors of values on a few tests, one term for each vector. Those that
//! meet the specification there face the other tests, the partial solution, and last the solver, whose
//! counterexamples become tests. This crate knows nothing of rules or scheduling.

mod abduction;
mod bank;
mod context;
mod explorer;
mod partial;
mod reach;
mod samples;
mod tree;
mod validate;

pub use abduction::Abducer;
pub use context::{Context, Session, Tuning};
pub use explorer::{Explorer, Reading};
pub use partial::Partial;
pub use reach::Reach;
pub use samples::Samples;
pub use validate::Validity;

use margay_ir::Solution;

/// What one step towards solving a problem gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Progress {
    /// Nothing yet, or the last solution was refuted.
    Pending,
    /// This passes the tests. The next step validates it, and is taken only if the solution is needed.
    Found(Solution),
    /// The solver did not refute this. A further step means that it was turned down all the same.
    Validated {
        solution: Solution,
        is_proved: bool,
    },
    Exhausted,
}
