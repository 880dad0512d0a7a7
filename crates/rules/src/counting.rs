use margay_ir::Problem;
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{Recursion, suggests_counting, with_bindings};

register_rule! {
    /// Recurs on `n - 1` or `n + 1` although the specification is plain arithmetic.
    ///
    /// That finds an integer square root. It is tried late, since a formula is far better where there is one.
    Counting, name = "counting", phase = Splitting, order = 90
}

impl Rule for Counting {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        const COST: u32 = 7;

        let named = (!suggests_counting(problem, context))
            .then(|| Recursion::new(problem, context).with_named_calls(true));
        named.flatten().map(|(inner, bindings)| with_bindings(COST, inner, bindings)).into_iter().collect()
    }
}
