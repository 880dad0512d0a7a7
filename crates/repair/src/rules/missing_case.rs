use margay_ir::{Case, Expr, Kind, Pattern, Problem, Solution};
use margay_search::{Application, Context, Rule, register_rule};

use crate::focus::{subproblem, term_or_hole};
use crate::runs::Runs;

register_rule! {
    /// Adds a case for the values that no case of a `match` accepts, and synthesizes its code.
    MissingCase, name = "missing-case", phase = Repairing, order = 40
}

impl Rule for MissingCase {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let Some(guide) = problem.guide.clone() else { return Vec::new() };
        let Kind::Match(scrutinee, cases) = guide.kind().clone() else { return Vec::new() };

        let with_last = {
            let guide = guide.clone();
            move |body: Expr| {
                let last = Case::new(Pattern::wildcard(scrutinee.ty().clone()), body);
                Expr::spanned(
                    Kind::Match(scrutinee.clone(), [cases.as_slice(), &[last]].concat()),
                    guide.ty().clone(),
                    guide.span(),
                )
            }
        };
        let hole = Expr::hole(problem.output_type());
        let extended = with_last(hole.clone());

        let mut runs = Runs::new(context, &guide);
        if runs.still_failing(&extended) > 0 || runs.failing() == 0 {
            return Vec::new();
        }

        let mut inner = subproblem(problem, &extended, &hole);
        inner.guide = None;
        vec![Application::decompose(0, vec![inner], move |solutions| {
            Solution::total(with_last(term_or_hole(&solutions[0])))
        })]
    }
}
