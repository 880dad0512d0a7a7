//! What rules and explorations work with.

use std::sync::Arc;

use margay_eval::{Evaluator, Oracle, Test};
use margay_grammar::{Attributes, Vocabulary};
use margay_ir::{Cancel, Expr, FunId, Function, Op, Problem, Program};
use margay_solver::{Launcher, Solver};

use crate::{Partial, Reach, Samples};

/// What stays the same during the search for one function.
pub struct Session {
    pub evaluator: Evaluator,
    pub function: FunId,
    pub oracle: Arc<Oracle>,
    pub vocabulary: Vocabulary,
    /// By function: whether a solution may call it.
    pub callable: Vec<bool>,
    pub attributes: Attributes,
    pub solver: Launcher,
    pub tuning: Tuning,
}

/// What an experiment can change about term exploration.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Tuning {
    /// The largest term that is explored.
    pub max_size: u32,
    /// Observational equivalence: whether one term stands for all that have its values on the tests.
    pub merges_equivalent: bool,
    /// Whether the deadliest test comes first, and a few survivors are validated one by one.
    pub uses_heuristics: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { max_size: 13, merges_equivalent: true, uses_heuristics: true }
    }
}

impl Session {
    pub fn new_solver(&self, cancel: &Cancel) -> Solver {
        Solver::new(self.solver.clone(), &self.evaluator, cancel)
    }
}

/// One task's view of the search.
#[non_exhaustive]
pub struct Context<'a> {
    pub session: &'a Session,
    /// Inputs of the function, the most telling first.
    pub tests: &'a Arc<[Arc<Test>]>,
    /// The function's body so far, around the problem at hand.
    pub partial: &'a Partial,
    pub solver: &'a mut Solver,
    pub cancel: &'a Cancel,
    /// New tests, which tasks that start later will have too.
    pub discovered: Vec<Arc<Test>>,
    /// How many terms this task has looked at, for the trace.
    pub terms_tried: u64,
    pub(crate) reach: Arc<Reach>,
}

impl<'a> Context<'a> {
    pub fn new(
        session: &'a Session,
        tests: &'a Arc<[Arc<Test>]>,
        partial: &'a Partial,
        solver: &'a mut Solver,
        cancel: &'a Cancel,
    ) -> Self {
        Self {
            session,
            tests,
            partial,
            solver,
            cancel,
            discovered: Vec::new(),
            terms_tried: 0,
            reach: Arc::default(),
        }
    }

    pub fn program(&self) -> &'a Program {
        self.session.evaluator.program()
    }

    /// Saves work on any problem whose path goes on from that of `reach`. The tests must be those that it was
    /// made with, or those with new ones in front.
    pub fn with_reach(self, reach: Arc<Reach>) -> Self {
        Self { reach, ..self }
    }

    /// Takes the first tests along the path of `problem`, for this task and for later ones.
    pub fn advance_reach(&mut self, problem: &Problem) -> Arc<Reach> {
        self.reach = Arc::new(self.samples(problem).into_reach(problem));
        self.reach.clone()
    }

    /// The tests that reach `problem`.
    pub fn samples(&self, problem: &Problem) -> Samples {
        Samples::new(self, problem)
    }

    /// Whether `expr` could be written out as part of a solution to `problem`.
    pub fn can_write(&self, problem: &Problem, expr: &Expr) -> bool {
        let is_unwritable = |inner: &Expr| match inner.as_op() {
            Some((Op::Call(function, _), _)) => !self.session.callable[function.0 as usize],
            Some((Op::Examples | Op::Assert(_), _)) => true,
            _ => inner.is_hole(),
        };
        problem.can_write(expr) && !expr.exists(is_unwritable)
    }

    /// The function under synthesis.
    pub fn function(&self) -> &'a Function {
        &self.program()[self.session.function]
    }

    /// Whether evaluating `expr` can call the function under synthesis.
    pub fn is_recursive(&self, expr: &Expr) -> bool {
        self.session
            .evaluator
            .call_graph()
            .closure(self.program().callees(expr))
            .contains(&self.session.function)
    }
}
