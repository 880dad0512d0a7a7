use itertools::Itertools;
use margay_ir::{Expr, Op, Problem};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::branch;

register_rule! {
    /// Branches on a condition about the inputs on which the specification itself branches.
    ///
    /// With `if (c) p else q` or `c ==> p` in the specification, the program is `if (c) .. else ..`, and each
    /// side has the specification with `c` decided.
    IfSplit, name = "if-split", phase = Splitting, order = 10
}

impl Rule for IfSplit {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let mut samples = context.samples(problem);
        let mut conditions = Vec::new();
        problem.spec.walk(&mut |inner| match inner.as_op() {
            Some((Op::If, [condition, ..])) => conditions.push(condition.clone()),
            Some((Op::Or, _)) => conditions.extend(inner.disjuncts().iter().map(Expr::negated)),
            _ => {}
        });

        let mut applications = Vec::new();
        for condition in conditions
            .into_iter()
            .unique()
            .filter(|condition| context.can_write(problem, condition) && !context.is_recursive(condition))
        {
            let opposite = condition.negated();
            if !samples.sometimes(&condition)
                || !samples.sometimes(&opposite)
                || samples.column(&condition).contains(&None)
            {
                continue;
            }

            let decided = |truth: bool| {
                let mut value_of = |inner: &Expr| {
                    (*inner == condition || *inner == opposite)
                        .then(|| Expr::boolean((*inner == condition) == truth))
                };
                problem.with_spec(context.program().fold(&problem.spec.replace(&mut value_of)))
            };
            applications.push(branch(
                2,
                vec![(condition.clone(), decided(true)), (opposite.clone(), decided(false))],
            ));
        }
        applications
    }
}
