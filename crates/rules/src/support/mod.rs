//! What several rules need.

mod branches;
mod constants;
mod exploration;
mod matching;
mod names;
mod recursion;
mod shortlist;

pub use branches::{branch, distinct_variables};
pub use constants::Constants;
pub use exploration::{best_reading, effort_after, explore, extended};
pub use matching::Matching;
pub use names::name_for;
pub use recursion::{Recursion, handicap_of_recursion, has_recursive_calls, suggests_counting};
pub use shortlist::shortlist;

use margay_ir::{Expr, Op, Problem, Solution, Type, Var};
use margay_search::{Application, Context};

/// Replaces the first conjunct of the specification for which `rewrite` has an equivalent.
pub fn rewrite_conjunct(problem: &Problem, rewrite: impl Fn(&Expr) -> Option<Expr>) -> Vec<Application> {
    let mut conjuncts = problem.spec.conjuncts();
    let Some((index, equivalent)) =
        conjuncts.iter().enumerate().find_map(|(index, conjunct)| Some((index, rewrite(conjunct)?)))
    else {
        return Vec::new();
    };

    conjuncts[index] = equivalent;
    vec![Application::rewrite(problem.with_spec(Expr::all(conjuncts)))]
}

/// The operator and operands of a tuple or of a case class instance.
pub fn construction(expr: &Expr) -> Option<(&Op, &[Expr])> {
    expr.as_op().filter(|(op, _)| matches!(op, Op::New(_) | Op::Tuple))
}

/// Solves `simpler`, which is `problem` without the output `fixed`, and gives that output `value`.
pub fn fix_output(problem: &Problem, simpler: Problem, fixed: &Var, value: Expr) -> Application {
    let result = Expr::tuple(
        problem
            .outputs
            .iter()
            .map(|output| if output == fixed { value.clone() } else { output.expr() })
            .collect(),
    );
    if simpler.outputs.is_empty() && simpler.spec.is_true() {
        return Application::solved(Solution::total(result));
    }

    let others = simpler.outputs.clone();
    Application::decompose(0, vec![simpler], move |solutions| {
        Solution::new(
            solutions[0].pre.clone(),
            Expr::destructure(&others, solutions[0].term.clone(), result.clone()),
        )
    })
}

/// Solves `inner`, whose path has `bindings` at its end, and puts them in front of its solution.
pub fn with_bindings(cost: u32, inner: Problem, bindings: Vec<(Var, Expr)>) -> Application {
    let ty = inner.output_type();
    Application::decompose(cost, vec![inner], move |solutions| {
        Solution::combine(solutions, &ty, |mut parts, _| Expr::lets(bindings.clone(), parts.remove(0)))
    })
}

/// What a split costs on top of its own cost. Enough splits fit any examples, so each further one is dear.
fn surcharge(problem: &Problem) -> u32 {
    if problem.has_examples() && problem.path.facts().next().is_some() { 2 } else { 0 }
}

/// Whether the problem has values of a type whose methods the library offers.
pub fn uses_library(problem: &Problem, context: &Context) -> bool {
    let program = context.program();
    let receivers: Vec<_> = context
        .session
        .vocabulary
        .library
        .iter()
        .filter_map(|&method| Some(&program[method].params.first()?.ty))
        .collect();
    let is_receiver = |ty: &Type| match ty.class() {
        Some(class) => receivers.iter().any(|receiver| receiver.class() == Some(program.root(class))),
        None => receivers.iter().any(|receiver| receiver.same_head(ty)),
    };
    problem.scope.iter().any(|var| is_receiver(&var.ty))
}

/// Whether a solution already has a variable for the value of `expr`.
pub fn is_named(problem: &Problem, expr: &Expr) -> bool {
    let expanded = problem.path.expand(expr);
    problem.scope.iter().chain(&problem.spare).any(|var| problem.path.expand(&var.expr()) == expanded)
}
