//! The boundary to a crash in Z3 or in a plugin. The thread that crashed is held, so that the watchdog has the
//! time to hand the run to a new process.
#![allow(unsafe_code)]

#[cfg(not(unix))]
pub use elsewhere::{catch, caught};
#[cfg(unix)]
pub use unix::{catch, caught};

#[cfg(unix)]
mod unix {
    use std::sync::Once;
    use std::sync::atomic::{AtomicI32, Ordering};

    use libc::c_int;

    const FAULTS: [(c_int, &str); 5] = [
        (libc::SIGSEGV, "a segmentation fault"),
        (libc::SIGBUS, "a bus error"),
        (libc::SIGILL, "an illegal instruction"),
        (libc::SIGFPE, "an arithmetic fault"),
        (libc::SIGABRT, "an abort"),
    ];

    /// If no watchdog has acted by then, the crash ends the process as usual.
    const SECONDS_HELD: u32 = 5;

    static CAUGHT: AtomicI32 = AtomicI32::new(0);

    /// From now on, a crash anywhere in the process is noted before it takes effect.
    pub fn catch() {
        static INSTALLED: Once = Once::new();

        INSTALLED.call_once(|| {
            for (signal, _) in FAULTS {
                // SAFETY: zeros are a valid `sigaction`, and `hold` has the signature of a plain handler.
                unsafe {
                    let mut action: libc::sigaction = std::mem::zeroed();
                    action.sa_sigaction = hold as extern "C" fn(c_int) as libc::sighandler_t;
                    // After a stack overflow, only the thread's spare stack has room.
                    action.sa_flags = libc::SA_ONSTACK;
                    libc::sigaction(signal, &action, std::ptr::null_mut());
                }
            }
        });
    }

    /// What kind of crash there has been, if any.
    pub fn caught() -> Option<&'static str> {
        let caught = CAUGHT.load(Ordering::SeqCst);
        FAULTS.into_iter().find(|&(signal, _)| signal == caught).map(|(_, name)| name)
    }

    extern "C" fn hold(signal: c_int) {
        CAUGHT.store(signal, Ordering::SeqCst);

        // SAFETY: POSIX allows all three in a signal handler.
        unsafe {
            libc::sleep(SECONDS_HELD);
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}

#[cfg(not(unix))]
mod elsewhere {
    pub fn catch() {}

    pub fn caught() -> Option<&'static str> {
        None
    }
}
