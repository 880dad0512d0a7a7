use margay_ir::{Expr, Problem, Solution};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::fix_output;

register_rule! {
    /// Gives an output that the specification does not mention the simplest value of its type.
    ///
    /// That is `0`, `false`, an empty collection, or the smallest instance of a class.
    UnconstrainedOutput, name = "unconstrained-output", phase = Normalizing, order = 50
}

impl Rule for UnconstrainedOutput {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        if problem.outputs.is_empty() {
            return vec![Application::solved(Solution::total(Expr::unit()))];
        }

        let program = context.program();
        let free = problem
            .outputs
            .iter()
            .filter(|output| problem.spec.uses(output) == 0 && !program.has_invariants(&output.ty));
        let Some((output, value)) =
            free.into_iter().find_map(|output| Some((output, program.simplest(&output.ty)?)))
        else {
            return Vec::new();
        };
        if !problem.hints.is_empty() {
            return Vec::new();
        }

        let mut simpler = problem.clone();
        simpler.outputs.retain(|other| other != output);
        vec![fix_output(problem, simpler, output, value)]
    }
}
