//! The prover's and the evaluator's findings, in words.

use indexmap::IndexMap;
use itertools::Itertools;
use margay_eval::Value;
use margay_ir::{CallGraph, Cancel, Check, ClassId, Expr, FunId, Name, Op, Panicked, Span, Type, Var};
use margay_prover::{Counterexample, Explanation, Fact, Gap, Prover, Verdict};
use margay_search::Ending;
use margay_syntax::Loaded;

use crate::{Diagnostic, FunctionResult, Proof, Settings, Severity, inductive};

const TIMEOUT: &str = "timeout before the proof was finished";

/// What must hold, as the subject of "is not proved".
pub fn obligation(loaded: &Loaded, check: Check) -> String {
    match check {
        Check::Precondition(callee) if is_indexing(loaded, callee) => {
            "that the index is within bounds".into()
        }
        Check::Precondition(callee) => format!("the precondition of `{}`", loaded.program[callee].name),
        Check::Postcondition => "the postcondition".into(),
        Check::Assertion => "the assertion".into(),
        Check::Exhaustive => "that some case matches".into(),
        Check::Divisor => "that the divisor is not zero".into(),
        Check::Modulus => "that the modulus is positive, as the JVM demands,".into(),
        Check::MapKey => "that the map has the key".into(),
        Check::Cast => "the cast".into(),
        Check::Invariant(class) => format!("the invariant of `{}`", loaded.program[class].name),
        Check::Unreachable => "that the error is never reached".into(),
        Check::Overflow => "that the arithmetic does not overflow".into(),
        Check::Narrowing => "that the conversion keeps the value".into(),
        Check::ShiftCount => "that the count of the shift is less than the width of the number".into(),
        Check::Satisfiable => "that there is a value to choose".into(),
        Check::Thrown(_) => "that the `throw` is never reached".into(),
        Check::LoopInvariant => "the invariant of the loop".into(),
        Check::TotalOrder => "that the comparison is a consistent order".into(),
        _ => "a check".into(),
    }
}

fn is_indexing(loaded: &Loaded, callee: FunId) -> bool {
    loaded.program[callee].flags.raises == Some(margay_ir::Exception::IndexOutOfBounds)
}

/// What went wrong when `check` failed.
pub fn failure(loaded: &Loaded, check: Check) -> String {
    match check {
        Check::Exhaustive => "no case matches".into(),
        Check::Divisor => "division by zero".into(),
        Check::MapKey => "the map lacks the key".into(),
        Check::Unreachable => "an error is reached".into(),
        Check::Thrown(_) => "an exception is thrown".into(),
        Check::Precondition(callee) if is_indexing(loaded, callee) => "the index is out of bounds".into(),
        Check::Overflow => "the arithmetic overflows".into(),
        Check::Termination => "it never returns, as this is called again with the same arguments".into(),
        Check::Narrowing => "the conversion loses the value".into(),
        Check::ShiftCount => {
            "the count of the shift is negative, or not less than the width of the number".into()
        }
        _ => format!("{} fails", obligation(loaded, check)),
    }
}

/// The first line of the code at `span`, cut short if it is long.
pub fn quoted(loaded: &Loaded, span: Span) -> String {
    const LONGEST: usize = 70;

    let text = loaded.sources.text(span).split_whitespace().join(" ");
    match text.chars().count() {
        0 => String::new(),
        1..=LONGEST => format!(": `{text}`"),
        _ => format!(": `{}..`", text.chars().take(LONGEST).collect::<String>()),
    }
}

/// What is open, and where.
fn gap(loaded: &Loaded, gap: &Gap) -> (String, Option<Span>) {
    let (words, span) = match gap {
        Gap::Obligation(check, span) => (format!("{} is not proved", obligation(loaded, *check)), *span),
        Gap::Termination(span) => {
            ("termination is not proved; no measure was found that decreases at this call".into(), *span)
        }
        Gap::SelfApplication(span) => {
            ("termination is not proved; this value holds a function that can be applied to it".into(), *span)
        }
        Gap::Hole(span) => ("a hole is not filled".into(), *span),
        Gap::UnstatedRequire => {
            return ("an override has a `require` that this method does not state".into(), None);
        }
        Gap::Solver(error) => return (error.to_string(), None),
        _ => return (TIMEOUT.into(), None),
    };
    (words + &quoted(loaded, span), Some(span).filter(|span| !span.is_empty()))
}

/// Enters in `result` what a proof used, or what is open.
pub fn proof(loaded: &Loaded, id: FunId, verdict: &Verdict, result: &mut FunctionResult) {
    match verdict {
        Verdict::Proved(proved) => result.proof = Some(used(loaded, id, proved.explanation())),
        Verdict::Assuming(assumed, explanation) => {
            result.proof = Some(used(loaded, id, explanation));
            result.assumes =
                assumed.iter().map(|&other| loaded.program[other].display_name()).unique().collect();
            let names = result.assumes.iter().map(|name| format!("`{name}`")).join(", ");
            result.reason = Some(format!(
                "the contract or termination of {names} is not proved{}",
                holes(loaded, assumed)
            ));
        }
        Verdict::Open(open) => {
            let (mut reason, span) = gap(loaded, open);
            if let (Gap::Obligation(..), Some(class)) = (open, unsealed_class(loaded, id)) {
                reason += &format!("; `{class}` is not sealed, so it may have other subclasses");
            }
            if let Gap::Obligation(..) | Gap::Termination(_) = open {
                reason += &holes(loaded, &Vec::from_iter(CallGraph::new(&loaded.program).closure([id])));
            }
            result.place =
                span.map(|span| Diagnostic::new(&loaded.sources, span, Severity::Warning, reason.clone()));
            result.reason = Some(reason);
        }
        _ => {}
    }
}

/// The end of a reason that names those of `functions` which have holes.
fn holes(loaded: &Loaded, functions: &[FunId]) -> String {
    let unfilled =
        functions.iter().map(|&id| &loaded.program[id]).filter(|own| own.has_holes() && !own.flags.bundled);
    let names = unfilled.map(|own| format!("`{}`", own.name)).unique().join(", ");

    if names.is_empty() {
        names
    } else {
        format!("; a hole in {names} is not filled, which `margay synth` can do")
    }
}

/// Enters in `result` where the open proof of `id` stops, and what cut it short if anything did.
pub fn open_proof(loaded: &Loaded, id: FunId, prover: &Prover, cancel: &Cancel, result: &mut FunctionResult) {
    let Some((last, stuck)) = prover.last_gap(id) else { return name_limit(cancel, result) };

    if result.reason.as_deref() == Some(TIMEOUT) {
        result.reason = Some(format!("{TIMEOUT}; {}", gap(loaded, last).0));
    } else if result.place.is_none()
        || result.reason.as_ref().is_some_and(|reason| !reason.starts_with(&gap(loaded, last).0))
    {
        return;
    }
    result.stuck = stuck.as_ref().map(|stuck| inductive::stuck(loaded, id, stuck));
    name_limit(cancel, result);
}

/// The prover only knows that it was stopped.
pub fn name_limit(cancel: &Cancel, result: &mut FunctionResult) {
    if let Some(rest) =
        result.reason.as_ref().filter(|_| cancel.is_out_of_memory()).and_then(|own| own.strip_prefix(TIMEOUT))
    {
        result.reason = Some(format!("out of memory before the proof was finished{rest}"));
    }
}

/// A class that other programs may extend, and whose instances the function can be given.
fn unsealed_class(loaded: &Loaded, id: FunId) -> Option<&Name> {
    let program = &loaded.program;
    let is_given = |&open: &ClassId| {
        let admits = |ty: &Type| ty.class().is_some_and(|class| program[class].openings.contains(&open));
        program[id].params.iter().any(|param| program.can_hold(&param.ty, &admits))
    };
    program
        .classes
        .iter()
        .flat_map(|class| &class.openings)
        .copied()
        .find(is_given)
        .map(|open| &program[open].name)
}

fn used(loaded: &Loaded, id: FunId, explanation: &Explanation) -> Proof {
    let show = |expr: &Expr| loaded.writer().show_flat(id, expr);
    let lemma = |fact: &Fact| {
        let function = &loaded.program[fact.function];
        let call = loaded.program.call(
            fact.function,
            function.own_types(),
            function.params.iter().map(Var::expr).collect(),
        );

        let statement = loaded.writer().show_flat(fact.function, &fact.condition.with(&fact.result, &call));
        if function.flags.method {
            format!("in {}: {statement}", function.owner.rsplit('.').next().unwrap_or_default())
        } else {
            statement
        }
    };

    Proof {
        measures: explanation.measures.iter().map(show).collect(),
        induction: explanation
            .induction
            .as_ref()
            .map(show)
            .or_else(|| inductive::last_induction(loaded, id, &explanation.arguments)),
        generalised: explanation.generalised.as_ref().map(show),
        lemmas: explanation
            .lemmas
            .iter()
            .map(|fact| lemma(fact))
            .chain(inductive::lemmas(loaded, id, &explanation.arguments))
            .collect(),
        outline: inductive::lines(loaded, id, &explanation.arguments),
    }
}

/// `result`, told that the prover panicked.
pub fn prover_panic(mut result: FunctionResult, panic: &Panicked) -> FunctionResult {
    result.reason = Some("the prover panicked, which is a bug in Margay".into());
    result.warnings.push(panic_warning(panic));
    result
}

pub fn panic_warning(Panicked(message): &Panicked) -> String {
    format!("the prover panicked: {message}")
}

/// Why a search gave nothing.
pub fn fruitless(ending: Ending, settings: &Settings, cancel: &Cancel) -> String {
    match ending {
        Ending::Cancelled if settings.cancel.is_cancelled() => "interrupted".into(),
        Ending::Cancelled if cancel.is_out_of_memory() => {
            format!("out of memory: no program found within {} MB", settings.memory >> 20)
        }
        Ending::Cancelled => format!("timeout: no program found in {} s", settings.timeout.as_secs_f64()),
        _ => "the search is exhausted: the rules and the grammar give no program".into(),
    }
}

/// Enters a counterexample in `result`.
pub fn refutation(loaded: &Loaded, id: FunId, counterexample: &Counterexample, result: &mut FunctionResult) {
    let (program, function) = (loaded.written_program(), &loaded.written_program()[id]);
    let (cause, span) = (failure(loaded, counterexample.failure.check), counterexample.failure.span);

    result.reason = Some(format!("{cause}{}", quoted(loaded, span)));
    result.place = (!span.is_empty()).then(|| Diagnostic::new(&loaded.sources, span, Severity::Error, cause));
    result.counterexample = Some(arguments(loaded, id, &counterexample.args));

    // `eval` makes the simplest choices.
    let args =
        function.params.iter().zip(&counterexample.args).map(|(param, arg)| arg.to_expr(program, &param.ty));
    let mut call = Expr::op(Op::Call(id, function.own_types()), args.collect(), function.result.clone());

    if let (Type::Function(params, returned), [_, ..]) = (&function.result, counterexample.applied.as_slice())
    {
        let applied = counterexample.applied.iter().zip(&**params).map(|(arg, ty)| arg.to_expr(program, ty));
        call = Expr::op(Op::Apply, [call].into_iter().chain(applied).collect(), (**returned).clone());
    }
    result.failing_call = (loaded.has_name_outside(id)
        && !counterexample.takes_choices
        && !loaded.writer().needs_unknown_parts(&call))
    .then(|| loaded.writer().show_outside(&call));
}

/// Each parameter's name, with its argument as Scala.
pub fn arguments(loaded: &Loaded, function: FunId, args: &[Value]) -> IndexMap<String, String> {
    let program = loaded.written_program();
    let named = program[function].params.iter().zip(args).filter(|(param, _)| !param.name.is_empty());
    named
        .map(|(param, arg)| {
            (param.name.to_string(), loaded.writer().show_value(function, &arg.to_expr(program, &param.ty)))
        })
        .collect()
}

/// `a = 1, b = 2`.
pub fn assignments(arguments: &IndexMap<String, String>) -> String {
    arguments.iter().map(|(name, value)| format!("{name} = {value}")).join(", ")
}
