//! What each command does, and the exit code it ends with.

use std::sync::Arc;
use std::time::Duration;

use margay_engine::{Diagnostic, Evaluation, Event, Report, Settings, SourceFile, Status};
use serde::Serialize;

use crate::arguments::{Command, Input, Output, Work};
use crate::files::{self, InputFile, sources};
use crate::outcome::{Exit, Refusal, usage};
use crate::progress::Progress;
use crate::{bench, render, trace, workbench};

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

pub fn run(command: Command) -> Exit {
    let (json, outcome) = match &command {
        Command::Synth { input, work, output, solutions } => {
            (input.json, edit(Editing::Synthesis { solutions: solutions.get() }, input, work, output))
        }
        Command::Repair { input, work, output } => (input.json, edit(Editing::Repair, input, work, output)),
        Command::Verify { input, work, strict_arithmetic } => {
            (input.json, verify(input, work, *strict_arithmetic))
        }
        Command::Check { input } => (input.json, check(input)),
        Command::Eval { input, expr, timeout } => (input.json, eval(input, expr, *timeout)),
        Command::Rules { json, experiment } => (*json, workbench::rules(experiment, *json)),
        Command::Grammar { input, functions, experiment } => {
            (input.json, workbench::grammar(input, functions, experiment))
        }
        Command::Bench(request) => (false, bench::run(request)),
        Command::Plugin(command) => (false, workbench::plugin(command)),
        Command::Library { dir } => (
            false,
            files::write_all(dir, margay_engine::library_files())
                .map(|()| Exit::Success)
                .map_err(Refusal::from),
        ),
    };

    outcome.unwrap_or_else(|Refusal(diagnostics)| {
        complain(diagnostics, json);
        Exit::BadInput
    })
}

pub fn refuse_usage(error: &clap::Error) -> Exit {
    let _ = error.print();
    if !error.use_stderr() {
        return Exit::Success;
    }

    if std::env::args_os().any(|argument| argument == "--json") {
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

fn complain(diagnostics: Vec<Diagnostic>, json: bool) {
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

/// Settings that show progress, and print each result as it comes unless the output is JSON.
fn settings(work: &Work, json: bool, with_code: bool) -> Result<Settings, Refusal> {
    let mut settings = Settings::default();
    settings.functions = work.functions.clone();
    settings.timeout = work.timeout;
    settings.jobs = work.jobs.map_or(settings.jobs, usize::from);
    settings.memory = work.memory;
    settings.setup = workbench::setup(&work.experiment)?;

    let (progress, explains) = (Progress::default(), work.explain);
    settings.observer = Arc::new(move |event| {
        progress.observe(event);
        match event {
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

fn edit(editing: Editing, input: &Input, work: &Work, output: &Output) -> Result<Exit, Refusal> {
    let inputs = files::read_all(&input.paths)?;
    if output.write && inputs.iter().any(|input| input.path.is_none()) {
        return Err(usage("--write cannot change standard input; use --output or --diff"));
    }

    let mut settings = settings(work, input.json, !output.diff)?;
    settings.traces = output.trace.is_some();
    settings.keeps_unproved = !output.write || output.allow_unproved;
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
        let written = files::write(path, &trace::page(&report.results));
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
    if report.results.is_empty() && editing != Editing::Repair {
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
    report.diagnostics.iter().for_each(render::complain);
    Ok(exit_of(&report))
}

/// Writes what `--output` and `--write` ask for, and returns what went wrong.
fn save(inputs: &[InputFile], edited: &[SourceFile], output: &Output) -> Vec<Diagnostic> {
    let changed: Vec<(&InputFile, &SourceFile)> =
        inputs.iter().zip(edited).filter(|(input, after)| input.source.text != after.text).collect();
    let mut problems = Vec::new();

    if let Some(path) = &output.output {
        match (edited, changed.as_slice()) {
            ([only], _) | (_, &[(_, only)]) => {
                problems.extend(files::write(path, &only.text).err().map(|error| error.diagnostic()))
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
        let outcome = input.path.as_ref().map(|path| files::rewrite(path, &input.source.text, &after.text));
        problems.extend(outcome.and_then(Result::err).map(|error| error.diagnostic()));
    }
    problems
}

fn verify(input: &Input, work: &Work, strict_arithmetic: bool) -> Result<Exit, Refusal> {
    let mut settings = settings(work, input.json, true)?;
    settings.strict_arithmetic = strict_arithmetic;
    let report = margay_engine::verify(sources(&files::read_all(&input.paths)?), &settings)?;

    if input.json {
        Document::of(&report).print();
    } else {
        render::say(&render::tally(&report.results));
    }
    Ok(exit_of(&report))
}

fn check(input: &Input) -> Result<Exit, Refusal> {
    let report = margay_engine::check(sources(&files::read_all(&input.paths)?))?;

    if input.json {
        Document::of(&report).print();
    } else {
        report.results.iter().for_each(|result| render::note(&render::result(result, false, false)));
    }
    Ok(exit_of(&report))
}

fn eval(input: &Input, expression: &str, timeout: Duration) -> Result<Exit, Refusal> {
    let mut settings = Settings::default();
    settings.timeout = timeout;

    let (problem, exit) =
        match margay_engine::evaluate(sources(&files::read_all(&input.paths)?), expression, &settings)? {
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
