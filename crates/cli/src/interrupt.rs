//! Ctrl-C. It cancels the work, so that the command can report what is finished.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use margay_engine::Cancel;
use signal_hook::consts::SIGINT;
use signal_hook::iterator::Signals;

use crate::outcome::Exit;
use crate::render;

/// What does not look at its token, such as a plugin that hangs, is waited for this long.
const PATIENCE: Duration = Duration::from_millis(800);

static WRITING: Mutex<()> = Mutex::new(());
static HAS_COME: AtomicBool = AtomicBool::new(false);

/// Whether Ctrl-C was pressed, so that the process is about to end.
pub fn has_come() -> bool {
    HAS_COME.load(Ordering::SeqCst)
}

/// The process is not ended while this is held.
pub fn hold_off() -> MutexGuard<'static, ()> {
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A token that Ctrl-C cancels.
pub fn token() -> Cancel {
    let token = Cancel::default();
    let interrupted = token.clone();

    // Without a handler, Ctrl-C still ends the process.
    let Ok(mut signals) = Signals::new([SIGINT]) else { return token };

    std::thread::spawn(move || {
        signals.forever().next();
        HAS_COME.store(true, Ordering::SeqCst);
        std::thread::spawn(move || interrupted.cancel());
        std::thread::sleep(PATIENCE);

        let _no_writing = hold_off();
        render::note("Interrupted.");
        // The usual exit would tear down Z3 while other threads are in it.
        signal_hook::low_level::exit(Exit::Interrupted.code().into())
    });
    token
}
