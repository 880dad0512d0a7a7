use margay_ir::{Expr, Problem, Solution};
use margay_search::{Application, Closer, Context, Progress, Rule, register_rule};
use margay_ste::Validity;

register_rule! {
    /// Closes a branch that no input reaches. It is left out of the program.
    ///
    /// Under `require(l != Nil)`, the `Nil` case of a match on `l` is such a branch. If no test gets
    /// there but the solver finds an input that does, that input becomes a test.
    Unreachable, name = "unreachable", phase = Closing, order = 10
}

impl Rule for Unreachable {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let is_untested = context.samples(problem).fill(1) == 0;
        is_untested.then(|| Application::close(Attempt { steps: 0 })).into_iter().collect()
    }
}

struct Attempt {
    steps: u32,
}

impl Closer for Attempt {
    fn effort(&self) -> u32 {
        6
    }

    fn step(&mut self, problem: &Problem, context: &mut Context) -> Progress {
        let solution = Solution::total(Expr::unreachable(problem.output_type()));
        self.steps += 1;

        match self.steps {
            1 => Progress::Found(solution),
            2 => match context.validate(problem, &[], &Expr::boolean(false), &mut context.samples(problem)) {
                Validity::Refuted { .. } => Progress::Exhausted,
                validity => Progress::Validated { solution, is_proved: validity == Validity::Valid },
            },
            _ => Progress::Exhausted,
        }
    }
}
