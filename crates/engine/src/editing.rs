//! A run that edits functions one at a time, each seeing the results before it.

use std::sync::Arc;
use std::time::Instant;

use margay_eval::Evaluator;
use margay_ir::{CallGraph, Cancel, FunId, Panicked, guarded};
use margay_syntax::Loaded;

use crate::externs::{Externs, has_extern_contract};
use crate::recovery::{Ledger, Step};
use crate::select::Identity;
use crate::{Error, Event, FunctionResult, Report, Settings, Status, load};

/// A function's result, and the program with it in place if there is anything to put there.
pub type Outcome = (FunctionResult, Option<Loaded>);

/// Runs `work` on each of `selected`, callees first. One that it does not finish gets the status `unfinished`.
pub fn edit_each(
    mut loaded: Loaded,
    selected: &[FunId],
    settings: &Settings,
    unfinished: Status,
    work: impl Fn(&Loaded, FunId, &Settings, &Cancel) -> Outcome,
) -> Result<Report, Error> {
    let callees_first = CallGraph::new(&loaded.program)
        .closure(selected.iter().copied())
        .into_iter()
        .filter(|id| selected.contains(id));

    // Results name lines of the text that the user has, so those are noted before any edit.
    let note = |(position, id): (usize, FunId)| {
        let line = loaded.sources.position(loaded.program[id].span).line;
        (Step::Function(position), Identity::of(&loaded.program, id), line)
    };
    let steps: Vec<_> = callees_first.enumerate().map(note).collect();
    let report = Report::new(&loaded, Vec::new());

    let mut ledger = Ledger::new(settings);
    if !ledger.edited.is_empty() {
        loaded = load::input(&ledger.edited, settings)?;
    }
    let given_up = steps.iter().filter(|(step, ..)| ledger.given_up.contains(step));
    let settings = &Settings {
        given_up: given_up.map(|(_, identity, _)| identity.clone()).collect(),
        ..settings.clone()
    };

    for (step, identity, line) in steps.into_iter().take_while(|_| !settings.cancel.is_cancelled()) {
        let Some(id) = identity.find(&loaded.program).filter(|_| !ledger.is_finished(step)) else { continue };
        (settings.observer)(Event::Started { function: &loaded.program[id].display_name() });

        let started = Instant::now();
        let outcome = ledger.run(step, settings.timeout, |cancel| {
            guarded(|| {
                let (mut result, mut edited) = work(&loaded, id, settings, cancel);

                if result.status == Status::Tested && !cancel.is_cancelled() {
                    edited = edited.filter(|edited| {
                        identity.find(&edited.program).is_none_or(|id| {
                            crate::judge::prove_at_length(edited, id, &mut result, settings, cancel)
                        })
                    });
                }
                warn_of_externs(edited.as_ref().unwrap_or(&loaded), &identity, &mut result, settings, cancel);
                (result, edited)
            })
        });

        let because =
            |reason| FunctionResult { reason: Some(reason), ..FunctionResult::new(&loaded, id, unfinished) };
        let (mut result, edited) = match outcome {
            Ok(Ok(outcome)) => outcome,
            Ok(Err(Panicked(message))) => {
                let warnings = vec![format!("Margay panicked: {message}")];
                (
                    FunctionResult { warnings, ..because("crash: a panic, which is a bug in Margay".into()) },
                    None,
                )
            }
            Err(loss) => (FunctionResult { seconds: loss.seconds, ..because(loss.reason) }, None),
        };
        result.line = line;
        result.seconds += started.elapsed().as_secs_f64();
        result.partial.take_if(|_| !settings.sketches);

        let (file, now) = (&result.file, loaded.sources.position(loaded.program[id].span).line);
        for place in result.faults.iter_mut().chain(&mut result.place).filter(|place| place.file == *file) {
            place.line = (place.line + line).saturating_sub(now).max(1);
        }

        if let Some(edited) = edited.filter(|_| settings.keeps_unproved || result.status != Status::Tested) {
            loaded = edited;
            ledger.edited = loaded.edited_files(&[]);
        }
        (settings.observer)(Event::Finished(&result));
        ledger.results.push(result);
    }
    Ok(Report { results: ledger.results, files: loaded.edited_files(&[]), ..report })
}

fn warn_of_externs(
    loaded: &Loaded,
    function: &Identity,
    result: &mut FunctionResult,
    settings: &Settings,
    cancel: &Cancel,
) {
    if loaded.program.functions.iter().any(has_extern_contract)
        && let Some(id) = function.find(&loaded.program)
    {
        let evaluator = Evaluator::new(Arc::new(loaded.program.clone()));
        Externs::new(loaded, &evaluator, settings).warn(id, result, cancel);
    }
}
