//! Evaluates an expression in a program.

use std::sync::Arc;

use margay_eval::{Evaluator, Stop};
use margay_ir::{Expr, FunId, Program, Var};
use margay_syntax::SourceFile;

use crate::recovery::{self, Step};
use crate::{Diagnostic, Error, Settings, Severity, explain, load, watchdog};

const EXPRESSION: &str = "<expression>";

/// What [`evaluate`] gave.
#[derive(Clone, Debug)]
pub enum Evaluation {
    /// It has a value.
    Value {
        /// The value, as Scala.
        text: String,
        /// Its type.
        ty: String,
    },
    /// A contract broke, or Scala would throw.
    Failed(Diagnostic),
    /// It ran out of time or stack, or into a hole; this says nothing against the program.
    Unfinished(Diagnostic),
}

/// Evaluates `expression`, which sees the members of every object in `files`, with all contracts checked.
pub fn evaluate(files: Vec<SourceFile>, expression: &str, settings: &Settings) -> Result<Evaluation, Error> {
    watchdog::on_large_stack(|| {
        let (loaded, entry) =
            load::input_with(&files, Some(SourceFile::new(EXPRESSION, expression)), settings)?;
        let entry = entry.ok_or_else(|| Error::NoSuchFunction(EXPRESSION.into()))?;
        let program = &loaded.program;
        let evaluator = Evaluator::new(Arc::new(with_quick_library(program)));
        let at = |span, message: String| Diagnostic::new(&loaded.sources, span, Severity::Error, message);

        let is_own = |error: &&margay_syntax::Diagnostic| error.span.file == program[entry].span.file;
        let own_errors: Vec<_> = loaded.errors().iter().filter(is_own).cloned().collect();
        if !own_errors.is_empty() {
            return Err(Error::Refused(Diagnostic::errors(&loaded.sources, &own_errors)));
        }
        if let Some(cause) = evaluator.call_graph().unsupported(program, entry) {
            return Err(Error::Refused(vec![Diagnostic::unsupported(&loaded.sources, cause)]));
        }

        let whole = program[entry].span;
        let is_open = |id: FunId| program[id].body.is_none() || program[id].has_holes();
        let has_holes = || evaluator.call_graph().closure([entry]).into_iter().any(is_open);

        let outcome = recovery::only_step(Step::Rest, settings.timeout, settings, |cancel| {
            let mut machine =
                evaluator.machine().with_fuel(u64::MAX).with_certain_values().with_cancel(cancel);

            match machine.call(entry, &[]) {
                Ok(value) => {
                    let (program, ty) = (loaded.written_program(), &loaded.written_program()[entry].result);
                    Evaluation::Value {
                        text: loaded.writer().show_value(entry, &machine.export(value).to_expr(program, ty)),
                        ty: loaded.writer().show_type(entry, ty),
                    }
                }
                Err(Stop::Failed(failure)) => Evaluation::Failed(at(
                    if failure.span.is_empty() { whole } else { failure.span },
                    explain::failure(&loaded, failure.check),
                )),
                Err(Stop::Hole) if !has_holes() => Evaluation::Unfinished(at(
                    whole,
                    "this depends on what Scala leaves open, such as the order of a set or the identity of a function".into(),
                )),
                Err(Stop::Hole) => Evaluation::Unfinished(at(
                    whole,
                    "this reaches a hole, and no value was found for it".into(),
                )),
                Err(Stop::OutOfFuel) if cancel.is_cancelled() => {
                    Evaluation::Unfinished(at(whole, "timeout before the evaluation ended".into()))
                }
                Err(Stop::OutOfFuel) => Evaluation::Unfinished(at(
                    whole,
                    "this loops, recurses too deeply, or needs too much memory".into(),
                )),
            }
        });
        Ok(outcome.unwrap_or_else(|reason| Evaluation::Unfinished(at(whole, reason))))
    })
}

/// The library is written for proofs. Its postconditions hold, and checking them takes quadratic time. So does
/// the plain definition of a method `m` beside which there is a private `mQuickly`.
fn with_quick_library(program: &Program) -> Program {
    let mut quick = program.clone();
    let bundled = program.function_ids().filter(|&id| program[id].flags.bundled);

    for id in bundled.clone() {
        let function = &program[id];
        let is_twin = |&other: &FunId| {
            program[other].owner == function.owner
                && program[other].name.strip_suffix("Quickly") == Some(&function.name)
        };
        if let Some(twin) = bundled.clone().find(is_twin) {
            let args: Vec<Expr> = function.params.iter().map(Var::expr).collect();
            quick[id].body = Some(program.call(twin, function.own_types(), args));
        }
        quick[id].post = None;
    }
    quick
}
