//! Repair: failing tests, fault localisation, the similar-term grammar, and the ranking of edits.
//!
//! A repair is a search like any other, whose problems have a *guide*: the code that stands there now.
//! The rules here narrow the guide down to a suspect, and then look for code that is like it.

mod distance;
mod failures;
mod focus;
mod patterns;
mod rank;
mod rules;
mod runs;
mod similar;
mod variations;

pub use failures::{Evidence, Symptom};
pub use rank::{Rank, Ranker, specifiers};
pub use variations::small_edits;

use margay_ir::{Expr, FunId, Path, Problem, Program};
use margay_search::Goal;

/// The problem of replacing the body of `id`; `None` if it has none.
pub fn problem(program: &Program, id: FunId) -> Option<Problem> {
    let function = &program[id];
    let mut fresh = program.fresh.clone();
    let output = fresh.var("x", function.result.clone());

    let mut path = Path::default();
    path.assume(&function.precondition());
    let spec = function.post.as_ref().map_or(Expr::boolean(true), |post| post.of(&output.expr()));

    let mut problem = Problem::new(function.params.clone(), path, vec![output], spec, fresh);
    problem.scope = focus::visible(problem.variables());
    problem.guide = Some(function.body.clone()?);
    Some(problem)
}

/// A search for this goal gives one solution, whose term is the new body.
pub fn goal(problem: Problem) -> Goal {
    Goal::new(vec![problem], |solutions| focus::term_or_hole(&solutions[0]))
}
