//! What a run can be told, and what it tells while it runs.

use std::sync::Arc;
use std::time::Duration;

use margay_ir::Cancel;

use crate::{Error, FunctionResult, SolverKind};

#[derive(Clone)]
#[non_exhaustive]
pub struct Settings {
    /// Suffixes of the qualified names of the functions to work on; empty for all.
    pub functions: Vec<String>,
    /// For each function, all phases together.
    pub timeout: Duration,
    /// Worker threads. The answer does not depend on it.
    pub jobs: usize,
    /// Whether a result that is merely tested goes into the edited files.
    pub keeps_unproved: bool,
    pub solver: SolverKind,
    /// Whether verification counts `Int` overflow as a failure.
    pub strict_arithmetic: bool,
    /// Ends the whole run early.
    pub cancel: Cancel,
    pub observer: Arc<dyn Fn(Event) + Send + Sync>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            functions: Vec::new(),
            timeout: Duration::from_secs(60),
            jobs: std::thread::available_parallelism().map_or(1, usize::from),
            keeps_unproved: true,
            solver: SolverKind::default(),
            strict_arithmetic: false,
            cancel: Cancel::default(),
            observer: Arc::new(|_| {}),
        }
    }
}

impl Settings {
    pub(crate) fn check_solver(&self) -> Result<(), Error> {
        self.solver.check_installed().map_err(|error| Error::Solver(error.to_string()))
    }

    pub(crate) fn prover_options(&self) -> margay_prover::Options {
        let mut options = margay_prover::Options::default();
        options.solver = self.solver;
        options.checks_overflow = self.strict_arithmetic;
        options
    }
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    Started { function: &'a str },
    Searching { problems: usize },
    Proving,
    Finished(&'a FunctionResult),
}
