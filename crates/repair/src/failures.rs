//! Finds the inputs on which a function goes wrong, and reduces each to its innermost failing call.

use itertools::Itertools;
use margay_eval::{Evaluator, Failure, InputPlan, Machine, Stop, Value, inputs};
use margay_ir::{Cancel, FunId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symptom {
    Fails(Failure),
    /// It makes far more calls on a small input than any function should.
    Loops,
}

/// What tests say of a function.
pub struct Evidence {
    machine: Machine,
    function: FunId,
    /// The smallest first.
    pub failing: Vec<(Vec<Value>, Symptom)>,
    pub passing: Vec<Vec<Value>>,
}

impl Evidence {
    const SMALL: InputPlan = InputPlan { count: 250, largest: 4, seed: 1, edges: false };
    const FUEL: u64 = 20_000;
    const MOST_LOOPS: usize = 6;
    const MOST_FAILING: usize = 40;
    const MOST_PASSING: usize = 120;

    /// Runs the function on its `passes` examples and on generated inputs.
    pub fn gather(evaluator: &Evaluator, function: FunId, cancel: &Cancel) -> Self {
        let machine = evaluator.machine().with_fuel(Self::FUEL).with_cancel(cancel);
        let mut evidence = Self { machine, function, failing: Vec::new(), passing: Vec::new() };

        for args in inputs(evaluator, function, Self::SMALL) {
            let loops = evidence.failing.iter().filter(|(_, symptom)| *symptom == Symptom::Loops).count();
            if cancel.is_cancelled() || loops >= 4 * Self::MOST_LOOPS {
                break;
            }
            evidence.add(args);
        }
        if cancel.is_cancelled() {
            evidence.failing.retain(|(_, symptom)| *symptom != Symptom::Loops);
        }
        evidence
    }

    /// Runs one more input. A failure that a callee is to blame for is no evidence either way.
    pub fn add(&mut self, args: Vec<Value>) {
        let handles = self.machine.import_all(&args);

        let failing = match self.machine.call(self.function, &handles) {
            // Candidates get less fuel than this, and must not fail a test for that.
            Ok(_)
                if self
                    .machine
                    .evaluator()
                    .machine()
                    .with_fuel(Machine::DEFAULT_FUEL / 4)
                    .returns(self.function, &args) =>
            {
                return self.passing.push(args);
            }
            Err(Stop::Failed(failure)) if self.is_to_blame(failure) => {
                (self.machine.innermost_call(self.function).unwrap_or(args), Symptom::Fails(failure))
            }
            Err(Stop::OutOfFuel) if self.recurses_without_end(&args) => (args, Symptom::Loops),
            _ => return,
        };

        if !self.failing.contains(&failing) {
            let position =
                self.failing.partition_point(|(other, _)| Value::weight(other) <= Value::weight(&failing.0));
            self.failing.insert(position, failing);
        }
    }

    fn is_to_blame(&self, failure: Failure) -> bool {
        failure.function == Some(self.function)
    }

    /// Whether it is this function that ran on, and not one that it calls.
    fn recurses_without_end(&self, args: &[Value]) -> bool {
        const LARGEST_SMALL: u64 = 200;
        const DEEP: usize = 100;
        self.machine.activations(self.function) >= DEEP && Value::weight(args) <= LARGEST_SMALL
    }

    /// Whether some input makes the precondition crash, so that no body can help.
    pub fn breaks_precondition(&mut self) -> bool {
        self.failing.iter().any(|(args, _)| {
            let handles = self.machine.import_all(args);
            !self.machine.accepts(self.function, &handles)
        })
    }

    /// The inputs for a search: failing ones first.
    pub fn tests(&self) -> Vec<Vec<Value>> {
        let (loops, fails): (Vec<_>, Vec<_>) =
            self.failing.iter().partition(|(_, symptom)| *symptom == Symptom::Loops);
        let failing =
            fails.into_iter().take(Self::MOST_FAILING).chain(loops.into_iter().take(Self::MOST_LOOPS));

        // Examples come first among the passing ones, and the largest last.
        let (first, later) = self.passing.split_at(self.passing.len().min(Self::MOST_PASSING / 2));
        let spread = later.iter().step_by(later.len().div_ceil(Self::MOST_PASSING / 2).max(1));
        failing.map(|(args, _)| args).chain(first).chain(spread).unique().cloned().collect()
    }
}
