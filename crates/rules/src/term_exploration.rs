use margay_ir::Problem;
use margay_search::{Application, Context, Rule, register_rule};
use margay_ste::Reading;

use crate::support::{explore, extended, has_recursive_calls};

register_rule! {
    /// Symbolic Term Exploration: looks for a term of the grammar, smallest first.
    ///
    /// Recursive calls are read in two ways. One exploration knows them by the postcondition alone, and
    /// finds what can be proved by induction. When only this problem is still open, another runs the
    /// partial solution; it gets less effort unless the specification has examples.
    TermExploration, name = "term-exploration", phase = Closing, order = 40
}

impl Rule for TermExploration {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let usual = |problem: &Problem, context: &mut Context| Some(extended(problem, context, |_| {}));
        let mut applications = vec![explore(Reading::Modular, 0, usual)];

        if (has_recursive_calls(problem, context) || context.is_recursive(&problem.spec))
            && context.partial.is_last()
        {
            applications.push(explore(Reading::Concrete, if problem.has_examples() { 0 } else { 7 }, usual));
        }
        applications
    }
}
