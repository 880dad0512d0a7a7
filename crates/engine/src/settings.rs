//! What a run can be told, and what it tells while it runs.

use std::sync::Arc;
use std::time::Duration;

use margay_ir::{Cancel, Program};
use margay_solver::Launcher;
use serde::{Deserialize, Serialize};

use crate::select::Identity;
use crate::{Checkpoint, FunctionResult, Setup, Worker};

/// How to run [`synthesize`](crate::synthesize), [`repair`](crate::repair) or [`verify`](crate::verify).
#[derive(Clone)]
#[non_exhaustive]
pub struct Settings {
    /// Suffixes of the qualified names of the functions to work on; empty for all.
    pub functions: Vec<String>,
    /// For each function, all phases together. Reading the program may take as long again.
    pub timeout: Duration,
    /// The bytes that the process may occupy before the work on a function is given up. Linux only.
    pub memory: u64,
    /// Worker threads. The answer does not depend on it.
    pub jobs: usize,
    /// How many results that behave differently to synthesize for each function. The first goes into the files.
    pub solutions: usize,
    /// Whether a result that is merely tested goes into the edited files.
    pub keeps_unproved: bool,
    /// Whether a failed search gives its best [partial](FunctionResult::partial) program.
    pub sketches: bool,
    /// The rules, attributes and solver.
    pub setup: Setup,
    /// Whether each result has a [trace](FunctionResult::trace) of its searches.
    pub traces: bool,
    /// Whether these are failures outside `@wrapping` functions: `Int` overflow, a conversion that loses the value,
    /// and a shift by a count outside 0 to 31.
    pub strict_arithmetic: bool,
    /// The version to read every file as. Without one, each file's syntax and imports tell.
    pub scala: Option<ScalaVersion>,
    /// Whether an error in the program costs only the functions that depend on it. The errors are then the
    /// [diagnostics](crate::Report::diagnostics) of the report. If not, any error refuses the run.
    pub tolerates_errors: bool,
    /// Ends the whole run early. The report then lacks the functions that were not started.
    pub cancel: Cancel,
    /// Told of the progress, on another thread than the caller's.
    pub observer: Arc<dyn Fn(Event) + Send + Sync>,
    /// Called on another thread if the work crashes, or ignores `timeout` or `memory`. It should end the process,
    /// and repeat the run in a new one with this `checkpoint`. If it is set, a run installs handlers for the signals
    /// of a crash. If not, the limits hold only for work that polls its token.
    pub restart: Option<Arc<dyn Fn(Checkpoint) + Send + Sync>>,
    /// Where to go on from. The files and all other settings must be those of the run that got stuck.
    pub checkpoint: Option<Checkpoint>,
    /// If set, the run happens in child processes, and a crash or a hang costs only the function at hand.
    /// The worker's own `setup` is used.
    pub worker: Option<Worker>,
    /// The functions that an earlier process got stuck in.
    pub(crate) given_up: Vec<Identity>,
}

/// A major version of Scala.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ScalaVersion {
    /// Scala 2.13, or 2.11 in a file that imports Leon's library.
    Two,
    /// Scala 3.3 and later.
    Three,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            functions: Vec::new(),
            timeout: Duration::from_secs(60),
            memory: 2 << 30,
            jobs: std::thread::available_parallelism().map_or(1, usize::from),
            solutions: 1,
            keeps_unproved: true,
            sketches: true,
            setup: Setup::default(),
            traces: false,
            strict_arithmetic: false,
            scala: None,
            tolerates_errors: false,
            cancel: Cancel::default(),
            observer: Arc::new(|_| {}),
            restart: None,
            checkpoint: None,
            worker: None,
            given_up: Vec::new(),
        }
    }
}

impl Settings {
    /// The same settings. If they allow a second thread, it starts this many solvers while the input is read.
    pub(crate) fn with_solvers_ready(&self, count: usize) -> Self {
        let mut settings = self.clone();
        if self.jobs > 1 {
            settings.setup.launcher = Launcher::with_stock(self.setup.solver, count);
        }
        settings
    }

    pub(crate) fn prover_options(&self, program: &Program) -> margay_prover::Options {
        let mut options = margay_prover::Options::default();
        options.solver = self.setup.launcher.clone();
        options.jobs = self.jobs;
        options.checks_overflow = self.strict_arithmetic;
        options.given_up = self.given_up.iter().filter_map(|function| function.find(program)).collect();
        options
    }
}

/// A step in the work on one function.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Comes first.
    Started {
        /// `Owner.name`.
        function: &'a str,
    },
    /// Comes often.
    Searching {
        /// How many subproblems the search has opened.
        problems: usize,
    },
    /// The prover is at work on the function, or on a candidate for it.
    Proving,
    /// Comes last.
    Finished(&'a FunctionResult),
}
