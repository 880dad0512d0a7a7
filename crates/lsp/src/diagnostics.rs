//! Verification of a document, shown as diagnostics.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use lsp_types::notification::PublishDiagnostics;
use lsp_types::{Diagnostic, DiagnosticSeverity, MessageType, PublishDiagnosticsParams, Range};
use margay_engine::{Event, FunctionResult, Settings, Severity, Status};

use crate::client::Client;
use crate::document::{Document, Program};

pub const SOURCE: &str = "margay";

/// For each function. Nobody asked for this work, so it must not keep the machine busy.
const LONGEST_PROOF: Duration = Duration::from_secs(5);

/// Publishes each finding as it comes.
pub fn verify(client: &Arc<Client>, document: &Document, mut settings: Settings) {
    let shown = |error: &margay_engine::Diagnostic| {
        diagnostic(
            range_of(document, error).unwrap_or_default(),
            DiagnosticSeverity::ERROR,
            error.message.clone(),
        )
    };
    let program = match document.program(&settings) {
        Ok(program) => program,
        Err(_) if settings.cancel.is_cancelled() => return,
        Err(error) => return publish(client, document, error.diagnostics().iter().map(shown).collect()),
    };
    let errors: Vec<Diagnostic> = program.errors.iter().map(shown).collect();
    if !errors.is_empty() {
        publish(client, document, errors.clone());
    }

    if program.files.len() > 1 {
        let own = program.definitions.iter().filter(|definition| *definition.file == *document.source.name);
        settings.functions = own.map(|definition| definition.function.clone()).collect();
    }
    settings.timeout = settings.timeout.min(LONGEST_PROOF);

    let (program, found) = (Arc::new(program), Arc::new(Mutex::new(errors)));
    let outcome = client.with_progress("Verifying", &settings.cancel.clone(), |token| {
        let (client, document, found, shared) =
            (client.clone(), document.clone(), found.clone(), program.clone());
        let cancel = settings.cancel.clone();

        settings.observer = Arc::new(move |event| match event {
            Event::Finished(result)
                if !cancel.is_cancelled()
                    && let Some(finding) = finding(&document, &shared, result) =>
            {
                let mut found = found.lock().unwrap_or_else(PoisonError::into_inner);
                found.push(finding);
                publish(&client, &document, found.clone());
            }
            _ => client.report(&token, event),
        });
        margay_engine::verify(program.files.clone(), &settings)
    });

    if !settings.cancel.is_cancelled() {
        for problem in outcome.err().iter().flat_map(margay_engine::Error::diagnostics) {
            client.show(MessageType::ERROR, problem.message);
        }
        publish(client, document, found.lock().unwrap_or_else(PoisonError::into_inner).clone());
    }
}

pub fn publish(client: &Client, document: &Document, diagnostics: Vec<Diagnostic>) {
    if diagnostics.is_empty() || !document.outdated.is_cancelled() {
        client.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
            document.uri.clone(),
            diagnostics,
            Some(document.version),
        ));
    }
}

fn finding(document: &Document, program: &Program, result: &FunctionResult) -> Option<Diagnostic> {
    let place = result.place.as_ref().and_then(|place| range_of(document, place));
    let range = place.unwrap_or_else(|| document.line_range(result.line));
    let mut unfinished = program.definitions.iter().filter(|definition| definition.has_holes);
    let is_error =
        |place: &margay_engine::Diagnostic| place.severity == Severity::Error && document.has(place);

    let severity = match result.status {
        _ if *result.file != *document.source.name => return None,
        Status::Unsupported if result.obstacles.iter().all(is_error) => return None,
        Status::Valid if result.warnings.is_empty() => return None,
        Status::Valid => DiagnosticSeverity::WARNING,
        Status::Invalid => DiagnosticSeverity::ERROR,
        Status::Unknown if !unfinished.any(|definition| definition.function.ends_with(&result.function)) => {
            DiagnosticSeverity::WARNING
        }
        _ => DiagnosticSeverity::INFORMATION,
    };

    let remarks: Vec<&str> = result.reason.iter().chain(&result.warnings).map(String::as_str).collect();
    let mut message = format!("{}: {}", result.function, remarks.join("\n"));
    for (name, value) in result.counterexample.iter().flatten() {
        message += &format!("\n  {name} = {value}");
    }
    Some(diagnostic(range, severity, message))
}

/// `None` for a place in another file.
fn range_of(document: &Document, place: &margay_engine::Diagnostic) -> Option<Range> {
    let (_, bytes) = place.excerpt.as_ref().filter(|_| document.has(place))?;
    Some(document.range(bytes.clone()))
}

fn diagnostic(range: Range, severity: DiagnosticSeverity, message: String) -> Diagnostic {
    Diagnostic { range, severity: Some(severity), source: Some(SOURCE.into()), message, ..Default::default() }
}
