use margay_ir::Problem;
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::Constants;

register_rule! {
    /// Solves a specification that mentions no input with a constant, which the solver finds.
    ///
    /// `choose((x: BigInt) => x * 3 == 51)` becomes `17`. If there is no such constant, the problem is impossible.
    Ground, name = "ground", phase = Closing, order = 20
}

impl Rule for Ground {
    fn apply(&self, problem: &Problem, _: &mut Context) -> Vec<Application> {
        let is_ground = !problem.spec.mentions_any(&problem.variables());
        is_ground.then(|| Application::close(Constants::new(8))).into_iter().collect()
    }
}
