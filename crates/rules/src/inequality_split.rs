use itertools::Itertools;
use margay_ir::{Expr, Op, Problem, Type, Var};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{branch, distinct_variables};

register_rule! {
    /// Branches on how two integers compare, or one integer and zero.
    ///
    /// `if (a < b) .. else if (a == b) .. else ..`. Branches that turn out alike are merged afterwards.
    InequalitySplit, name = "inequality-split", phase = Splitting, order = 50
}

impl Rule for InequalitySplit {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let mut samples = context.samples(problem);
        let variables = distinct_variables(problem, &mut samples, Type::is_integer);

        let pairs = variables
            .iter()
            .tuple_combinations()
            .filter(|(a, b)| a.ty == b.ty)
            .map(|(a, b)| (2, a.expr(), b.expr()));
        let cost_of_sign = |var: &Var| {
            if problem.inputs.contains(var) && variables.len() == problem.scope.len() { 2 } else { 3 }
        };
        let signs =
            variables.iter().map(|var| (cost_of_sign(var), var.expr(), Expr::number(0, var.ty.clone())));

        let mut applications = Vec::new();
        for (cost, left, right) in pairs.chain(signs) {
            let sides = [Op::Lt, Op::Eq, Op::Gt].map(|op| Expr::relation(op, left.clone(), right.clone()));
            let taken = sides.iter().filter(|side| samples.sometimes(side)).count();
            let split = || branch(cost, sides.map(|side| (side, problem.clone())).into());
            match taken {
                // Signs seldom matter, and few tests are negative or zero, so those branches are solved by chance.
                3 if right.as_number().is_none() && !problem.has_examples() => {
                    applications.push(split().with_last_free())
                }
                2.. => applications.push(split()),
                _ => {}
            }
        }
        applications
    }
}
