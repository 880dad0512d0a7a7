//! The limits on time and memory, and the stack that the recursive passes need.

use std::time::{Duration, Instant};

use crossbeam::channel::{RecvTimeoutError, bounded};
use margay_ir::Cancel;

use crate::Settings;
use crate::recovery::crash;

/// How often limits are looked at: too soon for a user to notice, and seldom enough to cost nothing.
pub const POLL: Duration = Duration::from_millis(20);

/// For what must still be done once a function's time is over.
pub const GRACE: Duration = Duration::from_millis(300);

/// Work that is still running this long after it was cancelled is stuck. It leaves room for each [`GRACE`], and
/// for freeing memory, which takes the longer the longer the work has run.
fn patience(time_worked: Duration) -> Duration {
    Duration::from_millis(1500) + time_worked / 10
}

/// Cancelled work is also stuck once it has taken this many more bytes. It leaves room for a table that doubles.
fn spare_memory(limit: u64) -> u64 {
    (limit / 4).max(64 << 20)
}

/// Why work is given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Trouble {
    #[error("timeout")]
    Timeout,
    #[error("out of memory")]
    OutOfMemory,
    #[error("interrupted")]
    Interrupted,
    #[error("crash: {0} in the solver, in a plugin or in Margay")]
    Crash(&'static str),
}

impl Trouble {
    /// Why a token from [`with_timeout`] is cancelled.
    pub fn behind(cancel: &Cancel, settings: &Settings) -> Self {
        match (settings.cancel.is_cancelled(), cancel.is_out_of_memory()) {
            (true, _) => Trouble::Interrupted,
            (false, true) => Trouble::OutOfMemory,
            (false, false) => Trouble::Timeout,
        }
    }
}

/// Runs `work` with a token that is cancelled with that of `settings`, at its memory limit, or after `timeout`.
pub fn with_timeout<T>(settings: &Settings, timeout: Duration, work: impl FnOnce(&Cancel) -> T) -> T {
    supervise(settings, timeout, |_| {}, work)
}

/// Like [`with_timeout`]. If the work crashes, or goes on after it is cancelled, `on_stuck` is called on another
/// thread. No thread can be stopped safely, so only the end of the process ends such work.
pub fn supervise<T>(
    settings: &Settings,
    timeout: Duration,
    on_stuck: impl FnOnce(Trouble) + Send,
    work: impl FnOnce(&Cancel) -> T,
) -> T {
    let (cancel, started) = (settings.cancel.child(), Instant::now());
    let (done, watch) = bounded::<()>(0);
    let used = || resident_memory(std::process::id()).unwrap_or(0);

    std::thread::scope(|scope| {
        let cancel = &cancel;
        scope.spawn(move || {
            // What an earlier function left with the allocator is free to be used again.
            let limit = settings.memory.max(used());
            let mut cancelled_at = None;

            while watch.recv_timeout(POLL.min(timeout)) == Err(RecvTimeoutError::Timeout) {
                let used = used();
                if cancelled_at.is_none()
                    && (used > limit || started.elapsed() >= timeout || cancel.is_cancelled())
                {
                    cancelled_at = Some(Instant::now());
                    // Cancelling waits for the solver, which may be what is stuck.
                    scope.spawn(
                        move || if used > limit { cancel.cancel_for_memory() } else { cancel.cancel() },
                    );
                }

                if let Some(fault) = crash::caught() {
                    return on_stuck(Trouble::Crash(fault));
                }
                if used.saturating_sub(limit) > spare_memory(limit) {
                    return on_stuck(Trouble::OutOfMemory);
                }
                if cancelled_at.is_some_and(|moment| moment.elapsed() > patience(moment - started)) {
                    return on_stuck(Trouble::behind(cancel, settings));
                }
            }
        });

        let _done = done;
        work(cancel)
    })
}

/// The bytes of memory that a process occupies, on a system that has `/proc`.
pub fn resident_memory(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().strip_suffix("kB")?;
    Some(1024 * kilobytes.trim().parse::<u64>().ok()?)
}

/// Syntax trees and values are walked recursively. Only the pages that are touched take memory.
const STACK_SIZE: usize = 512 << 20;

/// The stack is a thread's own, since a plugin cannot see the bounds of one that was switched to.
pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    side_by_side(true, work, || ()).0
}

/// Runs `first` and then `second`, or both at once if it `may_overlap`.
pub fn side_by_side<A: Send, B>(
    may_overlap: bool,
    first: impl Fn() -> A + Sync,
    second: impl FnOnce() -> B,
) -> (A, B) {
    std::thread::scope(|scope| {
        let spawn = || std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, &first).ok();
        let Some(thread) = may_overlap.then(spawn).flatten() else { return (first(), second()) };

        let second = second();
        (thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), second)
    })
}
