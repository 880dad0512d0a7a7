//! A munit suite of generated calls, so that the compiler and the JVM can give a second opinion on a program.

mod calls;
mod text;

use std::sync::Arc;

use margay_eval::Evaluator;
use margay_syntax::SourceFile;
use serde::Serialize;

use crate::recovery::{self, Step};
use crate::{Diagnostic, Error, Settings, load, select, watchdog};
use calls::Caller;

/// What [`testgen`] wrote.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TestSuite {
    /// The name of its class, which comes from that of the first file.
    pub name: String,
    /// Its Scala source.
    pub text: String,
    /// How many calls it makes.
    pub calls: usize,
    /// The functions that it does not call.
    pub untested: Vec<Untested>,
    /// The errors in the program, if [`Settings::tolerates_errors`] is set.
    pub diagnostics: Vec<Diagnostic>,
}

/// A function that a [`TestSuite`] does not call.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Untested {
    /// `Owner.name`.
    pub function: String,
    /// Why not.
    pub reason: String,
}

/// Writes a suite that calls each selected function up to `count` times, and expects the results and the failures
/// that Margay's evaluator gives. If it fails on the JVM, Margay has misread the program.
pub fn testgen(files: Vec<SourceFile>, count: usize, settings: &Settings) -> Result<TestSuite, Error> {
    watchdog::on_large_stack(|| {
        let loaded = load::input(&files, settings)?;
        let evaluator = Evaluator::new(Arc::new(loaded.program.clone()));
        let mut selected = select::selected(&loaded.program, &settings.functions)?;
        // A local function is tested through the one around it.
        selected.retain(|&id| !loaded.program[id].flags.local);

        let time = settings.timeout.saturating_mul(u32::try_from(selected.len() + 1).unwrap_or(u32::MAX));
        let outcomes = recovery::only_step(Step::Rest, time, settings, |cancel| {
            let caller = Caller::new(&loaded, &evaluator, cancel);
            let calls_of =
                |id| watchdog::with_timeout(settings, settings.timeout, |own| caller.calls(id, count, own));
            selected.iter().map(|&id| (loaded.program[id].display_name(), calls_of(id))).collect::<Vec<_>>()
        });
        let outcomes = outcomes.map_err(|reason| Error::Refused(vec![Diagnostic::general("", reason)]))?;

        let (mut tests, mut untested) = (Vec::new(), Vec::new());
        for (function, outcome) in outcomes {
            match outcome {
                Ok(calls) => tests.push((function, calls)),
                Err(reason) => untested.push(Untested { function, reason: reason.into() }),
            }
        }

        let name = text::suite_name(files.first().map_or("", |file| &file.name));
        Ok(TestSuite {
            text: text::suite(&name, loaded.writer().imports_elsewhere(), &tests),
            name,
            calls: tests.iter().map(|(_, calls)| calls.len()).sum(),
            untested,
            diagnostics: Diagnostic::errors(&loaded.sources, loaded.errors()),
        })
    })
}
