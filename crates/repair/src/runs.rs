//! Runs the function with other code at the place of one problem.

use margay_eval::{Handle, Machine, Stop};
use margay_ir::{Expr, FunId};
use margay_search::Context;
use margay_ste::Partial;

pub struct Runs<'a> {
    machine: Machine,
    function: FunId,
    partial: &'a Partial,
    /// The tests that go wrong with the guide, and the others.
    failing: Vec<Vec<Handle>>,
    passing: Vec<Vec<Handle>>,
}

fn goes_wrong(outcome: Result<Handle, Stop>) -> bool {
    matches!(outcome, Err(Stop::Failed(_) | Stop::OutOfFuel))
}

/// A test that goes wrong moves to the front, as it is likely to stop the next term too.
fn pass(machine: &mut Machine, function: FunId, tests: &mut [Vec<Handle>]) -> bool {
    let broken = tests.iter().position(|args| goes_wrong(machine.call(function, args)));
    broken.inspect(|&position| tests[..=position].rotate_right(1)).is_none()
}

impl<'a> Runs<'a> {
    pub fn new(context: &Context<'a>, guide: &Expr) -> Self {
        let function = context.session.function;
        let mut machine = context.session.evaluator.machine().with_cancel(context.cancel);
        machine.replace_body(function, &context.partial.with(guide));

        let tests: Vec<Vec<Handle>> =
            context.tests.iter().map(|test| machine.import_all(&test.inputs)).collect();
        let (failing, passing) = tests.into_iter().partition(|args| goes_wrong(machine.call(function, args)));
        Self { machine, function, partial: context.partial, failing, passing }
    }

    pub fn failing(&self) -> usize {
        self.failing.len()
    }

    fn install(&mut self, term: &Expr) {
        self.machine.replace_body(self.function, &self.partial.with(term));
    }

    /// How many failing tests still go wrong with `term`. One that gets to a hole does not.
    pub fn still_failing(&mut self, term: &Expr) -> usize {
        self.install(term);
        self.count_failures()
    }

    /// Like [`Runs::still_failing`], if `term` mends some failing tests and breaks no passing one.
    pub fn left_after_improvement(&mut self, term: &Expr) -> Option<usize> {
        /// These stop most terms. The others are run last, as few terms mend anything.
        const DEADLIEST: usize = 6;
        self.install(term);

        let deadliest = self.passing.len().min(DEADLIEST);
        let left = pass(&mut self.machine, self.function, &mut self.passing[..deadliest])
            .then(|| self.count_failures())?;
        (left < self.failing.len() && pass(&mut self.machine, self.function, &mut self.passing))
            .then_some(left)
    }

    /// Loops are dear to run, so a term that keeps looping counts as mending nothing.
    fn count_failures(&mut self) -> usize {
        const MOST_LOOPS: usize = 2;

        let (mut failures, mut loops) = (0, 0);
        for args in &self.failing {
            let outcome = self.machine.call(self.function, args);
            failures += usize::from(goes_wrong(outcome));
            loops += usize::from(outcome == Err(Stop::OutOfFuel));
            if loops == MOST_LOOPS {
                return self.failing.len();
            }
        }
        failures
    }

    pub fn passes_all(&mut self, term: &Expr) -> bool {
        self.install(term);
        pass(&mut self.machine, self.function, &mut self.failing)
            && pass(&mut self.machine, self.function, &mut self.passing)
    }

    /// Whether each failing test can pass if the Boolean `choose`s in `term` go the right way each time.
    pub fn can_pass(&mut self, term: &Expr) -> bool {
        self.install(term);
        self.failing.iter().all(|args| self.machine.can_succeed(self.function, args))
    }
}
