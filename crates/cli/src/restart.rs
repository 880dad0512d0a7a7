//! After a crash or a hang, the process replaces itself with a new one that goes on after the function at hand.
//!
//! The new process has the same arguments. It reads all else from its standard input.

use std::ffi::OsString;
use std::io::{Seek, Write};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use margay_engine::{Checkpoint, Settings, SourceFile};
use serde::{Deserialize, Serialize};

use crate::arguments::Input;
use crate::encoding::Encoding;
use crate::files::{self, InputFile};
use crate::outcome::{Refusal, usage};
use crate::{interrupt, limits};

/// Set in the environment of the new process.
const IS_RESTARTED: &str = "MARGAY_IS_RESTARTED";

#[derive(Serialize, Deserialize)]
struct Handover {
    /// They cannot be read again: they may have come from a pipe, or have changed since.
    inputs: Vec<HandedFile>,
    checkpoint: Checkpoint,
}

#[derive(Serialize, Deserialize)]
struct HandedFile {
    path: Option<OsString>,
    name: String,
    text: String,
    encoding: Encoding,
}

impl From<&InputFile> for HandedFile {
    fn from(file: &InputFile) -> Self {
        Self {
            path: file.path.clone().map(Into::into),
            name: file.source.name.to_string(),
            text: file.source.text.to_string(),
            encoding: file.encoding,
        }
    }
}

impl From<HandedFile> for InputFile {
    fn from(file: HandedFile) -> Self {
        let source = SourceFile::new(&file.name, &file.text);
        Self { path: file.path.map(Into::into), source, encoding: file.encoding }
    }
}

/// The files to work on. `settings` are told how to read them, where an earlier process left off, and how to start
/// the next.
pub fn inputs(input: &Input, settings: &mut Settings) -> Result<Vec<InputFile>, Refusal> {
    settings.scala = input.dialect.scala;
    settings.tolerates_errors = true;
    let read = || limits::read_all(&input.paths, settings);

    let (inputs, checkpoint) = match take_handover()? {
        None => (read()?, None),
        Some(Handover { inputs, checkpoint }) => {
            let handed: Vec<InputFile> = inputs.into_iter().map(Into::into).collect();
            let current = if input.watch { files::read_all(&input.paths)? } else { handed.clone() };
            let checkpoint = (current == handed).then_some(checkpoint);
            (current, checkpoint)
        }
    };

    let kept = inputs.clone();
    settings.checkpoint = checkpoint;
    settings.restart = Some(Arc::new(move |checkpoint| restart(&kept, checkpoint)));
    Ok(inputs)
}

/// Only the first run of a process gets it. `--watch` has more.
fn take_handover() -> Result<Option<Handover>, Refusal> {
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);

    if std::env::var_os(IS_RESTARTED).is_none() || IS_TAKEN.swap(true, Ordering::SeqCst) {
        return Ok(None);
    }
    serde_json::from_reader(std::io::stdin().lock())
        .map_err(|error| usage(&format!("cannot go on after a crash or a hang: {error}")))
}

fn restart(inputs: &[InputFile], checkpoint: Checkpoint) {
    if interrupt::has_come() {
        return;
    }

    let handover = Handover { inputs: inputs.iter().map(Into::into).collect(), checkpoint };
    let error = successor(&handover).map_or_else(|error| error, replace_process);
    limits::give_up(&format!(
        "the work crashed or did not stop, and no new process could be started: {error}"
    ));
}

fn successor(handover: &Handover) -> std::io::Result<Command> {
    let mut file = tempfile::tempfile()?;
    file.write_all(&serde_json::to_vec(handover)?)?;
    file.rewind()?;

    let mut command = Command::new(std::env::current_exe()?);
    command.args(std::env::args_os().skip(1)).env(IS_RESTARTED, "1").stdin(file);
    Ok(command)
}

/// Returns only if it fails.
#[cfg(unix)]
fn replace_process(mut successor: Command) -> std::io::Error {
    std::os::unix::process::CommandExt::exec(&mut successor)
}

#[cfg(not(unix))]
fn replace_process(_: Command) -> std::io::Error {
    std::io::ErrorKind::Unsupported.into()
}
