//! Keeps a panic inside the code that raised it.
//!
//! A plugin has its own copy of the standard library, and a panic that unwinds into another copy aborts the
//! process. So every call that may cross between Margay and a plugin is guarded on the side that is called.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// The message of a panic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Panicked(pub String);

impl Panicked {
    /// Goes on unwinding, on the caller's side, up to the next guard.
    pub fn resume(self) -> ! {
        resume_unwind(Box::new(self.0))
    }
}

pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Panicked> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        Panicked(text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message").into())
    })
}
