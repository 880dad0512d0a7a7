use margay_ir::{Expr, Op, Problem, Var};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::fix_output;

register_rule! {
    /// If the specification says what an output equals, that is the output.
    ///
    /// `choose((x: BigInt) => x == a + b && x > 0)` becomes `a + b`, and leaves `a + b > 0` to be shown.
    OnePoint, name = "one-point", phase = Normalizing, order = 40
}

impl Rule for OnePoint {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let mut conjuncts = problem.spec.conjuncts();
        let found = conjuncts
            .iter()
            .enumerate()
            .find_map(|(index, conjunct)| Some((index, definition(problem, context, conjunct)?)));
        let Some((index, (output, value))) = found else { return Vec::new() };
        conjuncts.remove(index);

        let mut simpler =
            problem.with_spec(context.program().fold(&Expr::all(conjuncts).with(&output, &value)));
        simpler.outputs.retain(|other| *other != output);
        vec![fix_output(problem, simpler, &output, value)]
    }
}

fn definition(problem: &Problem, context: &Context, conjunct: &Expr) -> Option<(Var, Expr)> {
    let (Op::Eq, [left, right]) = conjunct.as_op()? else { return None };

    let mut with_outputs = problem.clone();
    with_outputs.scope.extend(problem.outputs.iter().cloned());

    [(left, right), (right, left)].into_iter().find_map(|(output, value)| {
        let output = output.as_var().filter(|var| problem.outputs.contains(var))?;
        let fits = context.program().is_subtype(value.ty(), &output.ty) && !context.is_recursive(value);
        (fits && value.uses(output) == 0 && context.can_write(&with_outputs, value))
            .then(|| (output.clone(), value.clone()))
    })
}
