use margay_ir::Problem;
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{Recursion, suggests_counting, with_bindings};

register_rule! {
    /// Introduce Rec. Calls: names the result of each recursive call on smaller arguments.
    ///
    /// Smaller than a parameter are its parts, and the parts of a helper's result that are smaller in every
    /// test. If the specification is recursive, so is an integer one step closer to zero or to another
    /// parameter. The result is one more variable, known to meet the postcondition: terms can use it, and
    /// splits can take it apart. In `case Cons(h, t) =>` of `f(l)`, this adds `val rest = f(t)`.
    RecursiveCalls, name = "recursive-calls", phase = Normalizing, order = 80
}

impl Rule for RecursiveCalls {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let counts = suggests_counting(problem, context);
        let named = Recursion::new(problem, context).with_named_calls(counts);
        named.map(|(inner, bindings)| with_bindings(0, inner, bindings)).into_iter().collect()
    }
}
