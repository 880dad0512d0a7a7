use margay_ir::{Case, Expr, Kind, Pattern, Problem, Solution};
use margay_search::{Application, Context, Rule, register_rule};

use crate::focus::{blame, fails_in, replaced, subproblem};
use crate::runs::Runs;

register_rule! {
    /// Adds a case for the values that no case of a `match` accepts, and synthesizes its code. Cases that are
    /// wrong as well are repaired along with it.
    MissingCase, name = "missing-case", phase = Repairing, order = 40
}

impl Rule for MissingCase {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let Some(guide) = &problem.guide else { return Vec::new() };
        let Kind::Match(scrutinee, cases) = guide.kind() else { return Vec::new() };

        let hole = Expr::hole(problem.output_type());
        let last = Case::new(Pattern::wildcard(scrutinee.ty().clone()), hole.clone());
        let all = Kind::Match(scrutinee.clone(), [cases.as_slice(), &[last]].concat());
        let extended = Expr::spanned(all, guide.ty().clone(), guide.span());

        let mut runs = Runs::new(context, guide);
        let left = runs.still_failing(&extended);
        if left >= runs.failing() {
            return Vec::new();
        }

        let bodies = cases.iter().map(|case| case.body.clone());
        let wrong: Vec<Expr> =
            bodies.filter(|body| fails_in(context, &subproblem(problem, &extended, body), body)).collect();

        // A rule may close the case with a term from the contract, where a variable would do.
        let variables = problem.scope.iter().filter(|var| context.program().is_subtype(&var.ty, hole.ty()));
        let plain = variables
            .map(|var| replaced(&extended, std::slice::from_ref(&hole), &[var.expr()]))
            .find(|whole| runs.passes_all(whole))
            .map(|whole| Application::solved(Solution::total(whole)));

        let alone = (left == 0).then(|| blame(0, problem, &extended, vec![hole.clone()]));
        let together =
            (!wrong.is_empty()).then(|| blame(1, problem, &extended, [wrong, vec![hole]].concat()));
        plain.into_iter().chain(alone).chain(together).collect()
    }
}
