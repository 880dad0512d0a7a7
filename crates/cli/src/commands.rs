//! What each command does, and the exit code it ends with.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use clap::CommandFactory;
use margay_engine::{Cancel, Diagnostic, Evaluation, Event, Report, Settings, SourceFile, Status, Worker};
use serde::Serialize;

use crate::arguments::{Arguments, Command, Dialect, Input, Output, Work};
use crate::files::{self, InputFile, sources};
use crate::outcome::{Exit, Refusal, usage};
use crate::progress::Progress;
use crate::{bench, interrupt, render, restart, testgen, trace, watch, workbench};

/// The JSON document: a report, and what only some commands add to it.
#[derive(Serialize)]
struct Document<'a> {
    #[serde(flatten)]
    report: &'a Report,
    #[serde(skip_serializing_if = "Option::is_none")]
    diff: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    ty: Option<&'a str>,
}

impl<'a> Document<'a> {
    fn of(report: &'a Report) -> Self {
        Self { report, diff: None, value: None, ty: None }
    }

    fn print(&self) {
        render::say_json(self);
    }
}

pub fn run(command: &Command) -> Exit {
    let Some(input) = command.input() else { return run_once(command, &Cancel::default()) };
    let interrupt = interrupt::token();

    if input.watch && input.paths.iter().any(|path| path == "-") {
        complain(usage("--watch cannot watch standard input").0, input.json);
        return Exit::BadInput;
    }
    if input.watch {
        return watch::watch(&input.paths, &interrupt, |cancel| run_once(command, cancel));
    }

    let cancel = interrupt.child();
    match run_once(command, &cancel) {
        _ if interrupt.is_cancelled() => {
            render::note("Interrupted.");
            Exit::Interrupted
        }
        _ if cancel.is_cancelled() => Exit::Unheard,
        exit => exit,
    }
}

fn run_once(command: &Command, cancel: &Cancel) -> Exit {
    let outcome = match command {
        Command::Synth { input, work, output, solutions } => {
            edit(Editing::Synthesis { solutions: solutions.get() }, input, work, output, cancel)
        }
        Command::Repair { input, work, output } => edit(Editing::Repair, input, work, output, cancel),
        Command::Verify { input, work, strict_arithmetic } => verify(input, work, *strict_arithmetic, cancel),
        Command::Check { input } => check(input, cancel),
        Command::Eval { input, expr, timeout } => eval(input, expr, *timeout, cancel),
        Command::Testgen { input, request } => testgen::run(input, request, cancel),
        Command::Rules { json, experiment } => workbench::rules(experiment, *json),
        Command::Grammar { input, functions, experiment } => workbench::grammar(input, functions, experiment),
        Command::Bench(request) => bench::run(request),
        Command::Plugin(command) => workbench::plugin(command),
        Command::Library { dir, stainless } => library(dir, *stainless),
        Command::Lsp { work, dialect, worker: false, .. } => serve(work, dialect),
        Command::Lsp { work, worker: true, .. } => work_for_server(work),
        Command::Completions { shell } => Ok(completions(*shell)),
    };

    outcome.unwrap_or_else(|Refusal(diagnostics)| {
        let json = matches!(command, Command::Rules { json: true, .. })
            || command.input().is_some_and(|input| input.json);
        complain(diagnostics, json);
        Exit::BadInput
    })
}

fn library(dir: &Path, is_for_stainless: bool) -> Result<Exit, Refusal> {
    if is_for_stainless {
        let library: Vec<SourceFile> = margay_engine::stainless_files().collect();
        files::write_all(dir, library.iter().map(|file| (&*file.name, &file.text)))?;
    } else {
        files::write_all(dir, margay_engine::library_files())?;
    }
    Ok(Exit::Success)
}

fn serve(work: &Work, dialect: &Dialect) -> Result<Exit, Refusal> {
    let mut settings = settings(work)?;
    settings.scala = dialect.scala;

    // The server must outlive a run that crashes or hangs.
    let arguments = std::env::args_os().skip(1).chain(["--worker".into()]).collect();
    settings.worker = std::env::current_exe().ok().map(|program| Worker::new(program, arguments));

    margay_lsp::serve(settings).map_err(|error| usage(&error.to_string()))?;
    Ok(Exit::Success)
}

fn work_for_server(work: &Work) -> Result<Exit, Refusal> {
    Worker::serve(&settings(work)?).map_err(|error| usage(&error.to_string()))?;
    Ok(Exit::Success)
}

fn completions(shell: clap_complete::Shell) -> Exit {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "margay", &mut script);
    render::say(String::from_utf8_lossy(&script).trim_end());
    Exit::Success
}

pub fn refuse_usage(error: &clap::Error) -> Exit {
    let _ = error.print();
    if !error.use_stderr() {
        return Exit::Success;
    }

    if is_json_asked_for() {
        let message = error
            .to_string()
            .lines()
            .take_while(|line| !line.is_empty())
            .map(str::trim)
            .collect::<Vec<_>>()
            .join(" ");
        complain(usage(message.trim_start_matches("error: ")).0, true);
    }
    Exit::BadInput
}

/// For where the parsed arguments are not at hand.
pub fn is_json_asked_for() -> bool {
    std::env::args_os().any(|argument| argument == "--json")
}

pub fn complain(diagnostics: Vec<Diagnostic>, json: bool) {
    if json {
        Document::of(&Report::refusal(diagnostics)).print()
    } else {
        diagnostics.iter().for_each(render::complain)
    }
}

fn exit_of(report: &Report) -> Exit {
    let of_status = |status: Status| match status {
        Status::Proved | Status::Correct | Status::Valid => Exit::Success,
        Status::Failed | Status::Invalid => Exit::Failure,
        Status::Unsupported => Exit::BadInput,
        _ => Exit::Undecided,
    };
    let of_diagnostics = report.diagnostics.first().map(|_| Exit::BadInput);
    report
        .results
        .iter()
        .map(|result| of_status(result.status))
        .chain(of_diagnostics)
        .max()
        .unwrap_or(Exit::Success)
}

fn settings(work: &Work) -> Result<Settings, Refusal> {
    let mut settings = Settings::default();
    settings.functions = work.functions.clone();
    settings.timeout = work.timeout;
    settings.jobs = work.jobs.map_or(settings.jobs, usize::from);
    settings.memory = work.memory;
    settings.setup = workbench::setup(&work.experiment, &settings)?;
    Ok(settings)
}

/// Settings that show progress, and print each result as it comes unless the output is JSON.
fn shell_settings(
    input: &Input,
    work: &Work,
    output: Option<&Output>,
    cancel: &Cancel,
) -> Result<Settings, Refusal> {
    let mut settings = settings(work)?;
    settings.cancel = cancel.clone();

    let (json, explains, with_code) = (input.json, work.explain, output.is_none_or(|output| !output.diff));
    let writes =
        output.is_some_and(|output| output.write || output.output.is_some() || output.trace.is_some());
    let (progress, cancel) = (Progress::default(), cancel.clone());

    settings.observer = Arc::new(move |event| {
        progress.observe(event);
        match event {
            Event::Started { .. } if render::is_unheard() && !writes => cancel.cancel(),
            Event::Finished(result) if !json && with_code => {
                render::say(&render::result(result, true, explains))
            }
            // Standard output is then the diff alone, fit for `patch`.
            Event::Finished(result) if !json => render::note(&render::result(result, false, explains)),
            _ => {}
        }
    });
    Ok(settings)
}

#[derive(Clone, Copy, PartialEq)]
enum Editing {
    Synthesis { solutions: usize },
    Repair,
}

fn edit(
    editing: Editing,
    input: &Input,
    work: &Work,
    output: &Output,
    cancel: &Cancel,
) -> Result<Exit, Refusal> {
    if output.write && input.paths.iter().any(|path| path == "-") {
        return Err(usage("--write cannot change standard input; use --output or --diff"));
    }

    let mut settings = shell_settings(input, work, Some(output), cancel)?;
    settings.sketches = output.partial;
    settings.traces = output.trace.is_some();
    settings.keeps_unproved = !output.write || output.allow_unproved;

    let inputs = restart::inputs(input, &mut settings)?;
    let mut report = match editing {
        Editing::Synthesis { solutions } => {
            settings.solutions = solutions;
            margay_engine::synthesize(sources(&inputs), &settings)?
        }
        Editing::Repair => margay_engine::repair(sources(&inputs), &settings)?,
    };

    let failures = save(&inputs, &report.files, output);
    report.diagnostics.extend(failures);
    if let Some(path) = &output.trace {
        let written = files::write(path, trace::page(&report.results));
        report.diagnostics.extend(written.err().map(|error| error.diagnostic()));
    }
    let diff: String =
        inputs.iter().zip(&report.files).map(|(before, after)| render::diff(&before.source, after)).collect();

    if input.json {
        Document { diff: output.diff.then_some(&diff), ..Document::of(&report) }.print();
        return Ok(exit_of(&report));
    }

    if (output.diff || editing == Editing::Repair) && !diff.is_empty() {
        render::say(diff.strip_suffix('\n').unwrap_or(&diff));
    }
    if report.results.is_empty()
        && report.diagnostics.is_empty()
        && editing != Editing::Repair
        && !cancel.is_cancelled()
    {
        render::note(render::NO_HOLES);
    }
    for result in report
        .results
        .iter()
        .filter(|result| result.code.is_some() && result.alternatives.len() + 1 < settings.solutions)
    {
        render::note(&format!(
            "For {}, no further result that behaves differently was found.",
            result.function
        ));
    }
    if !settings.keeps_unproved && report.results.iter().any(|result| result.status == Status::Tested) {
        render::note("Results that are merely tested were not written; --allow-unproved writes them too.");
    }
    render::complain_of_rest(&report);
    Ok(exit_of(&report))
}

/// Writes what `--output` and `--write` ask for, and returns what went wrong.
fn save(inputs: &[InputFile], edited: &[SourceFile], output: &Output) -> Vec<Diagnostic> {
    let changed: Vec<(&InputFile, &SourceFile)> =
        inputs.iter().zip(edited).filter(|(input, after)| input.source.text != after.text).collect();
    let mut problems = Vec::new();

    if let Some(path) = &output.output {
        match (inputs, edited, changed.as_slice()) {
            ([input], [only], _) | (_, _, &[(input, only)]) => {
                problems.extend(input.write_as(path, &only.text).err().map(|error| error.diagnostic()))
            }
            _ => problems.extend(
                usage(
                    "--output takes one file, but the results are not in exactly one; use --write or --diff",
                )
                .0,
            ),
        }
    }
    for (input, after) in changed.into_iter().filter(|_| output.write) {
        problems.extend(input.rewrite(&after.text).err().map(|error| error.diagnostic()));
    }
    problems
}

fn verify(input: &Input, work: &Work, strict_arithmetic: bool, cancel: &Cancel) -> Result<Exit, Refusal> {
    let mut settings = shell_settings(input, work, None, cancel)?;
    settings.strict_arithmetic = strict_arithmetic;
    let inputs = restart::inputs(input, &mut settings)?;
    let report = margay_engine::verify(sources(&inputs), &settings)?;

    if input.json {
        Document::of(&report).print();
    } else {
        render::complain_of_rest(&report);
        render::say(&render::tally(&report.results));
    }
    Ok(exit_of(&report))
}

fn check(input: &Input, cancel: &Cancel) -> Result<Exit, Refusal> {
    let mut settings = Settings::default();
    settings.cancel = cancel.clone();
    let inputs = restart::inputs(input, &mut settings)?;
    let report = margay_engine::check_with(sources(&inputs), &settings)?;

    if input.json {
        Document::of(&report).print();
    } else {
        report.results.iter().for_each(|result| render::note(&render::result(result, false, false)));
        render::complain_of_rest(&report);
    }
    Ok(exit_of(&report))
}

fn eval(input: &Input, expression: &str, timeout: Duration, cancel: &Cancel) -> Result<Exit, Refusal> {
    let mut settings = Settings::default();
    settings.cancel = cancel.clone();
    settings.timeout = timeout;
    let inputs = restart::inputs(input, &mut settings)?;

    let (problem, exit) = match margay_engine::evaluate(sources(&inputs), expression, &settings)? {
        Evaluation::Value { text, ty } if input.json => {
            Document { value: Some(&text), ty: Some(&ty), ..Document::of(&Report::refusal(Vec::new())) }
                .print();
            return Ok(Exit::Success);
        }
        Evaluation::Value { text, .. } => {
            render::say(&text);
            return Ok(Exit::Success);
        }
        Evaluation::Failed(problem) => (problem, Exit::Failure),
        Evaluation::Unfinished(problem) => (problem, Exit::Undecided),
    };
    complain(vec![problem], input.json);
    Ok(exit)
}
