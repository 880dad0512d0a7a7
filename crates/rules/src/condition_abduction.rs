use margay_ir::{Expr, Problem, Solution};
use margay_search::{Application, Closer, Context, Progress, Rule, register_rule};
use margay_ste::Abducer;

use crate::support::effort_after;

register_rule! {
    /// Finds terms that each pass some of the tests, and guards over any function in scope that choose among them.
    ///
    /// The result is the smallest chain of one or two `if`s that passes all, such as
    /// `if (t.contains(h)) rest else Cons(h, rest)`.
    ConditionAbduction, name = "condition-abduction", phase = Closing, order = 45
}

impl Rule for ConditionAbduction {
    fn apply(&self, problem: &Problem, _: &mut Context) -> Vec<Application> {
        // Every guard would fit some examples.
        (!problem.has_examples()).then(|| Application::close(Abduction::default())).into_iter().collect()
    }
}

#[derive(Default)]
struct Abduction {
    /// Made by the first step.
    abducer: Option<Abducer>,
    offered: Option<Expr>,
}

impl Closer for Abduction {
    fn effort(&self) -> u32 {
        // Splits on variables come first, as their guards are the plainest.
        const EARLIEST: u32 = 13;
        self.abducer.as_ref().map_or(0, |abducer| effort_after(abducer.work()) + 1).max(EARLIEST)
    }

    fn step(&mut self, problem: &Problem, context: &mut Context) -> Progress {
        self.abducer = self.abducer.take().or_else(|| Abducer::new(context, problem));
        let Some(abducer) = self.abducer.as_mut().filter(|abducer| !abducer.is_exhausted(context)) else {
            return Progress::Exhausted;
        };

        if let Some(term) = self.offered.take() {
            return context.validate_term(problem, term, &mut abducer.samples).unwrap_or_else(|row| {
                abducer.learn(row);
                Progress::Pending
            });
        }
        self.offered = abducer.step(context);
        self.offered.clone().map_or(Progress::Pending, |term| Progress::Found(Solution::total(term)))
    }
}
