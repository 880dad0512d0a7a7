use margay_ir::Problem;
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{Recursion, best_reading, explore, extended, handicap_of_recursion};

register_rule! {
    /// Looks for one recursive call as the whole solution, with one smaller argument and any terms for the others.
    ///
    /// That finds accumulators, as in `reverse(t, Cons(h, done))`. It is all the recursion that `@tailCalls` allows.
    TailCall, name = "tail-call", phase = Closing, order = 50
}

impl Rule for TailCall {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        if problem.path.facts().next().is_none() || problem.output_type() != context.function().result {
            return Vec::new();
        }

        let handicap = if context.function().flags.tail_recursive {
            0
        } else {
            3 + handicap_of_recursion(problem, context)
        };
        vec![explore(best_reading(problem, context), handicap, |problem, context| {
            let calls = Recursion::new(problem, context).operators();
            (!calls.is_empty()).then(|| extended(problem, context, |extension| extension.roots = calls))
        })]
    }
}
