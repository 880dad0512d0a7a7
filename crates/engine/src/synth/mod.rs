//! Synthesis of whole files.

mod alternatives;
mod contract;
mod function;
mod generality;
mod grammars;
mod holes;

pub use alternatives::Alternative;
pub use grammars::{GrammarReport, grammars};

use margay_ir::{Function, Op};
use margay_syntax::SourceFile;

use crate::recovery::Task;
use crate::{Error, Report, Settings, Status, editing, load, select, watchdog};

/// Fills every `choose`, `???` and `?(..)` in the selected functions.
pub fn synthesize(files: Vec<SourceFile>, settings: &Settings) -> Result<Report, Error> {
    if let Some(worker) = &settings.worker {
        return worker.run(Task::Synthesize, &files, settings);
    }

    // One validates terms, and one proves the result.
    let settings = &settings.with_solvers_ready(2);

    watchdog::on_large_stack(|| {
        let loaded = load::input(&files, settings)?;

        let selected = select::with_holes(&loaded, &settings.functions)?;
        editing::edit_each(loaded, &selected, settings, Status::Failed, |loaded, id, settings, cancel| {
            let (mut result, edited) = function::synthesize(loaded, id, settings, cancel);
            if edited.is_some() && is_unconstrained(&loaded.program[id]) {
                result.warnings.push("it has no `ensuring`, so any code of its type will do".into());
            }
            (result, edited)
        })
    })
}

/// Whether the function is a stub: a `???` with no contract.
fn is_unconstrained(function: &Function) -> bool {
    function.post.is_none()
        && function.body.as_ref().is_some_and(|body| matches!(body.as_op(), Some((Op::Hole, []))))
}
