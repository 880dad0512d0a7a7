//! `--watch`: runs a command again whenever its input changes.

use std::path::PathBuf;
use std::time::Duration;

use margay_engine::Cancel;

use crate::outcome::Exit;
use crate::{files, render};

/// Comparing the texts works on every file system, and however an editor saves.
const POLL: Duration = Duration::from_millis(150);

/// Ends only with `interrupt`, or with its reader. A change also cancels the run that is under way.
pub fn watch(paths: &[PathBuf], interrupt: &Cancel, run: impl Fn(&Cancel) -> Exit) -> Exit {
    let current = || files::read_all(paths).map_err(|error| error.to_string());
    let is_over = || interrupt.is_cancelled() || render::is_unheard();

    while !is_over() {
        let (seen, outdated) = (current(), interrupt.child());

        std::thread::scope(|scope| {
            scope.spawn(|| {
                while !is_over() && current() == seen {
                    std::thread::sleep(POLL);
                }
                outdated.cancel();
            });

            run(&outdated);
            if !outdated.is_cancelled() {
                render::note("Waiting for a change; Ctrl-C ends.");
            }
        });
    }
    if interrupt.is_cancelled() { Exit::Interrupted } else { Exit::Unheard }
}
