//! A run in a child process, for a program that must outlive whatever happens in the run.
//!
//! The child reads one line, the [`Job`], and writes a line for each [`Message`]. The end of its input cancels it.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Arc;
use std::time::Duration;

use crossbeam::channel::{RecvTimeoutError, bounded};
use margay_syntax::SourceFile;
use serde::{Deserialize, Serialize};

use super::Checkpoint;
use super::portable::{PortableDiagnostic, PortableFile, PortableResult};
use crate::watchdog::POLL;
use crate::{Diagnostic, Error, Event, Report, ScalaVersion, Settings};

/// A command that calls [`Worker::serve`]. See [`Settings::worker`].
#[derive(Clone, Debug)]
pub struct Worker {
    program: PathBuf,
    arguments: Vec<OsString>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Task {
    Synthesize,
    Repair,
    Verify,
}

/// A task, with those of its settings that are plain data.
#[derive(Serialize, Deserialize)]
struct Job {
    task: Task,
    files: Vec<PortableFile>,
    checkpoint: Option<Checkpoint>,
    functions: Vec<String>,
    timeout: Duration,
    memory: u64,
    jobs: usize,
    solutions: usize,
    keeps_unproved: bool,
    sketches: bool,
    traces: bool,
    strict_arithmetic: bool,
    scala: Option<ScalaVersion>,
    tolerates_errors: bool,
}

#[derive(Serialize, Deserialize)]
enum Message {
    Started(String),
    Searching(usize),
    Proving,
    Finished(Box<PortableResult>),
    Ended(Ending),
}

#[derive(Serialize, Deserialize)]
enum Ending {
    Stuck(Checkpoint),
    Done(PortableReport),
    Refused(Vec<PortableDiagnostic>),
    NoSuchFunction(String),
}

#[derive(Serialize, Deserialize)]
struct PortableReport {
    results: Vec<PortableResult>,
    diagnostics: Vec<PortableDiagnostic>,
    program_size: usize,
    files: Vec<PortableFile>,
}

impl Worker {
    /// The command that runs `program` with `arguments`.
    pub fn new(program: PathBuf, arguments: Vec<OsString>) -> Self {
        Self { program, arguments }
    }

    /// Does the one run that standard input asks for, with the [`Setup`](crate::Setup) of `settings`.
    pub fn serve(settings: &Settings) -> std::io::Result<()> {
        let mut line = String::new();
        std::io::stdin().read_line(&mut line)?;
        let job: Job = serde_json::from_str(&line)?;

        let (task, files) = (job.task, job.files.iter().map(Into::into).collect());
        let settings = job.settings(settings);
        let cancel = settings.cancel.clone();
        std::thread::Builder::new().spawn(move || {
            // An error ends the input as well.
            let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
            cancel.cancel();
        })?;

        let outcome = match task {
            Task::Synthesize => crate::synthesize(files, &settings),
            Task::Repair => crate::repair(files, &settings),
            Task::Verify => crate::verify(files, &settings),
        };
        send(&Message::Ended(match outcome {
            Ok(report) => Ending::Done(PortableReport::from(&report)),
            Err(Error::NoSuchFunction(name)) => Ending::NoSuchFunction(name),
            Err(error) => Ending::Refused(error.diagnostics().iter().map(Into::into).collect()),
        }))
    }

    /// Runs `task` in one child, and in another after each that gets stuck.
    pub(crate) fn run(&self, task: Task, files: &[SourceFile], settings: &Settings) -> Result<Report, Error> {
        let mut job = Job::new(task, files, settings);

        loop {
            let ending = self.run_child(&job, settings).map_err(|error| {
                let message = format!("the worker {} failed: {error}", self.program.display());
                Error::Refused(vec![Diagnostic::general("", message)])
            })?;

            match ending {
                Ending::Stuck(checkpoint) => job.checkpoint = Some(checkpoint),
                Ending::Done(report) => return Ok(report.into()),
                Ending::NoSuchFunction(name) => return Err(Error::NoSuchFunction(name)),
                Ending::Refused(errors) => {
                    return Err(Error::Refused(errors.into_iter().map(Into::into).collect()));
                }
            }
        }
    }

    fn run_child(&self, job: &Job, settings: &Settings) -> std::io::Result<Ending> {
        let mut command = Command::new(&self.program);
        let mut child = command.args(&self.arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let ending = converse(&mut child, job, settings);

        // It fails only if the child is gone already.
        let _ = child.kill();
        let status = child.wait()?;
        ending?.ok_or_else(|| std::io::Error::other(format!("it ended without a report ({status})")))
    }
}

fn converse(child: &mut Child, job: &Job, settings: &Settings) -> std::io::Result<Option<Ending>> {
    let (Some(mut input), Some(output)) = (child.stdin.take(), child.stdout.take()) else { return Ok(None) };
    writeln!(input, "{}", serde_json::to_string(job)?)?;

    let (done, watch) = bounded::<()>(0);
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while !settings.cancel.is_cancelled()
                && watch.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout)
            {}
            drop(input);
        });

        let _done = done;
        Ok(listen(output, settings))
    })
}

fn listen(output: ChildStdout, settings: &Settings) -> Option<Ending> {
    // A plugin may print lines of its own.
    let lines = BufReader::new(output).split(b'\n').map_while(Result::ok);

    for message in lines.filter_map(|line| serde_json::from_slice(&line).ok()) {
        match message {
            Message::Started(function) => (settings.observer)(Event::Started { function: &function }),
            Message::Searching(problems) => (settings.observer)(Event::Searching { problems }),
            Message::Proving => (settings.observer)(Event::Proving),
            Message::Finished(result) => (settings.observer)(Event::Finished(&(*result).into())),
            Message::Ended(ending) => return Some(ending),
        }
    }
    None
}

fn send(message: &Message) -> std::io::Result<()> {
    // The first line feed ends whatever a plugin has left unfinished.
    writeln!(std::io::stdout(), "\n{}", serde_json::to_string(message)?)
}

fn send_event(event: Event) {
    // If the parent is gone, the end of the input cancels the run.
    let _ = send(&match event {
        Event::Started { function } => Message::Started(function.into()),
        Event::Searching { problems } => Message::Searching(problems),
        Event::Proving => Message::Proving,
        Event::Finished(result) => Message::Finished(Box::new(result.into())),
    });
}

/// The parent kills this process once it has the checkpoint. Without a parent, nobody else would.
fn send_checkpoint(checkpoint: Checkpoint) {
    if send(&Message::Ended(Ending::Stuck(checkpoint))).is_err() {
        std::process::abort();
    }
}

impl Job {
    fn new(task: Task, files: &[SourceFile], settings: &Settings) -> Self {
        Self {
            task,
            files: files.iter().map(Into::into).collect(),
            checkpoint: settings.checkpoint.clone(),
            functions: settings.functions.clone(),
            timeout: settings.timeout,
            memory: settings.memory,
            jobs: settings.jobs,
            solutions: settings.solutions,
            keeps_unproved: settings.keeps_unproved,
            sketches: settings.sketches,
            traces: settings.traces,
            strict_arithmetic: settings.strict_arithmetic,
            scala: settings.scala,
            tolerates_errors: settings.tolerates_errors,
        }
    }

    fn settings(self, own: &Settings) -> Settings {
        Settings {
            checkpoint: self.checkpoint,
            functions: self.functions,
            timeout: self.timeout,
            memory: self.memory,
            jobs: self.jobs,
            solutions: self.solutions,
            keeps_unproved: self.keeps_unproved,
            sketches: self.sketches,
            traces: self.traces,
            strict_arithmetic: self.strict_arithmetic,
            scala: self.scala,
            tolerates_errors: self.tolerates_errors,
            observer: Arc::new(send_event),
            restart: Some(Arc::new(send_checkpoint)),
            worker: None,
            ..own.clone()
        }
    }
}

impl From<&Report> for PortableReport {
    fn from(report: &Report) -> Self {
        Self {
            results: report.results.iter().map(Into::into).collect(),
            diagnostics: report.diagnostics.iter().map(Into::into).collect(),
            program_size: report.program_size,
            files: report.files.iter().map(Into::into).collect(),
        }
    }
}

impl From<PortableReport> for Report {
    fn from(report: PortableReport) -> Self {
        Self {
            results: report.results.into_iter().map(Into::into).collect(),
            program_size: report.program_size,
            files: report.files.iter().map(Into::into).collect(),
            ..Report::refusal(report.diagnostics.into_iter().map(Into::into).collect())
        }
    }
}
