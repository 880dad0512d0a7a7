use margay_ir::{Kind, Op, Problem};
use margay_search::{Application, Context, Rule, register_rule};

use crate::similar::reusable_parts;

register_rule! {
    /// Gives up on the faulty code, and synthesizes at its place. Its parts stay on offer as single nodes.
    Resynthesis, name = "resynthesis", phase = Repairing, order = 90
}

impl Rule for Resynthesis {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        // An assertion is a contract, and must not go with the code around it.
        let Some(guide) = problem
            .guide
            .as_ref()
            .filter(|guide| !guide.exists(|inner| matches!(inner.as_op(), Some((Op::Assert(_), _)))))
        else {
            return Vec::new();
        };

        let mut fresh = problem
            .with_spec(context.program().expose(context.session.evaluator.call_graph(), &problem.spec));
        fresh.guide = None;
        fresh.hints = reusable_parts(problem, guide);

        // The more is thrown away, the later it is tried.
        let branches = guide
            .find_all(|inner| matches!(inner.kind(), Kind::Match(..) | Kind::Op(Op::If, _)))
            .len() as u32;
        vec![Application::decompose(5 + 3 * branches.min(3), vec![fresh], |solutions| solutions[0].clone())]
    }
}
