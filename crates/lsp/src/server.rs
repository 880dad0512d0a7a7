//! The loop that takes the editor's messages. All slow work runs on other threads.

use std::collections::HashMap;
use std::sync::Arc;
use std::thread::JoinHandle;

use lsp_server::{Connection, ErrorCode, Message, RequestId, Response, ResponseError};
use lsp_types::notification::{self as told, Notification};
use lsp_types::request::{
    ApplyWorkspaceEdit, CodeActionRequest, CodeActionResolveRequest, ExecuteCommand, Request,
};
use lsp_types::{
    ApplyWorkspaceEditParams, ClientCapabilities, CodeAction, CodeActionParams, ExecuteCommandParams,
    NumberOrString, Uri, WorkspaceEdit,
};
use margay_engine::{Cancel, Settings};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::actions::{self, Task, refusal};
use crate::client::Client;
use crate::diagnostics;
use crate::document::Document;

struct Server<'a> {
    client: Arc<Client>,
    settings: &'a Settings,
    documents: HashMap<String, Document>,
    jobs: Vec<Job>,
}

struct Job {
    purpose: Purpose,
    cancel: Cancel,
    thread: JoinHandle<()>,
}

#[derive(PartialEq)]
enum Purpose {
    Request(RequestId),
    Verification(Uri),
}

pub fn run(connection: Connection, capabilities: &ClientCapabilities, settings: &Settings) {
    let client = Arc::new(Client::new(connection.sender.clone(), capabilities));
    let mut server = Server { client, settings, documents: HashMap::new(), jobs: Vec::new() };

    for message in &connection.receiver {
        match message {
            Message::Request(request) if request.method == "shutdown" => {
                server.stop();
                server.client.respond(Response::new_ok(request.id, ()));
            }
            Message::Request(request) => {
                if let Err(error) = server.answer(request.id.clone(), &request.method, request.params) {
                    server.client.respond(response(request.id, Err(error)));
                }
            }
            // There is nobody to tell that a notification is not well-formed.
            Message::Notification(notification) => {
                drop(server.hear(&notification.method, notification.params))
            }
            Message::Response(_) => {}
        }
    }
    server.stop();
}

fn read<T: DeserializeOwned>(value: Value) -> Result<T, ResponseError> {
    serde_json::from_value(value).map_err(|error| refusal(ErrorCode::InvalidParams, error.to_string()))
}

fn response(id: RequestId, outcome: Result<Value, ResponseError>) -> Response {
    match outcome {
        Ok(result) => Response::new_ok(id, result),
        Err(error) => Response::new_err(id, error.code, error.message),
    }
}

impl Server<'_> {
    fn hear(&mut self, method: &str, params: Value) -> Result<(), ResponseError> {
        match method {
            told::DidOpenTextDocument::METHOD => {
                let opened = read::<lsp_types::DidOpenTextDocumentParams>(params)?.text_document;
                self.keep(Document::new(opened.uri.clone(), opened.version, &opened.text));
                self.verify(&opened.uri)?;
            }
            told::DidChangeTextDocument::METHOD => {
                let lsp_types::DidChangeTextDocumentParams { text_document, content_changes } = read(params)?;
                if let Some(whole) = content_changes.last() {
                    self.keep(Document::new(text_document.uri, text_document.version, &whole.text));
                }
            }
            told::DidSaveTextDocument::METHOD => {
                self.verify(&read::<lsp_types::DidSaveTextDocumentParams>(params)?.text_document.uri)?
            }
            told::DidCloseTextDocument::METHOD => {
                let uri = read::<lsp_types::DidCloseTextDocumentParams>(params)?.text_document.uri;
                if let Some(closed) = self.documents.remove(uri.as_str()) {
                    closed.outdated.cancel();
                    diagnostics::publish(&self.client, &closed, Vec::new());
                }
            }
            told::Cancel::METHOD => {
                self.cancel(&Purpose::Request(match read::<lsp_types::CancelParams>(params)?.id {
                    NumberOrString::Number(id) => id.into(),
                    NumberOrString::String(id) => id.into(),
                }))
            }
            told::WorkDoneProgressCancel::METHOD => {
                self.client.cancel(&read::<lsp_types::WorkDoneProgressCancelParams>(params)?.token)
            }
            _ => {}
        }
        Ok(())
    }

    fn answer(&mut self, id: RequestId, method: &str, params: Value) -> Result<(), ResponseError> {
        match method {
            CodeActionRequest::METHOD => {
                let request: CodeActionParams = read(params)?;
                let action = actions::offer(
                    &self.client,
                    self.document(&request.text_document.uri)?,
                    &request,
                    self.settings,
                );
                self.client.respond(Response::new_ok(id, action.as_slice()));
                Ok(())
            }
            CodeActionResolveRequest::METHOD => {
                let action: CodeAction = read(params)?;
                let Some(task) = action.data.clone() else {
                    self.client.respond(Response::new_ok(id, action));
                    return Ok(());
                };
                self.start(id, read(task)?, move |_, edit| json!(CodeAction { edit: Some(edit), ..action }))
            }
            ExecuteCommand::METHOD => {
                let task = read::<ExecuteCommandParams>(params)?.arguments.pop().unwrap_or_default();
                self.start(id, read(task)?, |client, edit| {
                    client.request::<ApplyWorkspaceEdit>(ApplyWorkspaceEditParams { label: None, edit });
                    Value::Null
                })
            }
            _ => Err(refusal(ErrorCode::MethodNotFound, format!("Margay does not answer `{method}`"))),
        }
    }

    /// Runs `task`, and answers with what `deliver` makes of its edit.
    fn start(
        &mut self,
        id: RequestId,
        task: Task,
        deliver: impl FnOnce(&Client, WorkspaceEdit) -> Value + Send + 'static,
    ) -> Result<(), ResponseError> {
        self.spawn(Purpose::Request(id.clone()), &task.uri.clone(), move |client, document, settings| {
            let edit = actions::run(client, document, &task, settings);
            client.respond(response(id, edit.map(|edit| deliver(client, edit))));
        })
    }

    fn verify(&mut self, uri: &Uri) -> Result<(), ResponseError> {
        let purpose = Purpose::Verification(uri.clone());
        self.cancel(&purpose);
        self.spawn(purpose, uri, diagnostics::verify)
    }

    fn spawn(
        &mut self,
        purpose: Purpose,
        uri: &Uri,
        work: impl FnOnce(&Arc<Client>, &Document, Settings) + Send + 'static,
    ) -> Result<(), ResponseError> {
        let (client, document, mut settings) =
            (self.client.clone(), self.document(uri)?.clone(), self.settings.clone());
        let cancel = document.outdated.child();
        settings.cancel = cancel.clone();

        let thread = std::thread::Builder::new().spawn(move || work(&client, &document, settings));
        let thread = thread.map_err(|error| refusal(ErrorCode::InternalError, error.to_string()))?;
        self.jobs.retain(|job| !job.thread.is_finished());
        self.jobs.push(Job { purpose, cancel, thread });
        Ok(())
    }

    fn cancel(&self, purpose: &Purpose) {
        self.jobs.iter().filter(|job| job.purpose == *purpose).for_each(|job| job.cancel.cancel());
    }

    fn stop(&mut self) {
        self.jobs.iter().for_each(|job| job.cancel.cancel());
        self.jobs.drain(..).for_each(|job| drop(job.thread.join()));
    }

    fn keep(&mut self, document: Document) {
        if let Some(older) = self.documents.insert(document.uri.as_str().into(), document) {
            older.outdated.cancel();
        }
    }

    fn document(&self, uri: &Uri) -> Result<&Document, ResponseError> {
        self.documents
            .get(uri.as_str())
            .ok_or_else(|| refusal(ErrorCode::InvalidParams, format!("{} is not open", uri.as_str())))
    }
}
