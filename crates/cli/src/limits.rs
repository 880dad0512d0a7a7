//! `--timeout` and `--memory` before the engine starts: while a pipe is read, and while plugins are loaded.

use std::io::{BufRead, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use margay_engine::Settings;

use crate::commands;
use crate::files::{self, FileError, InputFile};
use crate::outcome::{Exit, usage};

/// Too soon for a user to notice, and seldom enough to cost nothing.
const POLL: Duration = Duration::from_millis(20);
/// Limits that are meant to cut searches short still leave enough to start.
const LEAST_TIME: Duration = Duration::from_secs(2);
const LEAST_MEMORY: u64 = 128 << 20;

/// Reads the files. The writer of a pipe may never close it, so that has the timeout from its first byte.
pub fn read_all(paths: &[PathBuf], settings: &Settings) -> Result<Vec<InputFile>, FileError> {
    let reads_standard_input = paths.iter().any(|path| path == "-");
    let is_typed = reads_standard_input && std::io::stdin().is_terminal();
    if is_typed || (!reads_standard_input && paths.iter().all(|path| path.is_file() || path.is_dir())) {
        return files::read_all(paths);
    }

    if reads_standard_input {
        // An error comes again when the input is read.
        let _ = std::io::stdin().lock().fill_buf();
    }
    within(settings, "the input was being read", || files::read_all(paths))
}

/// Runs `work`, and ends the process if it goes beyond the limits.
///
/// A plugin that hangs while it is loaded holds the lock of the system's loader. A thread needs that lock to start,
/// and to first wait on a channel. So it is this thread that watches, and it only parks.
pub fn within<T: Send>(settings: &Settings, activity: &str, work: impl FnOnce() -> T + Send) -> T {
    let (timeout, memory) = (settings.timeout.max(LEAST_TIME), settings.memory.max(LEAST_MEMORY));
    let (started, watcher, is_done) = (Instant::now(), std::thread::current(), AtomicBool::new(false));

    std::thread::scope(|scope| {
        let worker = scope.spawn(|| {
            let outcome = work();
            is_done.store(true, Ordering::SeqCst);
            watcher.unpark();
            outcome
        });

        loop {
            std::thread::park_timeout(POLL);
            if is_done.load(Ordering::SeqCst) || worker.is_finished() {
                return worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }

            if started.elapsed() > timeout {
                give_up(&format!("timeout, while {activity}"));
            }
            if margay_engine::resident_memory(std::process::id()) > Some(memory) {
                give_up(&format!("out of memory, while {activity}"));
            }
        }
    })
}

/// Ends the process with an error, whatever its other threads are doing.
pub fn give_up(message: &str) -> ! {
    commands::complain(usage(message).0, commands::is_json_asked_for());
    // The usual exit would wait for a plugin that is being loaded, and tear down Z3 while other threads are in it.
    signal_hook::low_level::exit(Exit::BadInput.code().into())
}
