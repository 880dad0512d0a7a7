//! Runs compiled code.

use std::sync::Arc;

use margay_ir::{Cancel, Check, Exception, Expr, FunId, Span, Type};
use rustc_hash::FxHashMap;

use crate::code::{Node, Shared, compile_body};
use crate::heap::{Handles, Head, Heap, Interner};
use crate::oracle::Consultation;
use crate::unspecified::{Certainty, Variant};
use crate::value::part_types;
use crate::{Code, Evaluator, Handle, Tag, Value};

pub(crate) const RED_ZONE: usize = 512 << 10;
pub(crate) const STACK_SEGMENT: usize = 16 << 20;

/// Deeper recursion counts as running out of fuel, which bounds the memory that the stack takes.
const DEEPEST_CALL: u32 = 1_000_000;

/// A broken contract, or another error that Scala would throw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    pub check: Check,
    pub span: Span,
    /// The function whose code is to blame; for a precondition, that is the caller.
    pub function: Option<FunId>,
}

impl Failure {
    /// With no function to blame yet.
    pub fn new(check: Check, span: Span) -> Self {
        Self { check, span, function: None }
    }
}

/// Why there is no value. Only `Failed` says that the program is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("a check failed: {:?}", .0.check)]
    Failed(Failure),
    #[error("the evaluation did not finish")]
    OutOfFuel,
    /// Or it depends on what the JVM leaves open, such as the identity of a function or the order of a set.
    #[error("the evaluation reached a hole")]
    Hole,
}

/// Says that [`Machine::stop`] has been set; it keeps results in a register.
pub(crate) struct Halt;
pub(crate) type Step = Result<Handle, Halt>;

#[derive(Default)]
struct Memo {
    calls: Interner<FunId>,
    results: Vec<Handle>,
}

/// The function whose meaning changes during a search, and what it means now.
pub(crate) struct Subject {
    pub function: FunId,
    /// By function: whether it reaches the subject, so that its results cannot be kept for good.
    affected: Vec<bool>,
    pub meaning: Meaning,
}

pub(crate) enum Meaning {
    Body(Arc<Node>),
    Contract(Consultation),
}

pub struct Machine {
    pub(crate) evaluator: Evaluator,
    pub(crate) heap: Heap,
    pub(crate) stack: Vec<Handle>,
    pub(crate) subject: Option<Subject>,
    pub(crate) checks_overflow: bool,
    /// The amount of work at which the outermost search for a value gives up.
    pub(crate) guess_until: u64,
    /// How many fitting values a `choose` passes over.
    pub(crate) choice: usize,
    /// While all executions are explored: the outcomes of Boolean `choose`s, and how many are used so far.
    pub(crate) script: Option<(Vec<bool>, usize)>,
    /// The oracle's answers, by the arguments.
    pub(crate) consulted: FxHashMap<Box<[Handle]>, Vec<Handle>>,
    checkpoints: Vec<(FunId, Handles)>,
    pub(crate) is_like_the_jvm: bool,
    pub(crate) variant: Variant,
    pub(crate) certainty: Certainty,
    lasting: Memo,
    passing: Memo,
    pub(crate) tank: u64,
    fuel: u64,
    work: u64,
    depth: u32,
    /// The calls to a replaced body that are under way, and the arguments of the outermost.
    nesting: (u64, Handles),
    cancel: Cancel,
    stop: Stop,
    /// For each function under way at the last stop: its innermost arguments, and its number of calls.
    trace: Vec<(FunId, Handles, usize)>,
}

impl Machine {
    /// Enough for tests on small inputs.
    pub const DEFAULT_FUEL: u64 = 3000;

    pub(crate) fn new(evaluator: Evaluator) -> Self {
        Self {
            evaluator,
            heap: Heap::default(),
            stack: Vec::new(),
            subject: None,
            checks_overflow: false,
            guess_until: u64::MAX,
            choice: 0,
            script: None,
            consulted: FxHashMap::default(),
            checkpoints: Vec::new(),
            is_like_the_jvm: false,
            variant: Variant::default(),
            certainty: Certainty::default(),
            lasting: Memo::default(),
            passing: Memo::default(),
            tank: Self::DEFAULT_FUEL,
            fuel: 0,
            work: 0,
            depth: 0,
            nesting: (0, Handles::new()),
            cancel: Cancel::default(),
            stop: Stop::Hole,
            trace: Vec::new(),
        }
    }

    /// Allows each run this many calls.
    pub fn with_fuel(self, fuel: u64) -> Self {
        Self { tank: fuel, ..self }
    }

    /// Makes it refuse a negative modulus, and repeat each call, so that the fuel bounds what the JVM would do.
    pub fn like_the_jvm(self) -> Self {
        Self { is_like_the_jvm: true, certainty: Certainty::Digits, ..self }
    }

    /// Makes a long run stop, as if out of fuel, once `cancel` is.
    pub fn with_cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// Makes it a failure where Scala silently wraps a number or the count of a shift.
    pub fn with_overflow_checks(self, checks_overflow: bool) -> Self {
        Self { checks_overflow, ..self }
    }

    /// Makes each `choose`, and each function known only by its contract, pass over some fitting values.
    pub fn with_choice(self, choice: usize) -> Self {
        Self { choice, ..self }
    }

    pub fn evaluator(&self) -> &Evaluator {
        &self.evaluator
    }

    /// The runs and calls made so far: a measure of effort that does not depend on the clock.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn import(&mut self, value: &Value) -> Handle {
        self.heap.import(value)
    }

    pub fn import_all(&mut self, values: &[Value]) -> Vec<Handle> {
        values.iter().map(|value| self.heap.import(value)).collect()
    }

    /// Whether the value has at most `most` nodes as a tree. Shared parts can make that far more than it occupies.
    pub fn is_within(&self, value: Handle, most: usize) -> bool {
        self.heap.is_within(value, most)
    }

    pub fn export(&self, value: Handle) -> Value {
        self.heap.export(value)
    }

    pub fn run(&mut self, code: &Code, args: &[Handle]) -> Result<Handle, Stop> {
        self.start(args, |machine, shared| machine.eval(shared, &code.0, 0))
    }

    /// Whether `code` gives `true`, without failing.
    pub fn holds(&mut self, code: &Code, args: &[Handle]) -> bool {
        self.run(code, args) == Ok(Handle::TRUE)
    }

    /// Calls `function`, checking its contract.
    pub fn call(&mut self, function: FunId, args: &[Handle]) -> Result<Handle, Stop> {
        if self.cancel.is_cancelled() {
            self.trace.clear();
            return Err(Stop::OutOfFuel);
        }
        let outcome = self.call_once(function, args);
        self.confirmed(function, args, outcome)
    }

    pub(crate) fn call_once(&mut self, function: FunId, args: &[Handle]) -> Result<Handle, Stop> {
        self.start(&[], |machine, shared| machine.invoke(shared, function, args, Span::default()))
    }

    pub(crate) fn forget_calls(&mut self) {
        self.lasting = Memo::default();
        self.forget_subject_calls();
    }

    /// Whether a call gives a value.
    pub fn returns(&mut self, function: FunId, args: &[Value]) -> bool {
        let args = self.import_all(args);
        self.call(function, &args).is_ok()
    }

    /// Whether `args` meet the precondition of `function`.
    pub fn accepts(&mut self, function: FunId, args: &[Handle]) -> bool {
        let check = |machine: &mut Self, shared: &Shared| match &shared.function(function).pre {
            Some(pre) => machine.eval(shared, pre, 0),
            None => Ok(Handle::TRUE),
        };
        self.start(args, check) == Ok(Handle::TRUE)
    }

    /// The arguments of the innermost call to `function` that was under way at the last stop.
    pub fn innermost_call(&self, function: FunId) -> Option<Vec<Value>> {
        let (_, args, _) = self.trace.iter().find(|(callee, ..)| *callee == function)?;
        Some(args.iter().map(|&arg| self.export(arg)).collect())
    }

    /// How many calls to `function` were under way at the last stop; endlessly many if it was seen to loop.
    pub fn activations(&self, function: FunId) -> usize {
        self.trace.iter().find(|(callee, ..)| *callee == function).map_or(0, |&(.., count)| count)
    }

    /// A function that the last run called again with the same arguments, before that call had returned.
    pub fn looping_function(&self) -> Option<FunId> {
        self.trace.iter().find(|(.., count)| *count == usize::MAX).map(|&(function, ..)| function)
    }

    /// The calls that it has seen return, each with its arguments and its result, but for the first `skipped`.
    pub(crate) fn remembered(
        &self,
        skipped: usize,
    ) -> impl ExactSizeIterator<Item = (FunId, &[Handle], Handle)> {
        (skipped..self.lasting.results.len()).map(|index| {
            let (function, args) = self.lasting.calls.get(index);
            (function, args, self.lasting.results[index])
        })
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    /// From now on, `function` has this body.
    pub fn replace_body(&mut self, function: FunId, body: &Expr) {
        let compiled = compile_body(self.evaluator.program(), function, body);
        self.set_meaning(function, Meaning::Body(Arc::new(compiled)));
    }

    /// Whether some execution of the call does not fail, if each `choose` of a Boolean in the replaced body
    /// may go either way. Where there are too many executions to try, the answer is yes.
    pub fn can_succeed(&mut self, function: FunId, args: &[Handle]) -> bool {
        const MOST_EXECUTIONS: usize = 64;
        let mut outcomes = Vec::new();

        for _ in 0..MOST_EXECUTIONS {
            self.forget_subject_calls();
            self.script = Some((outcomes, 0));
            let fails = matches!(self.call(function, args), Err(Stop::Failed(_) | Stop::OutOfFuel));
            outcomes = self.script.take().map(|(outcomes, _)| outcomes).unwrap_or_default();

            // The next execution differs at the last choice that has only gone one way.
            match outcomes.iter().rposition(|&outcome| !outcome) {
                _ if !fails || outcomes.len() > MOST_EXECUTIONS => return true,
                Some(last) => outcomes.splice(last.., [true]).for_each(drop),
                None => return false,
            }
        }
        true
    }

    fn forget_subject_calls(&mut self) {
        if !self.passing.results.is_empty() {
            self.passing.calls.clear();
            self.passing.results.clear();
        }
    }

    pub(crate) fn set_meaning(&mut self, function: FunId, meaning: Meaning) {
        self.forget_subject_calls();

        let affected = match self.subject.take() {
            Some(subject) if subject.function == function => subject.affected,
            _ => {
                self.lasting = Memo::default();
                self.consulted.clear();
                self.evaluator.call_graph().callers_of(function)
            }
        };
        self.subject = Some(Subject { function, affected, meaning });
    }

    /// Whether `value` is of the classes that `ty` names, at every depth, and meets their invariants.
    pub fn is_well_formed(&mut self, value: &Value, ty: &Type) -> bool {
        let program = self.evaluator.program().clone();
        let parts = value.parts().iter().zip(part_types(&program, value, ty));
        if !parts.into_iter().all(|(part, ty)| self.is_well_formed(part, &ty)) {
            return false;
        }

        let Value::Node(Tag::Class(class), _) = value else { return true };
        program.constructors(ty).contains(class)
            && program.invariants(*class).into_iter().all(|invariant| {
                let this = self.import(value);
                self.call(invariant, &[this]) == Ok(Handle::TRUE)
            })
    }

    pub(crate) fn start(
        &mut self,
        args: &[Handle],
        run: impl FnOnce(&mut Self, &Shared) -> Step,
    ) -> Result<Handle, Stop> {
        let shared = self.evaluator.0.clone();
        self.stack.clear();
        self.stack.extend_from_slice(args);
        self.trace.clear();
        (self.fuel, self.depth) = (self.tank, 0);
        self.work += 1;
        run(self, &shared).map_err(|Halt| self.stop)
    }

    pub(crate) fn halt<T>(&mut self, stop: Stop) -> Result<T, Halt> {
        self.stop = stop;
        Err(Halt)
    }

    pub(crate) fn fail<T>(&mut self, check: Check, span: Span) -> Result<T, Halt> {
        self.halt(Stop::Failed(Failure::new(check, span)))
    }

    pub(crate) fn burn(&mut self, amount: u64) -> Result<(), Halt> {
        const POLL_EVERY: u64 = 1 << 12;
        self.work += amount;

        let is_due = amount > 1 || self.work.is_multiple_of(POLL_EVERY);
        if self.fuel < amount || (is_due && (self.cancel.is_cancelled() || self.heap.is_full())) {
            return self.halt(Stop::OutOfFuel);
        }
        self.fuel -= amount;
        Ok(())
    }

    /// Counts work that was done elsewhere. It takes no fuel.
    pub(crate) fn charge(&mut self, work: u64) {
        self.work += work;
    }

    /// Runs `work` on a tank of its own, and puts the stack back whatever happens.
    pub(crate) fn aside(&mut self, work: impl FnOnce(&mut Self) -> Step) -> Option<Handle> {
        let (fuel, height, calls) = (self.fuel, self.stack.len(), self.trace.len());
        self.fuel = fuel.min(Self::DEFAULT_FUEL);
        let outcome = work(self).ok();

        self.fuel = fuel;
        self.stack.truncate(height);
        self.trace.truncate(calls);
        outcome
    }

    /// Evaluates `node` in the frame that starts at `base` and reaches to the top of the stack.
    pub(crate) fn eval(&mut self, shared: &Shared, node: &Node, base: usize) -> Step {
        match node {
            Node::Slot(slot) => Ok(self.stack[base + slot]),
            Node::Inline(value) => Ok(*value),
            Node::If(parts) => {
                let taken =
                    if self.eval(shared, &parts[0], base)? == Handle::TRUE { &parts[1] } else { &parts[2] };
                self.eval(shared, taken, base)
            }
            Node::Let(parts) => {
                let value = self.eval(shared, &parts[0], base)?;
                self.stack.push(value);
                let result = self.eval(shared, &parts[1], base)?;
                self.stack.pop();
                Ok(result)
            }
            Node::Equal(wanted, parts) => {
                let (a, b) = (self.eval(shared, &parts[0], base)?, self.eval(shared, &parts[1], base)?);
                if self.heap.is_irregular(a) && self.heap.is_irregular(b) {
                    return Ok((self.are_equal(a, b)? == *wanted).into());
                }
                Ok(((a == b) == *wanted).into())
            }
            Node::Part(index, value) => {
                let value = self.eval(shared, value, base)?;
                self.heap
                    .parts(value)
                    .get(*index)
                    .copied()
                    .map_or_else(|| self.fail(Check::Cast, Span::default()), Ok)
            }
            Node::Is(constructors, value) => {
                let value = self.eval(shared, value, base)?;
                Ok(matches!(self.heap.head(value), Some(Head::Data(Tag::Class(class))) if constructors.contains(&class)).into())
            }
            Node::Assert(check, parts, site) => match self.eval(shared, &parts[0], base)? {
                Handle::TRUE => self.eval(shared, &parts[1], base),
                _ => self.fail(*check, site.0),
            },
            _ => self.eval_applied(shared, node, base),
        }
    }

    /// The nodes with a list of operands, kept apart so that the common ones need little stack.
    #[inline(never)]
    fn eval_applied(&mut self, shared: &Shared, node: &Node, base: usize) -> Step {
        let operands = match node {
            Node::Build(_, operands)
            | Node::Number(_, _, operands, _)
            | Node::Container(_, _, operands, _)
            | Node::Float(_, _, operands)
            | Node::Fraction(_, operands, _)
            | Node::Primitive(_, _, operands)
            | Node::Call(_, operands, _)
            | Node::Apply(operands)
            | Node::Closure(_, operands) => &**operands,
            Node::Same(operands) => operands.as_slice(),
            _ => &[],
        };
        let mut values = Handles::new();
        for operand in operands {
            values.push(self.eval(shared, operand, base)?);
        }

        match node {
            Node::Constant(value) => Ok(self.heap.import(value)),
            Node::Build(tag, _) => Ok(self.heap.node(*tag, &values)),
            Node::Same(_) => Ok((values[0] == values[1]).into()),
            Node::Number(op, arithmetic, _, site) => self.arithmetic(op, *arithmetic, &values, site.0),
            Node::Container(op, container, _, site) => self.container(op, *container, values, site.0),
            Node::Call(function, _, site) => self.invoke(shared, *function, &values, site.0),
            Node::Apply(_) => self.apply(shared, values[0], &values[1..]),
            Node::Closure(lambda, _) => Ok(self.heap.closure(lambda, &values)),
            Node::Float(op, width, _) => self.float_operator(op, *width, &values),
            Node::Fraction(op, _, site) => self.fraction_operator(op, &values, site.0),
            Node::Primitive(primitive, types, _) => {
                self.primitive(&shared.program, *primitive, types, &values)
            }
            Node::Forall(quantifier) => self.forall(shared, quantifier, base),
            Node::Try(classes, parts) => self.attempt(shared, classes, parts, base),
            Node::Fail(check, site) => self.fail(*check, site.0),
            Node::Choose(ty, seeds, predicate) => self.choose(shared, ty, seeds, predicate, base),
            _ => self.halt(Stop::Hole),
        }
    }

    /// `parts` has the body of a `try`, and then the handler for each of `classes`.
    fn attempt(&mut self, shared: &Shared, classes: &[Exception], parts: &[Node], base: usize) -> Step {
        let (height, calls) = (self.stack.len(), self.trace.len());
        let outcome = self.eval(shared, &parts[0], base);
        let (Err(Halt), Stop::Failed(failure)) = (&outcome, self.stop) else { return outcome };

        let handler = match shared.program.exception(failure.check) {
            Some(thrown) => classes.iter().position(|&class| thrown.is_a(class)),
            // A broken promise is a fault whether or not it is caught.
            None if !matches!(
                failure.check,
                Check::Precondition(_) | Check::Invariant(_) | Check::Unreachable
            ) =>
            {
                None
            }
            None => return self.halt(Stop::Hole),
        };
        let Some(handler) = handler else { return outcome };

        self.stack.truncate(height);
        self.trace.truncate(calls);
        self.eval(shared, &parts[1 + handler], base)
    }

    /// Runs `body` in a new frame, on the heap if the native stack is nearly used up.
    fn in_frame(&mut self, slots: [&[Handle]; 2], body: impl FnOnce(&mut Self, usize) -> Step) -> Step {
        self.burn(1)?;
        if self.depth >= DEEPEST_CALL {
            return self.halt(Stop::OutOfFuel);
        }

        let base = self.stack.len();
        slots.iter().for_each(|values| self.stack.extend_from_slice(values));
        self.depth += 1;
        let outcome = stacker::maybe_grow(RED_ZONE, STACK_SEGMENT, || body(self, base));
        self.depth -= 1;
        self.stack.truncate(base);
        outcome
    }

    fn apply(&mut self, shared: &Shared, function: Handle, args: &[Handle]) -> Step {
        let parts = Handles::from_slice(self.heap.parts(function));

        match self.heap.head(function) {
            Some(Head::Closure(code)) => {
                let lambda = self.heap.lambda(code).clone();
                let outcome =
                    self.in_frame([&parts, args], |machine, base| machine.eval(shared, &lambda.body, base));
                if let (Err(Halt), Stop::Failed(failure)) = (&outcome, &mut self.stop) {
                    failure.function = failure.function.or(lambda.owner);
                }
                outcome
            }
            Some(Head::Data(Tag::Table)) => {
                let entry = parts[1..].chunks(2).find(|entry| self.heap.parts(entry[0]) == args);
                Ok(entry.map_or(parts[0], |entry| entry[1]))
            }
            _ => self.halt(Stop::Hole),
        }
    }

    fn memo(&mut self, function: FunId) -> &mut Memo {
        let is_affected = self.subject.as_ref().is_some_and(|subject| subject.affected[function.0 as usize]);
        if is_affected { &mut self.passing } else { &mut self.lasting }
    }

    fn invoke(&mut self, shared: &Shared, function: FunId, args: &[Handle], site: Span) -> Step {
        let (uses_memo, memo) = (!self.is_like_the_jvm, self.memo(function));
        if uses_memo && let Some(index) = memo.calls.find(function, args) {
            return Ok(memo.results[index]);
        }

        // A call that repeats one under way never returns. Comparing with the calls at depths 1, 2, 4, ..
        // finds such a loop early, at little cost to other calls.
        if self.checkpoints.last().is_some_and(|(callee, earlier)| *callee == function && **earlier == *args)
            && self.script.is_none()
        {
            self.stop = Stop::OutOfFuel;
            self.note_unwinding(function, args, usize::MAX);
            return Err(Halt);
        }
        let is_checkpoint = (self.depth + 1).is_power_of_two();
        self.checkpoints.extend(is_checkpoint.then(|| (function, Handles::from_slice(args))));

        let mut is_entered = true;
        let outcome = self.in_frame([args, &[]], |machine, base| {
            if let Some(pre) = &shared.function(function).pre
                && machine.eval(shared, pre, base)? != Handle::TRUE
            {
                is_entered = false;
                return machine.fail(Check::Precondition(function), site);
            }
            machine.run_body(shared, function, args, base)
        });

        if is_checkpoint {
            self.checkpoints.pop();
        }

        match outcome {
            Ok(result) => {
                let memo = self.memo(function);
                if memo.calls.intern(function, args) == memo.results.len() {
                    memo.results.push(result);
                }
            }
            Err(Halt) if is_entered => self.note_unwinding(function, args, 1),
            Err(Halt) => {}
        }
        outcome
    }

    fn run_body(&mut self, shared: &Shared, function: FunId, args: &[Handle], base: usize) -> Step {
        let replaced = match self
            .subject
            .as_ref()
            .filter(|subject| subject.function == function)
            .map(|subject| &subject.meaning)
        {
            Some(Meaning::Contract(_)) => return self.consult_oracle(args),
            Some(Meaning::Body(body)) => Some(body.clone()),
            None => None,
        };
        let compiled = shared.function(function);

        let result = match replaced {
            Some(body) => self.nested(args, |machine| machine.eval(shared, &body, base))?,
            None => self.eval(shared, &compiled.body, base)?,
        };
        if let Some((post, span)) = &compiled.post {
            self.stack.push(result);
            match self.eval(shared, post, base) {
                Ok(Handle::TRUE) => {}
                Ok(_) => return self.fail(Check::Postcondition, *span),
                // It compares functions, which the real library would not do.
                Err(Halt) if self.stop == Stop::Hole && shared.program[function].flags.bundled => {
                    self.trace.clear();
                }
                Err(Halt) => return Err(Halt),
            }
        }
        Ok(result)
    }

    /// Many candidate bodies recurse without end, on ever larger values. One that nests far deeper than
    /// its first arguments are large is stopped long before the fuel is gone.
    fn nested(&mut self, args: &[Handle], body: impl FnOnce(&mut Self) -> Step) -> Step {
        const ALWAYS_ALLOWED: u64 = 128;

        let calls = self.nesting.0;
        if calls == 0 {
            self.nesting.1 = Handles::from_slice(args);
        } else if calls.is_multiple_of(ALWAYS_ALLOWED) {
            let first: Vec<Value> = self.nesting.1.iter().map(|&arg| self.export(arg)).collect();
            if calls > 2 * Value::weight(&first) {
                return self.halt(Stop::OutOfFuel);
            }
        }

        self.nesting.0 += 1;
        let outcome = body(self);
        self.nesting.0 -= 1;
        outcome
    }

    fn note_unwinding(&mut self, function: FunId, args: &[Handle], calls: usize) {
        if let Stop::Failed(failure) = &mut self.stop {
            failure.function.get_or_insert(function);
        }
        match self.trace.iter_mut().find(|(callee, ..)| *callee == function) {
            Some((.., count)) => *count = count.saturating_add(calls),
            None => self.trace.push((function, Handles::from_slice(args), calls)),
        }
    }
}
