//! Runs one cell in a process of its own, within its limits.

use std::io::Read;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::plan::{Cell, Plan, own_path};
use super::store::FORMAT;
use crate::outcome::{Refusal, usage};

/// One line of `results.jsonl`.
#[derive(Clone, Serialize, Deserialize)]
pub struct CellResult {
    pub format: u32,
    pub task: String,
    pub experiment: String,
    pub repeat: usize,
    pub status: Status,
    pub reason: Option<String>,
    /// From the start of the process to its exit.
    pub seconds: f64,
    pub program_size: Option<usize>,
    pub solution_size: Option<usize>,
    pub code: Option<String>,
}

/// Those of Margay's results, and the ways in which a process can end without any. The best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Correct,
    Proved,
    Valid,
    ProvedAssuming,
    Tested,
    Invalid,
    Unknown,
    Failed,
    Timeout,
    OutOfMemory,
    Unsupported,
    Refused,
    Crashed,
}

/// What is read of the process's JSON output.
#[derive(Deserialize)]
struct Output {
    results: Vec<FunctionOutput>,
    diagnostics: Vec<Message>,
    program_size: usize,
}

#[derive(Deserialize)]
struct FunctionOutput {
    status: Status,
    reason: Option<String>,
    code: Option<String>,
    size: Option<usize>,
}

#[derive(Deserialize)]
struct Message {
    message: String,
}

enum Ending {
    Exited(ExitStatus, Vec<u8>),
    Killed(Status),
}

pub fn run(plan: &Plan, cell: &Cell) -> Result<CellResult, Refusal> {
    let mut command = Command::new(own_path()?);
    command.args([&plan.command, "--json"]).arg(&cell.file);
    command.args([format!("--timeout={}", plan.timeout), format!("--memory={}M", plan.memory >> 20)]);
    command.args(plan.jobs.map(|jobs| format!("--jobs={jobs}")));
    command.args(cell.function.iter().map(|function| format!("--functions={function}")));
    if let Some(config) = &cell.config {
        command.arg("--config").arg(config);
    }

    let started = Instant::now();
    let child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let ending = child
        .and_then(|child| watch(child, plan))
        .map_err(|error| usage(&format!("cannot run a cell: {error}")))?;

    let mut result = CellResult {
        format: FORMAT,
        task: cell.task.clone(),
        experiment: cell.experiment.clone(),
        repeat: cell.repeat,
        status: Status::Crashed,
        reason: None,
        seconds: started.elapsed().as_secs_f64(),
        program_size: None,
        solution_size: None,
        code: None,
    };
    match ending {
        Ending::Killed(status) => result.status = status,
        Ending::Exited(exit, _) if was_interrupted(exit) => {
            return Err(usage("interrupted; the same command goes on from here"));
        }
        Ending::Exited(exit, output) => match serde_json::from_slice(&output) {
            Ok(output) => enter(output, &mut result),
            Err(_) => result.reason = Some(exit.to_string()),
        },
    }
    Ok(result)
}

/// The process keeps to the limits for each function. A cell has them once, so it may have to be killed.
fn watch(mut child: Child, plan: &Plan) -> std::io::Result<Ending> {
    const POLL: Duration = Duration::from_millis(20);
    const GRACE_SECONDS: f64 = 1.0;

    let (started, mut stdout) = (Instant::now(), child.stdout.take());
    let (sender, output) = channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        sender.send(stdout.as_mut().map(|stdout| stdout.read_to_end(&mut bytes)).transpose().map(|_| bytes))
    });

    let status = loop {
        match output.recv_timeout(POLL) {
            Ok(bytes) => return Ok(Ending::Exited(child.wait()?, bytes?)),
            Err(RecvTimeoutError::Disconnected) => break Status::Crashed,
            _ if started.elapsed().as_secs_f64() > plan.timeout + GRACE_SECONDS => break Status::Timeout,
            _ if margay_engine::resident_memory(child.id()) > Some(plan.memory + plan.memory / 4) => {
                break Status::OutOfMemory;
            }
            _ => {}
        }
    };
    child.kill()?;
    child.wait()?;
    Ok(Ending::Killed(status))
}

/// Whether a user or a scheduler stopped the process, which says nothing of the task.
fn was_interrupted(exit: ExitStatus) -> bool {
    #[cfg(unix)]
    {
        const HANGUP_INTERRUPT_TERMINATE: [i32; 3] = [1, 2, 15];
        std::os::unix::process::ExitStatusExt::signal(&exit)
            .is_some_and(|signal| HANGUP_INTERRUPT_TERMINATE.contains(&signal))
    }
    #[cfg(not(unix))]
    exit.code().is_none()
}

/// A cell is as good as its worst function.
fn enter(output: Output, result: &mut CellResult) {
    let worst = output.results.iter().max_by_key(|function| function.status);
    let (Some(worst), []) = (worst, output.diagnostics.as_slice()) else {
        let message = output.diagnostics.first().map_or("there is nothing to do", |first| &first.message);
        (result.status, result.reason) = (Status::Refused, Some(message.into()));
        return;
    };

    result.status = match (worst.status, worst.reason.as_deref()) {
        (Status::Failed, Some(reason)) if reason.starts_with("timeout") => Status::Timeout,
        (Status::Failed, Some(reason)) if reason.starts_with("out of memory") => Status::OutOfMemory,
        (_, Some(reason)) if reason.starts_with("crash") => Status::Crashed,
        (status, _) => status,
    };
    result.reason = worst.reason.clone();
    result.program_size = Some(output.program_size);

    if worst.code.is_some() {
        result.solution_size = Some(output.results.iter().filter_map(|function| function.size).sum());
        result.code = Some(
            output.results.into_iter().filter_map(|function| function.code).collect::<Vec<_>>().join("\n"),
        );
    }
}
