//! Calls to one function, with what the JVM must make of each.

use margay_eval::{Evaluator, Failure, Generator, InputPlan, Machine, Stop, Value, inputs};
use margay_ir::{Cancel, Check, ClassKind, Exception, Expr, FunId, Function, Kind, Op, Program, Type};
use margay_syntax::Loaded;

use super::text;

/// The calls that one test may need. It keeps the JVM's stack, which is far smaller than ours, from overflowing.
const FUEL: u64 = 2000;
/// In bytes, of a call with its result. A test is one method, and the JVM limits those to 64 KB of code.
const LONGEST_CALL: usize = 1500;
const LARGEST_INPUT: usize = 5;
const SEED: u64 = 1;
/// Of every so many calls, one may break the precondition: a misread `require` is as bad as a misread body.
const CALLS_PER_VIOLATION: usize = 5;

/// A call as Scala, and how it ends.
pub struct Call {
    pub text: String,
    pub ending: Ending,
}

pub enum Ending {
    Gives(String),
    /// With a value that cannot be compared, such as one that holds a function.
    Returns,
    /// With the name of the exception's class.
    Throws(&'static str),
}

pub struct Caller<'a> {
    loaded: &'a Loaded,
    program: &'a Program,
    evaluator: &'a Evaluator,
    /// The `val`s that may fail. On the JVM they take their whole object or instance with them.
    failing_vals: Vec<FunId>,
}

impl<'a> Caller<'a> {
    pub fn new(loaded: &'a Loaded, evaluator: &'a Evaluator, cancel: &Cancel) -> Self {
        let mut caller = Self { loaded, program: &loaded.program, evaluator, failing_vals: Vec::new() };

        let fails = |&id: &FunId| {
            let mut machine = caller.machine(cancel);
            caller.has_holes(id)
                || caller
                    .accepted(id, CALLS_PER_VIOLATION.pow(2))
                    .iter()
                    .any(|args| !machine.returns(id, args))
        };
        let vals =
            loaded.program.function_ids().filter(|&id| loaded.is_strict_val(id) && caller.is_supported(id));
        caller.failing_vals = vals.filter(fails).collect();
        caller
    }

    /// Up to `count` calls, or why there are none.
    pub fn calls(&self, id: FunId, count: usize, cancel: &Cancel) -> Result<Vec<Call>, &'static str> {
        if !self.is_supported(id) {
            return Err("it is unsupported");
        }
        if self.has_holes(id) {
            return Err("it reaches a hole, or code that is known only by its contract");
        }
        if self.program[id].flags.returns_state {
            return Err("it changes its arguments");
        }
        if self.is_only_for_proofs(id) {
            return Err("it uses `forall`, `old`, `snapshot` or `freshCopy`, which mean nothing on the JVM");
        }

        if !self.loaded.writer().can_call_elsewhere(id) {
            return Err("another file cannot call it");
        }
        if self.program[id].owner.is_empty() && text::is_taken(&self.program[id].name) {
            return Err("a suite has a member of that name, which would hide it");
        }
        if self.failing_vals.iter().any(|&val| self.initialises(id, val)) {
            return Err("it needs an object or an instance whose `val` may fail");
        }

        let mut machine = self.machine(cancel);
        let violations = self.rejected(id, count / CALLS_PER_VIOLATION, &mut machine);
        let mut arguments = self.accepted(id, count);
        arguments.truncate(count - violations.len());

        let calls: Vec<Call> = arguments
            .iter()
            .chain(&violations)
            .filter_map(|args| self.call(id, args, &mut machine))
            .collect();
        if calls.first().is_some_and(|call| !self.selects(id, &call.text, cancel)) {
            Err("a call to it might mean another overload")
        } else if calls.is_empty() {
            Err("no call was found that another file can write, and that ends soon")
        } else {
            Ok(calls)
        }
    }

    /// Whether `call`, read again, is known to mean `id`.
    fn selects(&self, id: FunId, call: &str, cancel: &Cancel) -> bool {
        if !self.loaded.writer().has_namesake(id) {
            return true;
        }
        let (again, entry) = self.loaded.with_expression(call, cancel);
        let body = entry.and_then(|entry| again.program[entry].body.as_ref());
        // A call on an instance of a subclass means its override, which gives the same.
        let signature = |function: &Function| {
            function.params.iter().skip(1).map(|param| param.ty.clone()).collect::<Vec<_>>()
        };
        let is_override =
            |callee: &Function| callee.flags.method && signature(callee) == signature(&self.program[id]);
        matches!(body.and_then(Expr::as_op), Some((Op::Call(callee, _), _)) if again.extent(*callee) == self.loaded.extent(id) || is_override(&again.program[*callee]))
    }

    fn machine(&self, cancel: &Cancel) -> Machine {
        self.evaluator.machine().with_fuel(FUEL).like_the_jvm().with_cancel(cancel)
    }

    fn is_supported(&self, id: FunId) -> bool {
        self.evaluator.call_graph().unsupported(self.program, id).is_none()
    }

    fn is_only_for_proofs(&self, id: FunId) -> bool {
        let quantifies = |code: &Expr| code.exists(|inner| matches!(inner.as_op(), Some((Op::Forall, _))));

        self.evaluator.call_graph().closure([id]).into_iter().map(|other| &self.program[other]).any(
            |function| {
                function.flags.takes_snapshots
                    || (!function.flags.standard && function.code().any(quantifies))
            },
        )
    }

    fn has_holes(&self, id: FunId) -> bool {
        let is_open = |other: FunId| {
            let function = &self.program[other];
            let chooses = |code: &Expr| code.exists(|inner| matches!(inner.kind(), Kind::Choose(..)));
            function.body.is_none() || function.has_holes() || function.code().any(chooses)
        };
        self.evaluator.call_graph().closure([id]).into_iter().any(is_open)
    }

    /// Whether a call to `id` may make the JVM evaluate `val`.
    fn initialises(&self, id: FunId, val: FunId) -> bool {
        let (program, owner) = (self.program, &self.program[val].owner);
        let needed = self.evaluator.call_graph().closure([id]);
        let Some(this) = program[val].params.first() else {
            return needed.into_iter().any(|other| program[other].owner == *owner);
        };

        let root = |ty: &Type| ty.class().and_then(|class| program.ancestors(class).last());
        let is_related = |ty: &Type| root(ty) == root(&this.ty);
        needed.contains(&val)
            || program[id].params.iter().any(|param| program.can_hold(&param.ty, &is_related))
    }

    fn accepted(&self, id: FunId, count: usize) -> Vec<Vec<Value>> {
        inputs(self.evaluator, id, InputPlan { count, largest: LARGEST_INPUT, seed: SEED, edges: true })
    }

    /// Well-formed arguments that break the precondition.
    fn rejected(&self, id: FunId, count: usize, machine: &mut Machine) -> Vec<Vec<Value>> {
        let (params, mut found) = (&self.program[id].params, Vec::new());
        let mut generator = Generator::new(self.program, SEED);

        for size in (1..=LARGEST_INPUT).cycle().take(count * LARGEST_INPUT) {
            let mut draw =
                |ty: &Type| generator.value(ty, size).filter(|value| machine.is_well_formed(value, ty));
            let Some(args) = params.iter().map(|param| draw(&param.ty)).collect::<Option<Vec<Value>>>()
            else {
                continue;
            };

            let handles = machine.import_all(&args);
            if found.len() < count && !found.contains(&args) && !machine.accepts(id, &handles) {
                found.push(args);
            }
        }
        found
    }

    fn call(&self, id: FunId, args: &[Value], machine: &mut Machine) -> Option<Call> {
        let (program, function, writer) =
            (self.loaded.written_program(), &self.loaded.written_program()[id], self.loaded.writer());
        let args = &args.iter().map(|arg| arg.with_lawful_orderings(program)).collect::<Vec<_>>();
        let operands = function.params.iter().zip(args).map(|(param, arg)| arg.to_expr(program, &param.ty));
        let call = Expr::op(Op::Call(id, function.own_types()), operands.collect(), function.result.clone());
        let show = |code: &Expr| writer.can_write_elsewhere(code).then(|| writer.show_elsewhere(code));

        let mut written = show(&call)?;

        // An array equals no other, but its elements may.
        let elements =
            function.result.parts().first().copied().filter(|_| writer.is_other_collection(&function.result));
        let result = if elements.is_some() { &self.program[id].result } else { &function.result };
        let is_nan = |value: &Value| value.as_double().is_some_and(f64::is_nan);

        written.extend(elements.map(|_| ".toList"));
        let handles = machine.import_all(args);
        let ending = match machine.call(id, &handles) {
            Ok(_) if !writer.is_comparable(elements.unwrap_or(result)) => Ending::Returns,
            Ok(value) if !machine.is_within(value, LONGEST_CALL) => return None,
            Ok(value) if has_part(&machine.export(value), &is_nan) => Ending::Returns,
            Ok(value) => {
                show(&machine.export(value).to_expr(program, result)).map_or(Ending::Returns, Ending::Gives)
            }
            Err(Stop::Failed(failure)) => Ending::Throws(self.exception(&failure)?),
            Err(_) => return None,
        };

        let length = written.len() + if let Ending::Gives(value) = &ending { value.len() } else { 0 };
        (length <= LONGEST_CALL).then_some(Call { text: written, ending })
    }

    /// What the JVM throws. `None` if it does not evaluate the contract that failed.
    fn exception(&self, failure: &Failure) -> Option<&'static str> {
        let program = self.program;
        let owner = match failure.check {
            Check::Precondition(callee) => Some(callee),
            _ => failure.function,
        };
        let is_checked = owner.is_none_or(|owner| self.loaded.checks_contract_at_run_time(owner));

        match failure.check {
            Check::Precondition(_) | Check::Postcondition | Check::Assertion | Check::Invariant(_)
                if !is_checked =>
            {
                None
            }
            // A failure in the body of an object is an `Error` that no test can catch.
            Check::Invariant(class)
                if program[class].constructors.iter().any(|&own| program[own].kind == ClassKind::Object) =>
            {
                None
            }
            Check::Precondition(callee) if let Some(thrown) = program[callee].flags.raises => {
                Some(thrown.name())
            }
            // The real one may give a value there.
            Check::Precondition(callee)
                if program[callee].flags.standard
                    || (program[callee].flags.synthetic && !program[callee].flags.bundled) =>
            {
                None
            }
            Check::Thrown(Exception::Fatal) | Check::LoopInvariant => None,
            Check::Thrown(thrown) => Some(thrown.name()),
            // The real libraries have exceptions of their own.
            _ if owner.is_some_and(|owner| program[owner].flags.bundled) => Some("Throwable"),
            Check::Precondition(_) | Check::Invariant(_) => Some("IllegalArgumentException"),
            Check::Postcondition | Check::Assertion => Some("AssertionError"),
            Check::Divisor | Check::Modulus => Some("ArithmeticException"),
            Check::Exhaustive => Some("MatchError"),
            Check::MapKey => Some("NoSuchElementException"),
            Check::Cast => Some("ClassCastException"),
            _ => Some("Throwable"),
        }
    }
}

fn has_part(value: &Value, test: &impl Fn(&Value) -> bool) -> bool {
    test(value) || value.parts().iter().any(|part| has_part(part, test))
}
