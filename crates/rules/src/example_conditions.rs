use margay_grammar::{Extension, Operator};
use margay_ir::Problem;
use margay_search::{Application, Context, Rule, register_rule};
use margay_ste::Reading;

use crate::support::explore;

register_rule! {
    /// For examples: tries each small `if (..) .. else ..` as the last part of the program, by running the whole.
    ///
    /// The examples need not cover the recursive calls, since both branches are there when those are made.
    ExampleConditions, name = "example-conditions", phase = Closing, order = 55
}

impl Rule for ExampleConditions {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let exploration = explore(Reading::Concrete, 0, |problem, context| {
            let (mut vocabulary, mut extension) = (context.session.vocabulary.clone(), Extension::default());
            vocabulary.halves = true;
            extension.roots.push(Operator::conditional(&problem.output_type(), &mut problem.fresh.clone()));
            Some(vocabulary.extended(
                context.program(),
                problem,
                &context.session.attributes.only(|name| name != "ground"),
                extension,
            ))
        });
        (problem.has_examples() && context.partial.is_last()).then_some(exploration).into_iter().collect()
    }
}
