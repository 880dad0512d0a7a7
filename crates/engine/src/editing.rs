//! A run that edits functions one at a time, each seeing the results before it.

use std::time::Instant;

use margay_ir::{CallGraph, Cancel, FunId};
use margay_syntax::Loaded;

use crate::select::Identity;
use crate::{Event, FunctionResult, Report, Settings, Status, watchdog};

/// A function's result, and the program with it in place if there is anything to put there.
pub type Outcome = (FunctionResult, Option<Loaded>);

/// Runs `work` on each of `selected`, callees first.
pub fn edit_each(
    mut loaded: Loaded,
    selected: &[FunId],
    settings: &Settings,
    work: impl Fn(&Loaded, FunId, &Cancel) -> Outcome,
) -> Report {
    let callees_first = CallGraph::new(&loaded.program)
        .closure(selected.iter().copied())
        .into_iter()
        .filter(|id| selected.contains(id));

    // Results name lines of the text that the user has, so those are noted before any edit.
    let note = |id: FunId| {
        (Identity::of(&loaded.program, id), loaded.sources.position(loaded.program[id].span).line)
    };
    let mut report = Report::new(&loaded, Vec::new());

    for (identity, line) in callees_first.map(note).collect::<Vec<_>>() {
        if settings.cancel.is_cancelled() {
            break;
        }
        let Some(id) = identity.find(&loaded.program) else { continue };
        (settings.observer)(Event::Started { function: &loaded.program[id].display_name() });

        let started = Instant::now();
        let (found, edited) =
            watchdog::with_timeout(settings, settings.timeout, |cancel| work(&loaded, id, cancel));
        let mut result = FunctionResult { line, seconds: started.elapsed().as_secs_f64(), ..found };
        result.partial.take_if(|_| !settings.sketches);

        let (file, now) = (&result.file, loaded.sources.position(loaded.program[id].span).line);
        for place in result.faults.iter_mut().chain(&mut result.place).filter(|place| place.file == *file) {
            place.line = (place.line + line).saturating_sub(now).max(1);
        }

        if let Some(edited) = edited.filter(|_| settings.keeps_unproved || result.status != Status::Tested) {
            loaded = edited;
        }
        (settings.observer)(Event::Finished(&result));
        report.results.push(result);
    }
    Report { files: loaded.sources.edited(&[]), ..report }
}
