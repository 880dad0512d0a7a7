//! What the prover can say of a function.

use std::sync::Arc;

use margay_eval::{Failure, Value};
use margay_ir::{Check, Expr, FunId, Span, Unsupported};
use margay_solver::Fact;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    Proved(Proved),
    /// The function's own part is proved, but not that of these functions, which it calls.
    Assuming(Vec<FunId>, Explanation),
    Refuted(Counterexample),
    Open(Gap),
    Unsupported(Unsupported),
}

/// Within its precondition, the function returns, fails no check, and meets its postcondition.
#[derive(Clone, Debug)]
pub struct Proved(pub(crate) Explanation);

impl Proved {
    pub fn explanation(&self) -> &Explanation {
        &self.0
    }
}

/// What a proof used, beyond unfolding and contracts.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Explanation {
    /// For a recursive function, the quantities that cannot all go down for ever.
    pub measures: Vec<Expr>,
    /// The parameters or the call that an induction followed.
    pub induction: Option<Expr>,
    /// A call that was replaced by a variable, to prove something more general.
    pub generalised: Option<Expr>,
    /// Discovered and proved on the way.
    pub lemmas: Vec<Arc<Fact>>,
    /// What the inductive prover showed: its lemmas, and then the checks that needed them.
    pub arguments: Vec<crate::Argument>,
}

/// Arguments within the precondition on which the evaluator saw the function fail.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    pub args: Vec<Value>,
    /// If the call returns a function: the arguments on which that fails.
    pub applied: Vec<Value>,
    pub failure: Failure,
    /// Whether it fails only if a `choose` or an `@extern` function gives another value than the simplest.
    pub takes_choices: bool,
}

/// What is neither proved nor refuted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Gap {
    Obligation(Check, Span),
    /// No measure was found that decreases at this call.
    Termination(Span),
    /// The function uses a class that holds a function of itself, which can loop without any recursion.
    SelfApplication(Span),
    /// An override has a `require` that the method does not state.
    UnstatedRequire,
    Hole(Span),
    Solver(margay_solver::Error),
    Cancelled,
}

impl From<margay_solver::Error> for Gap {
    fn from(error: margay_solver::Error) -> Self {
        Gap::Solver(error)
    }
}
