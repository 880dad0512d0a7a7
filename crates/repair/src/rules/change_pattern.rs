use margay_ir::{Expr, Kind, Op, Problem, Solution};
use margay_search::{Application, Context, Rule, register_rule};

use crate::focus::{could_be_to_blame, subproblem, term_or_hole};
use crate::patterns;
use crate::runs::Runs;

register_rule! {
    /// Changes which values a case accepts: its pattern, its place among the cases, or its lack of a guard.
    ///
    /// `case Cons(h, Nil())` may become `case Cons(h, _)`, and `case 0` may become `case 1`.
    ChangePattern, name = "change-pattern", phase = Repairing, order = 50
}

impl Rule for ChangePattern {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        const MOST_CHANGES: usize = 4;

        let Some(guide) = &problem.guide else { return Vec::new() };
        let Kind::Match(scrutinee, cases) = guide.kind() else { return Vec::new() };
        let with =
            |cases| Expr::spanned(Kind::Match(scrutinee.clone(), cases), guide.ty().clone(), guide.span());

        let mut runs = Runs::new(context, guide);
        let changed = patterns::variations(context.program(), cases)
            .into_iter()
            .map(with)
            .filter(|changed| runs.passes_all(changed));
        let mut applications: Vec<Application> =
            changed.take(MOST_CHANGES).map(|changed| Application::solved(Solution::total(changed))).collect();

        for index in (0..cases.len() - 1).filter(|&index| cases[index].guard.is_none()) {
            let guard = Expr::op(Op::Hole, Vec::new(), margay_ir::Type::Boolean);
            let mut guarded = cases.clone();
            guarded[index].guard = Some(guard.clone());
            let guarded = with(guarded);

            if could_be_to_blame(&mut runs, problem, &guarded, &guard) {
                let mut inner = subproblem(problem, &guarded, &guard);
                inner.guide = None;
                applications.push(Application::decompose(3, vec![inner], move |solutions| {
                    Solution::total(crate::focus::replaced(
                        &guarded,
                        std::slice::from_ref(&guard),
                        &[term_or_hole(&solutions[0])],
                    ))
                }));
            }
        }
        applications
    }
}
