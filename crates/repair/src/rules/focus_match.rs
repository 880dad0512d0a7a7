use margay_ir::{Expr, Kind, Problem};
use margay_search::{Application, Context, Rule, register_rule};

use crate::focus::{blame, blame_branches, could_be_to_blame};
use crate::runs::Runs;

register_rule! {
    /// Looks for the fault in the cases of a `match`, in their guards, and in what is matched.
    ///
    /// A case is a suspect if failing calls take it, and a guard if every failing test could pass were it
    /// free to go either way each time.
    FocusMatch, name = "focus-match", phase = Repairing, order = 20
}

impl Rule for FocusMatch {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let Some(guide) = &problem.guide else { return Vec::new() };
        let Kind::Match(scrutinee, cases) = guide.kind() else { return Vec::new() };

        let mut runs = Runs::new(context, guide);
        let bodies: Vec<Expr> = cases.iter().map(|case| case.body.clone()).collect();
        let mut suspects = blame_branches(context, &mut runs, problem, guide, &bodies);

        let guards = cases
            .iter()
            .flat_map(|case| &case.guard)
            .filter(|guard| could_be_to_blame(&mut runs, problem, guide, guard));
        suspects.extend(guards.map(|guard| blame(0, problem, guide, vec![guard.clone()])));

        // Matching on the wrong variable is rarer than computing the wrong thing to match on.
        let computes = scrutinee.exists(|inner| inner.as_var().is_none() && !inner.is(scrutinee))
            || matches!(scrutinee.as_op(), Some((margay_ir::Op::Call(..), _)));
        suspects.push(blame(if computes { 1 } else { 3 }, problem, guide, vec![scrutinee.clone()]));
        suspects
    }
}
