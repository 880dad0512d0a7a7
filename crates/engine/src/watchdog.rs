//! The wall clock, which only ever cancels, and the stack that the recursive passes need.

use std::time::Duration;

use crossbeam::channel::{RecvTimeoutError, bounded};
use margay_ir::Cancel;

/// Runs `work` with a token that is cancelled after `timeout`, or with `parent`.
pub fn with_timeout<T>(parent: &Cancel, timeout: Duration, work: impl FnOnce(&Cancel) -> T) -> T {
    let cancel = parent.child();
    let (done, watch) = bounded::<()>(0);

    std::thread::scope(|scope| {
        let cancel = &cancel;
        scope.spawn(move || {
            if watch.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout) {
                cancel.cancel();
            }
        });

        let _done = done;
        work(cancel)
    })
}

/// Syntax trees and values are walked recursively. Only the pages that are touched take memory.
pub fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
    const SIZE: usize = 512 << 20;
    stacker::grow(SIZE, work)
}
