use itertools::Itertools;
use margay_ir::{Expr, Problem, Solution};
use margay_search::{Application, Context, Rule, register_rule};

use crate::Ranker;
use crate::focus::{term_or_hole, whole_body};
use crate::runs::Runs;
use crate::variations::small_edits;

register_rule! {
    /// For several faults in one function: makes a small edit that mends some failing tests and breaks no
    /// passing one, and then repairs the result.
    PartialFix, name = "partial-fix", phase = Repairing, order = 80
}

const MOST_TRIED: usize = 3;

impl Rule for PartialFix {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        // It looks at the whole body at once, so it has nothing to add further in.
        let Some(guide) = whole_body(problem, context) else {
            return Vec::new();
        };

        let mut runs = Runs::new(context, guide);
        let edits = small_edits(context.program(), problem, &context.session.vocabulary.functions);
        let left_over = |edit: Expr| Some((runs.left_after_improvement(&edit)?, edit));
        let helpful: Vec<(usize, Expr)> = edits.into_iter().filter_map(left_over).unique().collect();

        let mut ranker = Ranker::new(context.session, context.tests, context.cancel);
        let best = helpful.into_iter().sorted_by_cached_key(|(left, edit)| (*left, ranker.rank(edit)));
        let application = |(left, edit): (usize, Expr)| {
            let mut rest = problem.clone();
            rest.guide = Some(edit.clone());
            match left {
                0 => Application::solved(Solution::total(edit)),
                _ => Application::decompose(3, vec![rest], |solutions| {
                    Solution::total(term_or_hole(&solutions[0]))
                }),
            }
        };
        best.take(MOST_TRIED).map(application).collect()
    }
}
