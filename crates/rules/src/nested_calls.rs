use margay_ir::Problem;
use margay_search::{Application, Context, Rule, register_rule};
use margay_ste::Reading;

use crate::support::{Recursion, explore, extended, handicap_of_recursion};

register_rule! {
    /// Explores terms with recursive calls anywhere in them, on any arguments of which one is smaller.
    ///
    /// That finds calls on the result of a call or of a helper, as in `remove(diff(diff(a, left), right), key)`.
    NestedCalls, name = "nested-calls", phase = Closing, order = 60
}

impl Rule for NestedCalls {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        if problem.path.facts().next().is_none()
            || context.function().flags.tail_recursive
            || problem.has_examples()
        {
            return Vec::new();
        }

        vec![explore(Reading::Modular, 1 + handicap_of_recursion(problem, context), |problem, context| {
            let calls = Recursion::new(problem, context).operators();
            (!calls.is_empty()).then(|| extended(problem, context, |extension| extension.operators = calls))
        })]
    }
}
