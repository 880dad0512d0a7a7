//! The command `testgen`.

use margay_engine::{Cancel, Settings};
use serde_json::json;

use crate::arguments::{Input, Suite};
use crate::outcome::{Exit, Refusal, usage};
use crate::{files, render, restart};

pub fn run(input: &Input, request: &Suite, cancel: &Cancel) -> Result<Exit, Refusal> {
    let mut settings = Settings::default();
    settings.cancel = cancel.clone();
    settings.functions = request.functions.clone();
    settings.timeout = request.timeout;
    settings.memory = request.memory;
    let inputs = restart::inputs(input, &mut settings)?;

    let output = request.output.as_ref().and_then(|path| path.canonicalize().ok());
    if output.is_some()
        && inputs.iter().any(|file| file.path.as_ref().and_then(|path| path.canonicalize().ok()) == output)
    {
        return Err(usage("--output names one of the input files, which the suite would replace"));
    }

    let suite = margay_engine::testgen(files::sources(&inputs), request.calls.into(), &settings)?;
    if cancel.is_cancelled() {
        return Ok(Exit::Interrupted);
    }
    if let Some(path) = &request.output {
        files::write(path, &suite.text)?;
    }

    if input.json {
        let (name, text, calls) = (&suite.name, &suite.text, suite.calls);
        render::say_json(&json!({
            "schema": 1, "name": name, "suite": text, "calls": calls, "untested": suite.untested, "diagnostics": suite.diagnostics,
        }));
    } else {
        if request.output.is_none() {
            render::say(suite.text.trim_end());
        }
        for untested in &suite.untested {
            render::note(&format!("{} is not tested: {}.", untested.function, untested.reason));
        }
        suite.diagnostics.iter().for_each(render::complain);
    }

    Ok(match (suite.diagnostics.is_empty(), suite.calls) {
        (false, _) => Exit::BadInput,
        (true, 0) => Exit::Undecided,
        (true, _) => Exit::Success,
    })
}
