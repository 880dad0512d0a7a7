//! What the server says to the editor. A message to one that has gone is dropped.

use std::collections::HashMap;
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crossbeam::channel::Sender;
use lsp_server::{Message, Response};
use lsp_types::notification::{Notification, Progress, ShowMessage};
use lsp_types::request::{Request, WorkDoneProgressCreate};
use lsp_types::{
    ClientCapabilities, MessageType, ProgressParams, ProgressParamsValue, ProgressToken, ShowMessageParams,
    WorkDoneProgress, WorkDoneProgressBegin, WorkDoneProgressCreateParams, WorkDoneProgressEnd,
    WorkDoneProgressReport,
};
use margay_engine::{Cancel, Event};

pub struct Client {
    sender: Sender<Message>,
    shows_progress: bool,
    /// Whether it asks for the edit of an action once that is chosen.
    pub resolves_edits: bool,
    pub checks_versions: bool,
    last_id: AtomicI32,
    last_report: Mutex<Instant>,
    /// The work that it can cancel, by the token of its progress.
    running: Mutex<HashMap<ProgressToken, Cancel>>,
}

impl Client {
    pub fn new(sender: Sender<Message>, capabilities: &ClientCapabilities) -> Self {
        let resolved = || capabilities.text_document.as_ref()?.code_action.as_ref()?.resolve_support.as_ref();
        let document_changes = || capabilities.workspace.as_ref()?.workspace_edit.as_ref()?.document_changes;

        Self {
            sender,
            shows_progress: capabilities.window.as_ref().and_then(|window| window.work_done_progress)
                == Some(true),
            resolves_edits: resolved()
                .is_some_and(|support| support.properties.iter().any(|name| name == "edit")),
            checks_versions: document_changes() == Some(true),
            last_id: AtomicI32::new(0),
            last_report: Mutex::new(Instant::now()),
            running: Mutex::default(),
        }
    }

    pub fn respond(&self, response: Response) {
        let _ = self.sender.send(response.into());
    }

    pub fn notify<N: Notification>(&self, params: N::Params) {
        let _ = self.sender.send(lsp_server::Notification::new(N::METHOD.into(), params).into());
    }

    /// No answer is waited for.
    pub fn request<R: Request>(&self, params: R::Params) {
        let _ =
            self.sender.send(lsp_server::Request::new(self.new_id().into(), R::METHOD.into(), params).into());
    }

    pub fn show(&self, typ: MessageType, message: String) {
        self.notify::<ShowMessage>(ShowMessageParams { typ, message });
    }

    /// Runs `work` under a progress indicator, from which the user can `cancel` it.
    pub fn with_progress<T>(&self, title: &str, cancel: &Cancel, work: impl FnOnce(ProgressToken) -> T) -> T {
        let token = ProgressToken::String(format!("margay/{}", self.new_id()));
        self.running().insert(token.clone(), cancel.clone());
        if self.shows_progress {
            self.request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() });
        }

        let begin =
            WorkDoneProgressBegin { title: title.into(), cancellable: Some(true), ..Default::default() };
        self.progress(&token, WorkDoneProgress::Begin(begin));
        let outcome = work(token.clone());
        self.progress(&token, WorkDoneProgress::End(WorkDoneProgressEnd::default()));

        self.running().remove(&token);
        outcome
    }

    pub fn report(&self, token: &ProgressToken, event: Event) {
        let message = match event {
            Event::Started { function } => function.into(),
            Event::Searching { problems } => format!("searching, {problems} subproblems"),
            _ => return,
        };

        // A search has news far more often than anyone can read.
        let mut last = self.last_report.lock().unwrap_or_else(PoisonError::into_inner);
        if matches!(event, Event::Searching { .. }) && last.elapsed() < Duration::from_millis(250) {
            return;
        }
        *last = Instant::now();

        let report = WorkDoneProgressReport { message: Some(message), ..Default::default() };
        self.progress(token, WorkDoneProgress::Report(report));
    }

    pub fn cancel(&self, token: &ProgressToken) {
        let work = self.running().get(token).cloned();
        work.iter().for_each(Cancel::cancel);
    }

    fn progress(&self, token: &ProgressToken, step: WorkDoneProgress) {
        if self.shows_progress {
            self.notify::<Progress>(ProgressParams {
                token: token.clone(),
                value: ProgressParamsValue::WorkDone(step),
            });
        }
    }

    fn new_id(&self) -> i32 {
        self.last_id.fetch_add(1, Ordering::SeqCst)
    }

    fn running(&self) -> MutexGuard<'_, HashMap<ProgressToken, Cancel>> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
