//! A token that tells work to stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

type Hook = Arc<dyn Fn() + Send + Sync>;

/// Work polls this token. Work that cannot poll, such as an SMT query, registers a hook instead.
#[derive(Clone, Default)]
pub struct Cancel(Arc<State>);

#[derive(Default)]
struct State {
    cancelled: AtomicBool,
    is_for_memory: AtomicBool,
    parent: Option<Cancel>,
    hooks: Mutex<Vec<Hook>>,
}

impl Cancel {
    /// A token that is cancelled with this one, and can also be cancelled alone.
    pub fn child(&self) -> Cancel {
        Cancel(Arc::new(State { parent: Some(self.clone()), ..State::default() }))
    }

    pub fn is_cancelled(&self) -> bool {
        self.lineage().any(|token| token.0.cancelled.load(Ordering::SeqCst))
    }

    /// Cancels, and returns once all work that registered a hook has stopped.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::SeqCst);

        // An interrupt that comes just before a query starts is lost, so keep sending it.
        loop {
            let hooks = self.hooks();
            if hooks.is_empty() {
                return;
            }
            hooks.iter().for_each(|hook| hook());
            drop(hooks);
            std::thread::sleep(Duration::from_micros(200));
        }
    }

    /// Cancels because the memory has run out.
    pub fn cancel_for_memory(&self) {
        self.0.is_for_memory.store(true, Ordering::SeqCst);
        self.cancel();
    }

    pub fn is_out_of_memory(&self) -> bool {
        self.lineage().any(|token| token.0.is_for_memory.load(Ordering::SeqCst))
    }

    /// Has `hook` called on cancellation, and never after the guard is dropped. Poll once after this.
    pub fn on_cancel(&self, hook: impl Fn() + Send + Sync + 'static) -> HookGuard {
        let hook: Hook = Arc::new(hook);
        self.lineage().for_each(|token| token.hooks().push(hook.clone()));
        HookGuard { token: self.clone(), hook }
    }

    fn lineage(&self) -> impl Iterator<Item = &Cancel> {
        std::iter::successors(Some(self), |token| token.0.parent.as_ref())
    }

    fn hooks(&self) -> MutexGuard<'_, Vec<Hook>> {
        self.0.hooks.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[must_use]
pub struct HookGuard {
    token: Cancel,
    hook: Hook,
}

impl Drop for HookGuard {
    fn drop(&mut self) {
        self.token.lineage().for_each(|token| token.hooks().retain(|hook| !Arc::ptr_eq(hook, &self.hook)));
    }
}
