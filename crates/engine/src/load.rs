//! From text to a program. All loading goes through [`load`].

use std::time::Duration;

use margay_ir::{Cancel, FunId, Panicked, guarded};
use margay_syntax::{Loaded, SourceFile};

use crate::recovery::{self, Step};
use crate::watchdog::{self, Trouble};
use crate::{Diagnostic, Error, Settings};

/// A timeout that is meant to cut searches short still leaves the time to read an ordinary program.
const LEAST_TIME: Duration = Duration::from_secs(1);

/// The program that a run is given, within a time and memory limit of its own.
pub fn input(files: &[SourceFile], settings: &Settings) -> Result<Loaded, Error> {
    input_with(files, None, settings).map(|(loaded, _)| loaded)
}

/// Like [`input`], and makes a function without parameters of `expression`, if there is one.
pub fn input_with(
    files: &[SourceFile],
    expression: Option<SourceFile>,
    settings: &Settings,
) -> Result<(Loaded, Option<FunId>), Error> {
    let outcome = recovery::only_step(Step::Loading, settings.timeout.max(LEAST_TIME), settings, |cancel| {
        load(files.to_vec(), expression, settings, cancel)
    });
    outcome.unwrap_or_else(|reason| Err(refusal(&reason)))
}

/// An edited program. Once `cancel` is, it gets a short time of its own, so that what was found can be reported.
pub fn edited(files: Vec<SourceFile>, settings: &Settings, cancel: &Cancel) -> Result<Loaded, Error> {
    let attempt = |cancel: &Cancel| load(files.clone(), None, settings, cancel).map(|(loaded, _)| loaded);

    match attempt(cancel) {
        Err(_) if cancel.is_cancelled() => watchdog::with_timeout(settings, watchdog::GRACE, attempt),
        outcome => outcome,
    }
}

fn load(
    files: Vec<SourceFile>,
    expression: Option<SourceFile>,
    settings: &Settings,
    cancel: &Cancel,
) -> Result<(Loaded, Option<FunId>), Error> {
    let outcome = guarded(|| match expression {
        Some(expression) => margay_syntax::load_with_expression(files, expression)
            .map(|(loaded, entry)| (loaded, Some(entry))),
        None => margay_syntax::load(files).map(|loaded| (loaded, None)),
    });

    match outcome {
        Ok(Ok(program)) => Ok(program),
        // The errors of a front end that was stopped halfway may not be real.
        Ok(Err(_)) if cancel.is_cancelled() => Err(refusal(&Trouble::behind(cancel, settings).to_string())),
        Ok(Err(refused)) => Err(refused.into()),
        Err(Panicked(message)) => Err(refusal(&format!("Margay panicked: {message}"))),
    }
}

fn refusal(reason: &str) -> Error {
    Error::Refused(vec![Diagnostic::general("", format!("{reason}, while the program was being read"))])
}
