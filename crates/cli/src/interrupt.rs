//! Ctrl-C. It cancels the work, so that the command can report what is finished.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use margay_engine::Cancel;

use crate::outcome::Exit;
use crate::render;

/// What does not look at its token, such as a plugin that hangs, is waited for this long.
const PATIENCE: Duration = Duration::from_millis(800);

static WRITING: Mutex<()> = Mutex::new(());

/// The process is not ended while this is held.
pub fn hold_off() -> MutexGuard<'static, ()> {
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A token that Ctrl-C cancels.
pub fn token() -> Cancel {
    let token = Cancel::default();
    let interrupted = token.clone();

    // Without a handler, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(move || {
        let interrupted = interrupted.clone();
        std::thread::spawn(move || interrupted.cancel());
        std::thread::sleep(PATIENCE);

        let _no_writing = hold_off();
        render::note("Interrupted.");
        std::process::exit(Exit::Interrupted.code().into());
    });
    token
}
