//! Counterexamples. Each is seen to fail by the evaluator, and then made small.

use margay_eval::{Failure, Generator, InputPlan, Machine, Stop, Value, inputs};
use margay_ir::{Check, Expr, FunId, Kind, Op, Span, Type, Var};

use crate::Counterexample;
use crate::prover::Attempt;

/// Replays arguments of one function.
pub(crate) struct Referee {
    machine: Machine,
    function: FunId,
    without_post: Vec<FunId>,
    /// Whether a call that leads to the very same call is a failure, and so is one in a function that is returned.
    is_thorough: bool,
}

impl Referee {
    const FUEL: u64 = 100_000;

    /// The failure on `args`, if they are proper arguments and the function itself is to blame.
    pub fn replay(&mut self, args: &[Value]) -> Option<Counterexample> {
        let program = self.machine.evaluator().program().clone();
        let function = &program[self.function];
        let args = &args.iter().map(|arg| arg.with_lawful_orderings(&program)).collect::<Vec<_>>();

        // A local function's arguments may be ones that the code around it never passes.
        if function.flags.partial_context
            || !args
                .iter()
                .zip(&function.params)
                .all(|(arg, param)| self.machine.is_well_formed(arg, &param.ty))
        {
            return None;
        }

        let mut applied = Vec::new();
        let failure = match self.call_and_apply(args, &mut applied) {
            Err(Stop::Failed(failure)) => failure,
            Err(Stop::OutOfFuel) => self.endless_call()?,
            _ => return None,
        };
        let culprit = failure.function?;
        let called = self.machine.evaluator().call_graph().closure([self.function]);
        if failure.check != Check::Postcondition
            && called.into_iter().any(|id| program[id].flags.is_too_eager)
        {
            return None;
        }
        let is_own =
            culprit == self.function || (program[culprit].flags.partial_context && !function.flags.local);
        let is_checked = failure.check != Check::Postcondition || !self.without_post.contains(&culprit);
        (is_own && is_checked).then(|| Counterexample {
            args: args.to_vec(),
            applied,
            failure,
            takes_choices: false,
        })
    }

    /// The loop that the last call was seen to enter. Each function of a recursive group is to blame for it.
    fn endless_call(&self) -> Option<Failure> {
        let (program, graph) = (self.machine.evaluator().program(), self.machine.evaluator().call_graph());
        let looping = self.machine.looping_function().filter(|_| self.is_thorough)?;
        let culprit = if graph.group(self.function).contains(&looping) { self.function } else { looping };

        // Another choice might end it, and so might a handler once the stack is full.
        let has_choice = |id: FunId| program[id].body.is_none() || program[id].has_holes();
        if graph.closure([self.function]).into_iter().any(has_choice)
            || graph.uses(program, self.function, |op| matches!(op, Op::Try(_)))
        {
            return None;
        }

        let mut failure = Failure::new(Check::Termination, program[looping].span);
        failure.function = Some(culprit);
        Some(failure)
    }

    /// Like `call`, and a result that is a function is then applied. `applied` gets the arguments on which that fails.
    fn call_and_apply(&mut self, args: &[Value], applied: &mut Vec<Value>) -> Result<(), Stop> {
        /// Generated ones come after those that are taken from `args`.
        const MOST_APPLICATIONS: usize = 12;

        let (evaluator, handles) = (self.machine.evaluator().clone(), self.machine.import_all(args));
        let (program, result) = (evaluator.program(), self.machine.call(self.function, &handles)?);
        let function = &program[self.function];
        let (Type::Function(params, returned), true) =
            (&function.result, self.is_thorough && !function.flags.local)
        else {
            return Ok(());
        };

        let mut fresh = program.fresh.clone();
        let vars: Vec<Var> =
            [&function.result].into_iter().chain(&**params).map(|ty| fresh.var("", ty.clone())).collect();
        let code = evaluator
            .compile(&Expr::op(Op::Apply, vars.iter().map(Var::expr).collect(), (**returned).clone()), &vars);
        let mut generator = Generator::new(program, 0);

        for attempt in 0..MOST_APPLICATIONS {
            let values = params.iter().map(|ty| {
                let mut own = args.iter().zip(&function.params).filter(|(_, param)| param.ty == *ty);
                own.nth(attempt).map(|(arg, _)| arg.clone()).or_else(|| generator.value(ty, attempt / 3))
            });
            let Some(values) = values.collect::<Option<Vec<Value>>>() else { break };
            let handles = [vec![result], self.machine.import_all(&values)].concat();

            if values.iter().zip(&**params).all(|(value, ty)| self.machine.is_well_formed(value, ty))
                && let Err(stop @ Stop::Failed(failure)) = self.machine.run(&code, &handles)
                // Such a function may be meant to be partial.
                && !matches!(failure.check, Check::Precondition(_) | Check::MapKey | Check::Exhaustive | Check::Thrown(_))
                && !evaluator.call_graph().uses(program, self.function, |op| matches!(op, Op::Primitive(_)))
            {
                *applied = values;
                return Err(stop);
            }
        }
        Ok(())
    }

    fn call(&mut self, args: &[Value]) -> Result<(), Stop> {
        let handles = self.machine.import_all(args);
        self.machine.call(self.function, &handles).map(drop)
    }

    pub fn shrink(&mut self, found: Counterexample) -> Counterexample {
        const MOST_ATTEMPTS: usize = 4000;

        self.replay(&found.args);
        let inner = self.machine.innermost_call(self.function).and_then(|args| self.replay(&args));
        let mut best = inner.unwrap_or(found);

        let program = self.machine.evaluator().program().clone();
        let until = self.machine.work() + 10 * Self::FUEL;
        let mut attempts = 0;

        'improving: loop {
            for (position, param) in program[self.function].params.iter().enumerate() {
                for simpler in best.args[position].simpler(&program, &param.ty) {
                    attempts += 1;
                    if attempts > MOST_ATTEMPTS || self.machine.work() > until {
                        break 'improving;
                    }

                    let args = [&best.args[..position], &[simpler], &best.args[position + 1..]].concat();
                    if let Some(smaller) =
                        self.replay(&args).filter(|smaller| smaller.failure == best.failure)
                    {
                        best = smaller;
                        continue 'improving;
                    }
                }
            }
            break;
        }

        best.failure.span = self.failing_conjunct(&best).unwrap_or(best.failure.span);
        best
    }

    /// The first conjunct of the postcondition that is false, if that is what fails.
    fn failing_conjunct(&mut self, counterexample: &Counterexample) -> Option<Span> {
        let evaluator = self.machine.evaluator().clone();
        let function = &evaluator.program()[self.function];
        let post =
            function.post.as_ref().filter(|post| post.condition.span() == counterexample.failure.span)?;

        let mut values = self.machine.import_all(&counterexample.args);
        values.push(
            self.machine.run(&evaluator.compile(function.body.as_ref()?, &function.params), &values).ok()?,
        );
        let vars = [function.params.as_slice(), std::slice::from_ref(&post.result)].concat();

        let mut bindings = Vec::new();
        let mut condition = post.condition.clone();
        while let Kind::Let(var, value, rest) = condition.clone().kind() {
            bindings.push((var.clone(), value.clone()));
            condition = rest.clone();
        }
        let is_false = |conjunct: &Expr| {
            !self
                .machine
                .holds(&evaluator.compile(&Expr::lets(bindings.clone(), conjunct.clone()), &vars), &values)
        };
        condition
            .conjuncts()
            .into_iter()
            .find(is_false)
            .map(|conjunct| conjunct.span())
            .filter(|span| !span.is_empty())
    }
}

impl Attempt<'_> {
    pub(crate) const FIRST_TESTS: InputPlan = InputPlan { count: 60, largest: 4, seed: 2, edges: false };
    pub(crate) const MANY_TESTS: InputPlan = InputPlan { count: 1000, largest: 8, seed: 3, edges: true };

    /// For what fails only beyond a threshold, as `length < 50` does.
    pub(crate) const LARGE_TESTS: InputPlan = InputPlan { count: 200, largest: 150, seed: 4, edges: false };

    /// Tests stop after this many calls, so that a function that loops is not run on every input.
    const MOST_TEST_WORK: u64 = 1_000_000;
    /// After so many runs that use up most of their fuel, the others get little.
    const MOST_LONG_RUNS: usize = 2;
    const SHORT_FUEL: u64 = 500;

    pub(crate) fn referee(&self, function: FunId) -> Referee {
        let machine = self.evaluator.machine().with_fuel(Referee::FUEL).with_cancel(self.cancel);
        Referee {
            machine: machine.with_overflow_checks(self.options.checks_overflow),
            function,
            without_post: self.reading.without_post.clone(),
            is_thorough: self.options.digs_deep,
        }
    }

    pub(crate) fn test(&self, function: FunId, plan: InputPlan) -> Option<Counterexample> {
        const OTHER_CHOICES: usize = 5;
        if self.options.skips_tests || self.program[function].flags.is_loop {
            return None;
        }

        let has_choices = self
            .graph
            .closure([function])
            .into_iter()
            .any(|id| self.program[id].body.is_none() || self.program[id].has_holes());
        (0..=if has_choices { OTHER_CHOICES } else { 0 }).find_map(|choice| {
            let referee = self.referee(function);
            let found =
                self.test_with(Referee { machine: referee.machine.with_choice(choice), ..referee }, plan)?;
            Some(Counterexample { takes_choices: choice > 0, ..found })
        })
    }

    /// For a function whose termination is not proved: an input on which it loops, or else fails.
    pub(crate) fn endless_input(&self, function: FunId) -> Option<Counterexample> {
        (self.options.digs_deep && self.target == Some(function))
            .then(|| self.test(function, Self::MANY_TESTS))?
    }

    /// A failing input that is grown from generated ones.
    pub(crate) fn bred_input(&self, function: FunId, seed: u64, work: u64) -> Option<Counterexample> {
        /// In calls. Bred inputs are small, and many of them make a function run on.
        const FUEL: u64 = 600;

        let flags = self.program[function].flags;
        if self.options.skips_tests || flags.is_loop || flags.partial_context {
            return None;
        }

        let (mut referee, mut found) = (self.referee(function), None);
        let mut machine = self.referee(function).machine.with_fuel(FUEL);

        machine.breed(
            function,
            inputs(self.evaluator, function, Self::FIRST_TESTS),
            seed,
            work,
            &mut |args| {
                found = referee.replay(args);
                found.is_some()
            },
        );
        found.map(|found| referee.shrink(found))
    }

    fn test_with(&self, mut referee: Referee, plan: InputPlan) -> Option<Counterexample> {
        let function = referee.function;

        let mut long_runs = 0;

        for args in inputs(self.evaluator, function, plan) {
            let before = referee.machine.work();

            if let Some(found) = referee.replay(&args) {
                return Some(referee.shrink(found));
            }

            long_runs += usize::from(referee.machine.work() - before >= Referee::FUEL / 2);
            if long_runs == Self::MOST_LONG_RUNS {
                referee.machine = referee.machine.with_fuel(Self::SHORT_FUEL);
            }
            if referee.machine.work() > Self::MOST_TEST_WORK * plan.count as u64 / 1000
                || self.cancel.is_cancelled()
            {
                break;
            }
        }
        None
    }

    pub(crate) fn misbehaving_input(&self, function: FunId) -> Option<Vec<Value>> {
        let mut referee = self.referee(function);

        // Large numbers make honest functions run long, so only small inputs can show a loop.
        let small = InputPlan { edges: false, count: 200, largest: 4, ..Self::MANY_TESTS };
        for (plan, may_run_long) in [(small, false), (InputPlan { count: 400, ..Self::MANY_TESTS }, true)] {
            for args in inputs(self.evaluator, function, plan) {
                match referee.call(&args) {
                    Err(Stop::Failed(_)) => return referee.machine.innermost_call(function).or(Some(args)),
                    Err(Stop::OutOfFuel) if !may_run_long && !self.cancel.is_cancelled() => {
                        return Some(args);
                    }
                    _ if referee.machine.work() > Self::MOST_TEST_WORK / 4 || self.cancel.is_cancelled() => {
                        break;
                    }
                    _ => {}
                }
            }
        }
        None
    }
}
