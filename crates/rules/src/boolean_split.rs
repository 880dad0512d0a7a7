use margay_ir::{Problem, Type};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{branch, distinct_variables};

register_rule! {
    /// Branches on a Boolean variable: `if (b) .. else ..`.
    BooleanSplit, name = "boolean-split", phase = Splitting, order = 30
}

impl Rule for BooleanSplit {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let mut samples = context.samples(problem);
        let conditions = distinct_variables(problem, &mut samples, |ty| *ty == Type::Boolean)
            .into_iter()
            .map(|var| [var.expr(), var.expr().negated()]);

        let undecided = conditions.filter(|sides| sides.iter().all(|side| samples.sometimes(side)));
        undecided.map(|sides| branch(1, sides.map(|side| (side, problem.clone())).into())).collect()
    }
}
