use margay_ir::{Expr, Op, Problem};
use margay_search::{Application, Context, Rule, register_rule};

use crate::focus::{blame, blame_branches, could_be_to_blame};
use crate::runs::Runs;

register_rule! {
    /// Looks for the fault in the condition of an `if`, and in its branches.
    ///
    /// The condition is a suspect if every failing test could pass were it free to go either way each time.
    /// The branches that failing calls take are suspects too.
    FocusIf, name = "focus-if", phase = Repairing, order = 10
}

impl Rule for FocusIf {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let Some(guide) = &problem.guide else { return Vec::new() };
        let Some((Op::If, [condition, branches @ ..])) = Expr::as_op(guide) else { return Vec::new() };

        let mut runs = Runs::new(context, guide);
        let mut suspects = blame_branches(context, &mut runs, problem, guide, branches);
        if could_be_to_blame(&mut runs, problem, guide, condition) {
            suspects.insert(0, blame(0, problem, guide, vec![condition.clone()]));
        }
        suspects
    }
}
