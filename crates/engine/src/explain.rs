//! The prover's and the evaluator's findings, in words.

use indexmap::IndexMap;
use itertools::Itertools;
use margay_eval::Value;
use margay_ir::{Check, FunId, Span};
use margay_prover::Gap;
use margay_syntax::Loaded;

/// What must hold, as the subject of "is not proved".
fn obligation(loaded: &Loaded, check: Check) -> String {
    match check {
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
        Check::Satisfiable => "that there is a value to choose".into(),
        _ => "a check".into(),
    }
}

/// What went wrong when `check` failed.
pub fn failure(loaded: &Loaded, check: Check) -> String {
    match check {
        Check::Exhaustive => "no case matches".into(),
        Check::Divisor => "division by zero".into(),
        Check::MapKey => "the map lacks the key".into(),
        Check::Unreachable => "an error is reached".into(),
        Check::Overflow => "the arithmetic overflows".into(),
        _ => format!("{} fails", obligation(loaded, check)),
    }
}

/// The first line of the code at `span`, cut short if it is long.
fn quoted(loaded: &Loaded, span: Span) -> String {
    const LONGEST: usize = 70;

    let text = loaded.sources.text(span).split_whitespace().join(" ");
    match text.chars().count() {
        0 => String::new(),
        1..=LONGEST => format!(": `{text}`"),
        _ => format!(": `{}..`", text.chars().take(LONGEST).collect::<String>()),
    }
}

/// What is open, and where.
pub fn gap(loaded: &Loaded, gap: &Gap) -> (String, Option<Span>) {
    let (words, span) = match gap {
        Gap::Obligation(check, span) => (format!("{} is not proved", obligation(loaded, *check)), *span),
        Gap::Termination(span) => {
            ("termination is not proved; no measure was found that decreases at this call".into(), *span)
        }
        Gap::SelfApplication(span) => {
            ("termination is not proved; this value holds a function that can be applied to it".into(), *span)
        }
        Gap::Hole(span) => ("a hole is not filled".into(), *span),
        Gap::Solver(error) => return (error.to_string(), None),
        _ => return ("timeout before the proof was finished".into(), None),
    };
    (words + &quoted(loaded, span), Some(span).filter(|span| !span.is_empty()))
}

/// Each parameter's name, with its argument as Scala.
pub fn arguments(loaded: &Loaded, function: FunId, args: &[Value]) -> IndexMap<String, String> {
    let program = &loaded.program;
    let named = program[function].params.iter().zip(args).filter(|(param, _)| !param.name.is_empty());
    named
        .map(|(param, arg)| {
            (param.name.to_string(), loaded.show_value(function, &arg.to_expr(program, &param.ty)))
        })
        .collect()
}

/// `a = 1, b = 2`.
pub fn assignments(arguments: &IndexMap<String, String>) -> String {
    arguments.iter().map(|(name, value)| format!("{name} = {value}")).join(", ")
}
