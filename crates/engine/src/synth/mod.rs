//! Synthesis of whole files: one function at a time, each seeing the results before it.

mod function;
mod holes;
mod session;
mod unsolvable;

use std::time::Instant;

use margay_ir::{CallGraph, FunId};
use margay_syntax::{Loaded, SourceFile};

use crate::select::{self, Identity};
use crate::{Error, Event, FunctionResult, Report, Settings, Status, watchdog};

/// Fills every `choose`, `???` and `?(..)` in the selected functions.
pub fn synthesize(files: Vec<SourceFile>, settings: &Settings) -> Result<Report, Error> {
    watchdog::on_large_stack(|| {
        let mut loaded = margay_syntax::load(files)?;
        settings.check_solver()?;
        let mut results = Vec::new();

        // Results name places in the text that the user has, so they are begun before any edit.
        let targets: Vec<_> = targets(&loaded, settings)?
            .into_iter()
            .map(|id| (Identity::of(&loaded.program, id), FunctionResult::new(&loaded, id, Status::Failed)))
            .collect();

        for (identity, blank) in targets {
            let Some(id) = identity.find(&loaded.program) else { continue };
            (settings.observer)(Event::Started { function: &blank.function });

            let started = Instant::now();
            let (found, edited) = watchdog::with_timeout(&settings.cancel, settings.timeout, |cancel| {
                function::synthesize(&loaded, id, settings, cancel)
            });
            let result =
                FunctionResult { line: blank.line, seconds: started.elapsed().as_secs_f64(), ..found };

            if let Some(edited) =
                edited.filter(|_| settings.keeps_unproved || result.status != Status::Tested)
            {
                loaded = edited;
            }
            (settings.observer)(Event::Finished(&result));
            results.push(result);
        }

        Ok(Report::new(results, loaded.sources.edited(&[])))
    })
}

/// The selected functions that have holes, callees first.
fn targets(loaded: &Loaded, settings: &Settings) -> Result<Vec<FunId>, Error> {
    let program = &loaded.program;
    let mut selected = select::selected(program, &settings.functions)?;
    selected.retain(|&id| {
        program[id].has_holes() || (program[id].unsupported.is_some() && loaded.mentions_hole(id))
    });

    let callees_first = CallGraph::new(program).closure(selected.iter().copied());
    Ok(callees_first.into_iter().filter(|id| selected.contains(id)).collect())
}
