//! Satisfiability modulo recursive functions, by unfolding calls over an SMT solver.
//!
//! A [`Query`] describes executions. Every call has a literal that is true only if the execution makes
//! that call *and the call returns*; its contract and its body are asserted under that literal. Any real
//! execution is therefore a model, even of a program that loops or breaks its contracts, and "impossible"
//! means that no execution fails at the obligations asked about. That the execution ends is a separate
//! matter, for the prover.

mod backend;
mod encode;
mod model;
mod query;
mod sorts;
mod terms;
mod theory;

pub use backend::{Launcher, SolverKind};
pub use query::{Budget, CallSite, Obligation, ObligationId, Outcome, Query, Refute, Solver};
pub use theory::{Fact, Theory};

/// Why a query cannot be answered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("the solver cannot express {0}")]
    Inexpressible(&'static str),
    #[error("the formula grew too large")]
    TooLarge,
    #[error("the solver failed: {0}")]
    Backend(String),
}

type Result<T> = std::result::Result<T, Error>;
