//! The limits on time and memory, which only ever cancel, and the stack that the recursive passes need.

use std::time::{Duration, Instant};

use crossbeam::channel::{RecvTimeoutError, bounded};
use margay_ir::Cancel;

use crate::Settings;

/// For what must still be done once a function's time is over.
pub const GRACE: Duration = Duration::from_millis(300);

/// Runs `work` with a token that is cancelled with that of `settings`, at its memory limit, or after `timeout`.
pub fn with_timeout<T>(settings: &Settings, timeout: Duration, work: impl FnOnce(&Cancel) -> T) -> T {
    const POLL: Duration = Duration::from_millis(20);

    let (cancel, started) = (settings.cancel.child(), Instant::now());
    let (done, watch) = bounded::<()>(0);
    let used = || resident_memory(std::process::id()).unwrap_or(0);

    std::thread::scope(|scope| {
        let cancel = &cancel;
        scope.spawn(move || {
            // What an earlier function left with the allocator is free to be used again.
            let limit = settings.memory.max(used());

            while watch.recv_timeout(POLL.min(timeout)) == Err(RecvTimeoutError::Timeout) {
                if started.elapsed() >= timeout {
                    return cancel.cancel();
                }
                if used() > limit {
                    return cancel.cancel_for_memory();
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
