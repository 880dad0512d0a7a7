use margay_ir::Problem;
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::Constants;

register_rule! {
    /// Tries whether one constant serves for every input: an output for some input is checked on all.
    ///
    /// Base cases such as `case Nil() => Nil()` come from here. So does the finding that no input has
    /// any output, which makes the problem impossible.
    OptimisticGround, name = "optimistic-ground", phase = Closing, order = 30
}

impl Rule for OptimisticGround {
    fn apply(&self, problem: &Problem, _: &mut Context) -> Vec<Application> {
        let reads_input = problem.spec.mentions_any(&problem.variables());
        reads_input.then(|| Application::close(Constants::new(18))).into_iter().collect()
    }
}
