//! Going on after work that crashed, or that ignores its limits.
//!
//! Such work cannot be stopped from inside the process, and may have damaged its memory. So the run is put into
//! a [`Checkpoint`], and a new process goes on from there. An ordinary run pays nothing for this.

pub mod crash;
mod portable;
mod worker;

use std::time::{Duration, Instant};

use margay_ir::Cancel;
use margay_syntax::SourceFile;
use serde::{Deserialize, Serialize};

pub use worker::{Task, Worker};

use crate::watchdog::{self, Trouble};
use crate::{FunctionResult, Settings};
use portable::{PortableFile, PortableResult};

/// A run that got stuck: what it had finished, and where it was. See [`Settings::restart`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Checkpoint {
    stuck_at: Step,
    loss: Loss,
    results: Vec<PortableResult>,
    edited: Vec<PortableFile>,
    given_up: Vec<Step>,
}

/// A part of a run that has limits of its own. The same input has the same steps, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Step {
    Loading,
    /// The work on the selected function at this position.
    Function(usize),
    /// All that follows loading, in a run that has no result for each function.
    Rest,
}

/// What is known of a step that an earlier process got stuck in.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Loss {
    pub reason: String,
    pub seconds: f64,
}

/// What a run has finished, in this process and in earlier ones.
pub struct Ledger<'a> {
    settings: &'a Settings,
    pub results: Vec<FunctionResult>,
    /// The files with the results in place; empty before the first edit.
    pub edited: Vec<SourceFile>,
    /// The functions that no later proof may take up again.
    pub given_up: Vec<Step>,
}

impl<'a> Ledger<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        let Some(checkpoint) = &settings.checkpoint else { return Self::empty(settings) };
        Self {
            settings,
            results: checkpoint.results.iter().cloned().map(Into::into).collect(),
            edited: checkpoint.edited.iter().map(Into::into).collect(),
            given_up: checkpoint.given_up.clone(),
        }
    }

    fn empty(settings: &'a Settings) -> Self {
        Self { settings, results: Vec::new(), edited: Vec::new(), given_up: Vec::new() }
    }

    /// Whether an earlier process came past `step`.
    pub fn is_finished(&self, step: Step) -> bool {
        self.settings.checkpoint.as_ref().is_some_and(|checkpoint| step < checkpoint.stuck_at)
    }

    /// Runs `work` within the limits, unless an earlier process got stuck in it.
    pub fn run<T>(&self, step: Step, timeout: Duration, work: impl FnOnce(&Cancel) -> T) -> Result<T, Loss> {
        let settings = self.settings;
        if let Some(checkpoint) =
            settings.checkpoint.as_ref().filter(|checkpoint| checkpoint.stuck_at == step)
        {
            return Err(checkpoint.loss.clone());
        }
        let Some(restart) = &settings.restart else {
            return Ok(watchdog::with_timeout(settings, timeout, work));
        };

        crash::catch();
        let started = Instant::now();
        let on_stuck = |trouble: Trouble| restart(self.checkpoint(step, trouble, started.elapsed()));
        Ok(watchdog::supervise(settings, timeout, on_stuck, work))
    }

    fn checkpoint(&self, step: Step, trouble: Trouble, elapsed: Duration) -> Checkpoint {
        let reason = match trouble {
            Trouble::Crash(_) => trouble.to_string(),
            _ => format!("{trouble}: the work did not stop when it was told to, and was ended by force"),
        };
        let loss = Loss { reason, seconds: elapsed.as_secs_f64() };

        Checkpoint {
            stuck_at: step,
            loss,
            results: self.results.iter().map(Into::into).collect(),
            edited: self.edited.iter().map(Into::into).collect(),
            given_up: [self.given_up.as_slice(), &[step]].concat(),
        }
    }
}

/// Runs a step before which nothing is finished. The error is why an earlier process got stuck in it.
pub fn only_step<T>(
    step: Step,
    timeout: Duration,
    settings: &Settings,
    work: impl FnOnce(&Cancel) -> T,
) -> Result<T, String> {
    Ledger::empty(settings).run(step, timeout, work).map_err(|loss| loss.reason)
}
