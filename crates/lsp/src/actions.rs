//! The code actions "Synthesize" and "Repair". Offering one is quick; the search starts when it is chosen.

use std::sync::Arc;

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, Command, DiagnosticSeverity, DocumentChanges, MessageType,
    OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, Uri, WorkspaceEdit,
};
use margay_engine::{Definition, FunctionResult, Settings, Status};
use serde::{Deserialize, Serialize};

use crate::client::Client;
use crate::diagnostics;
use crate::document::Document;

/// Runs a [`Task`], for an editor that does not resolve actions.
pub const COMMAND: &str = "margay.run";

#[derive(Serialize, Deserialize)]
pub struct Task {
    pub uri: Uri,
    function: String,
    is_repair: bool,
}

impl Task {
    fn title(&self) -> &'static str {
        if self.is_repair { "Repair" } else { "Synthesize" }
    }
}

/// The action for the innermost function at the cursor that has one.
pub fn offer(
    client: &Client,
    document: &Document,
    request: &CodeActionParams,
    settings: &Settings,
) -> Option<CodeAction> {
    let is_marked = request.context.diagnostics.iter().any(|shown| {
        shown.source.as_deref() == Some(diagnostics::SOURCE)
            && shown.severity == Some(DiagnosticSeverity::ERROR)
    });
    let fits = |definition: &Definition| {
        let range = document.range(definition.bytes.clone());
        *definition.file == *document.source.name
            && (definition.has_holes || definition.has_postcondition || is_marked)
            && (range.start.line..=range.end.line).contains(&request.range.start.line)
    };

    let definition = document
        .program(settings)
        .ok()?
        .definitions
        .into_iter()
        .filter(fits)
        .min_by_key(|definition| definition.bytes.len())?;
    let task =
        Task { uri: document.uri.clone(), function: definition.function, is_repair: !definition.has_holes };
    let data = serde_json::to_value(&task).ok()?;

    let action =
        CodeAction { title: task.title().into(), kind: Some(CodeActionKind::QUICKFIX), ..Default::default() };
    Some(match client.resolves_edits {
        true => CodeAction { data: Some(data), ..action },
        false => CodeAction {
            command: Some(Command::new(task.title().into(), COMMAND.into(), Some(vec![data]))),
            ..action
        },
    })
}

pub fn refusal(code: ErrorCode, message: String) -> ResponseError {
    ResponseError { code: code as i32, message, data: None }
}

/// The edit that `task` comes to. The user is told how sure it is.
pub fn run(
    client: &Arc<Client>,
    document: &Document,
    task: &Task,
    mut settings: Settings,
) -> Result<WorkspaceEdit, ResponseError> {
    settings.functions = vec![task.function.clone()];
    let work = if task.is_repair { margay_engine::repair } else { margay_engine::synthesize };

    let report = client.with_progress(task.title(), &settings.cancel.clone(), |token| {
        let client = client.clone();
        settings.observer = Arc::new(move |event| client.report(&token, event));
        work(document.program(&settings)?.files, &settings)
    });
    if document.outdated.is_cancelled() {
        return Err(refusal(ErrorCode::ContentModified, "the file has changed".into()));
    }
    if settings.cancel.is_cancelled() {
        return Err(refusal(ErrorCode::RequestCanceled, "cancelled".into()));
    }

    let report = report.map_err(|error| refusal(ErrorCode::RequestFailed, error.to_string()))?;
    let summary = report.results.iter().map(summary).collect::<Vec<_>>().join("\n");
    let Some(edited) = report.files.first().filter(|edited| edited.text != document.source.text) else {
        return Err(refusal(ErrorCode::RequestFailed, summary));
    };

    let is_proved = report.results.iter().all(|result| {
        matches!(result.status, Status::Proved | Status::Correct) && result.warnings.is_empty()
    });
    client.show(if is_proved { MessageType::INFO } else { MessageType::WARNING }, summary);

    let (uri, edit) = (document.uri.clone(), document.edit_to(&edited.text));
    if !client.checks_versions {
        return Ok(WorkspaceEdit::new([(uri, vec![edit])].into()));
    }
    let text_document = OptionalVersionedTextDocumentIdentifier::new(uri, document.version);
    let changes =
        DocumentChanges::Edits(vec![TextDocumentEdit { text_document, edits: vec![OneOf::Left(edit)] }]);
    Ok(WorkspaceEdit { document_changes: Some(changes), ..Default::default() })
}

fn summary(result: &FunctionResult) -> String {
    let reason = result.reason.as_ref().map(|reason| format!(" ({reason})")).unwrap_or_default();
    let warnings: String = result.warnings.iter().map(|warning| format!("; warning: {warning}")).collect();
    format!("{}: {}{reason}{warnings}", result.function, result.status)
}
