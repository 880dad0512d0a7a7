use margay_ir::{Expr, Op, Problem, Var};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::Matching;

register_rule! {
    /// Matches on a variable of an abstract class, with one subproblem for each constructor.
    ///
    /// `l match { case Nil() => ..; case Cons(h, t) => .. }`. Results of recursive calls can be split too.
    AdtSplit, name = "adt-split", phase = Splitting, order = 20
}

impl Rule for AdtSplit {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let split = |var: &Var| {
            Some(Matching::on(var, problem, context.program())?.decompose(cost(problem, var), problem))
        };
        problem.scope.iter().filter_map(split).collect()
    }
}

/// Most functions start by matching on a parameter, and few look deep inside one.
fn cost(problem: &Problem, var: &Var) -> u32 {
    let is_matched = |fact: &Expr| matches!(fact.as_op(), Some((Op::Is(_), _)));
    let is_first = !problem.path.facts().any(is_matched);
    if is_first && !matches!(problem.path.definition(var).and_then(Expr::as_op), Some((Op::Call(..), _))) {
        1
    } else {
        2
    }
}
