//! Starts solvers, some of them ahead of time.

use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use margay_ir::Cancel;

use super::smtlib::{Dialect, SmtLib};
use super::{Backend, SolverKind};
use crate::Result;

type Start = dyn Fn(&Cancel) -> Result<Box<dyn Backend>> + Send + Sync;

/// It points into the code of whoever made it, so a plugin that is given one uses Margay's Z3, and need
/// not link its own.
#[derive(Clone)]
pub struct Launcher(Arc<Start>);

impl Launcher {
    /// Has another thread make the first `count` solvers now. Z3 takes longer to set up than to answer
    /// most queries, and one new context is like any other.
    pub fn with_stock(kind: SolverKind, count: usize) -> Self {
        if kind != SolverKind::Z3 {
            return kind.into();
        }

        let (sender, ready) = channel();
        let make = move || {
            (0..count)
                .map_while(|_| start(kind, &Cancel::default()).ok())
                .for_each(|backend| drop(sender.send(backend)))
        };
        let stock = Stock { maker: std::thread::Builder::new().spawn(make).ok(), ready: Mutex::new(ready) };
        Self(Arc::new(move |cancel| stock.take().map_or_else(|| start(kind, cancel), Ok)))
    }

    pub(crate) fn start(&self, cancel: &Cancel) -> Result<Box<dyn Backend>> {
        self.0(cancel)
    }
}

impl From<SolverKind> for Launcher {
    fn from(kind: SolverKind) -> Self {
        Self(Arc::new(move |cancel| start(kind, cancel)))
    }
}

impl Default for Launcher {
    fn default() -> Self {
        SolverKind::default().into()
    }
}

fn start(kind: SolverKind, cancel: &Cancel) -> Result<Box<dyn Backend>> {
    Ok(match kind {
        #[cfg(feature = "native")]
        SolverKind::Z3 => Box::new(super::native::Native::new()?),
        #[cfg(not(feature = "native"))]
        SolverKind::Z3 => return Err(crate::Error::Backend("this build does not link Z3".into())),
        SolverKind::SmtZ3 => Box::new(SmtLib::new(Dialect::Z3, cancel)?),
        SolverKind::SmtCvc5 => Box::new(SmtLib::new(Dialect::Cvc5, cancel)?),
    })
}

struct Stock {
    maker: Option<JoinHandle<()>>,
    ready: Mutex<Receiver<Box<dyn Backend>>>,
}

impl Stock {
    fn take(&self) -> Option<Box<dyn Backend>> {
        self.ready.lock().unwrap_or_else(PoisonError::into_inner).recv().ok()
    }
}

impl Drop for Stock {
    /// The process must not exit while a thread is inside Z3.
    fn drop(&mut self) {
        self.maker.take().map(JoinHandle::join);
    }
}
