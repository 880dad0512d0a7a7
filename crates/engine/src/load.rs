//! From text to a program. All loading goes through [`load`].

use std::time::Duration;

use margay_ir::{Cancel, FunId, Panicked, guarded};
use margay_syntax::{Edit, Loaded, Options, SourceFile};

use crate::recovery::{self, Step};
use crate::watchdog::{self, Trouble};
use crate::{Diagnostic, Error, ScalaVersion, Settings, select};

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
        load(settings, cancel, |options| match expression {
            Some(expression) => margay_syntax::load_with_expression(files.to_vec(), expression, options),
            None => (margay_syntax::load_with(files.to_vec(), options), None),
        })
    });
    let (loaded, entry) = outcome.unwrap_or_else(|reason| Err(refusal(&reason)))?;

    // A function that is asked for may be missing because of an error, which is then the better message.
    let goes_on = settings.tolerates_errors && select::selected(&loaded.program, &settings.functions).is_ok();
    Ok((if goes_on { loaded } else { loaded.without_errors()? }, entry))
}

/// The program after `edits`, unless they bring a new error. Once `cancel` is, it gets a short time of its own, so
/// that what was found can be reported.
pub fn edited(
    loaded: &Loaded,
    edits: &[Edit],
    settings: &Settings,
    cancel: &Cancel,
) -> Result<Loaded, Error> {
    let attempt = |cancel: &Cancel| load(settings, cancel, |options| loaded.edited(edits, options));

    let outcome = match attempt(cancel) {
        Err(_) if cancel.is_cancelled() => watchdog::with_timeout(settings, watchdog::GRACE, attempt),
        outcome => outcome,
    };
    Ok(outcome??)
}

fn load<T>(settings: &Settings, cancel: &Cancel, read: impl FnOnce(&Options) -> T) -> Result<T, Error> {
    let mut options = Options::default();
    options.cancel = cancel.clone();
    options.scala = settings.scala.map(|version| match version {
        ScalaVersion::Two => margay_syntax::ScalaVersion::Scala2,
        ScalaVersion::Three => margay_syntax::ScalaVersion::Scala3,
    });

    match guarded(|| read(&options)) {
        // What a front end says after it was stopped halfway may not be real.
        Ok(_) if cancel.is_cancelled() => Err(refusal(&Trouble::behind(cancel, settings).to_string())),
        Ok(program) => Ok(program),
        Err(Panicked(message)) => Err(refusal(&format!("Margay panicked: {message}"))),
    }
}

fn refusal(reason: &str) -> Error {
    Error::Refused(vec![Diagnostic::general("", format!("{reason}, while the program was being read"))])
}
