//! Results and diagnostics as text for people.

use std::collections::HashSet;
use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use margay_engine::{Alternative, Diagnostic, FunctionResult, Report, Severity, SourceFile, Status, Stuck};

pub const NO_HOLES: &str = "There is no `choose`, `???` or `?(..)` to fill.";

static IS_UNHEARD: AtomicBool = AtomicBool::new(false);

/// Prints to standard output. A reader that has gone away is no error.
pub fn say(text: &str) {
    if writeln!(std::io::stdout(), "{text}").is_err_and(|error| error.kind() == ErrorKind::BrokenPipe) {
        IS_UNHEARD.store(true, Ordering::SeqCst);
    }
}

/// Whether the reader of standard output has gone away.
pub fn is_unheard() -> bool {
    IS_UNHEARD.load(Ordering::SeqCst)
}

pub fn say_json(document: &impl serde::Serialize) {
    say(&serde_json::to_string_pretty(document).unwrap_or_default());
}

/// Prints to standard error.
pub fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn complain(diagnostic: &Diagnostic) {
    note(&excerpt(diagnostic, std::io::stderr().is_terminal()));
}

/// Prints the diagnostics that no result has shown.
pub fn complain_of_rest(report: &Report) {
    let key = |place: &Diagnostic| (place.file.clone(), place.line, place.column, place.message.clone());
    let shown: HashSet<_> = report.results.iter().flat_map(|result| &result.obstacles).map(key).collect();
    report.diagnostics.iter().filter(|diagnostic| !shown.contains(&key(diagnostic))).for_each(complain);
}

/// The message, with the source line and the place underlined.
fn excerpt(diagnostic: &Diagnostic, is_terminal: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE,
    };
    let snippet = diagnostic.excerpt.iter().map(|(text, range)| {
        // The renderer takes time for each line that it is given.
        let start = text.get(..range.start).and_then(|before| before.rfind('\n')).map_or(0, |feed| feed + 1);
        let end = text
            .get(range.end..)
            .and_then(|after| after.find('\n'))
            .map_or(text.len(), |feed| range.end + feed);
        Snippet::source(&text[start..end])
            .line_start(diagnostic.line)
            .path(&diagnostic.file)
            .annotation(AnnotationKind::Primary.span(range.start - start..range.end - start))
    });

    let has_colour = is_terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[level.primary_title(&diagnostic.message).elements(snippet)])
}

fn stuck(stuck: &Stuck) -> String {
    let mut text = String::from("\n  The proof stops in this case:");

    stuck.values.iter().for_each(|(name, value)| text += &format!("\n    with  {name} = {value}"));
    stuck.given.iter().for_each(|fact| text += &format!("\n    given {fact}"));
    text += &format!("\n    show  {}", stuck.claim);

    stuck.notes.iter().for_each(|note| text += &format!("\n  note: {note}"));

    if let Some(lemma) = &stuck.lemma {
        text += "\n  This lemma passes the tests, and would close the case. Paste it above the function, and prove it:\n";
        lemma.lines().for_each(|line| text += &format!("\n    {line}"));
        text += "\n";
    }
    text
}

pub fn result(result: &FunctionResult, with_code: bool, explains: bool) -> String {
    let mut text = format!(
        "{}: {} ({}:{}, {:.2} s)",
        result.function, result.status, result.file, result.line, result.seconds
    );

    match (&result.place, &result.reason) {
        _ if !result.obstacles.is_empty() => {}
        (Some(place), _) if result.definition.is_none() => {
            text += &format!("\n{}", excerpt(place, std::io::stdout().is_terminal()))
        }
        (_, Some(reason)) => text += &format!("\n  {reason}"),
        _ => {}
    }
    for obstacle in &result.obstacles {
        text += &format!("\n{}", excerpt(obstacle, std::io::stdout().is_terminal()));
    }
    result.warnings.iter().for_each(|warning| text += &format!("\n  warning: {warning}"));
    result.symptom.iter().for_each(|symptom| text += &format!("\n  as it was, {symptom}"));
    if let Some(arguments) =
        result.counterexample.as_ref().filter(|_| result.status != Status::Failed || result.symptom.is_some())
    {
        arguments.iter().for_each(|(name, value)| text += &format!("\n  {name} = {value}"));
        result.failing_call.iter().for_each(|call| text += &format!("\n  to see it fail, evaluate: {call}"));
    }
    for fault in &result.faults {
        text += &format!("\n{}", excerpt(fault, std::io::stdout().is_terminal()));
    }
    if let Some(proof) = result.proof.as_ref().filter(|_| explains) {
        let measures = (!proof.measures.is_empty()).then(|| proof.measures.join(", "));
        let is_outlined = !proof.outline.is_empty();
        let parts = [
            ("decreases", measures.as_slice()),
            ("induction", if is_outlined { &[] } else { proof.induction.as_slice() }),
            ("generalised", proof.generalised.as_slice()),
            ("lemma", if is_outlined { &[] } else { &proof.lemmas }),
        ];
        for (label, items) in parts {
            items.iter().for_each(|item| text += &format!("\n  {label}: {item}"));
        }
        proof.outline.iter().for_each(|line| text += &format!("\n  {line}"));
    }
    text.extend(result.stuck.as_ref().map(stuck));
    if let Some(definition) = result.definition.as_ref().filter(|_| with_code && result.faults.is_empty()) {
        text += &format!("\n\n{definition}\n");
    }
    for (number, other) in (2..).zip(&result.alternatives) {
        let Alternative { status, subject, case, first_case, .. } = other;
        text +=
            &format!("\nResult {number}: {status}\n\n{}\n", other.definition.as_deref().unwrap_or_default());
        text += &format!(
            "\n  To choose, add one of these to the specification, with your name for `res`:\n    result 1: {subject} passes {{ {first_case} }}\n    result {number}: {subject} passes {{ {case} }}\n"
        );
    }
    if let Some(partial) = &result.partial {
        text += &format!(
            "\n  The best partial program is not proved. You can paste it in, and refine its holes:\n\n{partial}\n"
        );
    }
    text
}

/// How many results have each status.
pub fn tally(results: &[FunctionResult]) -> String {
    let count = |status: Status| {
        let count = results.iter().filter(|result| result.status == status).count();
        (count > 0 || status == Status::Valid).then(|| format!("{count} {status}"))
    };
    [Status::Valid, Status::Invalid, Status::Unknown, Status::Unsupported]
        .into_iter()
        .filter_map(count)
        .collect::<Vec<_>>()
        .join(", ")
}

pub fn diff(before: &SourceFile, after: &SourceFile) -> String {
    let diff = similar::TextDiff::from_lines(&*before.text, &*after.text);
    diff.unified_diff().header(&before.name, &after.name).to_string()
}
